"""The Monte Carlo section, against a separate implementation and closed forms."""

import numpy as np
import pandas as pd
import pytest
import xarray
from support import CHECK, EXPECTED, REFERENCE, contents, refusal, run, settings, simulate

ONE_SPEED = settings("wind_speeds_m_s=8")
SHORT = settings(
    "wind_speeds_m_s=[5, 12]",
    "sampling={duration_s: 30, realisations: 5}",
    "classification.levels={turbulence: 2, inclination: 2, yaw: 2}",
)
SILENT = dict.fromkeys(
    [
        "k_alpha_percent",
        "longitudinal_m",
        "direction_deg",
        "path_angle_deg",
        "lateral_m",
        "accelerometer_deg",
        "acquisition_m_s",
        "geometry_percent",
        "induction_percent",
        "algorithm_percent",
    ],
    0,
) | {"wind_tunnel": {"offset_m_s": 0, "slope": 0, "path_angle_deg": 0}}


def table(folder, name="monte_carlo"):
    return pd.read_csv(folder / f"{name}.csv")


@pytest.mark.parametrize("points", ["random", "sobol"])
@pytest.mark.parametrize("conditions", ["reference", "class"])
def test_check_scenario(conditions, points, tmp_path):
    section = f"monte_carlo={{trials: 20000, conditions: {conditions}, points: {points}}}"
    found = table(simulate(CHECK, tmp_path, *settings(section)))
    expected = pd.read_csv(EXPECTED / "check-monte-carlo.csv").query("conditions == @conditions")
    np.testing.assert_allclose(found["u_uhor_m_s"], expected["u_uhor_m_s"], rtol=0.02)
    np.testing.assert_allclose(found[["low_m_s", "high_m_s"]], expected[["low_m_s", "high_m_s"]], rtol=0.04)
    assert (np.abs(found["mean_m_s"] - expected["mean_m_s"].values) < 0.03 * found["u_uhor_m_s"]).all()
    assert (
        found["shortest_high_m_s"] - found["shortest_low_m_s"] <= found["high_m_s"] - found["low_m_s"]
    ).all()
    assert list(table(tmp_path, "histogram").groupby("wind_speed_m_s")["trials"].sum()) == [20000] * 3


def test_the_class_term_alone_is_rectangular_and_fails_equation_54(tmp_path):
    options = settings(
        f"budget.inputs={SILENT}", "monte_carlo={points: sobol, significant_digits: 2, sensitivity: true}"
    )
    found = table(simulate(REFERENCE, tmp_path, *SHORT, *options))
    limit = table(tmp_path, "classes")["index"][0] / 100 * (5 + found["wind_speed_m_s"] / 2)
    np.testing.assert_allclose(found["u_uhor_m_s"], limit / np.sqrt(3), rtol=1e-3)
    np.testing.assert_allclose(found["high_m_s"], 0.95 * limit, rtol=1e-3)
    assert list(found["verdict"]) == ["fails"] * 2
    indices = table(tmp_path, "sensitivity")
    for name in ("first_order", "total"):
        np.testing.assert_allclose(indices[name], indices["input"] == "operational", atol=0.01)


@pytest.mark.parametrize(
    "path_angle",
    [
        {"u": 0.5, "correlation": 0.6, "distribution": "rectangular"},
        {"u": 0.5, "correlation": -0.4, "distribution": "triangular"},
        {"u": 0.5, "correlation": 1, "distribution": "student_t", "degrees_of_freedom": 10},
    ],
)
def test_both_budgets_honour_a_correlation(path_angle, tmp_path):
    options = settings(
        f"budget.inputs={SILENT | {'path_angle_deg': path_angle}}", "monte_carlo={points: sobol}"
    )
    # Only over many turns of the rotor does sensor 1 stand for all three.
    whole_periods = settings("sampling.duration_s=600", "monte_carlo.trials=8192")
    budget = table(simulate(REFERENCE, tmp_path, *SHORT, *options, *whole_periods), "budget")
    variance = (3 + 6 * path_angle["correlation"]) * budget["path_angle"] ** 2 + budget["operational"] ** 2
    np.testing.assert_allclose(budget["u_uhor"], np.sqrt(variance), rtol=1e-9)
    np.testing.assert_allclose(table(tmp_path)["u_uhor_m_s"], budget["u_uhor"], rtol=0.015)


