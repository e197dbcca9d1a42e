"""`spinwind compare`: the difference in energy, and its uncertainty."""

import json

import numpy as np
import pandas as pd
import pytest
import yaml
from campaign_model import simulated_records
from campaign_support import Measured, measure
from farm_model import (
    NO_FUNCTION,
    binned,
    block_scatter,
    common_centres,
    difference_percent,
    rayleigh_scale,
    simulated_farm,
    weibull_share,
)
from report_support import page
from support import FORMAT_1, real_data, refusal, run

WIND = 4  # the place of 8 m/s among the mean winds
SCALE = rayleigh_scale(8)
FARM = simulated_farm({"A": 1, "B": 1.02}, days=80)
IS_EARLY = FARM.time < "2026-04-12"


def measured(folder, name, records, **keys):
    (folder / name).mkdir()
    usual = {} if "reference_speed" in records else NO_FUNCTION
    return measure(folder / name, records.drop(columns="turbine", errors="ignore"), **usual | keys).folder


def compare(folder, *arguments):
    return Measured("compare", *arguments, "-o", folder / "compared")


def terms(found, column="u_percent"):
    return found.table("comparison_terms").query("mean_wind_m_s == 8").set_index("term")[column]


def words(found):
    return " ".join(" ".join(page(found.folder).texts["p"]).split())


@pytest.fixture(scope="module")
def farm(tmp_path_factory):
    """Results by turbine, and by turbine and period."""
    folder = tmp_path_factory.mktemp("farm")
    parts = {"": FARM, " before": FARM[IS_EARLY], " after": FARM[~IS_EARLY]}
    site = {"aep": {"weibull": {"a_m_s": 8.5, "k": 2.4}}}
    return {
        name + period: measured(folder, name + period, records[records.turbine == name], **site)
        for name in "AB"
        for period, records in parts.items()
    }


def test_the_difference_and_its_scatter_are_those_of_a_separate_model(farm, tmp_path):
    found = compare(tmp_path, farm["A"], farm["B"], farm["A"])
    table = found.table("comparison")
    assert list(table.columns[:7]) == [
        "name",
        "mean_wind_m_s",
        "difference_percent",
        "u_statistical_percent",
        "u_percent",
        "energy_covered_percent",
        "extrapolated_difference_percent",
    ]
    a, b = (FARM[FARM.turbine == name] for name in "AB")
    expected = [difference_percent(binned(a), binned(b), rayleigh_scale(mean)) for mean in range(4, 12)]
    np.testing.assert_allclose(table.difference_percent, [*expected, *[0] * 8], atol=1e-9)
    site = found.table("site_comparison").difference_percent[0]
    assert site == pytest.approx(difference_percent(binned(a), binned(b), 8.5, 2.4))
    scatter = block_scatter(lambda *curves: difference_percent(*curves, SCALE), a, b)
    assert table.u_bootstrap_percent[WIND] == pytest.approx(scatter, rel=0.15)
    assert (table.u_statistical_percent[8:] == 0).all()  # one draw serves both

    aep = [pd.read_csv(farm[name] / "aep.csv").extrapolated_mwh[WIND] for name in "AB"]
    assert table.extrapolated_difference_percent[WIND] == pytest.approx(100 * (aep[1] / aep[0] - 1))
    centres = common_centres(binned(a), binned(b))
    energy = (
        8.76 * weibull_share(centres, SCALE) @ np.interp(centres, binned(a).spinner_speed, binned(a).power)
    )
    assert table.energy_covered_percent[WIND] == pytest.approx(100 * energy / aep[0])


def test_short_blocks_miss_the_weather_and_a_short_campaign_gets_shorter_ones(farm, tmp_path):
    usual, short = (
        compare(tmp_path, farm["A"], farm["B"], "--block-days", days).table("comparison")
        for days in (3, 0.01)
    )
    assert usual.u_statistical_percent[WIND] > 3 * short.u_statistical_percent[WIND]
    found = compare(tmp_path, farm["A before"], farm["B before"], "--block-days", 14)
    assert "fewer than 10 blocks of 14 days, so the blocks are shortened" in found.warnings
    assert found.results.blocks.item() == 10


def test_one_sentence_says_whether_the_difference_is_larger_than_its_uncertainty(farm, tmp_path):
    apart = compare(tmp_path, farm["A"], farm["B"])
    assert "which is not larger than the expanded uncertainty" in words(apart)
    assert "season" not in words(apart) + apart.warnings
    same = compare(tmp_path, farm["A"], farm["B"], "--same", "turbine")
    assert "% more energy than" in words(same)
    assert "which is larger than the expanded uncertainty" in words(same)


