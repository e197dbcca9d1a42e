"""Several variants of a scenario in one run. Each must give what it gives alone."""

import itertools
import shutil
import signal

import numpy as np
import pandas as pd
import pytest
import xarray
from cluster_support import finish, start, start_ranks, wait_until
from support import (
    CHECK,
    EXAMPLES,
    FORMAT_1,
    REFERENCE,
    command,
    contents,
    generate,
    refusal,
    run,
    settings,
    simulate,
)

SMALL = settings(
    "wind_speeds_m_s=[5, 11]",
    "sampling={duration_s: 60, realisations: 4}",
    "classification.levels={turbulence: 2, inclination: 2, yaw: 2}",
)
GRID = "sweep={spinner.sensor_radius_m: [0.6, 1.0], turbine.tilt_deg: [4, 5, 6]}"
# Each has its own kinds of jobs, or its own wind.
MIXED = {
    "As it is": {},
    "Trials": {"monte_carlo": "{trials: 2000, sensitivity: true, sensitivity_trials: 200}"},
    "Surface": {"monte_carlo": "{trials: 4000, method: surface}", "budget.default_constants": "{}"},
    "Defaults": {"monte_carlo.trials": 2000, "budget.default_constants.k1": 0.9, "budget.target_percent": 1},
    "Seed": {"seed": 2, "classification.classes": "[B]", "budget.class": "B"},
    "Shorter": {"sampling.duration_s": 30, "wind_speeds_m_s": "[8]"},
    "Gamma": {"turbulence.gamma": 2},
    "Scale": {"turbulence.length_scale_m": 20},
    "Rate": {"sampling.rate_hz": 20, "sampling.duration_s": 30},
    "Kaimal": {"turbulence": "{source: kaimal}"},
    "Series": {"turbulence": f"{{source: series, file: {EXAMPLES / 'check-wind.csv'}}}"},
    "Aligned": {"turbulence": f"{{source: series, file: {EXAMPLES / 'check-wind.csv'}, align: true}}"},
}


def named(variants):
    changes = (", ".join(f"{key}: {value}" for key, value in keys.items()) for keys in variants.values())
    items = (f"{{name: {name}, set: {{{keys}}}}}" for name, keys in zip(variants, changes, strict=True))
    return settings(f"sweep=[{', '.join(items)}]")


def assert_as_alone(folder, scenario, options, variants):
    for number, keys in enumerate(variants, 1):
        changes = settings(*(f"{key}={value}" for key, value in keys.items()))
        alone = simulate(scenario, folder.parent / f"{folder.name}-alone-{number}", *options, *changes)
        own = folder / f"variants/{number}"
        assert contents(own, "*.csv") == contents(alone, "*.csv"), keys
        with (
            xarray.open_dataset(own / "results.h5") as found,
            xarray.open_dataset(alone / "results.h5") as plain,
        ):
            xarray.testing.assert_equal(
                *(one.drop_vars("warning", errors="ignore") for one in (found, plain))
            )
            assert found.scenario == plain.scenario


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    return simulate(REFERENCE, tmp_path_factory.mktemp("mixed"), *SMALL, *named(MIXED), "--threads", 1)


def test_every_combination_runs_with_the_last_key_fastest(tmp_path):
    folder = simulate(CHECK, tmp_path / "sweep", *settings(GRID))
    keys = ["spinner.sensor_radius_m", "turbine.tilt_deg"]
    combinations = list(itertools.product([0.6, 1.0], [4, 5, 6]))
    assert_as_alone(folder, CHECK, [], [dict(zip(keys, values, strict=True)) for values in combinations])
    table = pd.read_csv(folder / "sweep.csv")
    assert list(table)[:8] == [
        "variant",
        "name",
        *keys,
        "class",
        "index",
        "standard_error",
        "largest_u_uhor_percent",
    ]
    for number, rows in table.groupby("variant"):
        classes, budget = (
            pd.read_csv(folder / f"variants/{number}/{name}.csv") for name in ("classes", "budget")
        )
        assert tuple(rows[keys].iloc[0]) == combinations[number - 1]
        assert list(rows["index"]) == list(classes["index"])
        np.testing.assert_allclose(
            rows.largest_u_uhor_percent, (100 * budget.u_uhor / budget.wind_speed_m_s).max()
        )
    page = (folder / "report.html").read_text()
    for result, key in itertools.product(
        ["The index of class A", "The index of class B", "The largest u_Uhor"], keys
    ):
        assert f"<title>{result} by {key}</title>" in page


