"""A simulated campaign with a known induction. Run it to write the shipped example's records anew."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.signal import lfilter
from scipy.stats import norm

INDUCTION = {"a": 5.7, "b": 0.32, "c": 2.0, "d": 1.9}
MAST_BEARING = 250


def free_speed(spinner_speed, a, b, c, d):
    """Pedersen and Gómez Arranz 2018, Eq. 21."""
    scaled = np.maximum(spinner_speed - c, 0) / a
    return spinner_speed / (1 - b * scaled ** (d - 1) * np.exp(-(scaled**d)))


def power_kw(speed):
    available = 0.45 * 1.225 / 2 * np.pi * 45**2 * np.maximum(speed**3 - 20, 0) / 1000
    return available / (1 + (available / 2000) ** 8) ** (1 / 8)


def simulated_records(count, seed=1, noise=1.0):
    """Ten-minute means of a 2 MW turbine and its mast, by the names of their signals."""
    random = np.random.default_rng(seed)

    def weather(memory):
        return lfilter([np.sqrt(1 - memory**2)], [1, -memory], random.normal(size=count))

    def scatter(sigma):
        return noise * sigma * random.normal(size=count)

    speed = 9.6 * np.sqrt(-np.log(norm.cdf(weather(0.96))))
    direction = (MAST_BEARING + 85 * weather(0.97)) % 360
    temperature, pressure = 8 + 3 * weather(0.995), 1008 + 7 * weather(0.998)
    density = pressure * 100 / 287.05 / (temperature + 273.15)
    wake = 1 - noise * 0.25 * np.exp(-(((direction - (MAST_BEARING - 180)) / 12) ** 2))
    table = np.linspace(0, 60, 60001)
    running = weather(0.9) < (2.1 if noise else np.inf)
    normalised = speed * np.cbrt(density / 1.225)
    spinner = np.where(running, np.interp(speed, free_speed(table, **INDUCTION), table), speed)
    return pd.DataFrame(
        {
            "time": pd.date_range("2026-03-02", periods=count, freq="10min"),
            "reference_speed": speed * wake * (1 + scatter(0.015)),
            "reference_std": (0.08 * speed + 0.25) * np.exp(scatter(0.2)) / wake,
            "direction": direction,
            "temperature": temperature,
            "pressure": pressure,
            "spinner_speed": spinner * (1 + scatter(0.005)),
            "yaw": 4 + scatter(9) / np.sqrt(speed + 1),
            "inclination": 1 + 2 * np.sin(np.radians(direction)) + scatter(2) / np.sqrt(speed + 1),
            "power": running * power_kw(normalised * (1 + scatter(0.01))),
            "rotor_speed": running * np.clip(1.5 * speed + scatter(0.2), 8.6, 16.1),
            "pitch": np.where(running, 6 * np.maximum(normalised - 11.5, 0) ** 0.6, 88),
            "status": np.where(running, "run", "stop"),
        }
    ).assign(control_speed=lambda made: made.reference_speed * (0.995 + scatter(0.004)))


def write_example(folder):
    """The mast stamps the start in UTC, and the turbine the end in Danish time."""
    records = simulated_records(2000)
    local_end = records.time + pd.Timedelta(minutes=70)
    mast = {
        "reference_speed": ("Top cup", 2),
        "reference_std": ("Top cup std", 2),
        "control_speed": ("Control cup", 2),
        "direction": ("Vane", 1),
        "temperature": ("Temperature", 1),
        "pressure": ("Pressure", 1),
    }
    turbine = {
        "spinner_speed": ("Spinner speed", 2),
        "yaw": ("Yaw error", 1),
        "inclination": ("Inclination", 1),
        "power": ("Active power", 1),
        "rotor_speed": ("Rotor", 1),
        "pitch": ("Pitch", 1),
        "status": ("State", 0),
    }
    for name, times, columns in (("mast", records.time, mast), ("turbine", local_end, turbine)):
        table = records[list(columns)].round({signal: digits for signal, (_, digits) in columns.items()})
        table.columns = [header for header, _ in columns.values()]
        table.insert(0, "Time", times.dt.strftime("%Y-%m-%d %H:%M"))
        text = "# SIMULATED records: nothing here was measured.\n" + table.to_csv(index=False)
        (folder / f"simulated-{name}.csv").write_text(text)


if __name__ == "__main__":
    write_example(Path(__file__).resolve().parents[2] / "scenarios/campaign")
