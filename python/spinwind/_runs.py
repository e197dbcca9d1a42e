"""What the commands simulate, measure and report do."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from . import _core
from ._arguments import FilePath, choice_index, path_text, thread_count
from ._errors import InputError
from ._progress import Progress
from ._results import KINDS_WITH_FILES, REPORT_FORMATS, Findings, ReportFormat, Results
from ._settings import Assignment, SettingsLike, Value, request_from
from ._work import run


def simulate(
    scenario: SettingsLike,
    *,
    set: Mapping[str, Any] | None = None,
    threads: int | None = None,
    kernel: str = "auto",
    progress: Progress = None,
) -> Results:
    """Class indices and uncertainty budgets of a scenario. No file is written.

    Args:
        scenario: The path of a YAML file, or a dict with the same keys. A DataFrame may stand for a table's
            file, and a box from `spinwind.mann` for a box's files.
        set: Values that replace those of the scenario, as in `{"turbine.tilt_deg": 6}`.
        threads: By default, all the CPUs that the process may use. The results do not depend on it.
        kernel: "auto", "scalar", or a vector target such as "avx2".
        progress: By default it shows in a terminal or a notebook. False hides it, and True also writes it
            to a log. A function is called with the share that is done, from 0 to 1.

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

    Args:
        campaign: The path of a YAML file, or a dict with the same keys. In `data`, the key `table` takes a
            DataFrame in place of `files`. `uncertainty.simulation` takes the results of `simulate`, and
            `transfer_function.file` those of another campaign.
        set: Values that replace those of the campaign, as in `{"data.table": frame}`.
        threads: By default, all the CPUs that the process may use. The results do not depend on it.
        progress: As for `simulate`.

    Raises:
        InputError: The campaign or its records have a mistake.
    """
    given, count = request_from(campaign, set, "campaign"), thread_count(threads)
    request = given._replace(assignments=[_with_tables_as_files(one) for one in given.assignments])
    return Results(run("Measuring", lambda monitor: _core.measure(monitor, request, count), progress))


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
    return Findings(contents) if kind == "angle calibration" else Results(contents)


def write_report(path: FilePath, format: ReportFormat = "html") -> Path:
    """Writes a report beside saved results, and returns its path.

    Args:
        path: The folder, or its results.h5.
        format: "html", "latex", "markdown" or "xlsx".
    """
    text, index = path_text(path, "path"), choice_index(format, REPORT_FORMATS, "format")
    return Path(os.fsdecode(run("Reporting", lambda monitor: _core.write_report(monitor, text, index))))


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
