"""The calibrations, in the order in which they are made (Pedersen and Gómez Arranz 2018, chapter 4).

Each takes a table with the columns that the command `spinwind calibrate` reads: a DataFrame, a dict of
arrays, or a file's path. Each returns `Findings`, and raises `InputError` for a table or an argument that
does not fit.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Literal

from . import _core
from ._contents import RawContents
from ._results import Findings
from ._settings import Request, request_of_arguments
from ._tables import Table, TableLike, table_from
from ._work import run

__all__ = ["angle", "internal", "lateral", "speed", "tunnel", "zero_wind"]


def zero_wind(
    samples: TableLike, *, path_length_m: float | None = None, temperature_c: float | None = None
) -> Findings:
    """Finds each sensor's offset, `offset_m_s`, from samples of covered sensors in still air.

    Args:
        samples: The path speeds v1_m_s, v2_m_s and v3_m_s, or the times of flight t1_to_s, t1_from_s and so
            on.
        path_length_m: The length of a sonic path. Times of flight need it. They give the delays `to_s` and
            `from_s` instead of an offset.
        temperature_c: The air temperature. Times of flight need it.
    """
    request = request_of_arguments("zero_wind", path_length_m=path_length_m, temperature_c=temperature_c)
    return _calibrate(_core.calibrate_zero_wind, request, samples)


def tunnel(samples: TableLike, *, path_angle_deg: float, u_path_angle_deg: float | None = None) -> Findings:
    """Fits one sensor's wind tunnel calibration: `slope` and `offset_m_s`, with their standard errors.

    Args:
        samples: The columns tunnel_m_s and measured_m_s, and the certificate's u_tunnel_m_s if you have it.
        path_angle_deg: The path angle, as measured on the mounting plate.
        u_path_angle_deg: The standard uncertainty of the path angle. By default it is 0.2.
    """
    request = request_of_arguments("tunnel", path_angle_deg=path_angle_deg, u_path_angle_deg=u_path_angle_deg)
    return _calibrate(_core.calibrate_tunnel, request, samples)


def lateral(samples: TableLike) -> Findings:
    """Fits the `amplitude`, `factor` and `power` of the formula for a sensor's lateral response.

    The findings can be saved, and have a report that shows the fit.

    Args:
        samples: A wind tunnel's angle_deg and deviation, and wind_speed_m_s if it has several speeds.
    """
    return _calibrate(_core.calibrate_lateral, request_of_arguments("lateral"), samples)


def internal(samples: TableLike, *, sorted_slopes: bool = False) -> Findings:
    """Finds the factors `f1` and `f2` that correct the differences between the three sensors.

    Args:
        samples: Half an hour of v1_m_s, v2_m_s, v3_m_s and azimuth_deg on a turning rotor.
        sorted_slopes: Calculate f2 from the sorted speeds. In turbulent wind this mixes f1 into f2.
    """
    return _calibrate(
        _core.calibrate_internal, request_of_arguments("internal", sorted_slopes=sorted_slopes), samples
    )


def angle(
    samples: TableLike | Sequence[TableLike],
    *,
    method: Literal["wsr", "wsr-unbiased", "ggref", "tantan", "inflow"] = "wsr",
    tilt_deg: float | None = None,
    k1: float = 1,
    k_alpha: float = 1,
    span_deg: float | None = None,
    rate_hz: float | None = None,
    inflow_angle_deg: float | None = None,
) -> Findings:
    """Finds `k_alpha`, its factor `f_alpha` and the `quality_score`, from a yawing test or from CFD.

    The findings of a yawing test can be saved, and have a report.

    Args:
        samples: From a stopped turbine that yaws in and out of the wind: u_hor_m_s, yaw_deg and
            inclination_deg. "ggref" and "tantan" also need nacelle_deg. "inflow" takes path speeds at a known
            angle to the shaft. "wsr-unbiased" also takes a list of tests, and pools them.
        method: "wsr" is the wind speed response of Demurtas and Janssen (2016). "wsr-unbiased" has no
            upward bias in turbulence, and adds `u_f_alpha` and `degrees_of_freedom`.
        tilt_deg: The shaft tilt that was set in the box. A yawing test needs it.
        k1, k_alpha: The constants that were set in the box during the test.
        span_deg: The largest yaw misalignment in the fit, to each side of the wind. By default it is 60 for
            both "wsr" methods, and otherwise 45.
        rate_hz: The sampling rate, for a table without time_s. By default it is 10.
        inflow_angle_deg: The inflow angle for "inflow". By default it is the table's column of that name.
    """
    request = request_of_arguments(
        "angle",
        method=method,
        tilt_deg=tilt_deg,
        k1=k1,
        k_alpha=k_alpha,
        span_deg=span_deg,
        rate_hz=rate_hz,
        inflow_angle_deg=inflow_angle_deg,
    )
    if isinstance(samples, list | tuple):
        tests = [table_from(test, f"samples[{index}]") for index, test in enumerate(samples)]
    else:
        tests = [table_from(samples, "samples")]
    return Findings(run("Calibrating", lambda monitor: _core.calibrate_angle(monitor, request, tests)))


def speed(
    samples: TableLike, *, k1: float = 1, stopped: bool = False, above_m_s: float | None = None
) -> Findings:
    """Finds `k1` and its factor `f1`, from mean wind speeds of the spinner and a mast or a lidar.

    Args:
        samples: Ten-minute means u_hor_m_s and reference_m_s, and rotor_rpm and yaw_deg if you have them.
        k1: The constant that the speeds were measured with.
        stopped: True if the rotor stood still in all records.
        above_m_s: Records with a turning rotor are used only above this reference speed, by default 15.
    """
    request = request_of_arguments("speed", k1=k1, stopped=stopped, above_m_s=above_m_s)
    return _calibrate(_core.calibrate_speed, request, samples)


def _calibrate(
    work: Callable[[_core.Monitor, Request, Table], RawContents], request: Request, samples: TableLike
) -> Findings:
    table = table_from(samples, "samples")
    return Findings(run("Calibrating", lambda monitor: work(monitor, request, table)))
