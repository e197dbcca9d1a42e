"""Results in Python are those of the command: as files, as a dataset, as tables and as reports."""

import datetime
import io
import pickle
import re
import shutil
from base64 import b64decode

import numpy as np
import openpyxl
import pandas as pd
import pytest
import spinwind
import xarray as xr
from campaign_support import EXAMPLE_CAMPAIGN
from python_support import MINIMAL, QUICK, any_data_warning, assert_same_tables
from support import CHECK, EXPECTED, FORMAT_1, contents, run, settings

pytestmark = any_data_warning
TRIALS = {"monte_carlo": {"trials": 1000, "sensitivity": False}}


@pytest.fixture(scope="module", params=["simulate", "measure"])
def both(request, tmp_path_factory):
    """The results in Python, and the command's folder and output for the same input."""
    folder = tmp_path_factory.mktemp("command")
    if request.param == "measure":
        return spinwind.measure(EXAMPLE_CAMPAIGN), folder, run("measure", EXAMPLE_CAMPAIGN, "-o", folder)
    options = settings("monte_carlo={trials: 1000, sensitivity: false}")
    return spinwind.simulate(CHECK, set=TRIALS), folder, run("simulate", CHECK, "-o", folder, *options)


def test_saving_gives_the_commands_files_to_the_byte(both, tmp_path):
    results, folder, _ = both
    results.save(tmp_path / "new/out")
    assert contents(tmp_path / "new/out") == contents(folder)


def test_the_dataset_is_what_xarray_reads_from_the_file(both):
    results, folder, _ = both
    from_file = xr.load_dataset(folder / "results.h5", engine="h5netcdf")
    for found in (results, spinwind.open(folder), spinwind.open(folder / "results.h5")):
        xr.testing.assert_identical(found.dataset, from_file)


def test_the_tables_are_the_csv_files_with_units(both):
    results, folder, _ = both
    assert results.tables.keys() == {path.stem for path in folder.glob("*.csv")}
    for name, table in results.tables.items():
        from_file = pd.read_csv(folder / f"{name}.csv", dtype={"value": str} if name == "inputs" else None)
        pd.testing.assert_frame_equal(table, from_file, check_dtype=False, rtol=1e-11, atol=0, obj=name)
        assert all(table.attrs["units"][column] == "m s-1" for column in table if column == "wind_speed_m_s")


def test_the_summary_and_the_warnings_are_the_commands(both):
    results, _, done = both
    assert f"{results}\n" == done.stdout
    lines = done.stderr.splitlines()
    assert results.warnings == [
        line.removeprefix("warning: ") for line in lines if line.startswith("warning: ")
    ]


@pytest.mark.parametrize("format", ["html", "latex", "markdown", "xlsx"])
def test_reports_are_the_commands(format, both, tmp_path):
    results, folder, _ = both
    shutil.copy(folder / "results.h5", tmp_path)
    expected = (tmp_path / run("report", ".", "--format", format, cwd=tmp_path).stdout.strip()).read_bytes()
    report = results.report(format)
    files = {image.read_bytes(): f"report-images/{image.name}" for image in tmp_path.glob("report-images/*")}
    if format == "markdown":  # it holds its images itself
        report = re.sub(r"data:image/png;base64,([^)]*)", lambda found: files[b64decode(found[1])], report)
    assert (report if format == "xlsx" else report.encode()) == expected
    results.save(tmp_path / "saved")
    assert spinwind.write_report(tmp_path / "saved", format).read_bytes() == expected


def test_results_survive_pickling(both, tmp_path):
    results, folder, _ = both
    copy = pickle.loads(pickle.dumps(results))
    assert_same_tables(copy, results)
    copy.save(tmp_path)
    assert contents(tmp_path) == contents(folder)


def test_the_budget_is_that_of_the_separate_implementation():
    budget, expected = spinwind.simulate(CHECK).tables["budget"], pd.read_csv(EXPECTED / "check-budget.csv")
    np.testing.assert_allclose(budget[expected.columns], expected, rtol=0, atol=2e-5)


