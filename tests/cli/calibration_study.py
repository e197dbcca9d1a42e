"""Prints the bias, scatter and coverage of the angle calibrations, for docs/calibration.md."""

import json
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import stats
from spinner_model import in_mean_wind, yawing_test
from support import generate, run

F_ALPHA = 1.6
# A method, and whether its file has the nacelle's direction.
WAYS = [("wsr", True), ("wsr-unbiased", True), ("wsr-unbiased", False), ("ggref", True), ("tantan", True)]


def hour_of_turbulence(folder, seed, rate=10):
    """At 8 m/s."""
    return generate(folder / "box", (3600 * rate, 1, 1), (8 / rate, 1, 1), "--seed", seed)[:, :, 0, 0].astype(
        float
    )


def calibrated(files, method="wsr-unbiased", *options):
    return json.loads(
        run("calibrate", "angle", *files, "--method", method, "--tilt", 5, "--json", *options).stdout
    )


def holds(found, truth):
    """Whether the 95 % interval does."""
    return (
        np.abs(found["f_alpha"] - truth)
        <= stats.t.ppf(0.975, found["degrees_of_freedom"]) * found["u_f_alpha"]
    )


def rows_of_seed(seed, intensities, ways, rate):
    with tempfile.TemporaryDirectory() as name:
        line = hour_of_turbulence(Path(name), seed, rate)
        for intensity in intensities:
            table = yawing_test(in_mean_wind(line, 8, intensity), F_ALPHA)
            table["time_s"] *= 10 / rate
            for has_nacelle in {way[1] for way in ways}:
                kept = table if has_nacelle else table.drop(columns="nacelle_deg")
                header = ",".join(kept)
                np.savetxt(f"{name}/{has_nacelle}.csv", kept, "%.4f", ",", header=header, comments="")
            for method, has_nacelle in ways:
                found = calibrated([f"{name}/{has_nacelle}.csv"], method)
                yield {"intensity": intensity, "method": method, "nacelle": has_nacelle} | found


def study(seeds, intensities, ways, rate=10):
    with ThreadPoolExecutor(2) as pool:
        parts = pool.map(lambda seed: list(rows_of_seed(seed, intensities, ways, rate)), seeds)
        table = pd.DataFrame([row for part in parts for row in part])
    table = table.assign(
        error=100 * (table.f_alpha / F_ALPHA - 1),
        u=100 * table.u_f_alpha / F_ALPHA,
        warns=100 * table.warnings.astype(str).str.contains("before and after the yawing"),
        holds=100 * holds(table, F_ALPHA),
    )
    return table.groupby(["method", "nacelle", "intensity"]).agg(
        bias=("error", "mean"),
        scatter=("error", "std"),
        u=("u", "mean"),
        holds=("holds", "mean"),
        warns=("warns", "mean"),
    )


if __name__ == "__main__":
    print(study(range(int(sys.argv[1]) if sys.argv[1:] else 200), (0.05, 0.1, 0.15), WAYS).round(1))