def test_named_variants_of_any_kind_give_what_they_give_alone(mixed):
    assert_as_alone(mixed, REFERENCE, SMALL, MIXED.values())
    table = pd.read_csv(mixed / "sweep.csv")
    assert list(table.name.unique()) == list(MIXED)
    assert list(table.query("name == 'Seed'")["class"]) == ["B"]
    assert list(table.groupby("variant").seed.first()) == [2 if name == "Seed" else 1 for name in MIXED]
    assert list(table.dropna(subset="mounting_factor").name.unique()) == ["Defaults"]


def test_variants_share_boxes_and_tables(tmp_path):
    for seed in (1, 2):
        generate(tmp_path / f"box{seed}", (2048, 2, 2), (0.5, 100, 100), "--seed", seed)
    (tmp_path / "response.csv").write_text("angle_deg,deviation\n-60,0.03\n0,0\n60,0.01\n")
    boxes = "turbulence={source: boxes, points: [2048, 2, 2], spacing_m: [0.5, 100, 100]}"
    options = [*SMALL, *settings(boxes, f"spinner.lateral_response={{table: {tmp_path}/response.csv}}")]
    grid = {"turbulence.prefixes": [f"{tmp_path}/box1", f"{tmp_path}/box2"], "turbine.tilt_deg": [4, 6]}
    folder = simulate(REFERENCE, tmp_path / "sweep", *options, *settings(f"sweep={grid}"))
    variants = [dict(zip(grid, values, strict=True)) for values in itertools.product(*grid.values())]
    assert_as_alone(folder, REFERENCE, options, variants)


def test_threads_shards_and_ranks_give_the_same_bytes(mixed, tmp_path):
    study = [REFERENCE, *SMALL, *named(MIXED)]
    assert contents(simulate(study[0], tmp_path / "threads", *study[1:], "--threads", 3)) == contents(mixed)
    for shard in range(3):
        run("simulate", *study, "-o", tmp_path / "shards", "--shard", f"{shard}/3")
    assert (
        "Done" not in run("simulate", *study, "-o", tmp_path / "shards", "--shard", "1/3", "--resume").stderr
    )
    run("merge", tmp_path / "shards", "-o", tmp_path / "merged")
    assert contents(tmp_path / "merged") == contents(mixed)
    finish(start_ranks(*[[*study, "-o", tmp_path / "ranks"]] * 3))
    assert contents(tmp_path / "ranks") == contents(mixed)


def test_shards_of_another_sweep_are_refused(tmp_path):
    for shard, tilts in enumerate(("[4, 5]", "[5, 4]")):
        simulate(CHECK, tmp_path, *settings(f"sweep={{turbine.tilt_deg: {tilts}}}"), "--shard", f"{shard}/2")
    assert "a different scenario" in refusal("merge", tmp_path, "-o", tmp_path / "merged")


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGKILL])
def test_a_sweep_of_several_batches_resumes_and_merges(stop, tmp_path):
    study = [
        CHECK,
        *settings("wind_speeds_m_s=8", "sweep={turbine.tilt_deg: {from: 0, to: 10.4, step: 0.05}}"),
    ]
    expected = contents(simulate(study[0], tmp_path / "whole", *study[1:]))
    folder = tmp_path / "stopped"
    process = start(command("simulate", *study, "-o", folder, "--threads", 1))
    wait_until((folder / "variants/101").exists)
    process.send_signal(stop)
    finish(process, status=3 if stop == signal.SIGTERM else -stop)
    assert not list(folder.rglob("*.csv"))
    assert "Resuming with" in run("simulate", *study, "-o", folder, "--resume").stderr
    assert contents(folder) == expected
    if stop == signal.SIGTERM:
        for shard in ("0/2", "1/2"):
            run("simulate", *study, "-o", tmp_path / "shards", "--shard", shard)
        run("merge", tmp_path / "shards", "-o", tmp_path / "merged")
        assert contents(tmp_path / "merged") == expected


