"""Mann's tensor in NumPy, as a check that shares no code with the product."""

import numpy as np
from scipy.special import hyp2f1

ENTRIES = {"uu": (0, 0), "vv": (1, 1), "ww": (2, 2), "uw": (0, 2)}


def tensor_root(k1, k2, k3, gamma):
    s = k1**2 + k2**2
    kk = s + k3**2
    beta = gamma * kk ** (-1 / 3) / np.sqrt(hyp2f1(1 / 3, 17 / 6, 4 / 3, -1 / kk))
    k30 = k3 + beta * k1
    kk0 = s + k30**2
    c1 = beta * k1**2 * (kk0 - 2 * k30**2 + beta * k1 * k30) / (kk * s)
    c2 = k2 * kk0 * s**-1.5 * np.arctan2(beta * k1 * np.sqrt(s), kk0 - k30 * k1 * beta)
    zeta1, zeta2 = c1 - c2 * k2 / k1, c1 * k2 / k1 + c2
    rows = [
        [k2 * zeta1, k30 - k1 * zeta1, -k2],
        [k2 * zeta2 - k30, -k1 * zeta2, np.full_like(k2, k1)],
        [k2 * kk0 / kk, -k1 * kk0 / kk, 0 * k2],
    ]
    return np.array(rows) * np.sqrt((1 + kk0) ** (-17 / 6) / (4 * np.pi))


def cross_spectra(k1, separations, gamma=3.9):
    """For L = 1: a 3×3 matrix for each lateral and vertical separation."""
    steps, step = np.linspace(-8, 8, 241, retstep=True)
    scale = k1 / 4
    k2, k3 = np.meshgrid(scale * np.sinh(steps), scale * np.sinh(steps), indexing="ij")
    areas = np.outer(np.cosh(steps), np.cosh(steps)) * (scale * step) ** 2
    root = tensor_root(k1, k2, k3, gamma)
    tensor = np.einsum("ikab,jkab->ijab", root, root) * areas
    return np.array([(tensor * np.exp(1j * (k2 * y + k3 * z))).sum(axis=(2, 3)) for y, z in separations])
