"""`spinwind sensor replay` beside pandas on the same simulated log, and its memory for ten times the log."""

import re
import statistics
import sys
import tempfile
from pathlib import Path

from measure import ROOT, SPINWIND, measure

BOX = ROOT / "tests/data/examples/box.yaml"
DAY = 864_000
PANDAS = """
import sys, time, pandas
start = time.perf_counter()
pandas.read_csv(sys.argv[1], sep=";", header=None)
print("took", time.perf_counter() - start)
"""


def write_log(folder: Path, days: int) -> Path:
    header, *rows = (ROOT / "tests/data/examples/check-wind.csv").read_text().splitlines(keepends=True)
    rows = [f"{9 + float(u):.4f},{rest}" for u, rest in (row.split(",", 1) for row in rows)]
    with (folder / "wind.csv").open("w") as wind:  # bit by bit: a child's peak memory starts at ours
        wind.write(header)
        for _ in range(DAY // len(rows)):
            wind.writelines(rows)
    log = folder / f"{days}.log"
    with log.open("wb") as joined:
        for day in range(1, days + 1):
            options = ["--wind", folder / "wind.csv", "--rpm", 14, "--start", f"2026-03-{day:02}T00:00Z"]
            measure(SPINWIND, "sensor", "emulate", "--box", BOX, *options, "-o", folder / "day.log")
            with (folder / "day.log").open("rb") as one:
                joined.writelines(one)
    return log


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for days in (2, 20):
            log = write_log(folder, days)
            ours, theirs = [], []
            for _ in range(9 if days == 2 else 1):
                run = measure(SPINWIND, "sensor", "replay", log, "--box", BOX, "-o", folder)
                ours.append(days * DAY / run.seconds / 1e6)
                loaded = measure(sys.executable, "-c", PANDAS, log)
                theirs.append(days * DAY / float(re.findall(r"took (.*)", loaded.output)[0]) / 1e6)
            print(run.output.strip())
            for program, rates, last in (("replay", ours, run), ("pandas", theirs, loaded)):
                spread = f"{statistics.median(rates):.2f} ({min(rates):.2f} to {max(rates):.2f})"
                print(f"  {program} {spread} million a second, {last.peak_mb:.0f} MB")


if __name__ == "__main__":
    main()
