"""What the first release stored, in tests/data/format-1, opens, merges, resumes and can be run into again."""

import json
import shutil

import h5py
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from report_support import written
from support import FORMAT_1, assert_table_close, contents, grid, load_box, run, settings
from writing_commands import BOX_FILE, INPUTS, WRITERS

STORED_RUNS = [("simulate", "simulation"), ("measure", "campaign"), ("angle", "calibration")]


def copied(name, tmp_path):
    return shutil.copytree(FORMAT_1 / name, tmp_path / name)


def assert_same_tables(folder, stored):
    tables = sorted(stored.glob("*.csv"))
    assert tables
    for table in tables:
        assert_table_close(folder / table.name, table, speed=1e-9, angle=1e-9)


@pytest.mark.parametrize("name", ["simulation", "campaign", "calibration"])
def test_results_report_in_every_format(name, tmp_path):
    folder = copied(name, tmp_path)
    title = xr.load_dataset(folder / "results.h5").attrs["name"]
    for form in ("html", "latex", "markdown", "xlsx"):
        written(folder, form)
    assert title in (folder / "report.html").read_text()
    assert contents(folder, "*.kept") == {
        f"{report}.kept": text for report, text in contents(FORMAT_1 / name, "report.*").items()
    }


def test_shards_merge_into_the_stored_results(tmp_path):
    run("merge", FORMAT_1 / "shards", "-o", tmp_path)
    assert_same_tables(tmp_path, FORMAT_1 / "simulation")
    with h5py.File(tmp_path / "results.h5") as results:
        assert results.attrs["cpu_vendor"] == "not recorded"
        assert results.attrs["other_program_versions"] == "0.1.0+0f98df58f28b"


def test_a_stored_shard_counts_as_finished_and_merges_with_a_new_one(tmp_path):
    folder = copied("shards", tmp_path)
    (folder / "shard-1-of-2.jobs").unlink()
    for part in ("0/2", "1/2"):
        run("simulate", INPUTS / "scenario.yaml", "-o", folder, "--shard", part, "--resume")
    assert contents(folder, "shard-0*") == contents(FORMAT_1 / "shards", "shard-0*")
    run("merge", folder, "-o", tmp_path)
    assert_table_close(tmp_path / "budget.csv", FORMAT_1 / "simulation/budget.csv")


@pytest.mark.parametrize("as_shard", [False, True])
def test_a_checkpoint_resumes(as_shard, tmp_path):
    """As a shard, the file keeps its old start and gets new records."""
    name, options = ("shard-0-of-1", ["--shard", "0/1"]) if as_shard else ("results", [])
    shutil.copy(FORMAT_1 / "stopped/results.checkpoint", tmp_path / f"{name}.checkpoint")
    log = run("simulate", INPUTS / "long-scenario.yaml", "-o", tmp_path, "--resume", *options).stderr
    assert "Resuming with 31 finished jobs" in log
    if as_shard:
        run("merge", tmp_path, "-o", tmp_path)
    for table in ("classes.csv", "budget.csv"):
        assert_table_close(tmp_path / table, FORMAT_1 / "stopped-results" / table)
    assert not contents(tmp_path, "*.checkpoint*")


@pytest.mark.parametrize(("command", "name"), STORED_RUNS)
def test_running_again_replaces_its_unchanged_tables(command, name, tmp_path):
    folder = copied(name, tmp_path)
    run(*WRITERS[command].into(folder), *WRITERS[command].change)
    run(*WRITERS[command].into(tmp_path / "fresh"), *WRITERS[command].change)
    found = contents(folder)
    assert found.pop("results.h5.kept") == contents(FORMAT_1 / name)["results.h5"]  # it has no checksum
    assert found.pop("report.html.kept") == contents(FORMAT_1 / name)["report.html"]  # its text was another
    for unproven in ("report.md", "class-s.yaml.kept"):  # made on request; not stored in results.h5
        found.pop(unproven, None)
    assert found == contents(tmp_path / "fresh")


