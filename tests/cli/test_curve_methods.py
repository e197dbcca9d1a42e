"""The site's AEP, blocks of days, turbulence, the rotor-equivalent speed and the nacelle anemometer."""

import numpy as np
import pandas as pd
import pytest
from campaign_model import power_kw, simulated_records
from campaign_support import TURBINE, Measured, measure, records, refused, source
from farm_model import NO_FUNCTION, block_scatter, rayleigh_scale, simulated_farm
from report_support import page
from support import real_data

ROTOR_EQUIVALENT = {"power_curve": {"wind_speed": "rotor_equivalent"}}


def one_turbine(**keys):
    return simulated_farm({"A": 1}, **keys).drop(columns="turbine")


def shares_of_year(curve, scale, shape=2):
    """In thousands of hours, up to each bin's mean."""
    speeds = np.clip([curve.iloc[0] - 0.5, *curve], 0, 25)
    return -8.76 * np.diff(np.exp(-((speeds / scale) ** shape)))


def test_the_sites_aep(tmp_path):
    made = one_turbine().query("spinner_speed < 14")
    found = measure(tmp_path, made, aep={"weibull": {"a_m_s": 8.5, "k": 2.6}}, **NO_FUNCTION)
    curve, site = found.table("power_curve"), found.table("site_aep").iloc[0]
    energy = (
        shares_of_year(curve.wind_speed_m_s, 8.5, 2.6)
        @ (curve.power_kw + curve.power_kw.shift(fill_value=0))
        / 2
    )
    above = 8.76 * (np.exp(-((curve.wind_speed_m_s.iloc[-1] / 8.5) ** 2.6)) - np.exp(-((25 / 8.5) ** 2.6)))
    assert site.measured_mwh == pytest.approx(energy)
    assert site.extrapolated_mwh == pytest.approx(energy + above * curve.power_kw.iloc[-1])
    assert len(found.table("aep")) == 8
    rayleigh = measure(tmp_path, made, aep={"weibull": {"a_m_s": rayleigh_scale(7), "k": 2}}, **NO_FUNCTION)
    numbers = rayleigh.table("site_aep").select_dtypes("number")
    np.testing.assert_allclose(numbers.iloc[0], rayleigh.table("aep")[numbers.columns].iloc[3])


def test_category_a_from_blocks_shows_the_weather(tmp_path):
    made = one_turbine(days=150)
    found = measure(tmp_path, made, **NO_FUNCTION)
    aep, curve = found.table("aep").iloc[3], found.table("power_curve").set_index("bin_m_s")
    shares = pd.Series(shares_of_year(curve.wind_speed_m_s, rayleigh_scale(7)), curve.index)
    scatter = block_scatter(
        lambda drawn: shares @ drawn.power.reindex(curve.index).fillna(curve.power_kw), made
    )
    assert aep.block_u_a_mwh == pytest.approx(scatter, rel=0.15)
    assert aep.block_u_a_mwh > 4 * aep.u_a_mwh
    shuffled = made.sample(frac=1, random_state=1).assign(time=made.time.to_numpy())
    independent = measure(tmp_path, shuffled, aep={"block_days": 0.25}, **NO_FUNCTION).table("aep").iloc[3]
    assert independent.block_u_a_mwh == pytest.approx(aep.u_a_mwh, rel=0.1)


def test_the_total_by_terms_sums_each_term_over_the_bins_first(tmp_path):
    made = simulated_records(5000).query("status == 'run'")[
        ["time", "reference_speed", "spinner_speed", "power"]
    ]
    found = measure(tmp_path, made)
    function = found.table("transfer_function")
    of_mast = ["cup_calibration", "cup_tunnels", "cup_class", "terrain"]
    for name, of_wind in {
        "reference": of_mast,
        "spinner": [*of_mast, "uhor", "tunnels", "statistical"],
    }.items():
        curve = found.table("power_curve").query("curve == @name")
        speeds = curve.wind_speed_m_s
        shares = shares_of_year(speeds, rayleigh_scale(7))
        slopes = np.abs(np.diff(curve.power_kw, prepend=0) / np.diff(speeds, prepend=speeds.iloc[0] - 0.5))
        sizes = [
            curve[f"u_{term}_m_s"]
            if name == "reference"
            else np.interp(speeds, function.reference_m_s, function[f"u_{term}_m_s"])
            for term in of_wind
        ]
        sums = [shares @ curve.u_power_kw, *(shares @ (slopes * size) for size in sizes)]
        aep = found.table("aep").query("curve == @name").iloc[3]
        assert aep.termwise_u_b_mwh == pytest.approx(np.linalg.norm(sums))
        assert aep.termwise_u_b_mwh < aep.u_b_mwh
        assert aep.termwise_u_mwh == pytest.approx(np.hypot(aep.termwise_u_b_mwh, aep.block_u_a_mwh))


