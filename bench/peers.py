"""Periodic boxes on a 4 m grid from spinwind, mannrs and hipersim, as Markdown tables."""

import argparse
import json
import math
import re
import statistics
import sys
import tempfile
from pathlib import Path

import numpy as np
from measure import ROOT, SPINWIND, Run, measure

PROGRAMS = ("spinwind", "mannrs", "hipersim")
SPACING = ("--spacing", 4, 4, 4)
LINES = ((16, 16), (8, 16), (24, 16), (16, 26))  # in cells
SPEED = ("--wind-speed", 10)


def points(side: int, planes: int = 8192) -> list[object]:
    return ["--points", planes, side, side]


def make_boxes(program: str, side: int, threads: int, seeds: int, *more: object, planes: int = 8192) -> Run:
    options = [*points(side, planes), "--threads", threads, "--seeds", seeds, *more]
    if program == "spinwind":
        return measure(SPINWIND, "mann", "generate", *SPACING, *options)
    limits = {f"{pool}_NUM_THREADS": str(threads) for pool in ("RAYON", "OMP", "OPENBLAS", "NUMBA")}
    return measure(sys.executable, ROOT / "bench/peer_boxes.py", program, *options, **limits)


def seconds_after(words: str, run: Run) -> list[float]:
    return [float(number) for number in re.findall(words + r" ([\d.]+)", run.output)]


def first_and_further(program: str, run: Run) -> tuple[float, float]:
    """Nobody's time includes writing. Our first box is the rest of the whole process, start-up included."""
    first, *further = seconds_after("made in", run)
    if program == "spinwind":
        first = run.seconds - sum(further) - sum(seconds_after("written in", run))
    return first, statistics.median(further)


def print_speed(side: int, threads: int, prefix: Path) -> None:
    for program in PROGRAMS:
        run = make_boxes(program, side, threads, 4, *(["-o", prefix] if program == "spinwind" else []))
        first, further = first_and_further(program, run)
        cells = f"{first:.2f} | {further:.2f} | {run.peak_mb:.0f}"
        print(f"| 8192×{side}×{side} | {threads} | {program} | {cells} |", flush=True)


def print_spectral_error(program: str, switches: list[str], seeds: int, prefix: Path) -> None:
    """Each error is the worst of an octave's means, below and above k1·L = 3."""
    make_boxes(program, 32, 2, seeds, "-o", prefix, *switches)
    options = [*points(32), *SPACING, "--alpha-epsilon", 1, "--json"]
    boxes = [
        json.loads(measure(SPINWIND, "mann", "inspect", f"{prefix}_s{seed}", *options).output)["spectra"]
        for seed in range(1, seeds + 1)
    ]
    cells = []
    for lowest, highest in ((0.3, 3), (3, math.inf)):
        for entry in ("uu", "vv", "ww", "uw") if lowest < 3 else ("uu", "vv", "ww"):
            errors = [
                statistics.mean(band["box"][entry] / band["model"][entry] - 1 for band in octave)
                for octave in zip(*boxes, strict=True)
                if lowest <= octave[0]["k1_rad_m"] * 33.6 < highest
            ]
            cells.append(f"{100 * max(errors, key=abs):+.1f} %")
    name = f"{program}, doubled" if "--doubled" in switches else program
    compensation = "off" if "--no-compensation" in switches else "on"
    print(f"| {name} | {compensation} | {' | '.join(cells)} |", flush=True)


