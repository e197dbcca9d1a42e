"""The time and memory of sweeps, beside plain runs of some of their variants. It also times a target."""

import statistics
import tempfile

from measure import ROOT, SPINWIND, Run, measure

REFERENCE = ROOT / "scenarios/reference.yaml"
FEW_LEVELS = "classification.levels={turbulence: 2, inclination: 2, yaw: 2}"
ONE_SERIES = f"turbulence={{source: series, file: {ROOT}/tests/data/examples/check-wind.csv}}"
# The keys of each study, and its number of variants. Short periods give results of the full size sooner.
STUDIES = {
    "The reference scenario": ([], 10),
    "The same with 8 conditions in a class": ([FEW_LEVELS], 100),
    "The reference scenario with periods of 10 s": (["sampling.duration_s=10"], 1000),
    "One series, and 8 conditions in a class": ([FEW_LEVELS, ONE_SERIES, "sampling.realisations=1"], 1000),
}


def simulate(*keys: str) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        options = [word for key in keys for word in ("--set", key)]
        return measure(SPINWIND, "simulate", REFERENCE, "-o", folder, *options)


def plain_seconds(*keys: str) -> list[float]:
    return [simulate(*keys, f"turbine.tilt_deg={tilt}").seconds for tilt in (2, 4, 6)]


def main() -> None:
    print("| Study | Variants | Sweep, s | Its memory, MB | Plain runs take this many times as long |")
    for name, (keys, variants) in STUDIES.items():
        before = plain_seconds(*keys)
        tilts = [round(2 + 4 * variant / variants, 3) for variant in range(variants)]
        sweep = simulate(*keys, f"sweep={{turbine.tilt_deg: {tilts}}}")
        plain = statistics.median(before + plain_seconds(*keys))
        ratio = variants * plain / sweep.seconds
        print(
            f"| {name} | {variants} | {sweep.seconds:.1f} | {sweep.peak_mb:.0f} | {ratio:.2f} |", flush=True
        )
    for key in ("budget.target_percent=1", "budget.default_constants={}"):
        ratio = statistics.median(simulate(key).seconds / simulate().seconds for _ in range(3))
        print(f"With {key} the reference scenario takes {ratio:.2f} times as long.")


if __name__ == "__main__":
    main()
