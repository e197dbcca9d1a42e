"""What the work returns."""

from __future__ import annotations

import json
from collections.abc import Iterator, KeysView
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypeVar, overload

from . import _core, _html
from ._arguments import FilePath, choice_index, path_text
from ._contents import Contents, RawContents, to_frames, to_xarray
from ._errors import InputError
from ._work import run

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

ReportFormat: TypeAlias = Literal["html", "latex", "markdown", "xlsx"]
REPORT_FORMATS = ("html", "latex", "markdown", "xlsx")  # in the engine's order
CALIBRATIONS_WITH_FILES = ("angle calibration", "lateral calibration")
KINDS_WITH_FILES = (
    "simulation",
    "sweep",
    "campaign",
    "fleet",
    "comparison",
    "validation",
    *CALIBRATIONS_WITH_FILES,
)
Kind = TypeVar("Kind", bound="Results")


class Results:
    """The results of `simulate`, `measure`, `compare` or `open`.

    `print(results)` gives the command's summary, and a notebook shows the main tables. Results can be
    pickled. What you change in `dataset` or `tables` does not affect `save` and `report`.
    """

    __module__ = "spinwind"

    def __init__(self, contents: RawContents) -> None:
        self._contents = Contents.of(contents)
        for variable in self._contents.variables:
            if not isinstance(variable.values, list):
                variable.values.flags.writeable = False

    def __reduce__(self: Kind) -> tuple[type[Kind], tuple[Contents]]:
        return type(self), (self._contents,)

    @property
    def kind(self) -> str:
        """The kind of results, such as "simulation", "sweep", "campaign", "fleet" or "comparison"."""
        return str(self._contents.attributes["kind"])

    @cached_property
    def dataset(self) -> xr.Dataset:
        """All results, as xarray reads them from results.h5. Numbers have `units` and a `long_name`.

        The arrays are read-only. To change them, take `results.dataset.copy(deep=True)`.
        """
        return to_xarray(self._contents)

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        """A table for each CSV file, by its name without ".csv". `attrs["units"]` has the columns' units."""
        return to_frames(self._contents)

    @cached_property
    def turbines(self) -> dict[str, Results]:
        """For a fleet, each turbine's results by its name, if it has any. Empty for other results."""
        return {str(name): part for name, part in self._parts_by("turbine")}

    @cached_property
    def variants(self) -> dict[int, Results]:
        """For a sweep, each variant's results by its number, counting from 1. Empty for other results."""
        return {int(number[0]): part for number, part in self._parts_by("variant")}

    @property
    def warnings(self) -> list[str]:
        """The warnings of the run. They were also raised as DataWarning."""
        variable = self._contents.find("warning")
        return list(variable.values) if variable else []

    def save(self, folder: FilePath) -> None:
        """Writes the files that the command writes: results.h5, the CSV tables and report.html.

        For a fleet or a sweep, it also writes the files of each turbine or variant. The folder is created
        if it is missing. A file that spinwind did not write is never replaced.
        """
        self._require_files()
        path = path_text(folder, "folder")
        run("Saving", lambda monitor: _core.save_results(monitor, self._contents, path))

    @overload
    def report(self, format: Literal["html", "latex", "markdown"] = "html") -> str: ...
    @overload
    def report(self, format: Literal["xlsx"]) -> bytes: ...

    def report(self, format: ReportFormat = "html") -> str | bytes:
        """The report as text, or as bytes for "xlsx". `spinwind.write_report` writes it to a file."""
        self._require_files()
        index = choice_index(format, REPORT_FORMATS, "format")
        report = run("Reporting", lambda monitor: _core.report(monitor, self._contents, index))
        return report if REPORT_FORMATS[index] == "xlsx" else report.decode()

    def __str__(self) -> str:
        return _core.printout(self._contents, False).rstrip("\n")

    def __repr__(self) -> str:
        return f"<spinwind.{type(self).__name__} of the kind {self.kind!r}>\n{self}"

    def _repr_html_(self) -> str:
        return _html.results_html(self._contents, self.tables, self.warnings)

    def _parts_by(self, attribute: str) -> list[tuple[Any, Results]]:
        parts = (part for _, part in self._contents.parts if attribute in part.attributes)
        return [(part.attributes[attribute], Results(part)) for part in parts]

    def _require_files(self) -> None:
        if self.kind not in KINDS_WITH_FILES:
            raise InputError(
                f'results of the kind "{self.kind}" have no files and no report. '
                "Use their `values` or their `dataset`."
            )


class Findings(Results):
    """The results of a calibration, or of inspecting or fitting turbulence.

    `findings["k_alpha"]` is short for `findings.values["k_alpha"]`. For a calibration, `print(findings)`
    gives the lines for the box file. Only a yawing test and a lateral response have files and a report.
    """

    __module__ = "spinwind"

    @cached_property
    def values(self) -> dict[str, Any]:
        """The values that the command prints with --json."""
        return dict(json.loads(_core.printout(self._contents, True)))

    def __getitem__(self, name: str) -> Any:
        return self.values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.values)

    def keys(self) -> KeysView[str]:
        return self.values.keys()

    def _repr_html_(self) -> str:
        return _html.findings_html(self._contents, self.warnings)
