"""Users' own terms of the uncertainty, and the method terms of a generic power curve."""

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xarray as xr
from campaign_support import EXAMPLE_CAMPAIGN, Measured
from support import contents, refusal, run, settings, simulate
from writing_commands import INPUTS

SCENARIO = INPUTS / "scenario.yaml"
TWO_TERMS = (
    "budget.extra=[{name: Icing, percent: 3}, {name: Logger noise, m_s: 0.1, distribution: rectangular}]"
)


def measured(folder, *assignments):
    return Measured("measure", EXAMPLE_CAMPAIGN, "-o", folder, *settings(*assignments))


@pytest.fixture(scope="module")
def plain_campaign(tmp_path_factory):
    return measured(tmp_path_factory.mktemp("plain"))


def test_extra_terms_enter_the_budget_the_trials_the_indices_and_the_reports(tmp_path):
    size = settings("monte_carlo={trials: 20000, sensitivity: true, sensitivity_trials: 4000}")
    plain = simulate(SCENARIO, tmp_path / "plain", *size)
    folder = tmp_path / "extra"
    assert "Logger noise" in run("simulate", SCENARIO, "-o", folder, *size, *settings(TWO_TERMS)).stdout

    before, budget = (pd.read_csv(one / "budget.csv") for one in (plain, folder))
    np.testing.assert_allclose(budget[["Icing", "Logger noise"]], [[0.18, 0.1], [0.3, 0.1]])
    variance = before.u_uhor**2 + budget.Icing**2 + 0.01
    np.testing.assert_allclose(budget.u_uhor**2, variance, rtol=1e-10)
    assert contents(folder, "budget_yaw.csv") == contents(plain, "budget_yaw.csv")

    trials = pd.read_csv(folder / "monte_carlo.csv")
    np.testing.assert_allclose(trials.u_uhor_m_s, np.sqrt(variance), rtol=0.02)
    indices = pd.read_csv(folder / "sensitivity.csv").set_index("input")
    for name in ("Icing", "Logger noise"):
        np.testing.assert_allclose(indices.total[name], budget[name] ** 2 / variance, rtol=0.1)

    results = xr.load_dataset(folder / "results.h5")
    np.testing.assert_allclose(results.budget_extra_Logger_noise, 0.1)
    np.testing.assert_allclose((results.term_u_uhor**2).sum("term"), variance, rtol=1e-10)
    run("report", folder, "--format", "markdown")
    assert "| Logger noise | 0.1 m/s | rectangular | 0.10 |" in (folder / "report.md").read_text()


def test_an_extra_term_is_drawn_from_its_own_distribution(tmp_path):
    term = "budget.extra=[{name: Large, m_s: 10, distribution: rectangular}]"
    trials = pd.read_csv(simulate(SCENARIO, tmp_path, *settings(term, "monte_carlo={}")) / "monte_carlo.csv")
    np.testing.assert_allclose(trials.high_m_s, 0.95 * np.sqrt(3) * 10, rtol=0.01)


def test_shards_with_extra_terms_merge_into_the_same_results(tmp_path):
    for part in ("0/2", "1/2"):
        simulate(SCENARIO, tmp_path / "parts", "--shard", part, *settings(TWO_TERMS))
    run("merge", tmp_path / "parts", "-o", tmp_path / "merged")
    whole = simulate(SCENARIO, tmp_path / "whole", *settings(TWO_TERMS))
    assert contents(tmp_path / "merged", "*.csv") == contents(whole, "*.csv")


