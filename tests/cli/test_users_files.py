"""A command replaces or removes only its own unchanged files, and never an input."""

import os
import shutil
import subprocess

import h5py
import pandas as pd
import pytest
from campaign_support import campaign, records
from cluster_support import finish, start
from support import CHECK, EXAMPLES, FORMAT_1, command, contents, refusal, run, settings, simulate
from writing_commands import BOX_FILE, CONSTANTS, EMULATE, INPUTS, SMALL_BOX, WRITERS, every_writer

CONVERT = ["--to", "calibrated", *CONSTANTS]


@every_writer
def test_a_users_file_in_the_way_is_kept_under_another_name(writer, tmp_path):
    arguments = writer.into(tmp_path)
    for name in writer.files:
        (tmp_path / name).write_text(f"my own {name}")
        (tmp_path / f"{name}.kept").write_text("kept before")
    log = run(*arguments).stderr
    for name in writer.files:
        assert f"It is kept as {tmp_path / name}.kept2." in log
        assert (tmp_path / f"{name}.kept2").read_text() == f"my own {name}"
        assert (tmp_path / f"{name}.kept").read_text() == "kept before"
        assert b"my own" not in (tmp_path / name).read_bytes()


@every_writer
def test_its_own_files_are_replaced_until_somebody_changes_one_byte(writer, tmp_path):
    run(*writer.into(tmp_path))
    names = set(contents(tmp_path))
    run(*writer.into(tmp_path), *writer.change)
    assert set(contents(tmp_path)) == names

    file = tmp_path / writer.files[-1]
    times = file.stat()
    edited = bytearray(file.read_bytes())
    edited[len(edited) // 2] ^= 1
    file.write_bytes(edited)
    os.utime(file, ns=(times.st_atime_ns, times.st_mtime_ns))
    run(*writer.into(tmp_path))
    assert set(contents(tmp_path)) == names | {f"{file.name}.kept"}
    assert contents(tmp_path)[f"{file.name}.kept"] == edited


@every_writer
def test_what_a_link_in_the_way_points_to_is_not_lost(writer, tmp_path):
    arguments = writer.into(tmp_path / "out")
    (tmp_path / "mine").write_text("my own")
    (tmp_path / "out" / writer.files[0]).symlink_to("../mine")
    run(*arguments)
    assert b"my own" in contents(tmp_path, "mine*").values()


def test_only_its_own_tables_of_an_earlier_run_are_removed(tmp_path):
    simulate(INPUTS / "scenario.yaml", tmp_path)
    (tmp_path / "histogram.csv").write_text("edited")
    log = run("simulate", CHECK, "-o", tmp_path).stderr
    assert not {"monte_carlo.csv", "sensitivity.csv"} & set(contents(tmp_path))
    assert (tmp_path / "histogram.csv").read_text() == "edited"
    assert "histogram.csv is not a result of this run" in log


def test_measuring_into_the_working_folder_loses_nothing(tmp_path):
    own = {name: f"my own {name}".encode() for name in ("power_curve.csv", "summary.csv", "sectors.csv")}
    for name, text in own.items():
        (tmp_path / name).write_bytes(text)
    campaign(tmp_path, records(power=[900] * 3))
    run("measure", "campaign.yaml", "-o", ".", cwd=tmp_path)
    assert set(own.values()) <= set(contents(tmp_path).values())
    assert contents(tmp_path)["sectors.csv"] == own["sectors.csv"]


def test_an_input_with_the_name_of_a_table_that_is_not_written_stays(tmp_path):
    wind = shutil.copy(EXAMPLES / "check-wind.csv", tmp_path / "histogram.csv")
    simulate(CHECK, tmp_path, *settings(f"turbulence.file={wind}"))
    assert wind.read_bytes() == (EXAMPLES / "check-wind.csv").read_bytes()


def with_series(file, folder):
    return ["simulate", CHECK, *settings(f"turbulence.file={file}", "monte_carlo.trials=1000"), "-o", folder]


def stored_campaign(assignment, folder):
    return ["measure", INPUTS / "campaign.yaml", *settings(assignment), "-o", folder]


def with_base_scenario(file, folder):
    text = (INPUTS / "scenario.yaml").read_text() + f"turbulence: {{source: series, file: {file}}}\n"
    (folder.parent / "base.yaml").write_text(text)
    return stored_campaign(f"class_s.scenario={folder.parent}/base.yaml", folder)


# The input, the name that it has in the output folder, and the command.
INPUT_CLASHES = {
    "series": (EXAMPLES / "check-wind.csv", "histogram.csv", with_series),
    "scenario": (INPUTS / "scenario.yaml", "budget.csv", lambda file, out: ["simulate", file, "-o", out]),
    "checkpoint": (
        INPUTS / "scenario.yaml",
        "results.checkpoint",
        lambda file, out: ["simulate", file, "-o", out],
    ),
    "records": (
        INPUTS / "simulated-records.csv",
        "summary.csv",
        lambda file, out: stored_campaign(f"data.files={file}", out),
    ),
    "function": (
        FORMAT_1 / "campaign/transfer_function.csv",
        "transfer_function.csv",
        lambda file, out: stored_campaign(f"transfer_function.file={file}", out),
    ),
    "class S wind": (EXAMPLES / "check-wind.csv", "aep.csv", with_base_scenario),
    "shard": (
        FORMAT_1 / "shards/shard-0-of-2.jobs",
        "classes.csv",
        lambda file, out: ["merge", file, FORMAT_1 / "shards/shard-1-of-2.jobs", "-o", out],
    ),
    "yawing test": (
        INPUTS / "simulated-yawing.csv",
        "report.html",
        lambda file, out: ["calibrate", "angle", file, "--tilt", 5, "-o", out],
    ),
    "samples": (
        INPUTS / "simulated-yawing.csv",
        "x.csv",
        lambda file, out: ["convert", file, *CONVERT, "-o", out / "x.csv"],
    ),
    "wind": (
        INPUTS / "simulated-wind.csv",
        "x.csv",
        lambda file, out: [*EMULATE, "--wind", file, "-o", out / "x.csv"],
    ),
    "box file": (
        INPUTS / "box.yaml",
        "statistics.csv",
        lambda file, out: ["sensor", "replay", FORMAT_1 / "sensor/plain.log", "--box", file, "-o", out],
    ),
    "log": (
        FORMAT_1 / "sensor/plain.log",
        "samples.csv",
        lambda file, out: ["sensor", "replay", file, *BOX_FILE, "--samples", "csv", "-o", out],
    ),
}


@pytest.mark.parametrize("way", ["directly", "input is a link", "output is a link", "hard link"])
@pytest.mark.parametrize(("source", "name", "arguments"), INPUT_CLASHES.values(), ids=INPUT_CLASHES)
def test_a_run_that_would_replace_its_input_is_refused(source, name, arguments, way, tmp_path):
    (out := tmp_path / "out").mkdir()
    file = shutil.copy(source, tmp_path / "input" if way == "output is a link" else out / name)
    if way == "output is a link":
        (out / name).symlink_to(file)
    elif way != "directly":
        (os.symlink if way == "input is a link" else os.link)(file, file := tmp_path / "input")
    assert "would replace this input" in refusal(*arguments(file, out))
    assert contents(out) == {name: source.read_bytes()}


def test_a_workbook_is_not_converted_onto_itself(tmp_path):
    pd.read_csv(INPUTS / "simulated-yawing.csv")[:5].to_excel(book := tmp_path / "x.xlsx", index=False)
    before = contents(tmp_path)
    assert "would replace this input" in refusal("convert", book, *CONVERT, "-o", book)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("listed", [True, False])
def test_results_of_another_kind_are_not_replaced_by_a_box(listed, check_results, tmp_path):
    shutil.copytree(check_results if listed else FORMAT_1 / "campaign", tmp_path, dirs_exist_ok=True)
    before = contents(tmp_path)
    assert "would be lost" in refusal(*SMALL_BOX, "--format", "hdf5", "-o", tmp_path / "results")
    assert contents(tmp_path) == before


def test_a_file_of_another_command_is_kept(tmp_path):
    run(*WRITERS["convert"].words, "-o", tmp_path / "samples.csv")
    converted = (tmp_path / "samples.csv").read_bytes()
    run(*WRITERS["replay"].into(tmp_path))
    assert (tmp_path / "samples.csv.kept").read_bytes() == converted


def test_results_that_the_user_has_added_to_are_kept(tmp_path):
    simulate(CHECK, tmp_path)
    with h5py.File(tmp_path / "results.h5", "r+") as results:
        results.attrs["checked_by"] = "our laboratory"
    simulate(CHECK, tmp_path)
    with h5py.File(tmp_path / "results.h5.kept") as results:
        assert results.attrs["checked_by"] == "our laboratory"


@pytest.mark.parametrize("name", ["simulate", "measure"])
def test_results_are_recognised_when_they_were_copied_without_the_list(name, tmp_path):
    run(*WRITERS[name].into(tmp_path))
    (tmp_path / ".spinwind-files").unlink()
    run(*WRITERS[name].into(tmp_path), *settings("name=Other"))
    assert set(contents(tmp_path, "*.kept")) <= {"class-s.yaml.kept"}


@pytest.mark.parametrize("options", [[], ["--resume"]])
def test_users_files_with_the_names_of_working_files_survive(options, tmp_path):
    names = ["results.checkpoint", ".results.lock", ".spinwind-files", ".notes.partial"]
    for name in names:
        (tmp_path / name).write_text(f"my own {name}")
    simulate(CHECK, tmp_path, *options)
    assert {f"my own {name}".encode() for name in names} <= set(contents(tmp_path).values())


def test_runs_side_by_side_in_one_folder_all_keep_their_place_in_the_list(tmp_path):
    for seed in (1, 2):
        for process in [
            start(command(*SMALL_BOX, "--seed", seed, "-o", tmp_path / f"b{i}")) for i in range(6)
        ]:
            finish(process)
    assert len(contents(tmp_path, "b*")) == 18


def test_one_file_may_go_to_a_stream_an_empty_file_or_through_a_link(tmp_path):
    words = WRITERS["convert"].words
    text = run(*words).stdout
    assert run(*words, "-o", "/dev/stdout").stdout == text
    (tmp_path / "log").write_text("before\n")
    with (tmp_path / "log").open("a") as log:
        subprocess.run(command(*words, "-o", "/dev/stdout"), stdout=log, check=True)
    assert contents(tmp_path) == {"log": f"before\n{text}".encode()}

    (tmp_path / "empty").touch()
    (tmp_path / "link").symlink_to("empty")
    assert not run(*words, "-o", tmp_path / "link").stderr
    assert (tmp_path / "link").is_symlink()
    assert (tmp_path / "empty").read_text() == text


@pytest.mark.parametrize(
    ("words", "name"),
    [
        (WRITERS["convert"].words, "x.nc"),
        (WRITERS["convert"].words, "x.XLSX"),
        (WRITERS["emulate"].words, "x.log.gz"),
        (["init", "scenario"], "x.json"),
        (SMALL_BOX, "x.npy"),
        ([*SMALL_BOX, "--format", "hawc2"], "x.nc"),
    ],
)
def test_a_name_that_promises_another_format_is_refused(words, name, tmp_path):
    assert "the ending of this name belongs to" in refusal(*words, "-o", tmp_path / name)
    assert not contents(tmp_path)


def test_a_name_may_be_nearly_as_long_as_the_system_allows(tmp_path):
    run(*WRITERS["convert"].words, "-o", tmp_path / ("x" * 240 + ".csv"))
    assert len(contents(tmp_path, "*.csv")) == 1


def test_a_folder_that_is_named_like_a_file_is_warned_of(tmp_path):
    assert "created as a folder" in run("simulate", CHECK, "-o", tmp_path / "x.nc").stderr
