"""`spinwind validate`: its record, and that it fails when a result is wrong."""

import os
import platform
import re
import shutil
import subprocess
from datetime import UTC, datetime

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from report_support import SIGNATURES, markdown, page, workbook_tables, written
from support import FORMAT_1, ROOT, SPINWIND, contents, kernel_targets, refusal, run, with_fault

AREAS = ["conversion", "class", "budget", "Monte Carlo", "Mann spectra", "calibration", "power curve", "AEP"]


@pytest.fixture(scope="module")
def record(tmp_path_factory):
    """From a copy of the command, in an empty folder and with no environment."""
    folder = tmp_path_factory.mktemp("laboratory")
    shutil.copy(SPINWIND, folder / "spinwind")
    libraries = {name: os.environ[name] for name in ["LD_LIBRARY_PATH"] if name in os.environ}
    words = ["./spinwind", "validate", "-o", "record", "--threads", "3"]
    done = subprocess.run(words, cwd=folder, env=libraries, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr
    assert done.stdout.startswith("PASSED")
    assert "arning" not in done.stderr
    assert sorted(path.name for path in folder.iterdir()) == ["record", "spinwind"]
    return folder / "record"


def checks(folder):
    return pd.read_csv(folder / "checks.csv")


def assert_checks_cover_each_area_and_target(table):
    assert list(table.columns[:2]) == ["check", "verdict"]
    assert list(table.area.unique()) == AREAS
    assert table.check.nunique() >= 12
    assert list(table.kernel_target.unique()) == kernel_targets()
    for target in kernel_targets()[:-1]:
        assert list(table[table.kernel_target == target].check) == list(table.check.unique())
    assert set(table[table.kernel_target == "scalar"].area) == {"class", "budget", "Monte Carlo"}


def assert_verdicts_follow_from_the_numbers(table):
    scale = np.where(table.tolerance_unit == "relative", table.expected.abs(), 1)
    rounding = 1e-11 * table.expected.abs() / scale  # the file has twelve digits
    assert ((table.deviation - (table.result - table.expected) / scale).abs() <= rounding + 1e-15).all()
    assert list(table.verdict) == list(np.where(table.deviation.abs() <= table.tolerance, "pass", "fail"))
    assert table.source.str.match("Closed form|Separate NumPy").all()


def assert_report_names_version_and_machine(report):
    facts = dict(report.tables["The software and the computer"])
    assert run("--version").stdout.startswith(facts["Version and commit"] + ",")
    assert facts["Host name"] == platform.node()
    assert platform.release() in facts["Operating system"]
    assert facts["Kernel targets"].split(", ") == kernel_targets()
    assert int(facts["Logical CPUs"]) == os.cpu_count()
    assert "unknown" not in facts["CPU"]
    started = datetime.strptime(facts["Date and time"], "%Y-%m-%d %H:%M:%S UTC").replace(tzinfo=UTC)
    assert 0 <= (datetime.now(UTC) - started).total_seconds() < 3600


def assert_manual_lists_the_same(table, report):
    manual = (ROOT / "docs/validate.md").read_text()
    listed = re.findall(r"^\|[^|]*\| ([^|*]*?)( \*)? \| (?:NumPy|Closed|The same)", manual, re.MULTILINE)
    on_scalar = set(table[table.kernel_target == "scalar"].check)
    assert listed == [(name, " *" if name in on_scalar else "") for name in table.check.unique()]
    assert f"runs {len(listed)} checks" in manual
    assert all(f"`{column}`" in manual for column in table.columns)
    limits = report.tables["The limits of this record"][1:]
    assert len(limits) > 5
    assert all(f"| {subject} | {limit} |" in manual for subject, limit in limits)


# One test, because the tests run in several processes, and each would make its own record.
def test_the_record_of_a_sound_installation(record):
    table, report = checks(record), page(record)
    assert set(table.verdict) == {"pass"}
    assert_checks_cover_each_area_and_target(table)
    assert_verdicts_follow_from_the_numbers(table)
    assert_report_names_version_and_machine(report)
    assert_manual_lists_the_same(table, report)
    assert any(text.startswith(f"PASSED: all {table.check.nunique()} checks") for text in report.texts["p"])
    assert "What is not covered" in report.texts["h2"]
    described = report.tables["What each check compares"][1:]
    assert [row[2] for row in described] == [f"{text}." for text in table.drop_duplicates("check").source]
    assert all(re.match(r"\d", row[3]) for row in described)

    assert markdown(record).tables == report.tables
    assert list(workbook_tables(record)) == [*report.tables, SIGNATURES]
    assert "PASSED" in written(record, "latex").read_text()
    with xr.open_dataset(record / "results.h5") as stored:
        assert (stored.kind, stored.attrs["verdict"], stored.threads) == ("validation", "pass", 3)


def test_slightly_wrong_mathematics_in_the_c_library_fails_the_validation(tmp_path):
    faults = with_fault(atan=1 + 1e-8, cbrt=1 + 1e-8)
    (tmp_path / "checks.csv").write_text("the user's own")
    done = run("validate", "-o", tmp_path, "--threads", 1, status=1, **faults)
    assert done.stdout.startswith("FAILED")
    assert "The validation failed" in done.stderr
    assert (tmp_path / "checks.csv.kept").read_text() == "the user's own"
    table, report = checks(tmp_path), page(tmp_path)
    assert_verdicts_follow_from_the_numbers(table)
    failed = table[table.verdict == "fail"]
    assert {"Conversion of a table", "Air density and bins", "AEP as a sum over the bins"} <= set(
        failed.check
    )
    assert set(failed.area).isdisjoint({"class", "budget", "Monte Carlo", "Mann spectra"})  # wider tolerances
    assert failed.problem.str.contains("outside the tolerance").all()
    html = (tmp_path / "report.html").read_text()
    assert "PASSED" not in html
    assert html.index(f"FAILED: {failed.check.nunique()} of") < html.index("failed on") < html.index("<table")
    assert {row[2] for row in report.tables["The checks"] if row[-1] == "FAIL"} == set(failed.check)


def test_a_campaigns_results_are_not_replaced(tmp_path):
    shutil.copy(FORMAT_1 / "campaign/results.h5", tmp_path)
    before = contents(tmp_path)
    assert 'kind "campaign"' in refusal("validate", "-o", tmp_path)
    assert contents(tmp_path) == before


def test_mistakes_on_the_command_line(tmp_path):
    assert "--output" in refusal("validate")
    assert "--threads" in refusal("validate", "-o", tmp_path, "--threads", 0)
    assert "spinwind validate -o" in run("validate", "--help").stdout


def test_every_kernel_can_be_run_on_a_chosen_target():
    """Highway's own dispatch would give the best target, whatever the record says."""
    sources = [path for top in ("mann", "engine", "hardware") for path in (ROOT / top).rglob("*.[ch]pp")]
    assert [path.name for path in sources if "HWY_DYNAMIC_DISPATCH(" in path.read_text()] == []
