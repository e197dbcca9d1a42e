"""Makes boxes with one peer, and prints the seconds that each took. bench/peers.py calls it."""

import sys
import time
from collections.abc import Callable, Sequence
from typing import Any

MakeBox = Callable[[int], Sequence[Any]]


def prepare_mannrs(points: tuple[int, int, int], threads: int) -> MakeBox:
    import mannrs

    nx, ny, nz = points
    sizes = {"Nx": nx, "Ny": ny, "Nz": nz, "Lx": nx, "Ly": 8 * ny, "Lz": 8 * nz}
    periodic = {f"aperiodic_{axis}": False for axis in "xyz"}
    stencil = mannrs.Stencil(L=33.6, gamma=3.9, **sizes, **periodic).build(parallel=threads > 1)

    def make(seed: int) -> Sequence[Any]:
        field = stencil.turbulence(1.0, seed, parallel=threads > 1)
        return field.U, field.V, field.W

    return make


def prepare_hipersim(points: tuple[int, int, int], threads: int) -> MakeBox:
    from hipersim.turbgen.spectral_tensor import MannSpectralTensor

    tensor = MannSpectralTensor(
        1, 33.6, 3.9, points, (1, 8, 8), HighFreqComp=1, double_xyz=(False,) * 3, n_cpu=threads
    )
    return lambda seed: list(tensor.generate(seed).uvw)


def main(peer: str, side: str, threads: str, seeds: str, prefix: str = "") -> None:
    prepare = {"mannrs": prepare_mannrs, "hipersim": prepare_hipersim}[peer]
    prepare((64, 8, 8), int(threads))(1)  # imports and compiles
    start = time.perf_counter()
    make = prepare((8192, int(side), int(side)), int(threads))
    for seed in range(1, int(seeds) + 1):
        box = make(seed)
        print("made in", time.perf_counter() - start)
        for name, component in zip("uvw", box if prefix else [], strict=False):
            component.astype("<f4").tofile(f"{prefix}_s{seed}_{name}.bin")
        del box
        start = time.perf_counter()


if __name__ == "__main__":
    main(*sys.argv[1:])
