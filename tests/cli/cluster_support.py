"""One scenario with every kind of job, and ways to start and stop it."""

import os
import re
import shutil
import subprocess
import time

import pytest
from support import REFERENCE, SPINWIND, command, settings

STUDY = [
    REFERENCE,
    *settings(
        "wind_speeds_m_s=[4, 9, 16]",
        "sampling.realisations=20",
        "monte_carlo={trials: 12000, sensitivity: true, sensitivity_trials: 500}",
    ),
]
# Long enough for several checkpoints on one thread of a fast machine.
LONG_STUDY = [*STUDY, *settings("monte_carlo.trials=100000")]

MPI_ON_LOOPBACK = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    # Open MPI leaks from plug-ins that it has unloaded by the end, so no suppression can name them.
    "LSAN_OPTIONS": "detect_leaks=0",
}


def isolation():
    """Words that run a command in a network with nothing but loopback, where the system allows one."""
    # The resolver offers IPv4 only to a machine that has an address besides 127.0.0.1.
    setup = 'ip link set lo up && ip address add 127.0.0.2/8 dev lo && hostname localhost && exec "$@"'
    as_root = ["--map-root-user"] if os.geteuid() else []
    words = ["unshare", *as_root, "--net", "--uts", "sh", "-c", setup, "sh"]
    works = shutil.which("unshare") and subprocess.run([*words, "true"], capture_output=True).returncode == 0
    return words if works else []


def require_mpi():
    if not shutil.which("mpirun") or b"MPI_Init" not in SPINWIND.read_bytes():
        pytest.skip("spinwind was built without MPI")


def start_ranks(*ranks):
    """mpirun with one rank for each list of arguments."""
    require_mpi()
    words = [word for arguments in ranks for word in (":", "-n", "1", *command("simulate", *arguments))]
    return start(
        [*isolation(), "mpirun", "--oversubscribe", "--bind-to", "none", *words[1:]],
        env=os.environ | MPI_ON_LOOPBACK,
    )


def next_line(process):
    """A line of the log, and no more: what a buffered read took beyond it would be lost to `finish`."""
    line = b""
    while not line.endswith(b"\n"):
        byte = os.read(process.stderr.fileno(), 1)
        assert byte, f"the log ended after {line}"
        line += byte
    return line.decode()


def await_line(process, pattern):
    while not (match := re.search(pattern, next_line(process))):
        pass
    return match


def start(words, **options):
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(words, text=True, **pipes, **options)


def finish(process, status=0):
    """Waits for the end, and gives the log."""
    try:
        log = process.communicate(timeout=300)[1]
    except subprocess.TimeoutExpired:
        process.terminate()
        raise
    assert process.returncode == status, log
    return log


def wait_until(condition, patience=60):
    deadline = time.monotonic() + patience
    while not condition():
        assert time.monotonic() < deadline, "it did not happen"
        time.sleep(0.02)
