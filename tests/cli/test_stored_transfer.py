"""A transfer function that one campaign measured and another one uses."""

import numpy as np
import pandas as pd
import pytest
from campaign_support import TURBINE, measure, records, refused
from report_support import page
from support import CHECK, run, settings, simulate
from test_measure_uncertainty import NINE, SPEEDS, STATED, curve, root_sum
from writing_commands import REPLAY

ALONE = NINE.drop(columns="reference_speed")
# Demurtas, Pedersen and Wagner 2017, Table 1: the wind tunnel's lines for the sensors of turbines 4 and 5.
LINES = {
    "reference": {"slope": [1.20746, 1.22794, 1.23249], "offset_m_s": [0.18431, 0.00168, 0.16930]},
    "second": {"slope": [1.22198, 1.23066, 1.21517], "offset_m_s": [0.07906, -0.08116, -0.56490]},
}
K1 = 0.6019


@pytest.fixture(scope="module")
def simulations(tmp_path_factory):
    """By their k1_percent."""
    return {
        percent: str(
            simulate(
                CHECK,
                tmp_path_factory.mktemp("simulation"),
                *settings("wind_speeds_m_s=[7.5, 8]", f"budget.inputs.k1_percent={percent}"),
            )
        )
        for percent in (0, 2.2)
    }


@pytest.fixture(scope="module")
def first(simulations, tmp_path_factory):
    return measure(
        tmp_path_factory.mktemp("first"),
        NINE,
        name='=Høvsøre, "north"; 1,5 km',
        turbine=TURBINE | {"name": "-T4"},
        uncertainty=STATED | {"simulation": simulations[0]},
    )


def later(first, folder, data=ALONE, function=None, **keys):
    stored = {"file": str(first.folder / "transfer_function.csv")}
    return measure(folder, data, transfer_function=stored | (function or {}), **keys)


@pytest.mark.parametrize("turbine", [None, "reference", "second"])
def test_the_simulations_k1_term_is_never_counted(turbine, first, simulations, tmp_path):
    found = []
    for percent, simulation in simulations.items():
        (folder := tmp_path / str(percent)).mkdir()
        stated = STATED | {"simulation": simulation}
        if turbine is None:
            found.append(measure(folder, NINE, uncertainty=stated))
        else:
            found.append(later(first, folder, function={"turbine": turbine}, uncertainty=stated))
    assert abs(pd.read_csv(f"{simulations[2.2]}/budget.csv").k1[1]) == pytest.approx(0.022 * 8, rel=0.05)
    for table, column in (
        ("aep", "u_mwh"),
        ("power_curve", "u_wind_speed_m_s"),
        ("transfer_function", "u_m_s"),
    ):
        np.testing.assert_allclose(found[1].table(table)[column], found[0].table(table)[column], rtol=1e-9)


def test_a_later_campaign_on_the_reference_turbine_adds_its_operational_term(first, simulations, tmp_path):
    found = later(
        first, tmp_path, function={"turbine": "reference"}, uncertainty={"simulation": simulations[0]}
    )
    index = pd.read_csv(f"{simulations[0]}/classes.csv")["index"][0]
    operational = index / 100 * (5 + np.array([7.5, 8, 8]) / 2) / np.sqrt(3) * [1, 1, 8.5 / 8]
    table = curve(found, "spinner")
    np.testing.assert_allclose(table.u_operational_m_s, operational)
    stored = first.table("transfer_function").u_m_s
    np.testing.assert_allclose(table.u_wind_speed_m_s, root_sum(stored, 0.02 * SPEEDS, operational))
    assert "operating conditions of this campaign" in (found.folder / "report.html").read_text()

    without = later(first, tmp_path, function={"turbine": "reference"})
    assert "it needs uncertainty.simulation" in without.summary


def read_by_second_turbine(speed):
    """Each sensor of the second turbine sees the true path speed, and reads it through its own line."""
    (m4, q4), (m5, q5) = ((np.mean(line["slope"]), np.mean(line["offset_m_s"])) for line in LINES.values())
    true_path_speed = m4 * K1 * speed + q4
    return (true_path_speed - q5) / m5 / K1


