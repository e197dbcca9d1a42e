"""Simulated farms, and the comparison of power curves in NumPy, apart from spinwind's own code."""

import numpy as np
import pandas as pd
from campaign_model import power_kw
from scipy.signal import lfilter

NO_FUNCTION = {"transfer_function": {"method": "none"}}


def simulated_farm(gains, days=45, seed=1, weather=0.02, memory_days=0.5):
    """`gains` are factors on the power, by turbine.

    Weather moves the power of all turbines together, and that of each by itself. The correlation of the
    latter falls to 1/e in `memory_days`.
    """
    random = np.random.default_rng(seed)
    count = round(144 * days)

    def lasting(days):
        memory = np.exp(-1 / (144 * days))
        return lfilter([np.sqrt(1 - memory**2)], [1, -memory], random.normal(size=count + 2000))[2000:]

    wind, shared = 6 * np.hypot(lasting(0.5), lasting(0.5)), lasting(1)
    tables = []
    for place, (name, gain) in enumerate(gains.items()):
        speed = (wind * (1 + 0.04 * random.normal(size=count))).round(2)
        factor = gain * (
            1 + weather * (shared + lasting(memory_days)) + 1.5 * weather * random.normal(size=count)
        )
        signals = {
            "turbine": name,
            "time": pd.date_range("2026-03-01", periods=count, freq="10min"),
            "spinner_speed": speed,
            "power": (factor * power_kw(speed)).round(3),
            "yaw": (3 * place + random.normal(size=count)).round(1),
            "density": 1.225,
        }
        tables.append(pd.DataFrame(signals))
    return pd.concat(tables, ignore_index=True)


def binned(records, width=0.5, min_records=3):
    """Indexed by the bins' centres."""
    bins = records.groupby(np.floor(records.spinner_speed / width + 0.5 + 1e-9) * width)
    return bins[["spinner_speed", "power"]].mean()[bins.size() >= min_records]


def weibull_share(centres, scale, shape=2, width=0.5):
    low, high = np.maximum(centres - width / 2, 0), centres + width / 2
    return np.exp(-((low / scale) ** shape)) - np.exp(-((high / scale) ** shape))


def rayleigh_scale(mean):
    return 2 * mean / np.sqrt(np.pi)


def common_centres(base, other):
    centres = base.index.intersection(other.index).to_numpy()
    low = max(base.spinner_speed.min(), other.spinner_speed.min())
    high = min(base.spinner_speed.max(), other.spinner_speed.max(), 25)
    return centres[(centres >= low) & (centres <= high)]


def difference_percent(base, other, scale, shape=2):
    centres = common_centres(base, other)
    share = weibull_share(centres, scale, shape)
    energies = [share @ np.interp(centres, curve.spinner_speed, curve.power) for curve in (base, other)]
    return 100 * (energies[1] / energies[0] - 1)


def block_scatter(figure, *campaigns, draws=300):
    """The standard deviation of `figure` of the campaigns' curves, over draws of blocks of three days."""
    random = np.random.default_rng(0)
    start = min(records.time.min() for records in campaigns)
    blocks = [((records.time - start) // pd.Timedelta(days=3)).to_numpy() for records in campaigns]
    calendar = np.unique(np.concatenate(blocks))
    found = []
    for _ in range(draws):
        times = np.bincount(random.choice(calendar, len(calendar)), minlength=calendar.max() + 1)
        drawn = [
            records[["spinner_speed", "power"]].take(np.repeat(np.arange(len(own)), times[own]))
            for records, own in zip(campaigns, blocks, strict=True)
        ]
        found.append(figure(*map(binned, drawn)))
    return np.std(found, ddof=1)