def test_real_records_at_10_percent_turbulence(tmp_path):
    real_data("pcwg/dataset-1.dat")
    found = Measured("measure", real_data("../examples/pcwg-turbulence.yaml"), "-o", tmp_path)
    expected = pd.read_csv(real_data("../expected/pcwg-turbulence.csv"))
    np.testing.assert_allclose(found.table("power_curve")[expected.columns], expected, rtol=0, atol=1e-3)


def test_the_working_groups_curve_without_turbulence(tmp_path):
    expected = pd.read_csv(real_data("pcwg/zero-turbulence-curve.csv"))
    made = records(
        reference_speed=expected.wind_speed_m_s,
        power=expected.power_kw,
        turbulence_intensity=expected.ti.ffill().bfill(),
    )
    keys = {"min_records": 1, "bin_width_m_s": 1, "reference_turbulence_intensity": 0.1}
    found = measure(tmp_path, made, power_curve=keys).table("power_curve")
    np.testing.assert_allclose(found.zero_turbulence_power_kw, expected.zero_ti_power_kw, rtol=0, atol=1e-3)


def test_curves_of_calm_and_of_turbulent_wind_agree_once_they_are_normalised(tmp_path):
    speeds = np.repeat(np.arange(3, 20, 0.5), 3)
    gusts, weights = np.polynomial.hermite_e.hermegauss(60)
    curves = {}
    for intensity in (0.06, 0.16):
        power = power_kw(speeds[:, None] * (1 + intensity * gusts)) @ weights / weights.sum()
        made = records(reference_speed=speeds, power=power, reference_std=intensity * speeds)
        found = measure(tmp_path, made, power_curve={"reference_turbulence_intensity": 0.1})
        curves[intensity] = (power[::3], found.table("power_curve").power_kw)
        np.testing.assert_allclose(
            found.values("reference_normalised_power")[::3], curves[intensity][1], atol=1e-3
        )
    before, after = (np.abs(calm - turbulent).max() for calm, turbulent in zip(*curves.values(), strict=True))
    assert before > 120
    assert after < before / 4
    assert "normalised to a turbulence intensity of 10 %" in (found.folder / "report.html").read_text()


def test_turbulence_that_cannot_be_normalised_is_refused(tmp_path):
    keys = {"power_curve": {"reference_turbulence_intensity": 0.1}}
    speeds = np.repeat(np.arange(3, 20, 0.5), 3)
    made = records(reference_speed=speeds, power=power_kw(speeds))
    assert "needs the turbulence of each record" in refused(tmp_path, made, **keys)
    assert "fits it after 20 iterations" in refused(
        tmp_path, made.assign(power=0, turbulence_intensity=0.1), **keys
    )


def profile_source(folder, table, speeds, directions=(), **keys):
    data = source(folder, table)
    columns = {name: name for name in table if not name.startswith(("u_", "d_"))}
    columns["shear"] = {height: f"u_{height}" for height in speeds}
    if directions:
        columns["veer"] = {height: f"d_{height}" for height in directions}
    return data | {"columns": columns} | keys


@pytest.mark.parametrize("with_veer", [False, True])
def test_the_working_groups_rotor_equivalent_speed(with_veer, tmp_path):
    expected = pd.read_csv(real_data("pcwg/rews.csv"))
    heights = [name[2:] for name in expected if name.startswith("u_")]
    table = expected.filter(regex="^[ud]_|^time").assign(reference_speed=expected.mast_m_s)
    data = profile_source(tmp_path, table, heights, heights if with_veer else (), find_codes=False)
    found = measure(
        tmp_path, data, turbine=TURBINE | {"hub_height_m": 96}, averaging_s=600, **ROTOR_EQUIVALENT
    )
    own = expected.rews_veer_m_s if with_veer else expected.rews_m_s
    np.testing.assert_allclose(found.values("rotor_equivalent_speed"), own, rtol=0, atol=1e-5)
    if with_veer:
        np.testing.assert_allclose(
            found.values("rotor_equivalent_speed_without_veer"), expected.rews_m_s, rtol=0, atol=1e-5
        )


def test_veer_across_north_between_other_heights_than_the_speeds(tmp_path):
    """The slices of 50 and 110 m are 15° off the hub's direction. 20 m is below the rotor."""
    table = records(u_20=[1.0] * 3, u_50=9.0, u_80=9.0, u_110=9.0, d_40=340.0, d_120=20.0)
    found = measure(
        tmp_path, profile_source(tmp_path, table, [20, 50, 80, 110], [40, 120]), **ROTOR_EQUIVALENT
    )
    middle = 2 * (np.sqrt(8) / 9 + np.arcsin(1 / 3)) / np.pi
    expected = 8 * np.cbrt(middle + (1 - middle) * np.cos(np.radians(15)) ** 3)
    np.testing.assert_allclose(found.values("rotor_equivalent_speed"), expected, rtol=1e-6)