@pytest.mark.parametrize(
    ("sweep", "message"),
    [
        ("{spinner.k_alfa: [1, 2]}", 'unknown key "k_alfa" in spinner. Did you mean "k_alpha"?'),
        ("{turbine.tilt_deg: [4, 5, 50]}", "variant 3 of the sweep (turbine.tilt_deg = 50)"),
        ("{turbulence.file: [check-wind.csv, lost.csv]}", "variant 2"),
        ("{sampling.realisations: [1, 2]}", "the series is too short"),
        ("{turbine.tilt_deg: []}", "gives no values for turbine.tilt_deg"),
        ("{turbine.tilt_deg: }", "gives no values for turbine.tilt_deg"),
        ("{turbine.tilt_deg: {from: 4, to: 2, step: 1}}", "must not be below from"),
        ("{wind_speeds_m_s: {from: 4, to: 8, step: 2}}", "one variant or many"),
        ("{seed: {from: 1, to: 200, step: 1}, name: {from: 1, to: 200, step: 1}}", "40000 variants"),
        ("{turbine.tilt_deg: [4], turbine: {tilt_deg: [5]}}", "overwrites the earlier setting"),
        ("{sweep: [1]}", "a sweep cannot change"),
        ("{name: Small, set: {seed: 2}}", "Write a dash"),
        ("[{name: a}, {name: a}]", "an earlier variant already uses"),
        ("[{name: a, sett: {}}]", 'Did you mean "set"?'),
        ("[{name: a, set: 3}]", "must be a map of keys"),
        ("[]", "has no variants"),
        ("{}", "has no variants"),
        ("7", "sweep"),
    ],
)
def test_a_mistake_in_any_variant_is_refused_before_the_work(sweep, message, tmp_path):
    shutil.copy(EXAMPLES / "check-wind.csv", tmp_path)
    text = CHECK.read_text()
    (tmp_path / "study.yaml").write_text(f"{text}sweep: {sweep}\n")
    said = refusal("simulate", tmp_path / "study.yaml", "-o", tmp_path / "out")
    assert message in said
    assert ".csv" in said or f"study.yaml:{text.count(chr(10)) + 1}: " in said
    assert not (tmp_path / "out").exists()


def test_something_in_the_way_of_a_variant_is_refused_before_the_work(tmp_path):
    (tmp_path / "variants/6/budget.csv").mkdir(parents=True)
    said = refusal("simulate", CHECK, *settings(GRID), "-o", tmp_path)
    assert "variants/6/budget.csv: a folder has the name" in said
    assert [path.name for path in (tmp_path / "variants").iterdir()] == ["6"]


def test_a_dry_run_gives_the_size():
    def jobs(*options):
        text = run("simulate", REFERENCE, "--dry-run", *options).stdout
        return text, int(text.split(" samples in ")[1].split()[0])

    text, of_all = jobs(*settings(GRID))
    assert "variants       6\n" in text
    assert of_all == 6 * jobs()[1]


def test_warnings_are_given_once_and_name_their_variants(tmp_path):
    speeds = "wind_speeds_m_s: [[4, 16], [4, 11, 16]]"
    sweep = f"sweep={{{speeds}, turbine.tilt_deg: [4, 6], budget.inputs: [{{k1_percent: 1}}]}}"
    log = run("simulate", CHECK, *settings(sweep, "turbine.tilt_deg=3"), "-o", tmp_path).stderr
    assert (
        log.count("warning: variants 1, 2: the table turbine.rotor_rpm has a point")
        == log.count("rotor_rpm")
        == 1
    )
    assert "has no effect on turbine.tilt_deg" in log
    assert log.count("replaces all of budget.inputs") == 1
    assert ["has a point" in (tmp_path / f"variants/{n}/report.html").read_text() for n in (2, 3)] == [
        True,
        False,
    ]


@pytest.mark.parametrize(
    ("key", "value", "lost"),
    [
        ("budget.inputs.path_angle_deg", "0.5", "budget.inputs.path_angle_deg.correlation"),
        ("turbulence", "{source: kaimal}", "turbulence.sigma_ratios"),
        ("turbulence", "{sigma_ratios: [1, 1, 1]}", "turbulence.source"),
        ("budget.inputs.path_angle_deg.u", "0.5", None),
        ("turbine.rotor_rpm", "{5: 10}", None),
        ("spinner.lateral_response", "{amplitude: 0, factor: 1, power: 2}", None),
    ],
)
def test_a_key_that_a_variant_loses_gets_a_warning(key, value, lost):
    keys = settings("budget.inputs.path_angle_deg.correlation=1", f"sweep={{{key}: [{value}]}}")
    log = run("simulate", CHECK, "--dry-run", *keys).stderr
    assert f"the scenario's {lost} is lost" in log if lost else "is lost" not in log


