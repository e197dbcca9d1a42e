"""Whole runs of `spinwind simulate`: against the scalar model, and by threads, ranks and size."""

import argparse
import re
import signal
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from measure import ROOT, SPINWIND, Run, measure

REFERENCE = ROOT / "scenarios/reference.yaml"


def simulate(folder: str, options: str, launcher: str = "") -> Run:
    return measure(*launcher.split(), SPINWIND, "simulate", REFERENCE, "-o", folder, *options.split())


def compare(folder: str, repeats: int, runs: dict[str, tuple[str, str]]) -> None:
    """The runs take turns, so that a machine whose speed drifts treats them alike."""
    rounds = [[simulate(folder, *run) for run in runs.values()] for _ in range(repeats)]
    for name, own in zip(runs, zip(*rounds, strict=True), strict=True):
        seconds = statistics.median(run.seconds for run in own)
        ratio = statistics.median(
            run.seconds / turn[0].seconds for run, turn in zip(own, rounds, strict=True)
        )
        parts = re.findall(r"Done: (.*)", own[-1].output)[0]
        print(
            f"{name:28}{seconds:9.2f} s {ratio:8.3f}× the first {own[-1].peak_mb:6.0f} MB   {parts}",
            flush=True,
        )


def reference(folder: str) -> None:
    compare(folder, 5, {"one thread": ("--threads 1", ""), "two threads": ("--threads 2", "")})
    tenfold = "--threads 1 --set sampling.realisations=640"
    compare(folder, 2, {"one thread": ("--threads 1", ""), "ten times the realisations": (tenfold, "")})


def scalar(folder: str, realisations: int = 2) -> None:
    """The whole scenario takes the scalar model most of an hour."""
    few = f"--threads 1 --kernel scalar --set sampling.realisations={realisations}"
    compare(folder, 1, {"vector, 64 realisations": ("--threads 1", ""), f"scalar, {realisations}": (few, "")})


def whole_scalar(folder: str) -> None:
    scalar(folder, 64)


def trials(folder: str) -> None:
    options = "--threads 1 --set wind_speeds_m_s=8 --set monte_carlo.trials="
    compare(folder, 1, {f"{count} trials": (options + str(count), "") for count in (100_000, 1_000_000)})


def ranks(folder: str) -> None:
    options = "--threads 1 --set monte_carlo.trials=130000"
    compare(folder, 2, {"one rank": (options, "mpirun -n 1"), "two ranks": (options, "mpirun -n 2")})


def serial(folder: str) -> None:
    compare(folder, 1, {"13 million trials": ("--set monte_carlo.trials=1000000", "")})


def stop(folder: str) -> None:
    command = [SPINWIND, "simulate", REFERENCE, "-o", folder, "--set", "monte_carlo.trials=1000000"]
    with subprocess.Popen([str(word) for word in command], stderr=subprocess.DEVNULL) as process:
        time.sleep(20)
        # Linux gives the processor time of each thread that still lives, and of all together.
        ticks = [cpu_ticks(task) for task in Path(f"/proc/{process.pid}/task").iterdir()]
        total = cpu_ticks(Path(f"/proc/{process.pid}"))
        start = time.perf_counter()
        process.send_signal(signal.SIGTERM)
        print(f"status {process.wait()}, {time.perf_counter() - start:.3f} s after SIGTERM")
    working = sum(count for count in ticks if count > total / len(ticks) / 2)
    print(
        f"{100 * (1 - working / total):.2f} % of the processor time went to handing out jobs and checkpoints"
    )


def cpu_ticks(task: Path) -> int:
    return sum(int(field) for field in (task / "stat").read_text().rsplit(")")[-1].split()[11:13])


def main() -> None:
    parts = {part.__name__: part for part in (reference, scalar, whole_scalar, trials, ranks, serial, stop)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="+", choices=parts)
    for name in parser.parse_args().parts:
        with tempfile.TemporaryDirectory() as folder:
            parts[name](f"{folder}/results")


if __name__ == "__main__":
    main()
