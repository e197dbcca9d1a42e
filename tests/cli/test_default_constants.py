"""The simulated term of measuring with the box's default constants."""

import numpy as np
import pandas as pd
import pytest
from period_model import K1, K_ALPHA, PLAIN_TURBINE, TILT_DEG, formula, mean_readings, true_wind
from spinner_model import path_speeds, wind_of
from support import CHECK, EXPECTED, assert_table_close, contents, kernel_targets, run, settings, simulate

DEFAULTS = "budget.default_constants={k1: 1, k_alpha: 1}"


def test_the_term_is_the_expected_one_on_every_target(check_results, tmp_path):
    for target in kernel_targets():
        simulate(CHECK, tmp_path, *settings(DEFAULTS), "--kernel", target)
        assert_table_close(tmp_path / "budget.csv", EXPECTED / "check-default-constants.csv", speed=5e-6)
    budget, before = (pd.read_csv(folder / "budget.csv") for folder in (tmp_path, check_results))
    np.testing.assert_allclose(budget.u_uhor, np.hypot(before.u_uhor, budget.default_constants), atol=1e-5)
    assert "simulated, with k1 = 1 and k_alpha = 1" in (tmp_path / "report.html").read_text()


@pytest.mark.parametrize(("k1", "k_alpha", "yaw_deg"), [(K1, K_ALPHA, 2), (0.3, 2.5, -25), (1.4, 0.6, 10)])
def test_the_term_is_that_of_a_separate_model(k1, k_alpha, yaw_deg, tmp_path):
    keys = [
        f"budget.default_constants={{k1: {k1}, k_alpha: {k_alpha}}}",
        f"budget.reference.yaw_deg={yaw_deg}",
    ]
    simulate(CHECK, tmp_path, *settings(PLAIN_TURBINE, "wind_speeds_m_s=8", *keys))
    wind = true_wind(8, 0.1, 1, yaw_deg)
    speed, yaw, inclination = mean_readings(wind, lambda angle: 1 + formula(angle), k1, k_alpha)
    mean = speed * np.c_[[np.cos(np.radians(yaw)), np.sin(np.radians(yaw)), np.tan(np.radians(inclination))]]
    x, y, _ = wind_of(path_speeds(mean, 0, k1, k_alpha, TILT_DEG), 0, K1, K_ALPHA, TILT_DEG)
    expected = np.hypot(x, y).item() - mean_readings(wind, lambda angle: 1 + formula(angle)).u_hor_m_s
    assert pd.read_csv(tmp_path / "budget.csv").default_constants.item() == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("trials", ["method: periods", "method: surface", "points: sobol, conditions: class"])
def test_each_method_of_trials_draws_the_term_as_if_it_were_typed(trials, tmp_path):
    study = settings(
        "wind_speeds_m_s=8",
        f"monte_carlo={{trials: 4000, sensitivity: true, sensitivity_trials: 500, {trials}}}",
    )
    simulated = simulate(CHECK, tmp_path / "simulated", *study, *settings(DEFAULTS))
    percent = 100 * pd.read_csv(simulated / "budget.csv").default_constants.item() / 8
    typed = simulate(
        CHECK, tmp_path / "typed", *study, *settings(f"budget.inputs.default_constants_percent={percent}")
    )
    for name, columns in (
        ("monte_carlo", ["mean_m_s", "u_uhor_m_s", "low_m_s"]),
        ("sensitivity", ["first_order", "total"]),
    ):
        found, expected = (pd.read_csv(folder / f"{name}.csv")[columns] for folder in (simulated, typed))
        np.testing.assert_allclose(found, expected, atol=1e-7)
    assert pd.read_csv(simulated / "sensitivity.csv").set_index("input").total.default_constants > 0.05


def test_a_typed_size_gives_way_with_a_warning(tmp_path):
    typed = settings(DEFAULTS, "budget.inputs.default_constants_percent=3")
    assert (
        "default_constants_percent is not used"
        in run("simulate", CHECK, *typed, "-o", tmp_path / "both").stderr
    )
    assert contents(tmp_path / "both", "*.csv") == contents(
        simulate(CHECK, tmp_path, *settings(DEFAULTS)), "*.csv"
    )


def test_a_sweep_can_compare_with_and_without(tmp_path):
    simulate(
        CHECK, tmp_path, *settings(DEFAULTS, "sweep={budget.default_constants: [false, null, true, {k1: 1}]}")
    )
    terms = [pd.read_csv(tmp_path / f"variants/{n}/budget.csv").default_constants[1] for n in range(1, 5)]
    assert terms == pytest.approx([0, 0, 0.02698523, 0.02698523], abs=5e-6)
