"""Periodic boxes on a 4 m grid from spinwind, mannrs and hipersim, as Markdown tables."""

import argparse
import json
import math
import re
import statistics
import sys
import tempfile
from pathlib import Path

from measure import ROOT, SPINWIND, Run, measure

PROGRAMS = ("spinwind", "mannrs", "hipersim")
SPACING = ("--spacing", 4, 4, 4)


def points(side: int) -> list[object]:
    return ["--points", 8192, side, side]


def make_boxes(program: str, side: int, threads: int, seeds: int, *more: object) -> Run:
    options = [*points(side), "--threads", threads, "--seeds", seeds, *more]
    if program == "spinwind":
        return measure(SPINWIND, "mann", "generate", *SPACING, *options)
    limits = {f"{pool}_NUM_THREADS": str(threads) for pool in ("RAYON", "OMP", "OPENBLAS", "NUMBA")}
    return measure(sys.executable, ROOT / "bench/peer_boxes.py", program, *options, **limits)


def seconds_after(words: str, run: Run) -> list[float]:
    return [float(number) for number in re.findall(words + r" ([\d.]+)", run.output)]


def print_speed(side: int, threads: int, prefix: Path) -> None:
    """Nobody's time includes writing. Our first box is the rest of the whole process, start-up included."""
    for program in PROGRAMS:
        run = make_boxes(program, side, threads, 4, *(["-o", prefix] if program == "spinwind" else []))
        first, *further = seconds_after("made in", run)
        if program == "spinwind":
            first = run.seconds - sum(further) - sum(seconds_after("written in", run))
        cells = f"{first:.2f} | {statistics.median(further):.2f} | {run.peak_mb:.0f}"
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


def main() -> None:
    parts = {part.__name__: part for part in (speed, spectra)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(parts), help="speed, spectra or both")
    parser.add_argument("--seeds", type=int, default=32, help="for the spectra; each takes 100 MB of disk")
    options = parser.parse_args()
    for name in options.parts:
        parts[name](options.seeds)


if __name__ == "__main__":
    main()
