"""Tables of the lateral response at several wind speeds, and the fit of the formula to them."""

import json

import numpy as np
import pandas as pd
import pytest
import yaml
from period_model import PLAIN_TURBINE, formula, mean_readings, true_wind
from scipy.optimize import curve_fit
from support import CHECK, contents, refusal, run, settings, simulate

# Those that Pedersen and Gómez Arranz (2018) ask for.
ANGLES = np.unique(np.outer([-1, 1], [*range(0, 10, 2), *range(10, 75, 5)]))
KEYS = ("amplitude", "factor", "power")


def rows(angles, deviations, **more):
    return pd.DataFrame({"angle_deg": angles, "deviation": deviations, **more})


def saved(table, folder):
    table.to_csv(folder / "response.csv", index=False)
    return folder / "response.csv"


def with_table(table, folder):
    return settings(f"spinner.lateral_response={{table: {saved(table, folder)}}}")


def fitted(table, folder):
    return json.loads(run("calibrate", "lateral", saved(table, folder), "--json").stdout)


def test_the_response_is_linear_between_the_wind_speeds_and_held_beyond_them(tmp_path):
    other_angles = np.arange(-63, 64, 7)
    slow = rows(ANGLES, formula(ANGLES, 0.04) - ANGLES / 5000, wind_speed_m_s=6)
    fast = rows(other_angles, formula(other_angles, 0.01, 3, 2), wind_speed_m_s=14)
    table = with_table(pd.concat([fast, slow]).sample(frac=1, random_state=1), tmp_path)
    deviations = pd.read_csv(
        simulate(CHECK, tmp_path / "out", *table, *settings(PLAIN_TURBINE)) / "deviations.csv"
    )
    for row in deviations.iloc[::5].itertuples():

        def gain(angle, share=np.clip((row.wind_speed_m_s - 6) / 8, 0, 1)):  # noqa: B008
            at_slow, at_fast = (np.interp(angle, one.angle_deg, one.deviation) for one in (slow, fast))
            return 1 + (1 - share) * at_slow + share * at_fast

        wind = true_wind(row.wind_speed_m_s, row.turbulence_intensity, row.inclination_deg, row.yaw_deg)
        expected = mean_readings(wind, gain).u_hor_m_s - np.hypot(*wind[:2]).mean()
        assert row.deviation_m_s == pytest.approx(expected, abs=2e-5)


def test_speeds_as_a_tunnel_measures_them_count_as_one(tmp_path):
    jitter = np.resize([-0.0625, 0.0625, 0], len(ANGLES)) * (np.arange(len(ANGLES)) < 33)
    results = []
    for scale in (0, 1):
        runs = [
            rows(ANGLES, formula(ANGLES, speed / 300), wind_speed_m_s=speed + scale * jitter)
            for speed in (5, 10)
        ]
        folder = simulate(CHECK, tmp_path / "out", *with_table(pd.concat(runs), tmp_path))
        results.append(pd.read_csv(folder / "deviations.csv").deviation_m_s)
    np.testing.assert_allclose(*results, atol=1e-6)


def test_measured_speeds_in_small_steps_are_told_apart(tmp_path):
    random, speeds = np.random.default_rng(1), np.arange(4, 17)
    runs = [
        rows(
            ANGLES + random.normal(0, 0.1, len(ANGLES)),
            formula(ANGLES),
            wind_speed_m_s=random.normal(speed, speed / 200, len(ANGLES)),
        )
        for speed in speeds
    ]
    found = fitted(pd.concat(runs), tmp_path)["wind_speeds"]
    assert [run["wind_speed_m_s"] for run in found] == pytest.approx(speeds, rel=0.005)


def test_a_speed_with_only_some_of_the_angles_gets_a_warning(tmp_path):
    runs = [
        rows(angles, formula(angles), wind_speed_m_s=speed)
        for speed, angles in ((4, ANGLES), (8, ANGLES[:18]))
    ]
    assert (
        "at 8 m/s cover only a part"
        in run("simulate", CHECK, "--dry-run", *with_table(pd.concat(runs), tmp_path)).stderr
    )


