"""`spinwind measure` on a hundred simulated turbine-years, beside pandas loading the file."""

import json
import re
import shutil
import statistics
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from measure import ROOT, SPINWIND, measure

RECORDS_OF_YEAR = 52_560
# In a process of its own, as a child's peak memory starts at ours.
WRITE = """
import sys, pandas
from campaign_model import simulated_records
turbines, records, columns = int(sys.argv[2]), int(sys.argv[3]), sys.argv[4].split(",")
made = pandas.concat(
    simulated_records(records, seed)[columns].round(2).assign(turbine=f"WTG{seed + 1:03d}")
    for seed in range(turbines)
)
made.sort_values("time", kind="stable").to_csv(sys.argv[1], index=False)
"""
PANDAS = """
import sys, time, pandas
start = time.perf_counter()
table = pandas.read_csv(sys.argv[1])
loaded = time.perf_counter()
table["time"] = pandas.to_datetime(table["time"], format="ISO8601")
print("took", loaded - start, time.perf_counter() - start)
"""
FEW = ["time", "spinner_speed", "power", "yaw"]
MANY = [*FEW, "reference_speed", "reference_std", "direction", "temperature", "pressure", "pitch", "status"]


@dataclass
class Case:
    turbines: int
    years: int
    columns: list[str]
    label: str
    keys: dict[str, object]
    unread: tuple[str, ...] = ()


UNCALIBRATED: dict[str, object] = {"transfer_function": {"method": "none"}}
EVERYTHING: dict[str, object] = {
    "power_curve": {"reference_turbulence_intensity": 0.1},
    "aep": {"weibull": {"a_m_s": 9, "k": 2}},
    "turbine": {
        "rated_power_kw": 2000,
        "rotor_diameter_m": 90,
        "warranted_curve": str(ROOT / "scenarios/fleet/simulated-warranted.csv"),
    },
}
CASES = [
    Case(100, 1, FEW, "one curve", UNCALIBRATED),
    Case(100, 1, FEW, "one curve", UNCALIBRATED, ("direction", "temperature", "pitch", "rotor_speed")),
    Case(10, 10, FEW, "one curve", UNCALIBRATED),
    Case(100, 1, MANY, "two curves", {}),
    Case(100, 1, MANY, "two curves, turbulence, warranty", EVERYTHING),
]


def write_fleet(folder: Path, case: Case) -> None:
    """The rows go round the turbines, as a SCADA system writes them."""
    in_file = [*case.columns, *case.unread]
    arguments = (folder / "data.csv", case.turbines, case.years * RECORDS_OF_YEAR, ",".join(in_file))
    measure(sys.executable, "-c", WRITE, *arguments, PYTHONPATH=str(ROOT / "tests/cli"))
    units = {
        name: unit for name, unit in {"temperature": "C", "pressure": "hPa"}.items() if name in case.columns
    }
    columns = {name: name for name in [*case.columns, "turbine"]}
    campaign = {
        "simulated": True,
        "turbine": {"rated_power_kw": 2000, "rotor_diameter_m": 90},
        "data": {"files": ["data.csv"], "columns": columns, "units": units},
        "filters": [{"column": "power", "above": 0}],
    }
    (folder / "campaign.yaml").write_text(json.dumps(campaign | case.keys))


def main() -> None:
    print("| Turbines × years | Columns read | Results | spinwind, s | pandas, s | Ratio | With dates | MB |")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for case in CASES:
            write_fleet(folder, case)
            runs, loads = [], []
            for _ in range(3):
                shutil.rmtree(folder / "out", ignore_errors=True)
                runs.append(measure(SPINWIND, "measure", folder / "campaign.yaml", "-o", folder / "out"))
                output = measure(sys.executable, "-c", PANDAS, folder / "data.csv").output
                loads.append([float(seconds) for seconds in re.findall(r"took (.*) (.*)", output)[0]])
            assert len(list(folder.glob("out/turbines/*/report.html"))) == case.turbines
            ours = statistics.median(run.seconds for run in runs)
            plain, with_dates = (statistics.median(times) for times in zip(*loads, strict=True))
            print(
                f"| {case.turbines} × {case.years} | {len(case.columns) + 1} of "
                f"{len(case.columns) + len(case.unread) + 1} | {case.label} | {ours:.1f} | "
                f"{plain:.1f} | {ours / plain:.2f} | {ours / with_dates:.2f} | "
                f"{max(run.peak_mb for run in runs):.0f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