def test_a_terms_name_stays_text_in_every_file(tmp_path):
    name = '=1+1, "<b>/{ø}'
    simulate(SCENARIO, tmp_path, *settings(f"budget.extra=[{{name: '{name}', m_s: 1}}]"))
    assert pd.read_csv(tmp_path / "budget.csv").columns[-2] == "'" + name
    for engine in ("h5netcdf", "netcdf4"):
        assert xr.load_dataset(tmp_path / "results.h5", engine=engine).term[-1] == name
    assert "<b>/" not in (tmp_path / "report.html").read_text()
    run("report", tmp_path, "--format", "xlsx")
    cells = [
        cell for sheet in openpyxl.load_workbook(tmp_path / "report.xlsx") for row in sheet for cell in row
    ]
    assert {cell.data_type for cell in cells if cell.value == name} == {"s"}


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ("{name: Ice}", "Use either percent or m_s"),
        ("{name: Ice, percent: 1, m_s: 1}", "Use either percent or m_s"),
        ("{name: Geometry, percent: 1}", 'has "geometry" already'),
        ("{name: wind tunnel 2, percent: 1}", 'has "wind_tunnel_2" already'),
        ("{name: a b, m_s: 1}, {name: A-B, m_s: 1}", 'has "a b" already'),
        ("{name: ' ', m_s: 1}", "must be one line"),
    ],
)
def test_an_unclear_term_of_a_scenario_is_refused(terms, cause):
    assert cause in refusal("simulate", SCENARIO, "--dry-run", *settings(f"budget.extra=[{terms}]"))


def test_a_campaigns_terms_enter_their_budgets_and_the_aep(plain_campaign, tmp_path):
    (tmp_path / "meter.csv").write_text("wind_speed_m_s;percent\n10;2,0\n4;0,5 %\n")
    found = measured(
        tmp_path,
        "uncertainty.extra=[{name: Boom, of: reference_speed, percent: 0.5},"
        " {name: Ice, of: spinner_speed, value: 0.1},"
        f" {{name: Meter, of: power, table: {tmp_path}/meter.csv}}]",
    )
    function, before = (one.table("transfer_function") for one in (found, plain_campaign))
    np.testing.assert_allclose(
        function.u_m_s**2 - before.u_m_s**2, (0.005 * function.reference_m_s) ** 2 + 0.01
    )
    curves = found.table("power_curve")
    share = np.interp(curves.wind_speed_m_s, [4, 10], [0.005, 0.02])
    np.testing.assert_allclose(curves.u_Meter_kw, share * curves.power_kw.abs())
    reference = curves.query("curve == 'reference'")
    np.testing.assert_allclose(reference.u_Boom_m_s, 0.005 * reference.wind_speed_m_s)
    energy = found.table("aep")
    assert (energy.u_mwh > plain_campaign.table("aep").u_mwh).all()
    assert (energy.u_Meter_mwh / energy.measured_mwh).between(0.005, 0.02).all()
    assert "0.5 to 2 % of P" in (tmp_path / "report.html").read_text()
    assert "meter.csv" in found.results.attrs["input_files"]


@pytest.mark.parametrize("turbine", ["reference", "second"])
def test_a_stored_function_hands_on_the_terms_of_its_campaign(turbine, tmp_path):
    first = measured(
        tmp_path / "first", "uncertainty.extra=[{name: Mast boom, of: reference_speed, value: 0.2}]"
    )
    later = measured(
        tmp_path / "later",
        f"transfer_function={{file: {first.folder}/transfer_function.csv, turbine: {turbine}}}",
        "uncertainty.extra=[{name: Ice, of: spinner_speed, value: 0.1}]",
    )
    np.testing.assert_allclose(later.table("transfer_function").u_stored_Mast_boom_m_s, 0.2)
    np.testing.assert_allclose(later.table("power_curve").query("curve == 'spinner'").u_Ice_m_s, 0.1)


@pytest.mark.parametrize(("turbine", "is_twice"), [("reference", True), ("second", False)])
def test_a_term_that_a_stored_function_holds_already_gets_a_warning(turbine, is_twice, tmp_path):
    term = "uncertainty.extra=[{name: Thin ice, of: spinner_speed, value: 0.2}]"
    first = measured(tmp_path / "first", term)
    function = f"transfer_function={{file: {first.folder}/transfer_function.csv, turbine: {turbine}}}"
    assert ('"Thin ice" counts twice' in measured(tmp_path / "later", term, function).warnings) == is_twice