def test_sobol_indices_of_a_nearly_linear_model_are_the_budgets_shares(tmp_path):
    simulate(CHECK, tmp_path, *ONE_SPEED, *settings("monte_carlo={sensitivity: true, points: sobol}"))
    budget = table(tmp_path, "budget").iloc[0]
    shares = {
        "wind_tunnel": budget.filter(like="wind_tunnel").sum() ** 2,
        "path_angle": 3 * budget["path_angle"] ** 2,
        "longitudinal": 3 * budget["longitudinal"] ** 2,
        "geometry": budget["geometry"] ** 2,
        "operational": budget["operational"] ** 2,
        "k1": 0,
    }
    with xarray.open_dataset(tmp_path / "results.h5") as results:
        for name, variance in shares.items():
            at = results.sel(wind_speed=8, input=name)
            for index in ("sobol_first_order", "sobol_total"):
                assert float(at[index]) == pytest.approx(variance / budget["u_uhor"] ** 2, abs=0.02), name
                assert at[f"{index}_low"] <= at[index] <= at[f"{index}_high"]
    assert table(tmp_path)["verdict"][0] == "holds"


def test_an_adaptive_run_stops_at_the_same_batch_for_any_thread_count(tmp_path):
    options = [*SHORT, *settings("monte_carlo={tolerance_m_s: 0.001}")]
    one, *others = (
        contents(simulate(REFERENCE, tmp_path / str(n), *options, "--threads", n)) for n in (1, 2, 5)
    )
    assert all(other == one for other in others)
    found = table(tmp_path / "1")
    assert found["converged"].all()
    assert (found["tolerance_reached_m_s"] <= 0.001).all()
    assert found["trials"][0] < found["trials"][1]

    limit = settings(f"monte_carlo.trials={found['trials'][1] - 10000}")
    done = run("simulate", REFERENCE, "-o", tmp_path, *options, *limit)
    assert list(table(tmp_path)["converged"]) == [True, False]
    assert "not reached" in done.stderr
    assert "at 12 m/s" in done.stdout
    assert "Converged" not in done.stdout


def test_few_trials_leave_the_verdict_undecided(tmp_path):
    done = run("simulate", CHECK, "-o", tmp_path, *ONE_SPEED, *settings("monte_carlo={trials: 400}"))
    assert table(tmp_path)["verdict"][0] == "undecided"
    assert "rough" in done.stderr


def test_the_analytic_budget_is_at_the_reference_inflow_angle(check_results):
    found = table(check_results, "budget_analytic")
    assert found["inflow_angle_deg"][0] == pytest.approx(np.hypot(5 + 1, 2), abs=0.01)
    # 0.45 % for each cm of longitudinal position, at a path speed near the free speed
    np.testing.assert_allclose(found["u_mounting_m_s"] / found["wind_speed_m_s"], 0.0045, rtol=0.05)


@pytest.mark.parametrize(
    ("assignment", "key"),
    [
        ("budget.inputs.lateral_m={u: 0.01, correlation: -0.7}", "lateral_m.correlation"),
        (
            "budget.inputs.lateral_m={u: 0.01, correlation: -0.5, distribution: rectangular}",
            "lateral_m.correlation",
        ),
        ("budget.inputs.direction_deg=-1", "direction_deg"),
        ("budget.inputs.k_alpha_percent=30", "k_alpha_percent"),
        ("budget.inputs.k1_percent={u: 60, distribution: rectangular}", "k1_percent"),
        ("monte_carlo={trials: 5000, coverage: 0.999}", "monte_carlo.trials"),
        ("monte_carlo={trials: 5000, tolerance_m_s: 0.01}", "monte_carlo.trials"),
        ("monte_carlo.coverage=95", "monte_carlo.coverage"),
    ],
)
def test_bad_input_names_its_key(assignment, key):
    assert key in refusal("simulate", CHECK, "--dry-run", *settings("monte_carlo.trials=20000", assignment))