def test_a_smaller_run_removes_what_a_killed_sweep_left(tmp_path):
    sweep = settings("wind_speeds_m_s=8", "sweep={turbine.tilt_deg: {from: 0, to: 10, step: 0.02}}")
    process = start(command("simulate", CHECK, *sweep, "-o", tmp_path, "--threads", 1))
    wait_until((tmp_path / "variants/20").exists)
    process.kill()
    finish(process, status=-signal.SIGKILL)
    (tmp_path / "variants/mine").mkdir()
    simulate(CHECK, tmp_path, *settings("sweep={seed: [1, 2]}"))
    assert [path for path in contents(tmp_path / "variants") if path[:2] not in ("1/", "2/")] == []
    assert (tmp_path / "variants/mine").exists()
    assert not (tmp_path / "variants/10").exists()


def test_a_campaign_takes_a_variant_and_not_the_sweep(mixed, tmp_path):
    campaign = ["measure", FORMAT_1 / "inputs/campaign.yaml", "-o", tmp_path]
    assert "such as variants/1" in refusal(*campaign, *settings(f"uncertainty.simulation={mixed}"))
    run(*campaign, *settings(f"uncertainty.simulation={mixed}/variants/4"))


def test_the_table_tells_no_mounting_from_any_and_from_no_target(tmp_path):
    zeros = "{longitudinal_m: 0, direction_deg: 0, path_angle_deg: 0, lateral_m: 0, accelerometer_deg: 0}"
    variants = {
        "a": {},
        "b": {"budget.target_percent": 0.1},
        "c": {"budget.target_percent": 1, "budget.inputs": zeros},
    }
    rows = run("simulate", CHECK, *named(variants), "-o", tmp_path).stdout.splitlines()[3:6]
    assert [row.split()[5:] for row in rows] == [["a"], ["none", "b"], ["any", "c"]]


def test_the_stored_scenario_repeats_the_sweep_from_elsewhere(tmp_path):
    (tmp_path / "in").mkdir()
    shutil.copy(EXAMPLES / "check-wind.csv", tmp_path / "in")
    for name in "ab":
        (tmp_path / f"in/{name}.csv").write_text(f"angle_deg,deviation\n-60,0.0{ord(name) % 5}\n0,0\n")
    (tmp_path / "in/study.yaml").write_text(
        CHECK.read_text()
        + "sweep:\n  spinner.lateral_response: [{table: a.csv}, {table: b.csv}]\n  seed: [1]\n"
    )
    run("simulate", "in/study.yaml", *settings("sweep.seed=[2, 3]"), "-o", "first", cwd=tmp_path)
    with xarray.open_dataset(tmp_path / "first/results.h5") as results:
        (tmp_path / "again.yaml").write_text(results.scenario)
        assert list(results.key_seed) == [2, 3, 2, 3]
    simulate(tmp_path / "again.yaml", tmp_path / "second")
    for number in range(1, 5):
        first, second = (
            contents(tmp_path / f"{name}/variants/{number}", "*.csv") for name in ("first", "second")
        )
        assert first == second


def test_a_later_run_leaves_no_variant_of_an_earlier_one_and_keeps_the_users_files(check_results, tmp_path):
    simulate(CHECK, tmp_path)
    simulate(CHECK, tmp_path, *settings(GRID, "budget.target_percent=1"))
    assert not (tmp_path / "budget.csv").exists()
    (tmp_path / "variants/5/notes.txt").write_text("mine")
    (tmp_path / "variants/6/budget.csv").write_text("changed")
    simulate(CHECK, tmp_path, *settings("sweep={turbine.tilt_deg: [4, 6]}"))
    assert sorted(path.name for path in (tmp_path / "variants").iterdir()) == ["1", "2", "5", "6"]
    assert not list(tmp_path.rglob("tolerances.csv"))
    simulate(CHECK, tmp_path, *settings(GRID, "sweep="))
    (tmp_path / "variants/6/.spinwind-files").unlink()
    assert contents(tmp_path) == contents(check_results) | {
        "variants/5/notes.txt": b"mine",
        "variants/6/budget.csv": b"changed",
    }