def test_a_control_takes_its_own_difference_out(farm, tmp_path):
    pair = [farm["B before"], farm["B after"], "--same", "turbine"]
    found = compare(tmp_path, *pair, "--control", farm["A before"], farm["A after"])
    periods = [
        records[records.turbine == name] for name in "BA" for records in (FARM[IS_EARLY], FARM[~IS_EARLY])
    ]

    def controlled(*curves):
        own, control = (difference_percent(*curves[first : first + 2], SCALE) for first in (0, 2))
        return 100 * ((100 + own) / (100 + control) - 1)

    row = found.table("comparison").iloc[WIND]
    assert row.difference_percent == pytest.approx(controlled(*map(binned, periods)))
    assert row.u_bootstrap_percent == pytest.approx(block_scatter(controlled, *periods), rel=0.15)
    assert "CAUTION" not in words(found)
    assert "CAUTION" in words(compare(tmp_path, *pair))


def test_a_real_gain_of_3_percent_is_found_with_a_control_and_hidden_without(tmp_path):
    records = pd.read_csv(real_data("la-haute-borne/scada-2014.csv"))
    records.loc[(records.Wind_turbine_name == "R80790") & (records.Date_time >= "2014-05-01"), "P_avg"] *= (
        1.03
    )
    records.to_csv(tmp_path / "raised.csv", index=False)
    keys = yaml.safe_load(real_data("../examples/fleet.yaml").read_text())
    keys["data"]["files"] = ["raised.csv"]
    for name, period in {
        "before": ["2014-03-01", "2014-04-30"],
        "after": ["2014-05-01", "2014-06-30"],
    }.items():
        (tmp_path / "fleet.yaml").write_text(
            json.dumps(keys | {"filters": [*keys["filters"], {"period": period}]})
        )
        run("measure", tmp_path / "fleet.yaml", "-o", tmp_path / name)
    tested, control = (
        [tmp_path / period / "turbines" / name for period in ("before", "after")]
        for name in ("R80790", "R80736")
    )
    found = compare(tmp_path, *tested, "--same", "turbine", "--control", *control)
    np.testing.assert_allclose(found.table("comparison").difference_percent, 3, atol=1)
    assert "which is larger than" in words(found)
    plain = compare(tmp_path, *tested, "--same", "turbine")
    assert abs(plain.table("comparison").difference_percent[WIND]) < 1
    assert "The season alone can change a power curve" in words(plain)


def test_errors_of_the_power_add_in_squares_or_cancel(tmp_path):
    a, b = (
        measured(
            tmp_path,
            name,
            FARM[FARM.turbine == name],
            uncertainty={"power_percent": u, "rated_power_percent": 0},
        )
        for name, u in (("A", 3), ("B", 4))
    )
    assert terms(compare(tmp_path, a, b))["power measurement"] == pytest.approx(5, rel=0.005)
    found = compare(tmp_path, a, b, "--same", "turbine")
    assert terms(found)["power measurement"] == pytest.approx(1, rel=0.01)
    assert terms(found, "u_unshared_percent")["power measurement"] == pytest.approx(5, rel=0.005)
    row = found.table("comparison").iloc[WIND]
    assert row.u_percent == pytest.approx(np.sqrt(row.u_statistical_percent**2 + (terms(found) ** 2).sum()))


def test_an_error_of_the_speed_moves_the_energy_as_faster_records_do(tmp_path):
    records = simulated_farm({"A": 1}, days=200, weather=0)
    gain = {"extra": [{"name": "Gain", "of": "spinner_speed", "percent": 1}]}
    base = measured(tmp_path, "base", records)
    other = measured(
        tmp_path, "other", records.assign(spinner_speed=records.spinner_speed * 1.01), uncertainty=gain
    )
    found = compare(tmp_path, base, other)
    base_over_other = 100 / (100 + found.table("comparison").difference_percent[WIND])
    assert terms(found)["Gain"] == pytest.approx(100 * (base_over_other - 1), rel=0.02)


