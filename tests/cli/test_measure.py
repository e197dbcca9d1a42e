"""Transfer functions, power curves and AEP, against other tools, a known truth and closed forms."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from campaign_model import INDUCTION, free_speed, power_kw, simulated_records, write_example
from campaign_support import EXAMPLE_CAMPAIGN, TURBINE, Measured, measure, records, refused
from scipy.integrate import quad
from scipy.interpolate import CubicSpline
from support import contents, real_data, run, settings, simulate

AIR = {"units": {"temperature": "C", "pressure": "hPa"}}


def pcwg(name, folder):
    real_data("pcwg/dataset-1.dat")
    return Measured("measure", real_data(f"../examples/pcwg-{name}.yaml"), "-o", folder)


def test_the_pcwg_benchmark(tmp_path):
    found = pcwg("benchmark", tmp_path).table("power_curve")
    expected = pd.read_csv(real_data("../expected/pcwg-benchmark.csv"))
    assert len(expected) == 14
    np.testing.assert_allclose(found[expected.columns], expected, rtol=0, atol=1e-4)


@pytest.mark.parametrize(
    ("table", "name"), [("transfer_function", "function"), ("power_curve", "power-curve"), ("aep", "aep")]
)
def test_a_transfer_function_between_two_real_instruments(table, name, tmp_path):
    expected = pd.read_csv(real_data(f"../expected/transfer-{name}.csv"))
    found = pcwg("transfer", tmp_path).table(table)[expected.columns]
    pd.testing.assert_frame_equal(found, expected, check_dtype=False, rtol=1e-6, atol=1e-9)


@pytest.mark.parametrize("function", [{}, {"bin_on": "spinner"}, {"method": "induction"}])
def test_the_spinner_gives_the_masts_aep(function, tmp_path):
    filters = [{"column": "status", "equals": "run"}, {"exclude_sector": [30, 110]}]
    found = measure(
        tmp_path, simulated_records(30_000), reading=AIR, filters=filters, transfer_function=function
    )
    energy = found.results["aep_measured"].sel(mean_wind=8)
    assert energy.sel(curve="spinner") == pytest.approx(float(energy.sel(curve="reference")), rel=1e-3)
    rayleigh = quad(
        lambda u: power_kw(u) * np.pi * u / 128 * np.exp(-np.pi * u**2 / 256), 0, 25, points=[3, 11]
    )
    assert found.results["aep_extrapolated"].sel(mean_wind=8, curve="spinner") == pytest.approx(
        8.76 * rayleigh[0], rel=3e-3
    )
    assert {
        found.verdict(check) for check in ("self-consistency", "direction stability", "control anemometer")
    } == {"passes"}
    assert found.verdict("database") == "complete"


def test_the_fit_finds_the_induction_and_f1(tmp_path):
    made = simulated_records(5000, noise=0)[["reference_speed", "spinner_speed"]]
    made["spinner_speed"] *= 1.04
    found = measure(tmp_path, made, transfer_function={"method": "induction", "f1_above_m_s": 20}).results
    assert found["f1"] == pytest.approx(1.04, abs=1e-3)
    for name, value in INDUCTION.items():
        assert found[f"induction_{name}"] == pytest.approx(value, rel=0.02)
    assert found["r_squared"] == pytest.approx(made.corr().iloc[0, 1] ** 2)
    table = found[["transfer_spinner", "transfer_reference"]].to_dataframe()
    np.testing.assert_allclose(
        table.transfer_reference, free_speed(table.transfer_spinner / 1.04, **INDUCTION), atol=0.02
    )


def test_one_short_bin_is_bridged_and_two_end_the_table(tmp_path):
    speeds = np.repeat([3, 3.5, 5, 5.5, 6.5, 7], 3)
    found = measure(tmp_path, records(reference_speed=speeds, spinner_speed=0.9 * speeds))
    table = found.table("transfer_function")
    assert list(table.bin_m_s) == [5, 5.5, 6, 6.5, 7]
    assert list(table.bridged) == [False, False, True, False, False]
    assert found.results["records_outside_transfer"] == 6


def test_bins_whose_spinner_means_do_not_rise_are_pooled(tmp_path):
    table = records(
        reference_speed=np.repeat([5, 5.5, 6, 6.5], 3), spinner_speed=np.repeat([4, 5.2, 5, 6], 3)
    )
    found = measure(tmp_path, table)
    assert "pooled" in found.warnings
    np.testing.assert_allclose(found.table("transfer_function").spinner_m_s, [4, 5.1, 6])


def test_bins_are_closed_below_and_the_spline_is_natural(tmp_path):
    speeds = np.array([4.75, 5.3, 6.2, 6.25, 7.1])
    found = measure(
        tmp_path, records(reference_speed=speeds, power=speeds**3), power_curve={"min_records": 1}
    )
    curve = found.table("power_curve")
    assert list(curve.bin_m_s) == [5, 5.5, 6, 6.5, 7]
    np.testing.assert_allclose(
        curve.centre_power_kw, CubicSpline(speeds, speeds**3, bc_type="natural")(curve.bin_m_s)
    )
    np.testing.assert_allclose(curve.cp, 1000 / (1.225 / 2 * np.pi * 45**2))


def test_thin_air_lowers_the_normalised_speed_or_raises_a_stall_turbines_power(tmp_path):
    table = records(power=[900] * 3, temperature=303.15, pressure=90_000)
    vapour = 0.5 * 0.0000205 * np.exp(0.0631846 * 303.15)
    density_ratio = (90_000 / 287.05 - vapour * (1 / 287.05 - 1 / 461.5)) / 303.15 / 1.225
    pitch = measure(tmp_path, table).table("power_curve").iloc[0]
    assert (pitch.wind_speed_m_s, pitch.power_kw) == pytest.approx((8 * np.cbrt(density_ratio), 900))
    assert pitch.wind_speed_m_s < 7.6
    stall = measure(tmp_path, table, turbine=TURBINE | {"control": "stall"}).table("power_curve").iloc[0]
    assert (stall.wind_speed_m_s, stall.power_kw) == pytest.approx((8, 900 / density_ratio))


def test_no_power_counts_above_cut_out(tmp_path):
    def energy(highest):
        table = records(reference_speed=np.repeat(np.arange(10, highest, 0.5), 3), power=2000)
        return measure(tmp_path, table, turbine=TURBINE | {"cut_out_m_s": 20}).table("aep").iloc[-1]

    above = np.exp(-np.pi / 4 * (np.array([9.5, 10, 20]) / 11) ** 2)
    expected = 8.76 * (1000 * (above[0] - above[1]) + 2000 * (above[1] - above[2]))
    beyond, short = energy(30), energy(13)
    assert (beyond.measured_mwh, beyond.extrapolated_mwh, short.extrapolated_mwh) == pytest.approx(
        (expected,) * 3
    )
    assert (beyond.complete, short.complete) == (True, False)


def test_yaw_costs_the_curve_at_u_cos_gamma(tmp_path):
    speeds = np.repeat(np.arange(4, 12, 0.5), 4)
    yaws = np.tile([20, 0], len(speeds) // 2)
    found = measure(tmp_path, records(reference_speed=speeds, power=100 * (speeds - 3.5), yaw=yaws)).results
    for name, angles in (("from_mean", 10), ("by_record", yaws)):
        kept = np.sum(speeds * np.cos(np.radians(angles)) - 3.5) / np.sum(speeds - 3.5)
        assert found[f"yaw_loss_{name}"] == pytest.approx(100 * (1 - kept))


def test_the_checks_find_a_faulty_sector_and_a_drifting_cup(tmp_path):
    made = simulated_records(8000)
    made.loc[made.direction.between(295, 305), "spinner_speed"] *= 1.06
    made.loc[4000:, "control_speed"] *= 0.97
    found = measure(tmp_path, made, reading=AIR, site={"mast": {"bearing_deg": 250, "distance_m": 225}})
    checks = found.table("checks").set_index("check")
    assert checks.verdict["direction stability"] == checks.verdict["control anemometer"] == "fails"
    assert checks.detail["direction stability"].endswith("in wind from 300°.")
    assert checks.verdict["wake at the mast"] == "passes"


def test_the_way_back_is_a_scenario_that_runs(tmp_path):
    table = records(
        turbulence_intensity=[0.05, 0.1, 0.18], yaw=[-3, 2, 7], inclination=[0, 1, 5], rotor_speed=12
    )
    scenario = measure(tmp_path, table).folder / "class-s.yaml"
    simulate(scenario, tmp_path / "class", *settings("sampling.realisations=2", "wind_speeds_m_s=[8]"))
    found = pd.read_csv(tmp_path / "class/deviations.csv")
    assert set(found["class"]) == {"S"}
    ranges = found[["turbulence_intensity", "yaw_deg", "inclination_deg"]].agg(["min", "max"])
    np.testing.assert_allclose(ranges, [[0.05, -3, 0], [0.18, 7, 5]], atol=1e-9)


def test_the_way_back_keeps_what_was_assumed_marked(tmp_path):
    table = records(turbulence_intensity=[0.05, 0.1], yaw=[-3, 2])
    quick = settings("sampling.realisations=1", "wind_speeds_m_s=[8]")
    assumed = []
    for keys in ({}, {"uncertainty": {"simulation": "class"}}):
        simulate(measure(tmp_path, table, **keys).folder / "class-s.yaml", tmp_path / "class", *quick)
        assert "with an illustrative spinner" in (tmp_path / "class/report.html").read_text()
        assumed.append(xr.load_dataset(tmp_path / "class/results.h5").attrs["assumed"])
    assert assumed[0] == assumed[1]
    assert "budget.inputs.lateral_m" in assumed[1]


def test_too_few_records_decide_no_check_and_give_no_nan(tmp_path):
    speeds = np.repeat([5, 5.5, 6], 3)
    table = records(reference_speed=speeds, spinner_speed=speeds, direction=20 * np.arange(9), power=300)
    found = measure(tmp_path, table)
    assert found.verdict("direction stability") == "undecided"
    found = measure(tmp_path, table[2:], power_curve={"min_records": 1})
    assert "bins with only one record" in found.warnings
    assert found.table("aep").u_mwh.notna().all()


def test_few_signals_give_what_they_allow_and_replace_earlier_tables(tmp_path):
    measure(tmp_path, records(power=[800] * 3))
    found = measure(tmp_path, pd.DataFrame({"spinner_speed": [7, 8], "yaw": [3, 5]}))
    assert found.results["mean_yaw"] == pytest.approx(4)
    assert "there is no power" in found.summary
    assert not (found.folder / "power_curve.csv").exists()


def test_a_campaign_does_not_replace_a_simulation(tmp_path, check_results):
    (tmp_path / "out").mkdir()
    (tmp_path / "out/results.h5").write_bytes((check_results / "results.h5").read_bytes())
    assert "would be lost" in refused(tmp_path, records(power=[800] * 3))


def test_the_example_is_the_models_and_its_stored_campaign_repeats_it(tmp_path, example_campaign):
    write_example(tmp_path)
    for name, text in contents(tmp_path).items():
        assert text == (EXAMPLE_CAMPAIGN.parent / name).read_bytes()
    assert "simulated data" in example_campaign.summary
    assert not example_campaign.warnings
    (tmp_path / "stored.yaml").write_text(example_campaign.results.attrs["campaign"])
    run("measure", tmp_path / "stored.yaml", "-o", tmp_path / "again")
    for name in ("aep.csv", "filters.csv", "power_curve.csv"):
        assert (tmp_path / "again" / name).read_bytes() == (example_campaign.folder / name).read_bytes()
