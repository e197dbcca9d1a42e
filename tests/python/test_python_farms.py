"""Fleets, comparisons and warranties from Python."""

import pickle
import shutil

import numpy as np
import pandas as pd
import pytest
import spinwind
from campaign_model import power_kw
from campaign_support import TURBINE
from farm_model import NO_FUNCTION, simulated_farm
from python_support import any_data_warning, assert_same_tables
from support import FORMAT_1, run

pytestmark = any_data_warning


def measure_frame(frame, **turbine):
    data = {"table": frame, "columns": {name: name for name in frame}}
    return spinwind.measure({"turbine": TURBINE | turbine, "data": data} | NO_FUNCTION)


@pytest.fixture(scope="module")
def fleet():
    return measure_frame(simulated_farm({"T1": 1, "a/b": 1.04, "007": 0.97}))


def test_a_fleet_has_each_turbines_results_and_is_saved_opened_and_pickled_with_them(fleet, tmp_path):
    assert (fleet.kind, set(fleet.turbines)) == ("fleet", {"T1", "a/b", "007"})
    assert fleet.tables["fleet"].set_index("turbine")["rank"].to_dict() == {"a/b": 1, "T1": 2, "007": 3}
    assert "a/b" in str(fleet)
    assert "a/b" in fleet._repr_html_()
    fleet.save(tmp_path)
    assert (tmp_path / "turbines/a%2Fb/power_curve_spinner.wtg").exists()
    for copy in (spinwind.open(tmp_path), pickle.loads(pickle.dumps(fleet))):
        assert_same_tables(copy, fleet)
        assert_same_tables(copy.turbines["a/b"], fleet.turbines["a/b"])
    assert fleet.turbines["T1"].turbines == {}


def test_a_turbines_folder_that_is_gone_or_of_another_run_is_left_out(fleet, tmp_path):
    fleet.save(tmp_path)
    shutil.rmtree(tmp_path / "turbines/T1")
    shutil.copy(FORMAT_1 / "campaign/results.h5", tmp_path / "turbines/007")
    with pytest.warns(spinwind.DataWarning, match="missing or belongs to another run.*2 such turbines"):
        assert list(spinwind.open(tmp_path).turbines) == ["a/b"]


def test_turbines_that_are_numbered_or_categorical():
    frame = simulated_farm({2: 1, 10: 1}, days=2)
    for names in (frame.turbine, frame.turbine.astype("category"), frame.turbine.astype(float)):
        assert list(measure_frame(frame.assign(turbine=names)).turbines) == ["2", "10"]


def test_compare_gives_the_commands_tables_from_results_and_from_folders(fleet, tmp_path):
    fleet.save(tmp_path)
    folders = [tmp_path / "turbines" / name for name in ("T1", "a%2Fb", "007")]
    run("compare", *folders, "--same", "mast", "--block-days", 2, "-o", tmp_path / "compared")
    expected = spinwind.open(tmp_path / "compared")
    base, *others = (fleet.turbines[name] for name in ("T1", "a/b", "007"))
    assert_same_tables(spinwind.compare(*folders, same=["mast"], block_days=2), expected)
    for found in (
        spinwind.compare(base, *others, same="mast", block_days=2),
        spinwind.compare(base, others, same={"mast"}, block_days=2, threads=1),
    ):
        assert_same_tables(found, expected, but=["campaigns"])
    found.save(tmp_path / "saved")
    assert (tmp_path / "saved/comparison.csv").read_text() == (
        tmp_path / "compared/comparison.csv"
    ).read_text()
    assert "% more energy than" in found.report("markdown")


def test_results_of_the_first_release_in_memory():
    old = spinwind.open(FORMAT_1 / "campaign")
    assert "by the first release" in " ".join(spinwind.compare(old, old).warnings)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda fleet, one: spinwind.compare(one), "two or more results"),
        (lambda fleet, one: spinwind.compare(fleet, one), "base: these are the results of a whole fleet"),
        (lambda fleet, one: spinwind.compare(one, 3), "other is of the type int"),
        (lambda fleet, one: spinwind.compare(one, one, control=one), "control must be two results"),
        (lambda fleet, one: spinwind.compare(one, one, same="tower"), "one of turbine, mast"),
        (lambda fleet, one: spinwind.compare(one, one, curve="reference"), "only the spinner curve"),
    ],
)
def test_mistakes_are_input_errors(call, message, fleet):
    with pytest.raises(spinwind.InputError, match=message):
        call(fleet, fleet.turbines["T1"])


def test_a_warranted_curve_may_be_a_frame():
    speeds = np.arange(3, 25.5, 0.5)
    warranted = pd.DataFrame({"wind_speed_m_s": speeds, "power_kw": power_kw(speeds)})
    found = measure_frame(simulated_farm({"A": 0.9, "B": 1}, weather=0), warranted_curve=warranted)
    np.testing.assert_allclose(found.tables["fleet"].warranty_difference_percent, [-10, 0], atol=0.1)


@pytest.mark.statistical
@pytest.mark.parametrize("design", ["two turbines", "before and after with a control"])
def test_the_95_percent_interval_holds_the_true_difference(design):
    held = 0
    for seed in range(200):
        farm = simulated_farm({"A": 1, "B": 1}, days=90 if design == "two turbines" else 120, seed=seed)
        is_later = farm.time >= "2026-04-30"
        if design == "two turbines":
            farm.loc[farm.turbine == "B", "power"] *= 1.02
            found = spinwind.compare(*measure_frame(farm).turbines.values())
        else:
            farm.loc[is_later, "power"] *= np.where(farm.turbine[is_later] == "B", 1.02, 1) * 0.97
            periods = [measure_frame(part).turbines for part in (farm[~is_later], farm[is_later])]
            found = spinwind.compare(*(one["B"] for one in periods), control=[one["A"] for one in periods])
        at_8 = found.dataset.sel(mean_wind=8)
        held += abs(at_8.difference.item() - 2) <= 1.96 * at_8.u_statistical.item()
    print(f"{design}: {held} of 200")
    assert 180 <= held <= 196