@pytest.fixture(scope="module")
def with_mast(tmp_path_factory):
    """A campaign that measures a function, and some that use its file."""
    folder = tmp_path_factory.mktemp("mast")
    made = simulated_records(12_000).query("status == 'run'").assign(density=1.225)
    made = made[["time", "reference_speed", "spinner_speed", "power", "density"]]
    early, late = made[:6000], made[6000:]
    boom = {"uncertainty": {"extra": [{"name": "Boom", "of": "reference_speed", "percent": 1}]}}
    found = {
        "own": measured(folder, "own", early, **boom),
        "own later": measured(folder, "own later", late, **boom),
    }
    function = found["own"] / "transfer_function.csv"
    pd.read_csv(function)[["spinner_m_s", "reference_m_s", "u_m_s"]].round(5).to_csv(
        folder / "bare.csv", index=False
    )
    for name, records, file in (
        ("second", early, function),
        ("third", early, function),
        ("later", late, function),
        ("bare", early, folder / "bare.csv"),
    ):
        stored = {"transfer_function": {"file": str(file)}}
        found[name] = measured(folder, name, records.drop(columns="reference_speed"), **stored)
    return found


def shared_terms(found):
    """Those that cancel to a twentieth or less."""
    alone = terms(found, "u_unshared_percent")
    return {term for term, u in terms(found).items() if u < alone[term] / 20}


OF_MAST = {"cup calibration", "cup class", "spread between tunnels, cup", "terrain", "Boom"}
OF_AIR = {"air pressure", "air temperature"}
OF_TURBINE = {"spinner anemometer, u_Uhor", "spread between tunnels, spinner", "power measurement"}
OF_SCATTER = {"scatter of the speed ratio"}


@pytest.mark.parametrize(
    ("base", "other", "options", "shared"),
    [
        ("own", "own later", [], set()),
        ("own", "own later", ["--same", "mast"], OF_MAST | OF_AIR),
        ("own", "own later", ["--same", "mast", "--curve", "reference"], OF_MAST | OF_AIR),
        ("own", "own later", ["--same", "turbine"], OF_TURBINE),
        ("own", "own later", ["--same", "turbine", "--same", "mast"], OF_MAST | OF_AIR | OF_TURBINE),
        ("own", "second", [], OF_MAST | OF_SCATTER),
        ("second", "third", [], OF_MAST | OF_SCATTER | {"season"}),
        ("second", "later", [], OF_MAST | OF_SCATTER),
        ("own", "bare", [], {"transfer function as measured"}),
    ],
)
def test_the_errors_that_curves_share_cancel(base, other, options, shared, with_mast, tmp_path):
    assert shared_terms(compare(tmp_path, with_mast[base], with_mast[other], *options)) == shared


def test_a_second_turbine_adds_only_its_own_spinner_to_the_function(with_mast, tmp_path):
    """The base has the term once, and the other has it twice: in the function, and for itself."""
    found = compare(tmp_path, with_mast["own"], with_mast["second"])
    term = "spread between tunnels, spinner"
    assert terms(found)[term] == pytest.approx(
        terms(found, "u_unshared_percent")[term] / np.sqrt(3), rel=0.01
    )


def test_results_of_the_first_release_are_compared_and_told_what_they_lack(tmp_path):
    run("measure", FORMAT_1 / "inputs/campaign.yaml", "-o", tmp_path / "new")
    found = compare(tmp_path, FORMAT_1 / "campaign", tmp_path / "new", "--same", "turbine", "--same", "mast")
    np.testing.assert_allclose(found.table("comparison")[["difference_percent", "u_percent"]], 0, atol=1e-5)
    assert (
        found.warnings.count("by the first release of spinwind. They do not include the turbine's name") == 1
    )
    assert "They also do not include the origin" in (found.folder / "report.html").read_text()


@pytest.mark.parametrize(
    ("change", "keys", "cause"),
    [
        (
            lambda records: records.drop(columns="density"),
            {},
            "is not normalised for air density, but that of",
        ),
        (None, {"power_curve": {"reference_density_kg_m3": 1.1}}, "an air density of 1.1 kg/m³, but that of"),
        (None, {"power_curve": {"bin_width_m_s": 1}}, "has bins of 1 m/s, but that of"),
        (
            lambda records: records.assign(turbulence_intensity=0.1),
            {"power_curve": {"reference_turbulence_intensity": 0.12}},
            "is normalised to a turbulence intensity of 0.12, but that of",
        ),
        (lambda records: records.drop(columns="power"), {}, "these results have no power curve"),
        (lambda records: records[records.spinner_speed > 12], {}, "have no bin in common"),
    ],
)
def test_curves_that_cannot_be_compared_are_refused(change, keys, cause, tmp_path):
    records = FARM[FARM.turbine == "A"]
    base = measured(tmp_path, "base", records[records.spinner_speed < 11])
    other = measured(tmp_path, "other", change(records) if change else records, **keys)
    message = refusal("compare", base, other, "-o", tmp_path / "compared")
    assert f"{other}: " in message
    assert cause in message


