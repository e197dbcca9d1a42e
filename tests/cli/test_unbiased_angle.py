"""The wind speed response without its bias, on simulated yawing tests."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
import xarray
from calibration_study import calibrated, holds, hour_of_turbulence, study
from scipy.optimize import brentq
from scipy.stats import t as student
from spinner_model import in_mean_wind, path_speeds, wind_of, yawing_test
from support import FORMAT_1, refusal

UNBIASED = ("--method", "wsr-unbiased", "--tilt", 5)


def saved_test(folder, seed, f_alpha=1.6, intensity=0.1):
    """At 1 Hz."""
    table = yawing_test(in_mean_wind(hour_of_turbulence(folder, seed, 1), 8, intensity), f_alpha)
    table.assign(time_s=10 * table.time_s).to_csv(folder / f"test-{seed}.csv", index=False)
    return folder / f"test-{seed}.csv"


@pytest.mark.statistical
@pytest.mark.parametrize(
    ("rate", "has_nacelle", "intensities"),
    [
        (1, True, (0.05, 0.1, 0.15)),
        (1, False, (0.15,)),
        pytest.param(10, True, (0.05, 0.1, 0.15), marks=pytest.mark.heavy),
    ],
)
def test_the_bias_is_small_and_the_interval_holds_the_truth(rate, has_nacelle, intensities):
    found = study(range(200), intensities, [("wsr-unbiased", has_nacelle)], rate)
    assert found.bias.abs().max() < 1.5, found
    assert found.warns.max() <= 2, found
    assert found.holds.between(90, 98).all(), found


def test_the_value_and_its_uncertainty_are_those_of_a_separate_solution(tmp_path):
    table = pd.read_csv(saved_test(tmp_path, 1))
    found = calibrated([tmp_path / "test-1.csv"], "wsr-unbiased", "--span", 90)
    yaw, slope = np.radians(table.yaw_deg), np.radians(table.inclination_deg)
    speeds = path_speeds(
        table.u_hor_m_s.values * np.array([np.cos(yaw), np.sin(yaw), np.tan(slope)]), 0, 1, 1, 5
    )
    x, y, _ = wind_of(speeds, 0, 1, found["f_alpha"], 5)
    heading = np.exp(1j * np.radians(table.nacelle_deg.values))
    direction = (heading * np.exp(1j * np.arctan2(y, x)))[x >= 0].sum()
    slow = np.angle(direction / heading)

    def total(f_alpha, part=slice(None)):
        z = np.sin(slow[part]) ** 2
        return (z - z.mean()) @ np.log(np.hypot(*wind_of(speeds[:, part], 0, 1, f_alpha, 5)[:2]))

    f_alpha = brentq(total, 0.5, 4)
    turns = [start + np.abs(slow[start : start + 300]).argmax() for start in range(0, 3600, 300)]
    sums = [total(f_alpha, slice(*ends)) for ends in pairwise(turns)]
    change = (total(f_alpha + 1e-4) - total(f_alpha - 1e-4)) / 2e-4
    u = np.sqrt(11 * 3600 / (turns[-1] - turns[0])) * np.std(sums, ddof=1) / abs(change)
    assert (found["f_alpha"], found["u_f_alpha"]) == pytest.approx((f_alpha, u), rel=1e-4)
    assert found["degrees_of_freedom"] == 10
    assert found["coverage_factor"] == pytest.approx(student.ppf(0.975, 10))


@pytest.mark.parametrize("f_alpha", [0.5, 3])
def test_steady_wind_gives_the_true_factor(f_alpha, tmp_path):
    found = calibrated([saved_test(tmp_path, 1, f_alpha, 0)], "wsr-unbiased", "--k-alpha", 1)
    assert found["k_alpha"] == pytest.approx(f_alpha, rel=1e-5)
    assert found["u_f_alpha"] < 1e-5


def test_tests_that_agree_pool_to_a_smaller_uncertainty_and_others_to_their_scatter(tmp_path):
    files = [saved_test(tmp_path, seed) for seed in range(6)]
    pooled, alone = calibrated(files), [calibrated([file]) for file in files]
    assert [test["f_alpha"] for test in pooled["tests"]] == [test["f_alpha"] for test in alone]
    own, scatter = (
        np.mean([test["u_f_alpha"] for test in alone]),
        np.std([test["f_alpha"] for test in alone], ddof=1),
    )
    assert own > pooled["u_f_alpha"] == pytest.approx(max(own, scatter) / np.sqrt(6), rel=0.1)
    assert pooled["f_alpha"] == pytest.approx(1.6, abs=2 * pooled["u_f_alpha"])

    truths = [1.3, 1.5, 1.7, 1.9]
    pooled = calibrated([saved_test(tmp_path, seed, truth, 0.01) for seed, truth in enumerate(truths)])
    assert pooled["f_alpha"] == pytest.approx(np.exp(np.log(truths).mean()), rel=0.005)
    assert pooled["u_f_alpha"] / pooled["f_alpha"] == pytest.approx(np.log(truths).std(ddof=1) / 2, rel=0.03)
    assert pooled["degrees_of_freedom"] == pytest.approx(3, abs=0.05)
    assert "more than turbulence explains" in pooled["warnings"][-1]


def test_what_cannot_be_pooled_is_refused(tmp_path):
    first, second = saved_test(tmp_path, 1), saved_test(tmp_path, 2)
    assert "is the same as" in refusal("calibrate", "angle", first, second, first, *UNBIASED)
    assert "use the method wsr-unbiased" in refusal("calibrate", "angle", first, second, "--tilt", 5)
    pd.read_csv(second)[:600].to_csv(second, index=False)
    assert "test-2.csv: the test has fewer than two whole passes" in refusal(
        "calibrate", "angle", first, second, *UNBIASED
    )
    alone = calibrated([second])
    assert alone["u_f_alpha"] is None
    assert "the uncertainty of F_alpha cannot be calculated" in " ".join(alone["warnings"])


def test_other_wind_before_the_yawing_widens_the_interval_with_a_warning(tmp_path):
    file = saved_test(tmp_path, 1, intensity=0.05)
    assert calibrated([file])["warnings"] == []
    facing = yawing_test(in_mean_wind(hour_of_turbulence(tmp_path, 2, 1), 7, 0.05), 1.6, reach=0)[:900]
    pd.concat([facing, pd.read_csv(file)]).assign(time_s=np.arange(4500)).to_csv(file, index=False)
    found = calibrated([file])
    assert found["f_alpha"] > 1.7
    assert holds(found, 1.6)
    assert "Remove the samples from before and after" in found["warnings"][0]


def test_a_stuck_nacelle_is_refused_and_samples_without_wind_are_left_out(tmp_path):
    file = saved_test(tmp_path, 1)
    table, whole = pd.read_csv(file), calibrated([file])
    table.assign(u_hor_m_s=table.u_hor_m_s.mask(table.index % 500 == 7, 0)).to_csv(file, index=False)
    assert calibrated([file])["f_alpha"] == pytest.approx(whole["f_alpha"], rel=0.005)
    table.assign(nacelle_deg=350).to_csv(file, index=False)
    assert "no F_alpha" in refusal("calibrate", "angle", file, *UNBIASED)


def test_the_papers_method_keeps_its_numbers_and_points_to_the_new_one(tmp_path):
    found = calibrated([FORMAT_1 / "inputs/simulated-yawing.csv"], "wsr")
    with xarray.open_dataset(FORMAT_1 / "calibration/results.h5") as before:
        assert found["f_alpha"] == pytest.approx(before.f_alpha.item(), rel=1e-5)
    assert "u_f_alpha" not in found
    assert "--method wsr-unbiased" in " ".join(calibrated([saved_test(tmp_path, 1)], "wsr")["warnings"])
