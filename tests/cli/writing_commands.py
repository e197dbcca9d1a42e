"""One small run of every command that writes files, for the tests that must hold for all of them."""

import shutil
from dataclasses import dataclass

import pytest
from support import FORMAT_1, ROOT, grid

INPUTS = FORMAT_1 / "inputs"
SMALL_BOX = ["mann", "generate", *grid((64, 3, 4), (8, 30, 30))]
CONSTANTS = ["--k1", 0.6, "--k-alpha", 1.4, "--tilt", 5]
BOX_FILE = ["--box", INPUTS / "box.yaml"]
EMULATE = ["sensor", "emulate", *BOX_FILE, "--rpm", 14]
REPLAY = ["sensor", "replay", FORMAT_1 / "sensor/plain.log", *BOX_FILE, "--period", 5]


@dataclass
class Writer:
    """`change` are options that give other results. `files` are some of those that it writes."""

    words: list
    output: str
    files: list
    change: list

    def into(self, folder):
        folder.mkdir(exist_ok=True)
        if self.words == ["report"]:
            if not (folder / "results.h5").exists():
                shutil.copy(FORMAT_1 / "simulation/results.h5", folder)
            return ["report", folder, "--format", self.output]
        return [*self.words, "-o", folder / self.output]


WRITERS = {
    "simulate": Writer(
        ["simulate", INPUTS / "scenario.yaml"],
        "",
        ["results.h5", "budget.csv", "report.html"],
        ["--set", "seed=2"],
    ),
    "sweep": Writer(
        ["simulate", INPUTS / "scenario.yaml", "--set", "sweep={turbine.tilt_deg: [4, 6]}"],
        "",
        ["results.h5", "sweep.csv", "report.html"],
        ["--set", "seed=2"],
    ),
    "shard": Writer(
        ["simulate", INPUTS / "scenario.yaml", "--shard", "0/2"],
        "",
        ["shard-0-of-2.jobs"],
        ["--set", "seed=2"],
    ),
    "merge": Writer(["merge", FORMAT_1 / "shards"], "", ["results.h5", "histogram.csv"], []),
    "measure": Writer(
        ["measure", INPUTS / "campaign.yaml"],
        "",
        ["results.h5", "power_curve.csv", "summary.csv", "power_curve_spinner.wtg", "class-s.yaml"],
        ["--set", "class_s.coverage=0.9", "--set", "power_curve.min_records=4"],
    ),
    "compare": Writer(
        ["compare", FORMAT_1 / "campaign", FORMAT_1 / "campaign.h5"],
        "",
        ["results.h5", "comparison.csv", "report.html"],
        ["--same", "mast"],
    ),
    "angle": Writer(
        ["calibrate", "angle", INPUTS / "simulated-yawing.csv", "--tilt", 5],
        "",
        ["results.h5", "report.html"],
        ["--span", 50],
    ),
    "lateral": Writer(
        ["calibrate", "lateral", ROOT / "scenarios/site-lateral-response.csv"],
        "",
        ["results.h5", "report.html"],
        [],
    ),
    "markdown": Writer(["report"], "markdown", ["report.md"], []),
    "xlsx": Writer(["report"], "xlsx", ["report.xlsx"], []),
    "convert": Writer(
        ["convert", INPUTS / "simulated-yawing.csv", "--to", "calibrated", *CONSTANTS],
        "x.csv",
        ["x.csv"],
        ["--from-k1", 2],
    ),
    "emulate": Writer([*EMULATE, "--wind", INPUTS / "simulated-wind.csv"], "x.log", ["x.log"], ["--align"]),
    "replay": Writer(
        [*REPLAY, "--samples", "csv"], "", ["statistics.csv", "samples.csv"], ["--set", "tilt_deg=6"]
    ),
    "replay-hdf5": Writer([*REPLAY, "--samples", "hdf5"], "", ["samples.h5"], ["--set", "tilt_deg=6"]),
    "hawc2": Writer(SMALL_BOX, "box", ["box_u.bin", "box_v.bin", "box_w.bin"], ["--seed", 2]),
    "bts": Writer([*SMALL_BOX, "--wind-speed", 8, "--hub-height", 90], "box.bts", ["box.bts"], ["--seed", 2]),
    "bladed": Writer(
        [*SMALL_BOX, "--wind-speed", 8, "--hub-height", 90], "box.wnd", ["box.wnd", "box.sum"], ["--seed", 2]
    ),
    "hdf5": Writer(SMALL_BOX, "box.h5", ["box.h5"], ["--seed", 2]),
}
every_writer = pytest.mark.parametrize("writer", WRITERS.values(), ids=WRITERS)
