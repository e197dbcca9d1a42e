"""What the commands simulate, measure, compare and report do."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, TypeAlias

from . import _core
from ._arguments import FilePath, choice_index, described, is_path, path_text, thread_count
from ._errors import InputError
from ._progress import Progress
from ._results import (
    CALIBRATIONS_WITH_FILES,
    KINDS_WITH_FILES,
    REPORT_FORMATS,
    Findings,
    ReportFormat,
    Results,
)
from ._settings import Assignment, InMemory, SettingsLike, Value, request_from, request_of_arguments
from ._work import run

Measured: TypeAlias = "Results | FilePath"


def simulate(
    scenario: SettingsLike,
    *,
    set: Mapping[str, Any] | None = None,
    threads: int | None = None,
    kernel: str = "auto",
    progress: Progress = None,
) -> Results:
    """Class indices and uncertainty budgets of a scenario. No file is written.

    The key `sweep` runs several variants. The results then have the table "sweep", and `results.variants`
    holds the results of each variant.

    Args:
        scenario: The path of a YAML file, or a dict with the same keys. You can give a DataFrame instead
            of a table's file, and a box from `spinwind.mann` instead of a box's files.
        set: Values that replace those of the scenario, as in `{"turbine.tilt_deg": 6}`.
        threads: The number of threads. By default, all CPUs that the process may use. The results do not
            depend on it.
        kernel: "auto", "scalar", or a vector target such as "avx2".
        progress: By default, progress is shown in a terminal or a notebook. False hides it, and True also
            writes it to a log. If you give a function, it is called with the fraction done, from 0 to 1.

    Raises:
        InputError: The scenario or one of its files has a mistake.
    """
    request, count = request_from(scenario, set, "scenario"), thread_count(threads)
    return Results(
        run("Simulating", lambda monitor: _core.simulate(monitor, request, count, str(kernel)), progress)
    )


def measure(
    campaign: SettingsLike,
    *,
    set: Mapping[str, Any] | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Results:
    """Transfer function, power curve and AEP from a campaign's records. No file is written.

    A `turbine` column makes the campaign a fleet. The results then rank the turbines, and
    `results.turbines` holds the results of each turbine.

    Args:
        campaign: The path of a YAML file, or a dict with the same keys. In `data`, the key `table` takes a
            DataFrame in place of `files`. `uncertainty.simulation` takes the results of `simulate`, and
            `transfer_function.file` those of another campaign. `turbine.warranted_curve` may be a DataFrame.
        set: Values that replace those of the campaign, as in `{"data.table": frame}`.
        threads: The number of threads. By default, all CPUs that the process may use. The results do not
            depend on it.
        progress: As for `simulate`.

    Raises:
        InputError: The campaign or its records have a mistake.
    """
    given, count = request_from(campaign, set, "campaign"), thread_count(threads)
    request = given._replace(assignments=[_with_tables_as_files(one) for one in given.assignments])
    return Results(run("Measuring", lambda monitor: _core.measure(monitor, request, count), progress))


def compare(
    base: Measured,
    *others: Measured | Iterable[Measured],
    curve: Literal["spinner", "reference", "nacelle"] | None = None,
    same: str | Iterable[str] | None = None,
    control: Sequence[Measured] | None = None,
    block_days: float = 3,
    threads: int | None = None,
    progress: Progress = None,
) -> Results:
    """The difference in energy between turbines, or before and after a change. No file is written.

    Args:
        base: The results of `measure` for one turbine, or the folder that holds them.
        others: One or more such results to compare with the base, or a list of them.
        curve: The power curve to compare. By default it is the first of "spinner", "reference" and "nacelle"
            that all campaigns have.
        same: What the campaigns share, so that its errors cancel: "turbine", "mast", or a list of both.
        control: A control turbine's results for the base period and for the other period. They remove
            the seasonal effect.
        block_days: The length of the blocks for the statistical uncertainty.
        threads: The number of threads. By default, all CPUs that the process may use. The results do not
            depend on it.
        progress: As for `simulate`.

    Raises:
        InputError: The curves cannot be compared, or the control covers other periods.
    """
    listed = [one for given in others for one in _as_list(given)]
    if not listed:
        raise InputError("compare needs two or more results, as in compare(before, after).")
    controls = _as_list(control)
    if control is not None and len(controls) != 2:
        raise InputError(
            "control must be two results: one for the base period, and one for the other period."
        )
    names = ["other"] if len(listed) == 1 else [f"other {place + 1}" for place in range(len(listed))]
    request = request_of_arguments(
        "compare",
        base=_measured(base, "base"),
        others=list(map(_measured, listed, names)),
        curve=curve,
        same=None if same is None else _as_list(same),
        control=list(map(_measured, controls, ["control[0]", "control[1]"])) if control is not None else None,
        block_days=block_days,
    )
    count = thread_count(threads)
    return Results(run("Comparing", lambda monitor: _core.compare(monitor, request, count), progress))


def validate(*, threads: int | None = None, progress: Progress = None) -> Results:
    """Checks spinwind on this computer against known values. No file is written.

    A check that fails raises no error. `results.dataset.attrs["verdict"]` is "pass" only if all checks
    pass. `results.tables["checks"]` has each check, and `results.save` writes the record.

    Args:
        threads: By default, all the CPUs that the process may use. The checks do not depend on it.
        progress: As for `simulate`.
    """
    count = thread_count(threads)
    return Results(run("Validating", lambda monitor: _core.validate(monitor, count), progress))


def open(path: FilePath) -> Results:
    """Reads the results that a command or `Results.save` wrote, also those of an earlier release.

    Args:
        path: The folder, or its results.h5.

    Raises:
        InputError: The file is missing, damaged, or holds something else.
    """
    text = path_text(path, "path")
    contents = run("Reading", lambda monitor: _core.open_results(monitor, text))
    kind = str(contents[0]["kind"])
    if kind not in KINDS_WITH_FILES:
        reader = "spinwind.mann.open" if kind == "box" else "xarray.open_dataset"
        raise InputError(
            f'{text}: the file is of the kind "{kind}", and holds no results. Read it with {reader}.'
        )
    return Findings(contents) if kind in CALIBRATIONS_WITH_FILES else Results(contents)


def write_report(
    path: FilePath, format: ReportFormat = "html", *, details: SettingsLike | None = None
) -> Path:
    """Writes a report beside saved results, and returns its path.

    Args:
        path: The folder, or its results.h5.
        format: "html", "latex", "markdown" or "xlsx". LaTeX and Markdown put their images in the folder
            report-images.
        details: The path of a YAML file with the key `report`, or a dict with that key. It is first stored in
            the results, in place of the one that they had.
    """
    text, index = path_text(path, "path"), choice_index(format, REPORT_FORMATS, "format")
    if details is not None:
        request = request_from(details, None, "details")
        run("Saving", lambda monitor: _core.replace_details(monitor, text, request))
    return Path(os.fsdecode(run("Reporting", lambda monitor: _core.write_report(monitor, text, index))))


def _as_list(value: Any) -> list[Any]:
    """Of a dict, such as a fleet's turbines, it is the values."""
    if isinstance(value, Mapping):
        return list(value.values())
    is_one = isinstance(value, Results) or is_path(value) or not isinstance(value, Iterable)
    return [value] if is_one else list(value)


def _measured(value: object, name: str) -> InMemory | str:
    if isinstance(value, Results):
        return InMemory(name, value._contents)
    if not is_path(value):
        raise InputError(
            f"{name} is {described(value)}, but must be the results of measure, or their folder."
        )
    return path_text(value, name)


def _with_tables_as_files(assignment: Assignment) -> Assignment:
    """The engine's key for a source's records is `files`, whether they are in files or in memory."""
    path, value, _ = assignment
    keys = path.split(".")
    if keys[0] == "data" and len(keys) <= 3 and keys[-1] == "table" and keys[-2] != "columns":
        return assignment._replace(path=".".join([*keys[:-1], "files"]))
    if keys[0] == "data" and len(keys) <= 2 and keys[-1] != "columns":
        _rename_in_sources(value)
    elif path == "" and isinstance(value, dict):
        _rename_in_sources(value.get("data"))
    return assignment


def _rename_in_sources(data: Value) -> None:
    for source in data if isinstance(data, list) else [data]:
        if isinstance(source, dict) and "table" in source:
            if "files" in source:
                raise InputError("data has both table and files. Remove one of them.")
            source["files"] = source.pop("table")
