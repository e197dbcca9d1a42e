"""Kills, full disks, files that change while they are read, and streams that cannot be written."""

import itertools
import os
import pty
import shutil
import signal
import subprocess

import pytest
from support import CHECK, EXAMPLES, FORMAT_1, command, contents, grid, refusal, run, settings, with_fault
from writing_commands import BOX_FILE, EMULATE, INPUTS, SMALL_BOX, WRITERS, every_writer

GRID = grid((64, 3, 4), (8, 30, 30))


def visible(folder):
    return contents(folder, "[!.]*")


@pytest.mark.parametrize("name", ["hawc2", "replay", "angle"])
def test_a_kill_at_any_step_never_leaves_files_of_two_runs(name, tmp_path):
    writer = WRITERS[name]
    run(*writer.into(tmp_path / "old"))
    run(*writer.into(tmp_path / "new"), *writer.change)
    old, new = visible(tmp_path / "old"), visible(tmp_path / "new")
    incomplete = 0
    for step in itertools.count(1):
        folder = shutil.copytree(tmp_path / "old", tmp_path / str(step))
        arguments = [*writer.into(folder), *writer.change]
        done = subprocess.run(command(*arguments), capture_output=True, **with_fault(kill=step))
        if done.returncode == 0:
            break
        assert done.returncode == -signal.SIGKILL
        left = visible(folder)
        assert left.items() <= old.items() or left.items() <= new.items()
        assert writer.files[0] in left
        incomplete += len(left) < len(old)
        if name == "hawc2" and len(left) < 3:
            assert "the box is incomplete" in refusal("mann", "inspect", folder / "box", *GRID)
        run(*writer.into(folder))
        assert contents(folder) == contents(tmp_path / "old")
    assert incomplete > 0


def test_any_later_run_in_the_folder_removes_what_a_killed_one_left(tmp_path):
    run(*SMALL_BOX, "-o", tmp_path / "killed", status=-signal.SIGKILL, **with_fault(kill=1))
    assert len(contents(tmp_path, "*.partial")) >= 3
    of_the_first_release, of_another_machine = ".box_u.bin.partial", ".a_u.bin.spinwind-00000000-1.partial"
    for name in (of_the_first_release, of_another_machine):
        (tmp_path / name).write_text("unfinished")
    run(*SMALL_BOX, "-o", tmp_path / "box")
    assert list(contents(tmp_path, "*.partial")) == [of_another_machine]
    run(*SMALL_BOX, "-o", tmp_path / "a")
    assert not contents(tmp_path, "*.partial")


@every_writer
def test_an_error_from_close_is_a_failure_and_leaves_the_earlier_files(writer, tmp_path):
    run(*writer.into(tmp_path))
    before = contents(tmp_path)
    for name in writer.files:
        fault = with_fault(close=name.replace(".jobs", ".checkpoint"))
        done = run(*writer.into(tmp_path), *writer.change, status=1, **fault)
        assert "No space left on device" in done.stderr
        assert contents(tmp_path) == before


def test_an_error_from_closing_standard_output_is_a_failure(tmp_path):
    with (tmp_path / "printed").open("w") as output:
        words = command(*WRITERS["convert"].words)
        done = subprocess.run(words, stdout=output, stderr=subprocess.PIPE, **with_fault(close="printed"))
    assert (done.returncode, done.stderr) == (1, b"cannot write to standard output.\n")


def long_log(folder):
    run(*EMULATE, "--wind", EXAMPLES / "check-wind.csv", "-o", folder / "source.log")
    return folder / "source.log"


def long_table(folder):
    """Large enough to be read by several threads."""
    header, *rows = (INPUTS / "simulated-records.csv").read_text().splitlines(keepends=True)
    (folder / "source.csv").write_text(header + "".join(rows) * 120)
    return folder / "source.csv"


def measuring(file):
    return ["measure", INPUTS / "campaign.yaml", *settings(f"data.files={file}"), "-o", file.parent / "out"]


def replaying(file):
    return ["sensor", "replay", file, *BOX_FILE, "-o", file.parent / "out"]


@pytest.mark.parametrize(
    ("make", "arguments", "fault"),
    [(long_table, measuring, "shrink"), (long_table, measuring, "rewrite"), (long_log, replaying, "shrink")],
)
def test_a_file_that_is_rewritten_while_it_is_read_is_named(make, arguments, fault, tmp_path):
    file = make(tmp_path)
    message = refusal(*arguments(file), **with_fault(**{fault: file}))
    assert message.startswith(f"{file}: the file was changed while it was read")


def test_a_box_that_shrinks_while_it_is_read_is_named(tmp_path):
    large = grid((640, 3, 4), (8, 30, 30))
    run("mann", "generate", *large, "-o", tmp_path / "box")
    message = refusal("mann", "inspect", tmp_path / "box", *large, **with_fault(shrink="box_v.bin"))
    assert "box_v.bin: the file was changed while it was read" in message


def test_a_table_that_grows_while_it_is_read_counts_as_it_was(tmp_path):
    file = shutil.copy(INPUTS / "simulated-records.csv", tmp_path / "growing.csv")
    run(*measuring(file), **with_fault(append=file))
    assert file.read_text().endswith("half a li")
    assert (tmp_path / "out/filters.csv").read_bytes() == (FORMAT_1 / "campaign/filters.csv").read_bytes()


def unwritable(kind):
    """Runs in the child, just before the command starts."""
    if kind == "closed":
        os.close(2)
    elif kind == "full":
        os.dup2(os.open("/dev/full", os.O_WRONLY), 2)
    else:
        reader, writer = os.pipe()
        os.close(reader)
        os.dup2(writer, 2)


@pytest.mark.parametrize("kind", ["closed", "full", "broken pipe"])
@pytest.mark.parametrize("name", ["simulate", "measure", "angle", "hawc2", "replay"])
def test_standard_error_that_cannot_be_written_costs_no_result(name, kind, tmp_path):
    writer = WRITERS[name]
    for folder in (tmp_path / "heard", tmp_path / "unheard"):
        folder.mkdir()
        (folder / writer.files[-1]).write_text("a file to warn of")
    assert run(*writer.into(tmp_path / "heard")).stderr
    run(*writer.into(tmp_path / "unheard"), preexec_fn=lambda: unwritable(kind))
    assert contents(tmp_path / "unheard") == contents(tmp_path / "heard")


def test_a_mistake_keeps_its_status_without_standard_error():
    run("simulate", CHECK, "--kernel", "none", status=2, preexec_fn=lambda: unwritable("broken pipe"))


@pytest.mark.parametrize(("baud", "fault"), [(12345, {}), (57600, {"baud": 1})], ids=["refused", "ignored"])
@pytest.mark.parametrize("verb", ["record", "emulate"])
def test_a_baud_rate_that_the_port_does_not_take_is_an_error(verb, baud, fault, tmp_path):
    master, port = pty.openpty()
    recording = ["sensor", "record", *BOX_FILE, "--duration", 5, "-o", tmp_path]
    words = recording if verb == "record" else WRITERS["emulate"].words
    try:
        message = refusal(
            *words, "--port", os.ttyname(port), *settings(f"serial.baud={baud}"), **with_fault(**fault)
        )
    finally:
        os.close(master)
        os.close(port)
    assert f"does not support {baud} baud" in message
