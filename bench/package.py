"""The Python package beside the command, and `to_wind` beside the same formula in NumPy.

Run it with the Python of an environment that has the wheel. It uses that environment's command.
"""

import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import spinwind
from measure import ROOT, measure
from numpy.typing import NDArray

REFERENCE = ROOT / "scenarios/reference.yaml"
COMMAND = Path(spinwind.__file__).parent / "bin/spinwind"  # without the launcher, which would flatter Python
SAMPLES = 10_000_000
K1, K_ALPHA, TILT_DEG = 0.6, 1.4, 5.0
Floats = NDArray[np.float64]


def compare(title: str, ways: dict[str, Callable[[], object]], rounds: int) -> None:
    """The ways take turns, and each is set beside the first of the same round."""
    seconds: dict[str, list[float]] = {name: [] for name in ways}
    for _ in range(rounds):
        for name, way in ways.items():
            start = time.perf_counter()
            way()
            seconds[name].append(time.perf_counter() - start)
    print(f"\n| {title} | Median, s | Times the first, median of {rounds} rounds | Least | Most |")
    for name, taken in seconds.items():
        ratios = np.divide(taken, next(iter(seconds.values())))
        figures = statistics.median(taken), np.median(ratios), ratios.min(), ratios.max()
        print(f"| {name} |", *(f"{figure:.3f} |" for figure in figures))


def numpy_to_wind(v1: Floats, v2: Floats, v3: Floats, azimuth_deg: Floats) -> tuple[Floats, Floats, Floats]:
    """The linear form that spinwind uses, with one sine and one cosine for each sample."""
    azimuth, tilt = np.radians(azimuth_deg), np.radians(TILT_DEG)
    sine, cosine = np.sin(azimuth), np.cos(azimuth)
    axial = (v1 + v2 + v3) * (1 / (3 * K1))
    radial = (2 * v1 - v2 - v3) * (1 / (3 * K1 * K_ALPHA))
    tangential = (v2 - v3) * (1 / (np.sqrt(3) * K1 * K_ALPHA))
    y, upward = radial * sine + tangential * cosine, radial * cosine - tangential * sine
    x, z = axial * np.cos(tilt) + upward * np.sin(tilt), upward * np.cos(tilt) - axial * np.sin(tilt)
    speed = np.sqrt(x * x + y * y)
    return speed, np.degrees(np.arctan2(y, x)), np.degrees(np.arctan2(z, speed))


def compare_simulations(folder: Path) -> None:
    def in_this_process() -> None:
        results = spinwind.simulate(REFERENCE, progress=False)
        _ = results.dataset, results.tables
        results.save(folder / "python")

    script = f"import spinwind; spinwind.simulate({str(REFERENCE)!r}).save({str(folder / 'script')!r})"
    in_this_process()
    ways: dict[str, Callable[[], object]] = {
        "The command": lambda: measure(COMMAND, "simulate", REFERENCE, "-o", folder / "command"),
        "simulate, dataset, tables and save": in_this_process,
        "A script, with Python's start and the import": lambda: measure(sys.executable, "-c", script),
    }
    compare("The reference scenario", ways, rounds=31)


def compare_conversions() -> None:
    random = np.random.default_rng(1)
    azimuth = (8.7 * np.arange(SAMPLES) % 360).astype(np.float64)
    speed, yaw, inclination = random.normal([[8], [0], [0]], [[1], [8], [4]], (3, SAMPLES))
    v1, v2, v3 = spinwind.to_paths(
        speed, yaw, inclination, azimuth, k1=K1, k_alpha=K_ALPHA, tilt_deg=TILT_DEG
    )

    def ours(threads: int | None = None) -> tuple[Floats, Floats, Floats]:
        return spinwind.to_wind(
            v1, v2, v3, azimuth, k1=K1, k_alpha=K_ALPHA, tilt_deg=TILT_DEG, threads=threads
        )

    np.testing.assert_allclose(
        np.array(ours()), np.array(numpy_to_wind(v1, v2, v3, azimuth)), rtol=0, atol=1e-11
    )
    ways: dict[str, Callable[[], object]] = {
        "to_wind": ours,
        "to_wind on one thread": lambda: ours(1),
        "NumPy": lambda: numpy_to_wind(v1, v2, v3, azimuth),
    }
    compare("Ten million samples", ways, rounds=15)


if __name__ == "__main__":
    compare_conversions()
    with tempfile.TemporaryDirectory() as name:
        compare_simulations(Path(name))
