"""The largest input uncertainties that meet a target, held against plain runs with those values."""

import numpy as np
import pandas as pd
import pytest
from support import CHECK, REFERENCE, ROOT, contents, refusal, run, settings, simulate

MOUNTING = ["longitudinal_m", "direction_deg", "path_angle_deg", "lateral_m", "accelerometer_deg"]
TUNNEL = {"offset_m_s": 0.000855, "slope": 0.00224, "path_angle_deg": 0.2}
SMALL = [
    "sampling.realisations=4",
    "wind_speeds_m_s=[4, 8, 16]",
    "classification.levels={turbulence: 2, inclination: 2, yaw: 2}",
]
STUDIES = {
    "check": (CHECK, 1, ["budget.extra=[{name: Icing, percent: 0.3}, {name: Noise, m_s: 0.01}]"]),
    "tight": (CHECK, 0.65, []),
    "wide": (CHECK, 8, ["budget.default_constants={}", "budget.reference.yaw_deg=20"]),
    "small spinner": (
        REFERENCE,
        3,
        [*SMALL, "spinner.sensor_radius_m=0.2", "budget.reference.turbulence_intensity=0.25"],
    ),
    "table": (
        REFERENCE,
        1.5,
        [*SMALL, f"spinner.lateral_response={{table: {ROOT}/scenarios/site-lateral-response.csv}}"],
    ),
    "correlated": (
        CHECK,
        1.2,
        ["budget.inputs.path_angle_deg.correlation=0.7", "budget.inputs.wind_tunnel.correlation=0.2"],
    ),
    "one speed": (CHECK, 0.8, ["budget.target_at_m_s=8"]),
}


def changes_for(row, size, table):
    if row.input == "wind_tunnel":
        return {f"{row.key}.{key}": size * value for key, value in TUNNEL.items()}
    if row.input == "mounting":
        return {one.key: size * one.now for one in table.itertuples() if one.input in MOUNTING}
    return {row.key: size}


@pytest.mark.parametrize("name", STUDIES)
def test_a_plain_run_with_each_largest_value_meets_the_target(name, tmp_path):
    scenario, target, keys = STUDIES[name]
    simulate(scenario, tmp_path / "found", *settings(*keys, f"budget.target_percent={target}"))
    table = pd.read_csv(tmp_path / "found/tolerances.csv")
    assert list(table)[:3] == ["input", "now", "largest"]
    assert ("default_constants_percent" in list(table.input)) == (name != "wide")
    assert "limited" in list(table.verdict)
    for row in table.itertuples():
        changes = changes_for(row, 0 if row.verdict == "none" else row.largest, table)
        plain = settings(*keys, *(f"{key}={value!r}" for key, value in changes.items()))
        budget = pd.read_csv(simulate(scenario, tmp_path / "plain", *plain) / "budget.csv", index_col=0)
        percents = (100 * budget.u_uhor / budget.index)[[8] if name == "one speed" else budget.index]
        assert percents[row.wind_speed_m_s] == pytest.approx(percents.max(), rel=1e-3)
        if row.verdict == "limited":
            assert percents.max() == pytest.approx(target, rel=1e-3), row
        elif row.verdict == "unlimited":
            assert percents.max() < target, row
        else:
            assert np.isnan(row.largest)
            assert target < percents.max() == pytest.approx(row.u_uhor_without_percent, rel=1e-6)


def test_a_target_changes_no_other_table(check_results, tmp_path):
    tables = contents(simulate(CHECK, tmp_path, *settings("budget.target_percent=1")), "*.csv")
    del tables["tolerances.csv"]
    assert tables == contents(check_results, "*.csv")


def test_a_target_that_nothing_can_meet_is_said_to_be_so(tmp_path):
    summary = run("simulate", CHECK, *settings("budget.target_percent=0.2"), "-o", tmp_path).stdout
    assert pd.read_csv(tmp_path / "tolerances.csv").largest.isna().all()
    for text in (summary, (tmp_path / "report.html").read_text()):
        assert "The target cannot be met by changing only one input" in text
        assert "No mounting can meet the target" in text
        assert "Mount within" not in text


def test_the_report_gives_millimetres_and_limits_that_are_rounded_down(tmp_path):
    simulate(CHECK, tmp_path, *settings("budget.target_percent=1"))
    factor = pd.read_csv(tmp_path / "tolerances.csv", index_col="input").largest.mounting
    run("report", tmp_path, "--format", "markdown")
    row = next(
        line for line in (tmp_path / "report.md").read_text().splitlines() if "longitudinal position" in line
    )
    cells = [cell.strip() for cell in row.strip("| ").split("|")]
    assert cells[1:] == ["mm", str(int(10 * factor)), str(int(10 * factor * np.sqrt(3)))]


def test_without_mounting_errors_any_factor_will_do(tmp_path):
    zeros = settings("budget.target_percent=1", *(f"budget.inputs.{key}=0" for key in MOUNTING))
    assert "has no effect" in run("simulate", CHECK, *zeros, "-o", tmp_path).stdout.replace("\n", " ")
    largest = pd.read_csv(tmp_path / "tolerances.csv", index_col="input").largest
    assert largest.mounting == np.inf
    assert 0.01 < largest.longitudinal_m < 0.05


def test_a_wind_speed_that_is_not_simulated_is_refused():
    target = settings("budget.target_percent=1", "budget.target_at_m_s=[8, 9]")
    assert "has 9, which is not simulated" in refusal("simulate", CHECK, "--dry-run", *target)


def test_a_users_own_file_of_that_name_stays(tmp_path):
    (tmp_path / "tolerances.csv").write_text("mine")
    assert "tolerances.csv" not in run("simulate", CHECK, "-o", tmp_path).stderr
    assert (tmp_path / "tolerances.csv").read_text() == "mine"
