"""One simulated period in NumPy, without vibration or instrument errors, and with no code of the product."""

import numpy as np
import pandas as pd
from spinner_model import SPACING, path_speeds, readings, turned, wind_of
from support import EXAMPLES

K1, K_ALPHA, TILT_DEG, RPM = 0.6019, 1.442, 5, 12
# Under these keys the check scenario is what this model simulates.
PLAIN_TURBINE = f"turbine={{tilt_deg: {TILT_DEG}, rotor_rpm: {RPM}, vibration: {{amplitude_m_s2: 0}}}}"


def true_wind(speed, intensity, inclination_deg, yaw_deg):
    series = pd.read_csv(EXAMPLES / "check-wind.csv").to_numpy()[:, -3:].T
    unit = (series - series.mean(axis=1, keepdims=True)) / series.std(axis=1, keepdims=True)
    u, v, w = unit * intensity * speed * np.c_[[1, 0.8, 0.5]] + np.c_[[speed, 0, 0]]
    slope = np.radians(inclination_deg)
    sloped = [u * np.cos(slope) - w * np.sin(slope), v, u * np.sin(slope) + w * np.cos(slope)]
    return turned(sloped, np.radians(yaw_deg))


def mean_readings(wind, gain, k1=K1, k_alpha=K_ALPHA):
    """Of a box with these constants. `gain` takes the lateral angle in degrees, with the tunnel's sign."""
    x, y, z = wind
    tilt, turning = np.radians(TILT_DEG), RPM * np.pi / 30
    azimuth = turning * np.arange(len(x)) / 10
    axial, upward = x * np.cos(tilt) - z * np.sin(tilt), x * np.sin(tilt) + z * np.cos(tilt)
    angle = np.arctan((turning - y * np.cos(azimuth + SPACING) + upward * np.sin(azimuth + SPACING)) / axial)
    speeds = path_speeds(wind, azimuth, K1, K_ALPHA, TILT_DEG) * gain(-np.degrees(angle))
    return readings(wind_of(speeds, azimuth, k1, k_alpha, TILT_DEG)).mean()


def formula(angle_deg, amplitude=0.025, factor=1.9, power=4):
    return amplitude * np.abs(np.sin(factor * np.radians(angle_deg))) ** power