def speed(_seeds: int) -> None:
    print("| Points | Threads | Program | First box, s | Further box, s | Peak memory, MB |")
    print("|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for side in (32, 64):
            for threads in (1, 2):
                print_speed(side, threads, Path(folder) / "box")


def spectra(seeds: int) -> None:
    print("| Program | Compensation | Long waves: u | v | w | uw | Short waves: u | v | w |")
    print("|---|---|---|---|---|---|---|---|---|")
    rows = [(program, ["--no-compensation"]) for program in PROGRAMS]
    rows += [("mannrs", ["--no-compensation", "--doubled"]), ("spinwind", []), ("hipersim", [])]
    for program, switches in rows:
        with tempfile.TemporaryDirectory() as folder:
            print_spectral_error(program, switches, seeds, Path(folder) / "box")


def write_lines(folder: Path, planes: int, count: int, step: float = 1) -> list[object]:
    """Lines of a free box, as the options that make another box pass through them."""
    make_boxes("spinwind", 32, 2, 1, "--seed", 99, "-o", folder / "free", planes=planes)
    box = np.array([np.fromfile(folder / f"free_s99_{name}.bin", "<f4") for name in "uvw"])
    options: list[object] = []
    for y, z in LINES[:count]:
        file = folder / f"{count}-{step}-{y}-{z}.csv"
        wind = box.reshape(3, planes, 32, 32)[:, ::-1, y, z].T[np.arange(0, planes, step).astype(int)]
        np.savetxt(file, wind, "%.5f", ",", header="u,v,w", comments="")
        options += ["--constrain", file, 4 * y, 4 * z]
    return options


def print_line_cost(planes: int, threads: int, folder: Path) -> None:
    """The cases take turns, so that a change in the machine's speed meets all of them alike."""
    cases = {
        "none": [],
        "1": [*SPEED, *write_lines(folder, planes, 1)],
        "4": [*SPEED, *write_lines(folder, planes, 4)],
        "4, at half the rate": [*SPEED, "--rate", 1.25, *write_lines(folder, planes, 4, 2)],
        "4, at twice the rate": [*SPEED, "--rate", 5, *write_lines(folder, planes, 4, 0.5)],
    }
    times: dict[str, list[tuple[float, float]]] = {name: [] for name in cases}
    for _ in range(5):
        for name, options in cases.items():
            run = make_boxes("spinwind", 32, threads, 4, *options, "-o", folder / "box", planes=planes)
            times[name].append(first_and_further("spinwind", run))
    medians = {name: np.median(found, axis=0) for name, found in times.items()}
    for name, (first, further) in medians.items():
        of_first, of_further = medians[name] / medians["none"]
        cells = f"{first:.3f} | {of_first:.2f} | {further:.3f} | {of_further:.2f}"
        print(f"| {planes}×32×32 | {threads} | {name} | {cells} |", flush=True)


def cost(_seeds: int) -> None:
    print("| Points | Threads | Lines | First box, s | In free boxes | Further box, s | In free boxes |")
    print("|---|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for planes in (1024, 8192):
            for threads in (1, 2):
                print_line_cost(planes, threads, Path(folder))


def lines(_seeds: int) -> None:
    print("| Lines | Program | First box, s | Further box, s | Largest miss of u, m/s |")
    print("|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for count in (1, 4):
            options = [*write_lines(folder, 1024, count), "-o", folder / "box"]
            wanted = np.loadtxt(str(options[1]), delimiter=",", skiprows=1)[:, 0]
            for program in PROGRAMS:
                run = make_boxes(program, 32, 2, 2, *options, *(SPEED * (program == "spinwind")), planes=1024)
                first, further = first_and_further(program, run)
                found = np.fromfile(folder / "box_s1_u.bin", "<f4").reshape(1024, 32, 32)[::-1, 16, 16]
                miss = np.abs(found - wanted + wanted.mean()).max()
                cells = f"{first:.3f} | {further:.3f} | {miss:.1g}"
                print(f"| {count} | {program} | {cells} |", flush=True)


def main() -> None:
    parts = {part.__name__: part for part in (speed, spectra, cost, lines)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(parts), help=f"any of {', '.join(parts)}")
    parser.add_argument("--seeds", type=int, default=32, help="for the spectra; each takes 100 MB of disk")
    options = parser.parse_args()
    for name in options.parts:
        parts[name](options.seeds)


if __name__ == "__main__":
    main()