@pytest.mark.parametrize("source", ["wind_tunnel", "spinner", "simulation", None])
def test_the_tunnel_correction_gives_back_the_reference_turbines_speed(source, simulations, tmp_path):
    (tmp_path / "function.csv").write_text("spinner_m_s,reference_m_s,u_m_s\n2,2,0.1\n20,20,0.1\n")
    speeds = np.repeat([5.0, 8, 14], 3)
    data = records(spinner_speed=read_by_second_turbine(speeds), power=100 * speeds).drop(
        columns="reference_speed"
    )
    keys = {"spinner": {"spinner": {"k1": K1}}, "simulation": {"uncertainty": {"simulation": simulations[0]}}}
    tunnel = LINES | ({"k1": K1} if source == "wind_tunnel" else {})
    found = measure(
        tmp_path,
        data,
        transfer_function={"file": "function.csv", "wind_tunnel": tunnel},
        **keys.get(source, {}),
    )
    corrected = curve(found, "spinner").wind_speed_m_s.to_numpy()
    assert ("Add transfer_function.wind_tunnel.k1" in found.warnings) == (source is None)
    if source is None:
        assert corrected[1] == pytest.approx(8.11, abs=0.01)  # Eq. 3 as printed
    else:
        np.testing.assert_allclose(corrected, [5, 8, 14], rtol=1e-10)


def test_the_campaigns_k1_wins_over_the_simulations_with_a_warning(first, simulations, tmp_path):
    found = later(
        first,
        tmp_path,
        function={"wind_tunnel": LINES | {"k1": 1}},
        uncertainty={"simulation": simulations[0]},
    )
    assert "the campaign have different constants: k1 is 0.6019 there and 1 here" in found.warnings
    assert found.results["correction"].to_numpy()[0].endswith("-0.25145 m/s, with k1 = 1.")


def test_two_values_of_k1_are_refused(tmp_path):
    function = {"file": "function.csv", "wind_tunnel": LINES | {"k1": 1}}
    assert "differs from spinner.k1" in refused(
        tmp_path, ALONE, transfer_function=function, spinner={"k1": K1}
    )


def test_origin_and_terms_stay_with_a_function_that_is_handed_on_twice(first, tmp_path):
    measured = first.table("transfer_function")
    origin = measured.filter(like="origin_")
    assert list(origin.iloc[0])[1:-1] == [
        "'-T4",
        "2026-01-20T00:00:00Z",
        "2026-01-20T01:30:00Z",
        2000,
        90,
        80,
        K1,
        1.442,
        5,
    ]
    (tmp_path / "third").mkdir()
    third = later(later(first, tmp_path), tmp_path / "third")
    handed_on = third.table("transfer_function")
    pd.testing.assert_frame_equal(handed_on.filter(like="origin_"), origin)
    terms = handed_on.filter(regex="^u_stored_.+_m_s$")
    np.testing.assert_allclose(terms.u_stored_uhor_m_s, measured.u_uhor_m_s)
    np.testing.assert_allclose(root_sum(*terms.to_numpy().T), measured.u_m_s)
    tables = page(third.folder).tables
    assert tables["Where the transfer function was measured"][1:3] == [
        ["Campaign", '=Høvsøre, "north"; 1,5 km'],
        ["Turbine", "-T4"],
    ]
    assert "Terms of the function as it was measured, in m/s, part 1 of 2" in tables


def shifted(days):
    return ALONE.assign(time=ALONE.time + pd.Timedelta(days=days))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"turbine": TURBINE | {"name": "T5"}, "spinner": {"k1": 0.602}, "data": shifted(100)}, None),
        ({"turbine": TURBINE | {"name": "-t4"}, "function": {"turbine": "reference"}}, None),
        ({"turbine": TURBINE | {"rotor_diameter_m": 100}}, "rotor_diameter_m is 90 there and 100 here"),
        (
            {"turbine": TURBINE | {"name": "T5"}, "function": {"turbine": "reference"}},
            'this campaign is for "T5"',
        ),
        ({"turbine": TURBINE | {"name": "-T4"}}, "on this same turbine"),
        ({"spinner": {"k_alpha": 1.5}}, "k_alpha is 1.442 there and 1.5 here"),
        ({"function": {"wind_tunnel": LINES | {"k1": 1}}}, "k1 is 0.6019 there and 1 here"),
        ({"data": shifted(400)}, "more than a year apart"),
        ({"data": shifted(100), "uncertainty": {"season_percent": 0}}, "should not be 0"),
    ],
)
def test_use_with_another_turbine_time_or_constants_is_warned_of(keys, words, first, tmp_path):
    found = later(first, tmp_path, **keys)
    warnings = [text for text in found.results["warning"].to_numpy() if "was measured" in text]
    assert [words in text for text in warnings] == ([True] if words else [])


def test_a_box_with_other_constants_is_warned_of(first, tmp_path):
    function = f"calibration.transfer_function={first.folder}/transfer_function.csv"
    assert "constants" not in run(*REPLAY, *settings(function), "-o", tmp_path).stderr
    assert (
        "k1 is 0.6019 there and 1 here"
        in run(*REPLAY, *settings(function, "calibration.k1=1"), "-o", tmp_path).stderr
    )
