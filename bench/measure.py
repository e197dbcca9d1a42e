"""Runs a command, and measures its time and memory."""

import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SPINWIND = ROOT / "build/spinwind"


@dataclass
class Run:
    seconds: float
    peak_mb: float
    output: str


def measure(*command: object, **variables: str) -> Run:
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        process = subprocess.Popen(
            [str(word) for word in command], stdout=output, stderr=output, env=os.environ | variables
        )
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        seconds = time.perf_counter() - start
        output.seek(0)
        if process.returncode != 0:
            raise SystemExit(output.read())
        return Run(seconds, usage.ru_maxrss * 1024 / 1e6, output.read())
