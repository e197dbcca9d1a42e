"""The numbers of `spinwind simulate`, against a separate implementation and against each other."""

import numpy as np
import pandas as pd
import pytest
from support import (
    CHECK,
    EXAMPLES,
    EXPECTED,
    REFERENCE,
    ROOT,
    assert_table_close,
    contents,
    kernel_targets,
    real_data,
    run,
    settings,
    simulate,
)

SMALL = settings("wind_speeds_m_s=[4, 11]", "classification.levels={turbulence: 2, inclination: 2, yaw: 2}")


@pytest.mark.parametrize("target", kernel_targets())
def test_check_scenario_on_every_target(target, tmp_path):
    simulate(CHECK, tmp_path, "--kernel", target)
    for table in ("deviations", "classes", "budget"):
        assert_table_close(tmp_path / f"{table}.csv", EXPECTED / f"check-{table}.csv")
    assert pd.read_csv(tmp_path / "classes.csv")["partial"].all()


def test_reference_scenario(tmp_path):
    simulate(REFERENCE, tmp_path)
    classes = pd.read_csv(tmp_path / "classes.csv")
    np.testing.assert_allclose(classes["index"], [0.159, 0.519], rtol=0.02)
    assert list(classes["wind_speed_m_s"]) == [4, 11]
    assert not classes["partial"].any()
    budget, expected = pd.read_csv(tmp_path / "budget.csv"), pd.read_csv(EXPECTED / "reference-budget.csv")
    np.testing.assert_allclose(budget["u_uhor"], expected["u_uhor"], rtol=0.01)


@pytest.mark.parametrize("scenario", sorted(ROOT.glob("scenarios/*.yaml")), ids=lambda path: path.stem)
def test_shipped_tables_are_current(scenario, tmp_path):
    simulate(scenario, tmp_path)
    kept = sorted((ROOT / "results" / scenario.stem).glob("*.csv"))
    assert len(kept) >= 4
    for table in kept:
        assert_table_close(tmp_path / table.name, table)


def test_any_thread_count_gives_the_same_bytes(tmp_path):
    one, *others = (
        contents(simulate(REFERENCE, tmp_path / str(n), *SMALL, "--threads", n)) for n in (1, 2, 7)
    )
    assert "results.h5" in one
    assert all(other == one for other in others)


@pytest.mark.parametrize("source", ["mann", "kaimal"])
def test_standard_error_is_the_scatter_between_seeds(source, tmp_path):
    options = [*SMALL, *settings(f"turbulence.source={source}", "sampling.rate_hz=2")]
    tables = [
        pd.read_csv(simulate(REFERENCE, tmp_path, *options, *settings(f"seed={seed}")) / "deviations.csv")
        for seed in range(1, 101)
    ]

    def ratios(seeds):
        scatter = np.std([table["deviation_m_s"] for table in tables[:seeds]], axis=0, ddof=1)
        return scatter / np.mean([table["standard_error_m_s"] for table in tables[:seeds]], axis=0)

    # Twenty seeds know a scatter to 16 %, so one condition in fifty misses a factor 1.5 by chance.
    worst_cases = tables[0]["deviation_m_s"].abs().groupby(tables[0]["class"]).idxmax()
    assert np.abs(np.log(ratios(20)[worst_cases])).max() < np.log(1.5)
    assert np.abs(np.log(ratios(100))).max() < np.log(1.25)


def test_kernel_and_scalar_model_agree_on_real_wind(tmp_path):
    file = real_data("sonic/finse-2018-07-20.csv")
    options = settings(
        f"turbulence={{source: series, file: '{file}', columns: [u_m/s, v_m/s, w_m/s], align: true}}",
        "sampling.realisations=3",
    )
    for target in kernel_targets():
        simulate(CHECK, tmp_path / target, *options, "--kernel", target)
    for target in kernel_targets():
        for table in ("deviations.csv", "budget.csv"):
            assert_table_close(tmp_path / target / table, tmp_path / "scalar" / table)


def test_align_turns_a_series_back_into_its_mean_wind(check_results, tmp_path):
    wind = pd.read_csv(EXAMPLES / "check-wind.csv")
    u, v, w = (wind - wind.mean() + [9, 0, 0]).to_numpy().T
    x, z = u * np.cos(0.2) - w * np.sin(0.2), u * np.sin(0.2) + w * np.cos(0.2)
    turned = pd.DataFrame({"u": x * np.cos(2) - v * np.sin(2), "v": x * np.sin(2) + v * np.cos(2), "w": z})
    turned.to_csv(tmp_path / "turned.csv", index=False)
    options = settings(f"turbulence.file={tmp_path / 'turned.csv'}")
    assert "Set turbulence.align" in run("simulate", CHECK, "--dry-run", *options).stderr
    simulate(CHECK, tmp_path, *options, *settings("turbulence.align=true"))
    assert_table_close(tmp_path / "deviations.csv", check_results / "deviations.csv")


def test_a_table_of_the_formula_gives_the_formula(tmp_path):
    angles = np.arange(-90, 90.01, 0.1)
    table = pd.DataFrame(
        {"angle_deg": angles.round(1), "deviation": 0.025 * np.sin(1.9 * np.radians(angles)) ** 4}
    )
    table.to_csv(tmp_path / "response.csv", index=False)
    simulate(CHECK, tmp_path, *settings(f"spinner.lateral_response={{table: {tmp_path / 'response.csv'}}}"))
    for name in ("deviations", "budget"):
        assert_table_close(tmp_path / f"{name}.csv", EXPECTED / f"check-{name}.csv")


def test_classes_c_d_and_s(tmp_path):
    ranges = "turbulence_intensity: [0.03, 0.18], inclination_deg: [-15, 15], yaw_deg: [-10, 10]"
    like_b = f"classification.S={{{ranges}}}"
    options = settings("wind_speeds_m_s=16", "classification.classes=[A, B, C, D, S]", like_b)
    summary = run("simulate", CHECK, "-o", tmp_path, *options).stdout
    index = pd.read_csv(tmp_path / "classes.csv", index_col="class")["index"]
    assert (index["C"], index["D"]) == (index["A"], index["B"])
    assert index["S"] == pytest.approx(0.4129173, abs=1e-4)
    assert "C equals A and class D equals B" in summary
    assert "0.413 S (partial)" in summary


@pytest.mark.parametrize("quantity", ["yaw", "inclination"])
def test_angle_budgets_combine_as_equation_54(quantity, check_results):
    budget = pd.read_csv(check_results / f"budget_{quantity}.csv", index_col="wind_speed_m_s")
    deviations = pd.read_csv(EXPECTED / "check-deviations.csv").query("`class` == 'A'")
    largest = deviations[f"{quantity}_deviation_deg"].abs().groupby(deviations["wind_speed_m_s"]).max()
    np.testing.assert_allclose(budget["operational"], largest / np.sqrt(3), atol=5e-4)
    mounting = budget[["longitudinal", "direction", "path_angle", "lateral", "accelerometer"]]
    variance = budget.filter(like="wind_tunnel").sum(axis=1) ** 2 + 3 * (mounting**2).sum(axis=1)
    variance += (budget[["k_alpha", "k1", "operational"]] ** 2).sum(axis=1)
    np.testing.assert_allclose(budget["u_deg"], np.sqrt(variance), rtol=1e-9)
