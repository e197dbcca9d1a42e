"""Trials on a response surface. They have the random points of whole periods, so the two agree closely."""

import numpy as np
import pandas as pd
import pytest
from cluster_support import finish, start_ranks
from support import (
    CHECK,
    EXPECTED,
    REFERENCE,
    ROOT,
    contents,
    kernel_targets,
    refusal,
    run,
    settings,
    simulate,
)
from test_monte_carlo import SILENT, table

SURFACE = settings("monte_carlo.method=surface")
FEW_CONDITIONS = "classification.levels={turbulence: 2, inclination: 2, yaw: 2}"
SMALL = settings("wind_speeds_m_s=[5, 12]", "sampling={duration_s: 120, realisations: 8}", FEW_CONDITIONS)
ACROSS_B = ("monte_carlo.conditions=class", "budget.class=B")
RESPONSE_TABLE = f"spinner.lateral_response={{table: {ROOT}/scenarios/site-lateral-response.csv}}"
# With so short periods, 4 m/s needs whole periods and 16 m/s the richer surface.
MIXED = settings(
    "wind_speeds_m_s=[4, 16]",
    "sampling.duration_s=20",
    FEW_CONDITIONS,
    *ACROSS_B,
    "monte_carlo.trials=30000",
    "monte_carlo.sensitivity=true",
    "monte_carlo.sensitivity_trials=400",
)


def both_methods(folder, *options):
    return (
        simulate(REFERENCE, folder / "surface", *options, *SURFACE),
        simulate(REFERENCE, folder / "periods", *options),
    )


def assert_agreement(surface, periods):
    drawn, whole = table(surface), table(periods)
    u = whole["u_uhor_m_s"]
    for column, limit in (("u_uhor_m_s", 0.003), ("mean_m_s", 0.003), ("low_m_s", 0.01), ("high_m_s", 0.01)):
        assert (np.abs(drawn[column] - whole[column]) < limit * u).all(), column


@pytest.mark.statistical
@pytest.mark.parametrize(
    "assignments",
    [
        (),
        ("budget.class=B", RESPONSE_TABLE),
        ("monte_carlo.conditions=class",),
        ACROSS_B,
        (*ACROSS_B, RESPONSE_TABLE, "monte_carlo.points=sobol"),
        (
            "budget.inputs.longitudinal_m=0.15",
            "budget.inputs.direction_deg=8",
            "budget.inputs.path_angle_deg=5",
        ),
    ],
    ids=["reference", "reference-b-table", "class-a", "class-b", "class-b-table", "large-errors"],
)
def test_the_surface_agrees_with_whole_periods(assignments, tmp_path):
    options = settings("wind_speeds_m_s=[4, 12]", FEW_CONDITIONS, "monte_carlo.trials=150000", *assignments)
    surface, periods = both_methods(tmp_path, *options)
    assert_agreement(surface, periods)
    found = table(surface)
    assert found["method"].isin(["surface", "rich_surface"]).all()
    assert found["periods"].between(1000, 13000).all()
    assert (found["residual_m_s"] / found["u_uhor_m_s"]).between(0.001, 0.04).all()


@pytest.mark.parametrize("conditions", ["reference", "class"])
def test_check_scenario(conditions, tmp_path):
    section = f"monte_carlo={{trials: 1000000, method: surface, conditions: {conditions}}}"
    found = table(simulate(CHECK, tmp_path, *settings(section)))
    expected = pd.read_csv(EXPECTED / "check-monte-carlo.csv").query("conditions == @conditions")
    assert (found["method"] != "periods").all()
    np.testing.assert_allclose(found["u_uhor_m_s"], expected["u_uhor_m_s"], rtol=0.02)
    np.testing.assert_allclose(found[["low_m_s", "high_m_s"]], expected[["low_m_s", "high_m_s"]], rtol=0.04)
    assert list(table(tmp_path, "histogram").groupby("wind_speed_m_s")["trials"].sum()) == [1000000] * 3


