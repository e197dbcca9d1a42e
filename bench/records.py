"""Reading simulated records: ten years beside another build, and the memory for a year of one-second rows.

Usage: bench/records.py [OTHER_SPINWIND]
"""

import json
import statistics
import sys
import tempfile
from pathlib import Path

from campaign import TEN_YEARS, write_campaign
from measure import SPINWIND, measure

# In a process of its own, as a child's peak memory starts at ours.
WRITE_SECONDS = """
import sys, numpy as np, pandas as pd
random = np.random.default_rng(1)
speed = random.weibull(2, 86400) * 8
day = pd.DataFrame({
    "time": pd.date_range("2025-01-01", periods=len(speed), freq="1s").strftime("DAY %T"),
    "reference_speed": speed, "spinner_speed": 0.9 * speed, "power": np.minimum(1.7 * speed**3, 2000),
    "direction": random.uniform(200, 300, len(speed)), "yaw": random.normal(0, 8, len(speed)),
    "rotor_speed": np.minimum(1.5 * speed, 15), "status": "run"})
rows = day.to_csv(index=False, header=False, float_format="%.2f")
with open(sys.argv[1], "w") as file:
    print(*day.columns, sep=",", file=file)
    for date in pd.date_range("2025-01-01", periods=365).strftime("%F"):
        file.write(rows.replace("DAY", date))
"""


def measuring(program: Path, folder: Path) -> list[object]:
    return [
        program,
        "measure",
        folder / "campaign.yaml",
        "-o",
        folder / ("ours" if program == SPINWIND else "theirs"),
    ]


def compare_ten_years(other: Path, folder: Path) -> None:
    for dates in ("%Y-%m-%d %H:%M:%S", "%d/%m/%Y %H:%M"):
        write_campaign(folder, TEN_YEARS, dates)
        pairs = []
        for turn in (1, -1) * 20:  # each goes first in half of the pairs
            runs = [measure(*measuring(program, folder)) for program in (SPINWIND, other)[::turn]]
            pairs.append(runs[::turn])
        ratio = statistics.median(ours.seconds / theirs.seconds for ours, theirs in pairs)
        seconds = statistics.median(ours.seconds for ours, _ in pairs)
        ours, theirs = pairs[-1]
        memory = f"{ours.peak_mb:.0f} MB beside {theirs.peak_mb:.0f}"
        print(f"Ten years, {dates}: {seconds:.2f} s, {ratio:.2f} of the other's time; {memory}")


def average_a_year(folder: Path) -> None:
    data = folder / "seconds.csv"
    measure(sys.executable, "-c", WRITE_SECONDS, data)
    with data.open() as rows:
        columns = {name: name for name in rows.readline().strip().split(",")}
    measure("gzip", "--fast", "--keep", data)
    for file in (data, data.with_suffix(".csv.gz")):
        campaign = {
            "simulated": True,
            "averaging_s": 600,
            "turbine": {"rated_power_kw": 2000, "rotor_diameter_m": 90},
            "data": {"files": [file.name], "columns": columns},
            "filters": [{"column": "status", "equals": "run"}],
        }
        (folder / "campaign.yaml").write_text(json.dumps(campaign))
        run = measure(*measuring(SPINWIND, folder))
        size = f"{file.stat().st_size / 1e9:.2f} GB"
        print(f"A year of seconds, {file.name} of {size}: {run.seconds:.1f} s, {run.peak_mb:.0f} MB")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        if len(sys.argv) > 1:
            compare_ten_years(Path(sys.argv[1]), Path(name))
        average_a_year(Path(name))


if __name__ == "__main__":
    main()
