"""Prints the bias and scatter of the angle calibrations over simulated tests, for docs/calibration.md."""

import json
import tempfile
from pathlib import Path

import numpy as np
from spinner_model import in_mean_wind, yawing_test
from support import generate, run

METHODS, FACTORS, SEEDS = ("wsr", "ggref", "tantan"), (0.7, 1.6, 3), 12


def errors(folder, intensity, f_alpha, seed):
    line = generate(folder / "box", (36000, 1, 1), (0.8, 1, 1), "--seed", seed)[:, :, 0, 0].astype(float)
    yawing_test(in_mean_wind(line, 8, intensity), f_alpha).to_csv(folder / "test.csv", float_format="%.4f")
    for method in METHODS:
        done = run("calibrate", "angle", folder / "test.csv", "--method", method, "--tilt", 5, "--json")
        yield 100 * (json.loads(done.stdout)["f_alpha"] / f_alpha - 1)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        for intensity in (0.03, 0.1):
            for f_alpha in FACTORS:
                found = np.array(
                    [list(errors(Path(name), intensity, f_alpha, seed)) for seed in range(SEEDS)]
                )
                cells = [f"{column.mean():+.1f} ± {column.std(ddof=1):.1f}" for column in found.T]
                cells.append(f"{np.abs(found).max():.1f}")
                print(f"| {100 * intensity:.0f} % | {f_alpha} | {' | '.join(cells)} |")