@pytest.mark.parametrize(
    ("of", "column", "unit", "cell", "result", "size"),
    [
        ("power", "value", "W", "500", "u_T_kw", 0.5),
        ("power", "value", "[MW]", "0.005", "u_T_kw", 5),
        ("reference_speed", "value", "km/h", "0.9", "u_T_m_s", 0.25),
        ("reference_speed", "percent", "%", "2", "u_T_m_s", 0.02),
        ("reference_speed", "percent", "-", "2 %", "u_T_m_s", 0.02),
    ],
)
def test_a_terms_table_may_state_its_units(of, column, unit, cell, result, size, tmp_path):
    (tmp_path / "t.csv").write_text(f"wind_speed_m_s,{column}\nm/s,{unit}\n4,{cell}\n20,{cell}\n")
    found = measured(tmp_path, f"uncertainty.extra=[{{name: T, of: {of}, table: {tmp_path}/t.csv}}]")
    curve = found.table("power_curve").query("curve == 'reference'")
    np.testing.assert_allclose(curve[result], size * (curve.wind_speed_m_s if column == "percent" else 1))


def test_the_limit_of_a_name_counts_characters_and_not_bytes():
    run("simulate", SCENARIO, "--dry-run", *settings(f"budget.extra=[{{name: {'ж' * 100}, m_s: 1}}]"))
    too_long = settings(f"budget.extra=[{{name: {'ж' * 101}, m_s: 1}}]")
    assert "1 to 100 characters" in refusal("simulate", SCENARIO, "--dry-run", *too_long)


def test_the_method_terms_are_off_unless_they_are_asked_for(plain_campaign, tmp_path):
    names = ["u_power_season_kw", "u_rotor_inflow_kw", "u_turbulence_kw"]
    before = plain_campaign.table("power_curve")
    assert not set(names) & set(before)

    generic = measured(tmp_path / "all", "uncertainty.generic_curve=true")
    curves = generic.table("power_curve")
    power = curves.power_kw.abs() * (curves.curve == "spinner")
    np.testing.assert_allclose(curves[names], np.outer(power, [0, 0.02, 0.01]))
    np.testing.assert_allclose(curves.u_kw**2, before.u_kw**2 + (0.02**2 + 0.01**2) * power**2)
    assert "uncertainty.power_season_percent" in generic.warnings
    assert generic.table("inputs").set_index("key").assumed["uncertainty.rotor_inflow_percent"]

    one = measured(tmp_path / "one", "uncertainty.power_season_percent=1.5").table("power_curve")
    assert set(names) & set(one) == {"u_power_season_kw"}
    np.testing.assert_allclose(one.u_power_season_kw, 0.015 * power)


@pytest.mark.parametrize(
    ("term", "table", "cause"),
    [
        ("name: Terrain, percent: 1", "", "already have a term or a column of that name"),
        ("name: X", "", "Use one of the keys percent, value and table"),
        ("name: Stored energy, percent: 1", "", 'start with the word "stored"'),
        (
            "name: X, table: FILE",
            "wind_speed_m_s,value\nm/s,m/s\n4,1\n",
            'x.csv:2: column "value" is in "m/s"',
        ),
        ("name: X, table: FILE", "wind_speed_m_s,value [m/s]\n4,1\n", "x.csv:1: column"),
        ("name: X, table: FILE", "wind_speed_m_s,percent\nm/s,kW\n4,1\n", "Use %."),
        ("name: X, table: FILE", "wind_speed_m_s,value\nkm/h,kW\n4,1\n", "Use m/s."),
        ("name: X, table: FILE", "wind_speed_m_s,value\n4,1%\n", "Name that column percent"),
        ("name: X, table: FILE", "wind_speed_m_s,u\n4,1\n", "either the column percent or the column value"),
        ("name: X, table: FILE", "wind_speed_m_s,value\n4,1\n5,\n", "x.csv:3: value must be a number"),
        (
            "name: X, table: FILE",
            "wind_speed_m_s,value\n4,1\n4,2\n",
            "x.csv:3: the wind speed 4 m/s appears twice",
        ),
    ],
)
def test_an_unclear_term_of_a_campaign_is_refused(term, table, cause, tmp_path):
    (tmp_path / "x.csv").write_text(table)
    extra = f"uncertainty.extra=[{{of: power, {term}}}]".replace("FILE", str(tmp_path / "x.csv"))
    assert cause in refusal("measure", EXAMPLE_CAMPAIGN, "-o", tmp_path / "out", *settings(extra))