def test_correlations_distributions_own_terms_and_sobol_indices(tmp_path):
    options = settings(
        "budget.inputs.path_angle_deg={u: 0.5, distribution: rectangular, correlation: 0.6}",
        "budget.inputs.longitudinal_m={u: 0.02, distribution: triangular, correlation: 1}",
        "budget.inputs.direction_deg={u: 1, correlation: -0.5}",
        "budget.inputs.lateral_m={u: 0.01, distribution: student_t, degrees_of_freedom: 6}",
        "budget.inputs.k1_percent=0.5",
        "budget.extra=[{name: icing, percent: 0.4, distribution: triangular}, {name: cable, m_s: 0.03}]",
        "monte_carlo={trials: 50000, sensitivity: true, sensitivity_trials: 2000}",
    )
    surface, periods = both_methods(tmp_path, *SMALL, *options)
    assert list(table(surface)["method"]) == ["surface"] * 2
    assert_agreement(surface, periods)
    drawn, whole = table(surface, "sensitivity"), table(periods, "sensitivity")
    assert list(drawn["input"]) == list(whole["input"])
    assert (drawn.query("input in ['icing', 'cable']")["total"] > 0.01).all()
    np.testing.assert_allclose(drawn[["first_order", "total"]], whole[["first_order", "total"]], atol=0.003)


def test_an_adaptive_run_stops_near_the_batch_of_whole_periods(tmp_path):
    surface, periods = both_methods(tmp_path, *SMALL, *settings("monte_carlo.tolerance_m_s=0.001"))
    drawn, whole = table(surface), table(periods)
    assert drawn["converged"].all()
    assert (drawn["tolerance_reached_m_s"] <= 0.001).all()
    assert (np.abs(drawn["trials"] - whole["trials"]) <= 20000).all()
    limit = settings("monte_carlo={tolerance_m_s: 1e-6, trials: 50000}")
    done = run("simulate", REFERENCE, "-o", surface, *SMALL, *limit, *SURFACE)
    assert list(table(surface)["trials"]) == [50000] * 2
    assert "not reached" in done.stderr


def test_a_bad_fit_falls_back_to_whole_periods_and_says_so(tmp_path):
    done = run("simulate", REFERENCE, "-o", tmp_path / "surface", *MIXED, *SURFACE)
    periods = simulate(REFERENCE, tmp_path / "periods", *MIXED)
    drawn, whole = table(tmp_path / "surface"), table(periods)
    assert list(drawn["method"]) == ["periods", "rich_surface"]
    assert drawn["periods"][0] > drawn["trials"][0] > drawn["periods"][1]
    assert drawn[whole.columns].iloc[0].equals(whole.iloc[0])
    assert "the response surface was not used at 4 m/s, because its residual" in done.stderr
    assert "At 4 m/s no surface fitted well enough" in done.stdout
    page = (tmp_path / "surface/report.html").read_text()
    assert "richer surface" in page
    assert "whole periods" in page


def test_tails_that_the_surface_cannot_follow_need_whole_periods(tmp_path):
    options = settings(
        "budget.inputs.direction_deg={u: 2, distribution: student_t, degrees_of_freedom: 3}",
        "monte_carlo.trials=200000",
        "wind_speeds_m_s=12",
    )
    surface, periods = both_methods(tmp_path, *SMALL, *options)
    assert list(table(surface)["method"]) == ["periods"]
    assert_agreement(surface, periods)


def test_the_residual_is_part_of_the_distribution(tmp_path):
    """The class term is zero here. So only the residual depends on the operational coordinates."""
    inputs = SILENT | {"k_alpha_percent": 10, "acquisition_m_s": 0.02}
    options = settings(
        f"budget.inputs={inputs}",
        "wind_speeds_m_s=8",
        "sampling={duration_s: 10, realisations: 8}",
        FEW_CONDITIONS,
        "classification.classes=[S]",
        "classification.S={turbulence_intensity: [0, 0], inclination_deg: [0, 0], yaw_deg: [0, 0]}",
        "budget.class=S",
        "spinner.lateral_response.amplitude=0",
        "turbine.tilt_increase_deg=0",
        "turbine.vibration.amplitude_m_s2=0",
        "monte_carlo={trials: 100000, sensitivity: true}",
    )
    surface, periods = both_methods(tmp_path, *options)
    found = table(surface)
    assert found["method"][0] != "periods"
    share = (found["residual_m_s"][0] / found["u_uhor_m_s"][0]) ** 2
    drawn, whole = (
        table(folder, "sensitivity").set_index("input")["total"]["operational"]
        for folder in (surface, periods)
    )
    assert share > 1e-6
    assert drawn == pytest.approx(share, rel=0.1)
    assert drawn == pytest.approx(whole, rel=0.5)


