"""A spinner anemometer and its tests in NumPy, as a check that shares no code with the product."""

import numpy as np
import pandas as pd

SPACING = np.radians([0, 120, 240])[:, None]
PATHS = ["v1_m_s", "v2_m_s", "v3_m_s"]


def path_speeds(wind, azimuth, k1, k_alpha, tilt_deg, f1=(1, 1, 1), f2=(1, 1, 1)):
    (x, y, z), tilt = wind, np.radians(tilt_deg)
    axial, upward = x * np.cos(tilt) - z * np.sin(tilt), x * np.sin(tilt) + z * np.cos(tilt)
    swing = y * np.sin(azimuth + SPACING) + upward * np.cos(azimuth + SPACING)
    return k1 * np.c_[list(f1)] * axial + k1 * k_alpha * np.c_[list(f2)] * swing


def wind_of(speeds, azimuth, k1, k_alpha, tilt_deg):
    axial, tilt = speeds.mean(axis=0) / k1, np.radians(tilt_deg)
    y, upward = (2 * (speeds * f(azimuth + SPACING)).mean(axis=0) / (k1 * k_alpha) for f in (np.sin, np.cos))
    return np.array(
        [axial * np.cos(tilt) + upward * np.sin(tilt), y, upward * np.cos(tilt) - axial * np.sin(tilt)]
    )


def readings(wind):
    x, y, z = wind
    speed = np.hypot(x, y)
    angles = np.degrees([np.arctan2(y, x), np.arctan2(z, speed)])
    return pd.DataFrame({"u_hor_m_s": speed, "yaw_deg": angles[0], "inclination_deg": angles[1]})


def turned(wind, angle):
    x, y, z = wind
    return np.array([x * np.cos(angle) - y * np.sin(angle), x * np.sin(angle) + y * np.cos(angle), z])


def in_mean_wind(line, speed, intensity):
    """A line of turbulence, scaled as one."""
    line = line - line.mean(axis=1, keepdims=True)
    return line * (intensity * speed / line[0].std()) + [[speed], [0], [0]]


def yawing_test(wind, f_alpha, reach=65, direction=350):
    """Six sweeps of a stopped turbine whose box has k1 = k_alpha = 1, at 10 Hz."""
    count = wind.shape[1]
    misalignment = reach * 2 / np.pi * np.arcsin(np.sin(np.linspace(0, 12 * np.pi, count)))
    speeds = path_speeds(turned(wind, np.radians(misalignment)), 1.0, 0.9, f_alpha, 5)
    table = readings(wind_of(speeds, 1.0, 1, 1, 5))
    return table.assign(time_s=np.arange(count) / 10, nacelle_deg=(direction - misalignment) % 360)
