"""Makes boxes with one peer, and prints the seconds that each took. bench/peers.py calls it."""

import argparse
import time
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

MakeBox = Callable[[int], Sequence[Any]]
Known = NDArray[np.float64]  # a row of x, y, z, u, v and w for each point that a box must meet
SPACING = 4.0


def prepare_mannrs(points: tuple[int, int, int], threads: int, doubled: bool, known: Known) -> MakeBox:
    import mannrs

    counts = {f"N{axis}": count for axis, count in zip("xyz", points, strict=True)}
    # mannrs measures a box from its first point to its last.
    lengths = {f"L{axis}": (count - 1) * SPACING for axis, count in zip("xyz", points, strict=True)}
    periodic = {f"aperiodic_{axis}": doubled and axis != "x" for axis in "xyz"}
    template = mannrs.Stencil(L=33.6, gamma=3.9, **counts, **lengths, **periodic)
    if len(known):
        template = template.constrain([mannrs.Constraint(x=x, y=y, z=z, u=u) for x, y, z, u, _, _ in known])
    stencil = template.build(parallel=threads > 1)

    def make(seed: int) -> Sequence[Any]:
        field = stencil.turbulence(1.0, seed, parallel=threads > 1)
        return field.U, field.V, field.W

    return make


def prepare_hipersim(points: tuple[int, int, int], threads: int, compensated: bool, known: Known) -> MakeBox:
    from hipersim.turbgen.spectral_tensor import MannSpectralTensor

    tensor = MannSpectralTensor(
        1,
        33.6,
        3.9,
        points,
        (SPACING,) * 3,
        HighFreqComp=int(compensated),
        double_xyz=(False,) * 3,
        n_cpu=threads,
    )

    def make(seed: int) -> Sequence[Any]:
        field = tensor.generate(seed)
        if len(known):
            field.constrain(known.copy())
        return list(field.uvw)

    return make


def known_points(lines: list[list[str]]) -> Known:
    """From the words of each --constrain. A series has a sample for each plane, from the last one back."""
    rows = [np.empty((0, 6))]
    for file, y, z in lines:
        wind = np.loadtxt(file, delimiter=",", skiprows=1)[::-1]
        places = [(SPACING * plane, float(y), float(z)) for plane in range(len(wind))]
        rows.append(np.hstack([places, wind - wind.mean(axis=0)]))
    return np.vstack(rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", choices=("mannrs", "hipersim"))
    parser.add_argument("--points", type=int, nargs=3, required=True)
    parser.add_argument("--threads", type=int, required=True)
    parser.add_argument("--seeds", type=int, required=True)
    parser.add_argument("--no-compensation", action="store_true", help="mannrs never compensates")
    parser.add_argument("--doubled", action="store_true", help="mannrs makes the box twice as wide and high")
    parser.add_argument("--constrain", nargs=3, action="append", default=[], metavar=("FILE", "Y", "Z"))
    parser.add_argument("-o", dest="prefix", help="write the boxes there")
    options = parser.parse_args()

    def prepare(nx: int, ny: int, nz: int, known: Known) -> MakeBox:
        if options.peer == "mannrs":
            return prepare_mannrs((nx, ny, nz), options.threads, options.doubled, known)
        return prepare_hipersim((nx, ny, nz), options.threads, not options.no_compensation, known)

    known = known_points(options.constrain)
    prepare(64, 8, 8, known[:8] * [1, 0, 0, 1, 1, 1])(1)  # imports and compiles
    nx, ny, nz = options.points
    start = time.perf_counter()
    make = prepare(nx, ny, nz, known)
    for seed in range(1, options.seeds + 1):
        box = make(seed)
        print("made in", time.perf_counter() - start)
        for name, component in zip("uvw", box if options.prefix else [], strict=False):
            component.astype("<f4").tofile(f"{options.prefix}_s{seed}_{name}.bin")
        del box
        start = time.perf_counter()


if __name__ == "__main__":
    main()