def test_running_again_removes_its_outdated_tables_and_keeps_what_was_edited(tmp_path):
    folder = copied("simulation", tmp_path)
    edited = {name: (folder / name).read_bytes() + b"a note\n" for name in ("budget.csv", "report.html")}
    for name, text in edited.items():
        (folder / name).write_bytes(text)
    run("simulate", INPUTS / "long-scenario.yaml", "-o", folder, *settings("sampling.realisations=1"))
    assert {name: contents(folder)[f"{name}.kept"] for name in edited} == edited
    assert not {"monte_carlo.csv", "histogram.csv", "sensitivity.csv"} & set(contents(folder))


def test_the_campaign_gives_the_stored_tables(tmp_path):
    run(*WRITERS["measure"].into(tmp_path))
    for table in (FORMAT_1 / "campaign").glob("*.csv"):
        stored, found = pd.read_csv(table), pd.read_csv(tmp_path / table.name)
        if table.name == "checks.csv":  # the sentences may be reworded, but must give the same figures
            for checks in (stored, found):
                checks["detail"] = checks.detail.str.findall(r"-?\d+(?:\.\d+)?").str.join(" ")
        pd.testing.assert_frame_equal(found.iloc[:, : stored.shape[1]], stored, rtol=1e-7)


def test_a_campaign_uses_the_stored_function_and_simulation(tmp_path):
    stored = settings(
        f"transfer_function.file={FORMAT_1}/campaign/transfer_function.csv",
        f"uncertainty.simulation={FORMAT_1}/simulation",
    )
    assert "Run its campaign again" in run(*WRITERS["measure"].into(tmp_path), *stored).stderr
    found, before = (
        pd.read_csv(folder / "transfer_function.csv") for folder in (tmp_path, FORMAT_1 / "campaign")
    )
    np.testing.assert_allclose(
        found[["u_stored_m_s", "u_stored_terrain_m_s"]], before[["u_m_s", "u_terrain_m_s"]]
    )


@pytest.mark.parametrize("name", ["box_u.bin", "box.bts", "box.h5"])
def test_boxes_open(name):
    box = load_box(FORMAT_1 / "boxes/box", (64, 3, 4)).astype(float)
    if name == "box.bts":
        box -= box.mean(axis=(1, 2), keepdims=True)
    found = run("mann", "inspect", FORMAT_1 / "boxes" / name, *grid((64, 3, 4), (8, 30, 30)), "--json")
    np.testing.assert_allclose(json.loads(found.stdout)["sigma"], box.std(axis=(1, 2, 3)), rtol=1e-4)


@pytest.mark.parametrize(("log", "name"), [("recorded", "recorded"), ("plain.log", "replayed")])
def test_logs_replay_into_the_stored_statistics_and_samples(log, name, tmp_path):
    stored = FORMAT_1 / "sensor" / name
    run(
        "sensor",
        "replay",
        FORMAT_1 / "sensor" / log,
        *BOX_FILE,
        "--period",
        5,
        "--samples",
        "csv",
        "-o",
        tmp_path,
    )
    assert_same_tables(tmp_path, stored)
    if name == "replayed":
        samples = xr.load_dataset(stored / "samples.h5", decode_times=False)
        np.testing.assert_allclose(
            pd.read_csv(tmp_path / "samples.csv").u_hor_m_s, samples.u_hor_m_s, rtol=1e-9
        )


def test_samples_convert(tmp_path):
    stored = FORMAT_1 / "sensor/recorded/samples.csv"
    run(
        "convert",
        stored,
        "--to",
        "wind",
        "--k1",
        0.6019,
        "--k-alpha",
        1.442,
        "--tilt",
        5,
        "-o",
        tmp_path / "x.csv",
    )
    assert_table_close(tmp_path / "x.csv", stored, speed=1e-6, angle=1e-6)


@pytest.mark.parametrize(("command", "name"), [("hawc2", "boxes"), ("replay-hdf5", "sensor/replayed")])
def test_running_again_over_boxes_and_samples_loses_nothing(command, name, tmp_path):
    folder = copied(name, tmp_path)
    run(*WRITERS[command].into(folder), *WRITERS[command].change)
    assert set(contents(FORMAT_1 / name).values()) <= set(contents(folder).values())
