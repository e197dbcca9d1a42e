"""Runs under Open MPI's launcher."""

import os
import signal

import pytest
from cluster_support import (
    LONG_STUDY,
    MPI_ON_LOOPBACK,
    STUDY,
    finish,
    isolation,
    require_mpi,
    start,
    start_ranks,
    wait_until,
)
from support import CHECK, command, contents, refusal, run, settings


def test_three_ranks_give_the_bytes_of_one_thread(study_files, tmp_path):
    log = finish(start_ranks(*[[*STUDY, "-o", tmp_path]] * 3))
    assert "2 more ranks: kernel" in log
    assert contents(tmp_path) == study_files


def test_an_adaptive_run_stops_where_one_process_does(tmp_path):
    study = [*STUDY, *settings("monte_carlo={tolerance_m_s: 0.003}")]
    run("simulate", *study, "-o", tmp_path / "one")
    finish(start_ranks(*[[*study, "-o", tmp_path / "two"]] * 2))
    assert contents(tmp_path / "two") == contents(tmp_path / "one")


def test_a_signal_saves_and_fewer_ranks_resume(long_study_files, tmp_path):
    arguments = [*LONG_STUDY, "-o", tmp_path, "--resume", "--threads", 1]
    launcher = start_ranks(*[arguments] * 3)
    wait_until((tmp_path / ".results.lock").exists)
    launcher.send_signal(signal.SIGUSR1)
    assert "Continue with --resume" in finish(launcher, status=3)
    assert "Resuming with" in finish(start_ranks(*[arguments] * 2))
    assert contents(tmp_path) == long_study_files


@pytest.mark.parametrize("rank", [0, 2])
def test_a_failure_on_one_rank_ends_all_with_its_message(rank, tmp_path):
    ranks = [[CHECK, "-o", tmp_path] for _ in range(3)]
    ranks[rank] += settings("turbulence.file=absent.csv")
    log = finish(start_ranks(*ranks), status=2)
    assert log.count("absent.csv") == 1
    assert ("rank 2: " in log) == (rank == 2)


def test_ranks_with_different_scenarios_are_refused(tmp_path):
    log = finish(start_ranks([CHECK, "-o", tmp_path], [CHECK, "-o", tmp_path, *settings("seed=9")]), status=2)
    assert "rank 1 has a different scenario" in log


def test_tasks_that_cannot_reach_each_other_are_refused(tmp_path):
    assert "MPI" in refusal("simulate", CHECK, "-o", tmp_path, env=os.environ | {"SLURM_STEP_NUM_TASKS": "4"})


def test_threads_follow_the_affinity_mask_and_slurm(tmp_path):
    one_cpu = {min(os.sched_getaffinity(0))}
    log = run("simulate", CHECK, "-o", tmp_path, preexec_fn=lambda: os.sched_setaffinity(0, one_cpu)).stderr
    assert "1 thread," in log
    log = run("simulate", CHECK, "-o", tmp_path, env=os.environ | {"SLURM_CPUS_PER_TASK": "1"}).stderr
    assert "1 thread, as set by Slurm" in log


@pytest.mark.parametrize("launcher", [{"SLURM_STEP_NUM_TASKS": "4"}, {"PMI_RANK": "1", "PMI_SIZE": "4"}])
def test_alone_ignores_the_launcher(launcher, check_results, tmp_path):
    run("simulate", CHECK, "-o", tmp_path, "--alone", env=os.environ | launcher)
    assert contents(tmp_path) == contents(check_results)


def test_alone_lets_each_rank_run_a_study_of_its_own(check_results, tmp_path):
    finish(start_ranks(*[[CHECK, "-o", tmp_path / name, "--alone"] for name in "ab"]))
    assert contents(tmp_path / "a") == contents(tmp_path / "b") == contents(check_results)


@pytest.mark.heavy
@pytest.mark.parametrize("options", [[], ["-pmi-port"]])
def test_the_launcher_of_another_mpi_starts_no_separate_runs(options, tmp_path):
    require_mpi()
    if not isolation():
        pytest.skip("Hydra would listen beyond loopback")
    words = [*isolation(), "mpiexec.hydra", *options, "-n", "2", *command("simulate", CHECK, "-o", tmp_path)]
    log = finish(start(words, env=os.environ | MPI_ON_LOOPBACK), status=2)
    assert "2 processes, but MPI has joined 1" in log
    assert not contents(tmp_path)