def test_only_the_reference_curve_takes_the_rotor_equivalent_speed(tmp_path):
    made = simulated_records(3000).query("status == 'run' and reference_speed > 1")
    made = made[["time", "reference_speed", "spinner_speed", "power"]].assign(density=1.1)
    made = made.assign(
        u_50=0.5 * made.reference_speed, u_80=made.reference_speed, u_110=1.1 * made.reference_speed
    )
    data = profile_source(tmp_path, made, [50, 80, 110])
    at_hub = {name: measure(tmp_path, data).table(name) for name in ("power_curve", "transfer_function")}
    found = measure(tmp_path, data, **ROTOR_EQUIVALENT)
    pd.testing.assert_frame_equal(found.table("transfer_function"), at_hub["transfer_function"])
    spinner, reference = (
        found.table("power_curve").query("curve == @name") for name in ("spinner", "reference")
    )
    np.testing.assert_array_equal(
        spinner.power_kw, at_hub["power_curve"].query("curve == 'spinner'").power_kw
    )
    normalised = pd.Series(found.values("rotor_equivalent_speed"), dtype=float) * np.cbrt(1.1 / 1.225)
    at_8 = reference.set_index("bin_m_s").wind_speed_m_s[8]
    assert at_8 == pytest.approx(normalised[normalised.between(7.75, 8.25)].mean(), rel=1e-6)
    assert "self-consistency" not in list(found.table("checks").check)


def test_a_profile_that_does_not_span_the_hub_is_refused(tmp_path):
    table = records(u_40=[7.0] * 3, u_60=7.5, u_80=8.0)
    assert "one at or above it" in refused(
        tmp_path, profile_source(tmp_path, table, [40, 60]), **ROTOR_EQUIVALENT
    )
    found = measure(tmp_path, profile_source(tmp_path, table, [40, 60, 80]), **ROTOR_EQUIVALENT)
    assert "cover the rotor poorly" in found.warnings


@pytest.fixture(scope="module")
def with_nacelle():
    made = simulated_records(4000, noise=0.2).query("status == 'run'")
    noise = np.random.default_rng(2).normal(0, 0.3, len(made))
    nacelle_speed = np.maximum(0.9 * made.reference_speed + 0.4 + noise, 0)
    return made[["time", "reference_speed", "spinner_speed", "power"]].assign(nacelle_speed=nacelle_speed)


def test_a_nacelle_anemometer_gives_the_curve_that_it_would_give_as_the_spinner(with_nacelle, tmp_path):
    def tables(made):
        found = measure(tmp_path, made)
        return {table.stem: pd.read_csv(table) for table in found.folder.glob("*.csv")}

    without = tables(with_nacelle.drop(columns="nacelle_speed"))
    as_spinner = tables(
        with_nacelle.drop(columns="spinner_speed").rename(columns={"nacelle_speed": "spinner_speed"})
    )
    found = tables(with_nacelle)
    columns = ["bin_m_s", "records", "wind_speed_m_s", "power_kw", "u_a_kw"]
    for name, twin in (("nacelle", as_spinner), ("spinner", without)):
        own = found["power_curve"][found["power_curve"].curve == name]
        np.testing.assert_array_equal(own[columns], twin["power_curve"].query("curve == 'spinner'")[columns])
    function = found["nacelle_transfer_function"]
    np.testing.assert_array_equal(function.nacelle_m_s, as_spinner["transfer_function"].spinner_m_s)
    measured = function[~function.bridged]
    np.testing.assert_allclose(
        measured.u_nacelle_m_s, np.sqrt(measured.u_reference_m_s**2 - measured.u_terrain_m_s**2)
    )
    pd.testing.assert_frame_equal(found["aep_comparison"], without["aep_comparison"])
    scatter = found["scatter"].set_index("curve")
    assert scatter.wind_speed_m_s["nacelle"] == pytest.approx(0.3 / 0.9, rel=0.06)
    assert scatter.power_kw["nacelle"] > 2 * scatter.power_kw["spinner"]
    assert [row[0] for row in page(tmp_path / "out").tables["The anemometers compared"][1:]] == list(
        scatter.index
    )


@pytest.mark.parametrize(
    ("absent", "curves"),
    [(["spinner_speed"], ["reference", "nacelle"]), (["reference_speed", "spinner_speed"], ["nacelle"])],
)
def test_a_nacelle_anemometer_without_the_other_instruments(absent, curves, with_nacelle, tmp_path):
    found = measure(tmp_path, with_nacelle.drop(columns=absent))
    assert list(found.results.curve.values) == curves
    assert not (found.folder / "aep_comparison.csv").exists()
    assert ("is used as the free wind" in (found.folder / "report.html").read_text()) == (len(curves) == 1)
    assert "Annual energy production of the nacelle curve" in page(found.folder).tables


@pytest.mark.parametrize("name", ["nacelle_speed", "veer", "rotor_equivalent_speed"])
def test_filters_of_the_first_release_on_columns_with_the_new_names_keep_their_meaning(name, tmp_path):
    data = source(tmp_path, records(power=[900.0] * 4, **{name: [1, 2, 30, 4]}))
    if name != "veer":
        del data["columns"][name]
    found = measure(tmp_path, data, filters=[{"column": name, "max": 10}])
    assert (found.used(), list(found.results.curve.values)) == ([0, 1, 3], ["reference"])
