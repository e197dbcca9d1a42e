"""`spinwind measure` on years of simulated records, beside pandas loading the file and parsing its dates."""

import json
import re
import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from measure import ROOT, SPINWIND, measure

TEN_YEARS = 526_000
# In a process of its own, as a child's peak memory starts at ours.
WRITE = """
import sys
from campaign_model import simulated_records
made = simulated_records(int(sys.argv[2]))
speed = made.reference_speed
made = made.assign(low=0.9 * speed, middle=0.95 * speed, spinner_std=0.1 * made.spinner_speed, humidity=0.8,
                   nacelle=made.direction - made.yaw, battery=12 + made.temperature / 20)
made.to_csv(sys.argv[1], index=False, float_format="%.3f", date_format=sys.argv[3])
"""
PANDAS = """
import sys, time, pandas
start = time.perf_counter()
table = pandas.read_csv(sys.argv[1], parse_dates=["time"], date_format=sys.argv[2])
print("took", time.perf_counter() - start)
assert table.time.dtype.kind == "M" and table.shape[1] == 20
"""


def write_campaign(folder: Path, rows: int, dates: str) -> None:
    """It reads all 20 columns."""
    measure(sys.executable, "-c", WRITE, folder / "data.csv", rows, dates, PYTHONPATH=str(ROOT / "tests/cli"))
    with (folder / "data.csv").open() as data:
        names = set(data.readline().strip().split(",")) - {"low", "middle"}
    columns = {name: name for name in names} | {"shear": {"40": "low", "60": "middle"}}
    campaign = {
        "simulated": True,
        "turbine": {"rated_power_kw": 2000, "rotor_diameter_m": 90},
        "data": {"files": ["data.csv"], "columns": columns, "units": {"temperature": "C", "pressure": "hPa"}},
        "site": {"mast": {"bearing_deg": 250, "distance_m": 225}},
        "filters": [{"column": "status", "equals": "run"}, {"column": "battery", "min": 12}, {"betz": True}],
    }
    (folder / "campaign.yaml").write_text(json.dumps(campaign))


def main() -> None:
    iso, day_first = "%Y-%m-%d %H:%M:%S", "%d/%m/%Y %H:%M"
    print("| Rows | Dates | spinwind, s | pandas, s | Ratio | spinwind, MB | pandas, MB | report.html, MB |")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for rows, dates in (
            (TEN_YEARS, iso),
            (TEN_YEARS, day_first),
            (TEN_YEARS // 4, iso),
            (4 * TEN_YEARS, iso),
        ):
            write_campaign(folder, rows, dates)
            ours, theirs = [], []
            for _ in range(9):
                shutil.rmtree(folder / "out", ignore_errors=True)
                run = measure(SPINWIND, "measure", folder / "campaign.yaml", "-o", folder / "out")
                loaded = measure(sys.executable, "-c", PANDAS, folder / "data.csv", dates)
                ours.append(run.seconds)
                theirs.append(float(re.findall(r"took (.*)", loaded.output)[0]))
            our, their = statistics.median(ours), statistics.median(theirs)
            page = (folder / "out/report.html").stat().st_size / 1e6
            print(
                f"| {rows:,} | {'ISO' if dates == iso else 'day first'} | {our:.2f} | {their:.2f} | "
                f"{our / their:.2f} | {run.peak_mb:.0f} | {loaded.peak_mb:.0f} | {page:.2f} |"
            )


if __name__ == "__main__":
    main()
