"""Sweeps, tolerances and the calibrations for them, from Python."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest
import spinwind
from spinner_model import yawing_test
from support import CHECK, EXAMPLES, ROOT, contents, run, settings, simulate

pytestmark = pytest.mark.filterwarnings("ignore::spinwind.DataWarning")
RESPONSE = ROOT / "scenarios/site-lateral-response.csv"


def test_a_sweep_saves_the_commands_files_and_opens_again(tmp_path):
    grid = {"spinner.sensor_radius_m": np.array([0.6, 1.0]), "turbine.tilt_deg": range(4, 7)}
    results = spinwind.simulate(CHECK, set={"budget.target_percent": 1, "sweep": grid})
    keys = [
        "budget.target_percent=1",
        "sweep={spinner.sensor_radius_m: [0.6, 1.0], turbine.tilt_deg: [4, 5, 6]}",
    ]
    expected = simulate(CHECK, tmp_path / "command", *settings(*keys))
    results.save(tmp_path / "saved")
    for folder in (".", "variants/1", "variants/6"):
        assert contents(tmp_path / "saved" / folder, "*.*") == contents(expected / folder, "*.*")
    for found in (results, spinwind.open(expected), pickle.loads(pickle.dumps(results))):
        assert (found.kind, list(found.variants), found.turbines) == ("sweep", [1, 2, 3, 4, 5, 6], {})
        pd.testing.assert_frame_equal(
            found.tables["sweep"], pd.read_csv(expected / "sweep.csv"), check_dtype=False
        )
        pd.testing.assert_frame_equal(
            found.variants[6].tables["tolerances"],
            pd.read_csv(expected / "variants/6/tolerances.csv"),
            check_dtype=False,
        )
    assert "<b>sweep</b>" in results._repr_html_()


def test_a_variant_of_another_run_is_left_out_when_a_sweep_is_opened(tmp_path):
    simulate(CHECK, tmp_path, *settings("sweep={turbine.tilt_deg: [4, 6]}"))
    simulate(CHECK, tmp_path / "variants/1")
    with pytest.warns(spinwind.DataWarning, match="its variant is left out"):
        assert list(spinwind.open(tmp_path).variants) == [2]


def test_tables_and_arrays_in_memory_can_be_swept():
    table = pd.read_csv(RESPONSE, comment="#")
    wind = pd.read_csv(EXAMPLES / "check-wind.csv").to_numpy()[:, -3:]
    responses, winds = [{"table": table}, {"table": table * [1, 2]}], [wind, wind[::-1]]
    results = spinwind.simulate(
        CHECK, set={"sweep": {"spinner.lateral_response": responses, "turbulence.file": winds}}
    )
    for number, variant in results.variants.items():
        keys = {
            "spinner.lateral_response": responses[(number - 1) // 2],
            "turbulence.file": winds[(number - 1) % 2],
        }
        pd.testing.assert_frame_equal(
            variant.tables["budget"], spinwind.simulate(CHECK, set=keys).tables["budget"], check_exact=True
        )
    assert results.tables["sweep"].largest_u_uhor_percent.nunique() == 4


def test_a_mistake_names_its_variant():
    with pytest.raises(spinwind.InputError, match=r"variant 2 of the sweep \(Steep\)"):
        spinwind.simulate(
            CHECK, set={"sweep": [{"name": "As it is"}, {"name": "Steep", "set": {"turbine.tilt_deg": 80}}]}
        )


def test_the_lateral_fit_is_the_commands(tmp_path):
    found = spinwind.calibrate.lateral(RESPONSE)
    assert found.values == json.loads(run("calibrate", "lateral", RESPONSE, "--json").stdout)
    assert spinwind.calibrate.lateral(pd.read_csv(RESPONSE, comment="#"))["power"] == pytest.approx(
        found["power"]
    )
    found.save(tmp_path)
    assert spinwind.open(tmp_path)["amplitude"] == found["amplitude"]


def test_a_list_of_yawing_tests_is_pooled_as_by_the_command(tmp_path):
    winds = [[[8], [0], [0]] + np.random.default_rng(seed).normal(0, 0.4, (3, 6000)) for seed in range(3)]
    tests = [yawing_test(wind, 1.6) for wind in winds]
    for number, test in enumerate(tests):
        test.to_csv(tmp_path / f"{number}.csv", index=False)
    words = [*sorted(tmp_path.glob("*.csv")), "--method", "wsr-unbiased", "--tilt", 5, "--json"]
    expected = json.loads(run("calibrate", "angle", *words).stdout)
    found = spinwind.calibrate.angle(tests, method="wsr-unbiased", tilt_deg=5)
    for key in ("f_alpha", "u_f_alpha", "degrees_of_freedom"):
        assert found[key] == expected[key]
    assert [test["file"] for test in found["tests"]] == ["samples[0]", "samples[1]", "samples[2]"]
    with pytest.raises(spinwind.InputError, match="at least one test"):
        spinwind.calibrate.angle([], method="wsr-unbiased", tilt_deg=5)
