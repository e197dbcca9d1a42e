"""Whole runs of `spinwind simulate`: by method and size, and against the first release."""

import argparse
import math
import random
import re
import signal
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from measure import ROOT, SPINWIND, Run, measure

REFERENCE = ROOT / "scenarios/reference.yaml"


@dataclass
class Way:
    options: str
    launcher: str = ""
    program: object = SPINWIND

    def run(self) -> Run:
        with tempfile.TemporaryDirectory() as folder:
            words = [self.program, "simulate", REFERENCE, "-o", folder, *self.options.split()]
            return measure(*self.launcher.split(), *words)


def compare(repeats: int, ways: dict[str, Way]) -> dict[str, list[float]]:
    """The ways take turns, so that a machine whose speed drifts treats them alike. Gives their seconds."""
    rounds = [[way.run() for way in ways.values()] for _ in range(repeats)]
    runs = dict(zip(ways, zip(*rounds, strict=True), strict=True))
    for name, own in runs.items():
        seconds = statistics.median(run.seconds for run in own)
        ratio = statistics.median(
            run.seconds / turn[0].seconds for run, turn in zip(own, rounds, strict=True)
        )
        print(f"{name:36}{seconds:9.3f} s {ratio:8.4f}× the first {own[-1].peak_mb:6.0f} MB", flush=True)
    return {name: [run.seconds for run in own] for name, own in runs.items()}


def reference() -> None:
    ways = {
        "one thread": Way("--threads 1"),
        "two threads": Way("--threads 2"),
        "ten times the realisations": Way("--threads 1 --set sampling.realisations=640"),
    }
    compare(5, ways)


def first_release() -> None:
    """Needs a build of commit 0f98df5 in build/first-release."""
    earlier = Way("--threads 1", program=ROOT / "build/first-release/spinwind")
    compare(15, {"today": Way("--threads 1"), "the first release": earlier})


def tables() -> None:
    """Simulated tables of the formula from -70° to 70°, with noise of 0.05 %."""
    grids = {f"{step}°": list(range(-70, 71, step)) for step in (5, 2, 1)}
    grids["5° and 2°"] = [*range(-70, -10, 5), *range(-10, 10, 2), *range(10, 71, 5)]
    noise = random.Random(1)
    with tempfile.TemporaryDirectory() as folder:
        options = {"the formula": ""}
        for number, (name, angles) in enumerate(grids.items()):
            rows = [
                f"{angle},{0.025 * math.sin(1.9 * math.radians(angle)) ** 4 + noise.gauss(0, 5e-4):.5f}\n"
                for angle in angles
            ]
            file = Path(folder) / f"{number}.csv"
            file.write_text("angle_deg,deviation\n" + "".join(rows))
            options[f"steps of {name}"] = f'--set spinner.lateral_response={{"table":"{file}"}}'
        compare(9, {name: Way(f"--threads 1 {own}") for name, own in options.items()})


def scalar() -> None:
    """The whole scenario takes the scalar model ten minutes or more."""
    few = "--threads 1 --kernel scalar --set sampling.realisations=2"
    compare(1, {"vector, 64 realisations": Way("--threads 1"), "scalar, 2": Way(few)})


def surface() -> None:
    """A million trials. Their own time is that of the run, less that of the same run without trials."""
    across = "--set monte_carlo.conditions=class --set budget.class="
    for speed, conditions in ((8, ""), (8, across + "A"), (8, across + "B"), (4, across + "B")):
        print(f"{speed} m/s {conditions}")
        common = f"--threads 1 --set wind_speeds_m_s={speed}"
        trials = f"{common} {conditions} --set monte_carlo.trials=1000000"
        ways = {"periods": Way(trials), "surface": Way(trials + " --set monte_carlo.method=surface")}
        seconds = compare(7, ways | {"no trials": Way(common)})
        periods, drawn, neither = (statistics.median(own) for own in seconds.values())
        print(f"the trials alone: {(periods - neither) / (drawn - neither):.0f}×")


def all_speeds() -> None:
    trials = "--set monte_carlo.trials=1000000"
    compare(1, {"periods": Way(trials), "surface": Way(trials + " --set monte_carlo.method=surface")})


def ranks() -> None:
    options = "--threads 1 --set monte_carlo.trials=130000"
    compare(3, {"one rank": Way(options, "mpirun -n 1"), "two ranks": Way(options, "mpirun -n 2")})


def lead(trials: int, jobs_in_message: int) -> dict[str, float]:
    with tempfile.TemporaryDirectory(dir=ROOT / "build") as folder:
        program = ROOT / "build/spinwind-leader-bench"
        text = measure(
            "mpirun", "-n", 2, "--bind-to", "none", program, folder, trials, jobs_in_message, 1
        ).output
    patterns = {
        "messages": r"(\d+) messages",
        "jobs": r"(\d+) jobs",
        "thread": r"([\d.]+) s on the leader",
        "reducing": r"reducing: ([\d.]+)",
        "ending": r"ending: ([\d.]+)",
    }
    return {name: float(re.findall(pattern, text)[0]) for name, pattern in patterns.items()}


def leader() -> None:
    """The second part needs 13 GB of memory, and 11 GB of disk."""
    for size in (1, 8, 64):
        runs = [lead(10_000_000, size) for _ in range(5)]
        each = statistics.median(1e6 * run["thread"] / run["messages"] for run in runs)
        print(f"a message with {size} jobs: {each:.1f} µs", flush=True)
    large = lead(100_000_000, 8)
    print(f"1.3e9 trials: {large['reducing']:.2f} s to reduce on one thread, {large['ending']:.2f} s to end")


def stop() -> None:
    with tempfile.TemporaryDirectory() as folder:
        command = [SPINWIND, "simulate", REFERENCE, "-o", folder, "--set", "monte_carlo.trials=1000000"]
        with subprocess.Popen([str(word) for word in command], stderr=subprocess.DEVNULL) as process:
            time.sleep(10)
            start = time.perf_counter()
            process.send_signal(signal.SIGTERM)
            print(f"status {process.wait()}, {time.perf_counter() - start:.3f} s after SIGTERM")


def main() -> None:
    benchmarks = (reference, first_release, tables, scalar, surface, all_speeds, ranks, leader, stop)
    parts = {part.__name__: part for part in benchmarks}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="+", choices=parts)
    for name in parser.parse_args().parts:
        parts[name]()


if __name__ == "__main__":
    main()
