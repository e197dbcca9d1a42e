"""Periodic, compensated boxes at 1×8×8 m from spinwind, mannrs and hipersim, as Markdown tables."""

import argparse
import json
import re
import statistics
import sys
import tempfile
from pathlib import Path

from measure import ROOT, SPINWIND, Run, measure

PROGRAMS = ("spinwind", "mannrs", "hipersim")


def grid(side: int) -> list[object]:
    return ["--points", 8192, side, side, "--spacing", 1, 8, 8]


def make_boxes(program: str, side: int, threads: int, seeds: int, prefix: Path, keep: bool = False) -> Run:
    if program == "spinwind":
        options = ["--threads", threads, "--seeds", seeds, "-o", prefix]
        return measure(SPINWIND, "mann", "generate", *grid(side), *options)
    limits = {f"{pool}_NUM_THREADS": str(threads) for pool in ("RAYON", "OMP", "OPENBLAS", "NUMBA")}
    script = ROOT / "bench/peer_boxes.py"
    return measure(sys.executable, script, program, side, threads, seeds, prefix if keep else "", **limits)


def seconds_after(words: str, run: Run) -> list[float]:
    return [float(number) for number in re.findall(words + r" ([\d.]+)", run.output)]


def print_speed(side: int, threads: int, prefix: Path) -> None:
    """Nobody's time includes writing. Our first box is the rest of the whole process, start-up included."""
    for program in PROGRAMS:
        run = make_boxes(program, side, threads, 4, prefix)
        first, *further = seconds_after("made in", run)
        if program == "spinwind":
            first = run.seconds - sum(further) - sum(seconds_after("written in", run))
        cells = f"{first:.2f} | {statistics.median(further):.2f} | {run.peak_mb:.0f}"
        print(f"| 8192×{side}×{side} | {threads} | {program} | {cells} |", flush=True)


def print_spectral_error(program: str, seeds: int, prefix: Path) -> None:
    make_boxes(program, 32, 2, seeds, prefix, keep=True)
    options = [*grid(32), "--alpha-epsilon", 1, "--json"]
    boxes = [
        json.loads(measure(SPINWIND, "mann", "inspect", f"{prefix}_s{seed}", *options).output)["spectra"]
        for seed in range(1, seeds + 1)
    ]
    cells = []
    for entry, highest in (("uu", 80), ("vv", 80), ("ww", 80), ("uw", 10)):
        errors = [
            statistics.mean(band["box"][entry] / band["model"][entry] - 1 for band in octave)
            for octave in zip(*boxes, strict=True)
            if 0.3 <= octave[0]["k1_rad_m"] * 33.6 <= highest
        ]
        cells.append(f"{100 * max(errors, key=abs):+.1f} %")
    print(f"| {program} | {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=32, help="for the spectra; each takes 100 MB of disk")
    seeds = parser.parse_args().seeds
    with tempfile.TemporaryDirectory() as folder:
        prefix = Path(folder) / "box"
        print("| Points | Threads | Program | First box, s | Further box, s | Peak memory, MB |")
        print("|---|---|---|---|---|---|")
        for side in (32, 64):
            for threads in (1, 2):
                print_speed(side, threads, prefix)
        print(f"\n| Worst octave, {seeds} seeds | u | v | w | uw |\n|---|---|---|---|---|")
        for program in PROGRAMS:
            print_spectral_error(program, seeds, prefix)


if __name__ == "__main__":
    main()
