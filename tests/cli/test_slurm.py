"""The shipped sbatch scripts under a real one-node Slurm on loopback."""

import os
import socket
import subprocess
import time

import pytest
from cluster_support import LONG_STUDY, MPI_ON_LOOPBACK, STUDY, isolation, require_mpi, wait_until
from support import CHECK, ROOT, SPINWIND, contents

pytestmark = pytest.mark.heavy

CONFIGURATION = """
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmUser=root
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
DefMemPerCPU=100
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
NodeName={host} NodeAddr=127.0.0.1 CPUs=4 RealMemory=4000
PartitionName=all Nodes={host} Default=YES State=UP
"""


@pytest.fixture(scope="module")
def slurm(tmp_path_factory):
    """A function that runs a command beside the cluster, and gives its output."""
    folder = tmp_path_factory.mktemp("slurm")
    isolated = isolation()
    host = "localhost" if isolated else socket.gethostname().split(".")[0]
    assert socket.gethostbyname(host).startswith("127."), "Slurm would listen beyond loopback"
    (folder / "slurm.conf").write_text(CONFIGURATION.format(folder=folder, host=host))
    environment = (
        os.environ | MPI_ON_LOOPBACK | {"SLURM_CONF": f"{folder}/slurm.conf", "SPINWIND": str(SPINWIND)}
    )
    holder = subprocess.Popen(
        [*isolated, "sh", "-c", "echo up && cat"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    )
    assert holder.stdout.readline() == b"up\n"
    enter = ["nsenter", "--target", str(holder.pid), "--net", "--uts"] if isolated else []

    def call(*words):
        done = subprocess.run(
            [*enter, *map(str, words)],
            env=environment,
            cwd=folder,
            capture_output=True,
            text=True,
            timeout=60,
        )
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    daemons = [
        subprocess.Popen([*enter, f"/usr/sbin/{name}", "-D"], env=environment)
        for name in ("slurmctld", "slurmd")
    ]
    try:
        wait_until(lambda: call("sinfo", "--noheader", "--format=%T") == "idle")
        yield call
        call("scancel", "--partition=all")
        wait_for_queue(call)
    finally:
        for daemon in reversed(daemons):
            daemon.terminate()
            daemon.wait()
        holder.communicate()


def wait_for_queue(slurm):
    wait_until(lambda: not slurm("squeue", "--noheader"), patience=400)


def submit(slurm, script, study, folder, *options):
    arguments = [ROOT / "tools" / script, study[0], folder / "out", *study[1:]]
    return slurm("sbatch", "--parsable", f"--output={folder}/log", "--open-mode=append", *options, *arguments)


def state(slurm, job):
    return slurm("squeue", "--noheader", "--states=all", f"--jobs={job}", "--format=%T")


def test_the_mpi_job_saves_requeues_itself_and_resumes(slurm, long_study_files, tmp_path):
    require_mpi()
    job = submit(slurm, "mpi.sbatch", LONG_STUDY, tmp_path, "--ntasks-per-node=2", "--cpus-per-task=1")
    wait_until((tmp_path / "out/.results.lock").exists)
    slurm("scancel", "--signal=USR1", job)  # what --signal sends before the time limit
    wait_until(lambda: state(slurm, job) == "PENDING")
    time.sleep(3)  # slurmd refuses a job in the second in which it was killed
    slurm("scontrol", "update", f"JobId={job}", "StartTime=now")  # Slurm would hold it for two minutes
    wait_for_queue(slurm)
    log = (tmp_path / "log").read_text()
    assert "1 more rank:" in log
    assert "1 thread, as set by Slurm" in log
    assert "Resuming with" in log
    assert contents(tmp_path / "out") == long_study_files


def test_a_cancelled_job_saves_and_stays_cancelled(slurm, tmp_path):
    require_mpi()
    job = submit(slurm, "mpi.sbatch", LONG_STUDY, tmp_path, "--ntasks-per-node=2", "--cpus-per-task=1")
    wait_until((tmp_path / "out/.results.lock").exists)
    slurm("scancel", job)
    wait_for_queue(slurm)
    assert state(slurm, job) == "CANCELLED"
    assert (tmp_path / "out/results.checkpoint").exists()


def test_the_array_runs_its_shards_and_then_merges(slurm, study_files, tmp_path):
    folder = tmp_path / "with a space"
    folder.mkdir()
    submit(slurm, "array.sbatch", STUDY, folder, "--array=0-4")
    wait_for_queue(slurm)
    assert len(contents(folder / "out/shards")) == 5
    assert contents(folder / "out", "*.*") == study_files


def test_the_merge_gets_the_arrays_memory_and_runs_when_shard_0_fails(slurm, tmp_path):
    (tmp_path / "out/shards/shard-0-of-2.jobs").mkdir(parents=True)
    submit(slurm, "array.sbatch", [CHECK], tmp_path, "--array=0-1", "--mem=777")
    wait_for_queue(slurm)
    jobs = slurm("squeue", "--noheader", "--states=all", "--name=spinwind-merge", "--format=%m %T")
    assert jobs.splitlines().count("777M FAILED") == 1
    assert (tmp_path / "out/shards/shard-1-of-2.jobs").is_file()