@pytest.mark.parametrize(
    "speeds",
    [
        8,
        8 + ANGLES / 1000,
        8 * 1.1 ** np.arange(-17, 18),
        "high",
        np.nan,
        8 - (abs(ANGLES) > 40) / 2,
        8 + (ANGLES > 0) / 2,
    ],
)
def test_one_curve_gives_the_same_whatever_its_column_of_speeds_holds(speeds, tmp_path):
    table = rows(ANGLES, formula(ANGLES))
    plain = contents(simulate(CHECK, tmp_path / "out", *with_table(table, tmp_path)), "*.csv")
    simulate(CHECK, tmp_path / "out", *with_table(table.assign(wind_speed_m_s=speeds), tmp_path))
    assert contents(tmp_path / "out", "*.csv") == plain


@pytest.mark.parametrize(
    ("angles", "speeds", "message"),
    [
        ([0, 10, 0, 10, 10], [4, 4, 8, 8, 8], "response.csv:6: the angle 10 appears twice at 8 m/s"),
        ([0, 10, 0], [4, 4, 8], "response.csv:4: this is the only row at 8 m/s"),
        ([0, 10, 0, 10], [4, 4, np.nan, 8], "response.csv:4: wind_speed_m_s must be a number"),
        (
            [0, 10, 0, 10],
            ["4 m/s", "4 m/s", "8 m/s", "8 m/s"],
            "response.csv:2: wind_speed_m_s must be a number",
        ),
        ([0, 10, 0, 10], np.nan, "give these in a column wind_speed_m_s"),
    ],
)
def test_a_bad_table_is_refused(angles, speeds, message, tmp_path):
    table = with_table(rows(angles, 0.01, wind_speed_m_s=speeds), tmp_path)
    assert message in refusal("simulate", CHECK, "--dry-run", *table)


def test_the_fit_finds_any_formula_again(tmp_path):
    random = np.random.default_rng(1)
    for angles in (ANGLES, np.arange(-80, 81, 10), np.arange(0, 71, 5)):
        for truth in [(0.025, 1.9, 4), *random.uniform([-0.1, 1.3, 1], [0.1, 4, 9], (5, 3))]:
            found = fitted(rows(angles, formula(angles, *truth)), tmp_path)
            assert [found[key] for key in KEYS] == pytest.approx(truth, rel=1e-5)
            assert found["warnings"] == []


def test_a_noisy_fit_and_its_errors_are_those_of_scipy(tmp_path):
    table = pd.concat(rows(ANGLES, formula(ANGLES), wind_speed_m_s=speed) for speed in (4, 8, 12, 16))
    table["deviation"] += np.random.default_rng(2).normal(0, 0.001, len(table))
    values, covariance = curve_fit(formula, table.angle_deg, table.deviation, (0.02, 2, 3), xtol=1e-12)
    found = fitted(table, tmp_path)
    assert [found[key] for key in KEYS] == pytest.approx(values, rel=1e-5)
    assert [found[f"{key}_error"] for key in KEYS] == pytest.approx(np.sqrt(np.diag(covariance)), rel=1e-3)
    assert [point["fitted"] for point in found["points"]] == pytest.approx(
        formula(table.angle_deg, *values), abs=1e-7
    )
    assert [run["wind_speed_m_s"] for run in found["wind_speeds"]] == [4, 8, 12, 16]

    printed = yaml.safe_load(
        run("calibrate", "lateral", tmp_path / "response.csv", "-o", tmp_path / "fit").stdout
    )
    run(
        "simulate",
        CHECK,
        "--dry-run",
        *settings(f"spinner.lateral_response={printed['spinner']['lateral_response']}"),
    )
    assert "<title>The lateral response</title>" in (tmp_path / "fit/report.html").read_text()


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (rows(ANGLES, formula(ANGLES) * (ANGLES < 0)), "the formula fits badly"),
        (rows(ANGLES / 3, formula(ANGLES / 3)), "before the formula's peak"),
        (
            pd.concat(rows(ANGLES, formula(ANGLES, u / 400), wind_speed_m_s=u) for u in (8, 11)),
            "the amplitude changes from",
        ),
    ],
)
def test_a_weak_fit_gets_a_warning(table, message, tmp_path):
    assert message in " ".join(fitted(table, tmp_path)["warnings"])


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (rows([-20, -10, 0, 10, 20], 0.01), "four or more different angles"),
        (rows(ANGLES, 0), "nothing to fit"),
        (rows(ANGLES, 2.5), "fraction"),
    ],
)
def test_a_table_that_cannot_be_fitted_is_refused(table, message, tmp_path):
    assert message in refusal("calibrate", "lateral", saved(table, tmp_path))