def test_a_users_changes_do_not_reach_the_files(tmp_path):
    results = spinwind.simulate(MINIMAL, set=QUICK)
    results.save(tmp_path / "before")
    with pytest.raises(ValueError, match="read-only"):
        results.dataset["u_uhor"].values[0] = 0
    results.dataset["u_uhor"] = 2 * results.dataset["u_uhor"]
    results.dataset.attrs["name"] = "Another"
    results.tables["budget"].loc[0, "u_uhor"] = 0
    results.warnings.append("Mine")
    results.save(tmp_path / "after")
    assert contents(tmp_path / "after") == contents(tmp_path / "before")


def test_saving_replaces_neither_a_users_file_nor_an_input(tmp_path):
    (tmp_path / "budget.csv").write_text("mine")
    with pytest.warns(spinwind.DataWarning, match="budget.csv"):
        spinwind.simulate(MINIMAL, set=QUICK).save(tmp_path)
    assert (tmp_path / "budget.csv.kept").read_text() == "mine"

    spinwind.measure(EXAMPLE_CAMPAIGN).save(tmp_path / "first")
    before = contents(tmp_path / "first")
    stored = {"transfer_function": {"file": tmp_path / "first/transfer_function.csv"}}
    with pytest.raises(spinwind.InputError, match="would replace this input"):
        spinwind.measure(EXAMPLE_CAMPAIGN, set=stored).save(tmp_path / "first")
    assert contents(tmp_path / "first") == before


@pytest.mark.parametrize("name", ["simulation", "campaign", "calibration"])
def test_results_of_the_first_release_open_whole(name, tmp_path):
    results = spinwind.open(FORMAT_1 / name)
    stored = xr.load_dataset(FORMAT_1 / name / "results.h5", engine="h5netcdf")
    for variable in stored.variables:
        xr.testing.assert_equal(results.dataset[variable], stored[variable])
    results.save(tmp_path)
    for file in (FORMAT_1 / name).glob("*.csv"):
        assert (tmp_path / file.name).read_bytes() == file.read_bytes()
        assert len(results.tables[file.stem]) == len(pd.read_csv(file))
    assert "<table" in results._repr_html_()


def test_what_holds_no_results_is_refused(tmp_path):
    (tmp_path / "text.h5").write_text("no HDF5")
    for path in (tmp_path, tmp_path / "text.h5", FORMAT_1 / "boxes/box.h5"):
        with pytest.raises(spinwind.InputError, match=path.name):
            spinwind.open(path)


def test_a_users_text_stays_text():
    name = '=<script>$x$ & "Å"</script>'
    extra = {"budget.extra": [{"name": "=1+<b>", "percent": 0.3}]}
    results = spinwind.simulate(MINIMAL, set=QUICK | extra | {"name": name})
    assert results.dataset.attrs["name"] == name
    assert "=1+<b>" in results.tables["budget"]
    html = results._repr_html_()
    assert "<script>" not in html
    assert "&lt;script&gt;" in html
    assert "=1+&lt;b&gt;" in html
    sheets = openpyxl.load_workbook(io.BytesIO(results.report("xlsx")))
    assert "f" not in {cell.data_type for sheet in sheets for row in sheet for cell in row}


def test_a_report_takes_its_details_from_a_dict(tmp_path):
    details = {"number": 12, "date": datetime.date(2026, 4, 15)}
    results = spinwind.simulate(CHECK, set={"report": details})
    assert "**Date of issue:** 2026-04-15" in results.report("markdown")
    results.save(tmp_path)
    written = spinwind.write_report(tmp_path, details={"report": details | {"revision": "B"}})
    assert "<dt>Revision</dt><dd>B</dd>" in written.read_text()
    assert spinwind.open(tmp_path).dataset.attrs["report_number"] == "12"