def test_nothing_to_fit_leaves_the_class_term(tmp_path):
    options = settings(f"budget.inputs={SILENT}", "monte_carlo.points=sobol")
    found = table(simulate(REFERENCE, tmp_path, *SMALL, *options, *SURFACE))
    limit = table(tmp_path, "classes")["index"][0] / 100 * (5 + found["wind_speed_m_s"] / 2)
    assert list(found["residual_m_s"]) == [0, 0]
    np.testing.assert_allclose(found["high_m_s"], 0.95 * limit, rtol=1e-3)
    # A normal interval ends at 1.96·u, and a rectangular one at 0.95·√3·u.
    np.testing.assert_allclose(found["distance_percent"], 100 * (1.96 - 0.95 * np.sqrt(3)), atol=0.3)


def test_more_trials_do_not_hide_the_error_of_the_fit(tmp_path):
    options = settings(
        "wind_speeds_m_s=4", *ACROSS_B, "monte_carlo.trials=4000000", "monte_carlo.points=sobol"
    )
    found = table(simulate(REFERENCE, tmp_path, *settings(FEW_CONDITIONS), *options, *SURFACE)).iloc[0]
    assert found["u_uhor_error_m_s"] > found["residual_m_s"] / np.sqrt(found["periods"])


@pytest.mark.parametrize(
    "study",
    [MIXED, [*SMALL, *settings("monte_carlo={trials: 100000, points: sobol, sensitivity: true}")]],
    ids=["mixed", "surface"],
)
def test_threads_ranks_and_shards_give_the_same_bytes(study, tmp_path):
    arguments = [*study, *SURFACE]
    expected = contents(simulate(REFERENCE, tmp_path / "one", *arguments, "--threads", 1))
    assert contents(simulate(REFERENCE, tmp_path / "five", *arguments, "--threads", 5)) == expected
    for shard in range(3):
        simulate(REFERENCE, tmp_path / "shards", *arguments, "--shard", f"{shard}/3")
    run("merge", tmp_path / "shards", "-o", tmp_path / "merged")
    assert contents(tmp_path / "merged") == expected
    finish(start_ranks(*[[REFERENCE, *arguments, "-o", tmp_path / "ranks"]] * 3))
    assert contents(tmp_path / "ranks") == expected


def test_every_target_draws_the_same_trials_and_holds_for_a_merge(tmp_path):
    arguments = [*SMALL, *settings("sampling.duration_s=30", "wind_speeds_m_s=12"), *SURFACE]
    columns = ["u_uhor_m_s", "low_m_s", "high_m_s"]
    expected = table(simulate(REFERENCE, tmp_path / "auto", *arguments))[columns]
    for target in kernel_targets():
        folder = simulate(REFERENCE, tmp_path / target, *arguments, "--kernel", target)
        np.testing.assert_allclose(table(folder)[columns], expected, atol=2e-5)
    simulate(REFERENCE, tmp_path / "shard", *arguments, "--kernel", "portable", "--shard", "0/1")
    run("merge", tmp_path / "shard", "-o", tmp_path / "merged")
    assert contents(tmp_path / "merged") == contents(tmp_path / "portable")


def test_whole_periods_stay_the_default_and_init_uses_the_surface(tmp_path):
    found = table(simulate(REFERENCE, tmp_path / "default", *SMALL, *settings("monte_carlo.trials=2000")))
    assert not {"method", "periods", "residual_m_s"} & set(found.columns)
    run("init", "scenario", cwd=tmp_path)
    assert "response surface" in run("simulate", tmp_path / "scenario.yaml", "--dry-run").stdout
    found = table(simulate(tmp_path / "scenario.yaml", tmp_path / "out", *SMALL))
    assert list(found["method"]) == ["surface"] * 2
    assert list(found["trials"]) == [1000000] * 2


def test_an_unknown_method_is_refused():
    message = refusal("simulate", REFERENCE, "--dry-run", *settings("monte_carlo.method=fast"))
    assert "monte_carlo.method" in message
    assert "surface" in message
