"""Class index, uncertainty and power curves for spinner anemometers.

    results = spinwind.simulate("turbine.yaml", set={"seed": 2})
    results.tables["budget"]
    results.save("out")

`simulate`, `measure` and `compare` do the same as the commands with these names. `open` reads saved results.
`to_wind` and `to_paths` convert samples. The module `calibrate` has the calibrations, and the module `mann`
makes and reads turbulence boxes.
"""

from _spinwind_command import find_time_zones as _find_time_zones

from . import calibrate, mann
from ._conversion import to_paths, to_wind
from ._core import program_version as _program_version
from ._errors import DataWarning, InputError
from ._results import Findings, Results
from ._runs import compare, measure, simulate, validate, write_report
from ._runs import open as open  # not in __all__, where it would hide Python's own

__version__: str = _program_version.partition("+")[0]
__all__ = [
    "DataWarning",
    "Findings",
    "InputError",
    "Results",
    "calibrate",
    "compare",
    "mann",
    "measure",
    "simulate",
    "to_paths",
    "to_wind",
    "validate",
    "write_report",
]

_find_time_zones()