@pytest.mark.parametrize("control", [("A after", "A before"), ("A", "A"), ("A before", "A before")])
def test_a_control_from_other_periods_is_refused(control, farm, tmp_path):
    arguments = [farm["B before"], farm["B after"], "--control", *(farm[name] for name in control)]
    message = refusal("compare", *arguments, "-o", tmp_path)
    assert "the control's period is 2026-0" in message
    assert "only if it covers the same two periods" in message


def test_other_mistakes_are_refused(farm, check_results, tmp_path):
    fleet = measure(tmp_path, FARM[IS_EARLY], **NO_FUNCTION).folder
    for arguments, cause in (
        ([fleet, farm["A"]], "results of a whole fleet"),
        ([farm["A"], check_results], 'of the kind "simulation"'),
        ([farm["A"], tmp_path / "absent"], "absent"),
        ([farm["A"], farm["B"], "--curve", "nacelle"], "have only the spinner curve"),
        ([farm["A"], farm["B"], "--same", "turbin"], 'Did you mean "turbine"?'),
        ([farm["A"], farm["B"], "--block-days", 0], "--block-days"),
        (
            [farm["A before"], farm["B before"], "--control", *fleet.glob("turbines/*")],
            "the same turbine in both",
        ),
    ):
        assert cause in refusal("compare", *arguments, "-o", tmp_path / "compared")
    assert "would replace this input" in refusal("compare", farm["A"], farm["B"], "-o", farm["B"])
    named = [fleet / "turbines/A", fleet / "turbines/B"]
    assert "leave out --same turbine" in compare(tmp_path, *named, "--same", "turbine").warnings


def test_records_without_times_are_drawn_apart(tmp_path):
    timeless = measured(tmp_path, "timeless", FARM[FARM.turbine == "A"].drop(columns="time"))
    found = compare(tmp_path, timeless, timeless)
    assert "this campaign's records have no times" in found.warnings
    assert found.table("comparison").u_statistical_percent[WIND] > 0.1


def test_the_blocks_have_the_normalised_power_of_stall_control(tmp_path):
    """The density explains all of the power's scatter, so none may be left."""
    records = simulated_farm({"A": 1}, weather=0).assign(
        spinner_speed=lambda made: (2 * made.spinner_speed).round() / 2
    )
    density = 1.225 + 0.1 * np.sin(np.arange(len(records)) / 500)
    records = records.assign(power=150 * np.minimum(records.spinner_speed, 12))
    stall = {"turbine": {"rated_power_kw": 2000, "rotor_diameter_m": 90, "control": "stall"}}
    base = measured(tmp_path, "base", records, **stall)
    other = measured(
        tmp_path, "other", records.assign(density=density, power=records.power * density / 1.225), **stall
    )
    assert compare(tmp_path, base, other).table("comparison").u_statistical_percent.max() < 1e-4


def test_a_control_with_other_wind_speeds_is_told(farm, tmp_path):
    calm = FARM[(FARM.turbine == "A") & (FARM.spinner_speed < 7)]
    is_early = IS_EARLY[calm.index]
    control = [
        measured(tmp_path, name, part)
        for name, part in (("early", calm[is_early]), ("late", calm[~is_early]))
    ]
    found = compare(tmp_path, farm["B before"], farm["B after"], "--control", *control)
    assert "measures the seasonal effect at other wind speeds" in found.warnings
    assert "The bins that are compared hold only" in words(found)


def test_a_result_says_when_it_covers_only_a_part_of_the_energy(farm, tmp_path):
    assert "hold only" not in words(compare(tmp_path, farm["A"], farm["B"]))
    calm = measured(tmp_path, "calm", FARM.query("turbine == 'B' and spinner_speed < 12"))
    found = compare(tmp_path, farm["A"], calm)
    (covered,) = found.table("site_comparison").energy_covered_percent
    assert 50 < covered < 90
    for text in (words(found), " ".join(found.summary.split())):
        assert f"hold only {covered:.0f} % of a year's energy" in text


def test_a_row_does_not_depend_on_the_other_arguments(farm, tmp_path):
    turbine = {"rated_power_kw": 2000, "rotor_diameter_m": 90, "cut_out_m_s": 12}
    low_cut_out = measured(tmp_path, "low", FARM[FARM.turbine == "B"][:500], turbine=turbine)
    alone = compare(tmp_path, farm["A"], farm["B"]).table("comparison")
    found = compare(tmp_path, farm["A"], farm["B"], low_cut_out)
    pd.testing.assert_frame_equal(found.table("comparison")[:8], alone)
    assert found.table("comparison").energy_covered_percent.max() <= 100
    assert words(found).count("The records cover only a short time") == 1
