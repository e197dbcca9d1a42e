"""Checkpoints, signals and faults, with real processes."""

import contextlib
import random
import re
import signal
import subprocess
import time

import pytest
from cluster_support import LONG_STUDY, STUDY, await_line, finish, start, wait_until
from support import command, contents, limit_file_size, refusal, run, settings


def start_study(folder, *options, study=LONG_STUDY, **process_options):
    process = start(command("simulate", *study, "-o", folder, "--resume", *options), **process_options)
    await_line(process, "^Running")
    return process


def growing_waits(first):
    """Under the sanitizers, or on a busy machine, one job may outlast the first."""
    return [first * 2**step for step in range(10)]


def stop_part_way(folder, *options, number=signal.SIGTERM, study=STUDY):
    for wait in growing_waits(0.3):
        process = start_study(folder, "--threads", 1, *options, study=study)
        time.sleep(wait)
        process.send_signal(number)
        log = finish(process, status=3)
        assert "--resume" in log
        if int(re.search(r"with (\d+) finished", log)[1]) > 0:
            return folder / "results.checkpoint"
    pytest.fail("no job was ever finished")


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT, signal.SIGUSR1])
def test_a_signal_saves_the_work(number, study_files, tmp_path):
    stop_part_way(tmp_path, number=number)
    assert list(contents(tmp_path)) == ["results.checkpoint"]
    assert "Resuming with" in run("simulate", *STUDY, "-o", tmp_path, "--resume", "--threads", 3).stderr
    assert contents(tmp_path) == study_files


def test_kills_at_random_moments_change_no_byte(long_study_files, tmp_path):
    moments = random.Random(1)
    for threads in (1, 2, 1, 1):
        process = start_study(tmp_path, "--threads", threads)
        wait_until((tmp_path / "results.checkpoint").exists)
        time.sleep(moments.uniform(0, 3 / threads))
        process.kill()
        process.communicate()
    log = run("simulate", *LONG_STUDY, "-o", tmp_path, "--resume").stderr
    assert "Resuming with" in log
    assert contents(tmp_path) == long_study_files


def test_an_adaptive_run_resumes(tmp_path):
    study = [*STUDY, *settings("monte_carlo={tolerance_m_s: 0.003}")]
    run("simulate", *study, "-o", tmp_path / "whole")
    for wait in growing_waits(0.4):
        process = start_study(tmp_path / "stopped", study=study)
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(wait)
        process.terminate()
        process.communicate()
        if process.returncode != 3:
            break
    assert contents(tmp_path / "stopped") == contents(tmp_path / "whole")


def flip(data, place):
    return data[:place] + bytes([data[place] ^ 16]) + data[place:][1:]


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: data[:-11],
        lambda data: data[:40],
        lambda data: flip(data, len(data) - 100),
        lambda data: flip(data, 200),
        lambda data: data + bytes(4096),
    ],
    ids=["cut", "cut in header", "flipped", "flipped in header", "zeros"],
)
def test_a_damaged_checkpoint_is_recovered_from(damage, study_files, tmp_path):
    checkpoint = stop_part_way(tmp_path)
    checkpoint.write_bytes(damage(checkpoint.read_bytes()))
    assert "damaged" in run("simulate", *STUDY, "-o", tmp_path, "--resume").stderr
    assert contents(tmp_path) == study_files


def test_a_changed_scenario_is_refused_and_its_checkpoint_kept(tmp_path):
    saved = stop_part_way(tmp_path).read_bytes()
    changed = ["simulate", *STUDY, "-o", tmp_path, *settings("wind_speeds_m_s=4")]
    assert "a different scenario" in refusal(*changed, "--resume")
    assert "results.checkpoint.old" in run(*changed).stderr
    assert (tmp_path / "results.checkpoint.old").read_bytes() == saved


def test_resuming_on_another_kernel_target_warns(tmp_path):
    stop_part_way(tmp_path, "--kernel", "auto")
    other = [word for word in ("avx2", "sse4") if word not in run("--version").stdout][-1]
    assert (
        "several kernel targets"
        in run("simulate", *STUDY, "-o", tmp_path, "--resume", "--kernel", other).stderr
    )


def test_a_full_disk_loses_neither_the_run_nor_what_was_saved(long_study_files, tmp_path):
    process = start_study(tmp_path, "--threads", 1, **limit_file_size(180_000))
    await_line(process, "The run continues")
    process.terminate()
    assert "cannot save the finished jobs" in finish(process, status=1)
    log = finish(start_study(tmp_path, **limit_file_size(180_000)))
    assert "Resuming with" in log
    assert contents(tmp_path) == long_study_files


def test_a_dry_run_estimates_time_and_memory():
    text = run("simulate", *LONG_STUDY, "--dry-run").stdout
    assert "core-hours" in text
    assert "for each further rank" in text
