"""Makes boxes with one peer, and prints the seconds that each took. bench/peers.py calls it."""

import argparse
import time
from collections.abc import Callable, Sequence
from typing import Any

MakeBox = Callable[[int], Sequence[Any]]
SPACING = 4.0


def prepare_mannrs(points: tuple[int, int, int], threads: int, doubled: bool) -> MakeBox:
    import mannrs

    counts = {f"N{axis}": count for axis, count in zip("xyz", points, strict=True)}
    # mannrs measures a box from its first point to its last.
    lengths = {f"L{axis}": (count - 1) * SPACING for axis, count in zip("xyz", points, strict=True)}
    periodic = {f"aperiodic_{axis}": doubled and axis != "x" for axis in "xyz"}
    stencil = mannrs.Stencil(L=33.6, gamma=3.9, **counts, **lengths, **periodic).build(parallel=threads > 1)

    def make(seed: int) -> Sequence[Any]:
        field = stencil.turbulence(1.0, seed, parallel=threads > 1)
        return field.U, field.V, field.W

    return make


def prepare_hipersim(points: tuple[int, int, int], threads: int, compensated: bool) -> MakeBox:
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
    return lambda seed: list(tensor.generate(seed).uvw)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", choices=("mannrs", "hipersim"))
    parser.add_argument("--points", type=int, nargs=3, required=True)
    parser.add_argument("--threads", type=int, required=True)
    parser.add_argument("--seeds", type=int, required=True)
    parser.add_argument("--no-compensation", action="store_true", help="mannrs never compensates")
    parser.add_argument("--doubled", action="store_true", help="mannrs makes the box twice as wide and high")
    parser.add_argument("-o", dest="prefix", help="write the boxes there")
    options = parser.parse_args()

    def prepare(nx: int, ny: int, nz: int) -> MakeBox:
        if options.peer == "mannrs":
            return prepare_mannrs((nx, ny, nz), options.threads, options.doubled)
        return prepare_hipersim((nx, ny, nz), options.threads, not options.no_compensation)

    prepare(64, 8, 8)(1)  # imports and compiles
    start = time.perf_counter()
    make = prepare(*options.points)
    for seed in range(1, options.seeds + 1):
        box = make(seed)
        print("made in", time.perf_counter() - start)
        for name, component in zip("uvw", box if options.prefix else [], strict=False):
            component.astype("<f4").tofile(f"{options.prefix}_s{seed}_{name}.bin")
        del box
        start = time.perf_counter()


if __name__ == "__main__":
    main()
