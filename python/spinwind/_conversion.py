"""Samples from path speeds to wind, and back."""

from __future__ import annotations

from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import described, is_instance, thread_count
from ._errors import InputError
from ._work import run, run_briefly

Floats: TypeAlias = NDArray[np.float64]

WIND = {"u_hor_m_s": "m s-1", "yaw_deg": "degree", "inclination_deg": "degree"}
PATHS = {"v1_m_s": "m s-1", "v2_m_s": "m s-1", "v3_m_s": "m s-1"}
MOST_BRIEF_SAMPLES = 1 << 18


def to_wind(
    v1: ArrayLike,
    v2: ArrayLike,
    v3: ArrayLike,
    azimuth_deg: ArrayLike,
    *,
    k1: ArrayLike,
    k_alpha: ArrayLike,
    tilt_deg: ArrayLike,
    threads: int | None = None,
) -> tuple[Any, Any, Any]:
    """Converts the three path speeds to the wind (Pedersen and Gómez Arranz 2018).

    Each argument is a number, an array, a pandas.Series or an xarray.DataArray. They are broadcast against
    each other. A sample with a NaN gives three NaNs, and a DataWarning counts such samples.

    Args:
        v1, v2, v3: The speeds along the paths, in m/s.
        azimuth_deg: The rotor's azimuth angle.
        k1, k_alpha: The spinner's constants.
        tilt_deg: The shaft's tilt.
        threads: The number of threads. By default, all CPUs that the process may use.

    Returns:
        The horizontal wind speed in m/s, and the yaw misalignment and the flow inclination in degrees. They
        are Series or DataArrays if an argument is one, and otherwise NumPy arrays or numbers.

    Raises:
        InputError: A value is impossible, or the shapes or indexes do not match.
    """
    samples = {"v1": v1, "v2": v2, "v3": v3, "azimuth_deg": azimuth_deg}
    return _convert(samples | {"k1": k1, "k_alpha": k_alpha, "tilt_deg": tilt_deg}, WIND, threads)


def to_paths(
    u_hor: ArrayLike,
    yaw_deg: ArrayLike,
    inclination_deg: ArrayLike,
    azimuth_deg: ArrayLike,
    *,
    k1: ArrayLike,
    k_alpha: ArrayLike,
    tilt_deg: ArrayLike,
    threads: int | None = None,
) -> tuple[Any, Any, Any]:
    """Converts the wind to the path speeds v1, v2 and v3, in m/s. This is the inverse of `to_wind`.

    `u_hor` is the horizontal wind speed in m/s. The other arguments are as for `to_wind`.
    """
    samples = {
        "u_hor": u_hor,
        "yaw_deg": yaw_deg,
        "inclination_deg": inclination_deg,
        "azimuth_deg": azimuth_deg,
    }
    return _convert(samples | {"k1": k1, "k_alpha": k_alpha, "tilt_deg": tilt_deg}, PATHS, threads)


def _convert(given: dict[str, Any], units: dict[str, str], threads: int | None) -> tuple[Any, Any, Any]:
    count = thread_count(threads)
    template = _align(given)
    arrays = {name: _floats(value, name) for name, value in given.items()}
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shape = None
    if shape is None or (template is not None and shape != template.shape):
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items() if array.ndim > 0)
        raise InputError(
            f"the shapes do not fit together: {shapes}. Give each argument one value per sample."
        )
    # A transposed array, such as a DataFrame's, is flat without a copy only in Fortran's order.
    order: Literal["C", "F"] = "F" if all(array.flags.f_contiguous for array in arrays.values()) else "C"
    inputs = [np.broadcast_to(array, shape).reshape(-1, order=order) for array in arrays.values()]
    outputs = [np.empty(inputs[0].size) for _ in units]

    def work(monitor: _core.Monitor) -> None:
        _core.convert(monitor, units is WIND, inputs, outputs, count)

    if inputs[0].size <= MOST_BRIEF_SAMPLES:
        run_briefly(work)
    else:
        run("Converting", work)
    first, second, third = (
        _like(template, values.reshape(shape, order=order), *unit)
        for values, unit in zip(outputs, units.items(), strict=True)
    )
    return first, second, third


def _align(given: dict[str, Any]) -> Any:
    """Broadcasts DataArrays by their dimensions' names. Returns what the results are labelled like."""
    kinds = [("xarray", "DataArray"), ("pandas", "Series"), ("pandas", "DataFrame")]
    found = [
        kind
        for module, kind in kinds
        if any(is_instance(one, module, kind) and one.ndim for one in given.values())
    ]
    if len(found) > 1:
        raise InputError(
            f"the labels of a {found[0]} and a {found[1]} cannot be matched. Use only one of these types."
        )
    if arrays := {
        name: value
        for name, value in given.items()
        if is_instance(value, "xarray", "DataArray") and value.ndim
    }:
        import xarray as xr

        try:
            broadcast = xr.broadcast(*xr.align(*arrays.values(), join="exact", copy=False))
        except ValueError:
            raise InputError(f"the coordinates of {', '.join(arrays)} differ. Align them first.") from None
        given.update(zip(arrays, broadcast, strict=True))
        return broadcast[0]
    labelled = [
        (name, value) for name, value in given.items() if found and is_instance(value, "pandas", found[0])
    ]
    for name, value in labelled[1:]:
        if not all(own.equals(other) for own, other in zip(value.axes, labelled[0][1].axes, strict=True)):
            raise InputError(f"the indexes of {labelled[0][0]} and {name} differ. Align them first.")
    return labelled[0][1] if labelled else None


def _floats(value: Any, name: str) -> Floats:
    """An array of doubles is not copied, whatever its strides."""
    units = getattr(value, "attrs", {}).get("units")
    if isinstance(units, str) and _core.needs_converting(units, name.endswith("_deg")):
        raise InputError(
            f'{name} is in {units}, but must be in m/s or degrees. Convert it, and change attrs["units"].'
        )
    try:
        if value is not None and np.asarray(value).dtype.kind in "fiuO":
            if is_instance(value, "pandas", "Series"):
                value = value.to_numpy(np.float64, na_value=np.nan)
            elif isinstance(value, np.ma.MaskedArray):
                value = np.ma.filled(value.astype(np.float64), np.nan)
            return np.require(np.asarray(value), np.float64, "A")
    except (TypeError, ValueError):
        pass
    raise InputError(
        f"{name} is {described(value)}, and holds values that are not real numbers. Convert it first."
    )


def _like(template: Any, values: Floats, name: str, units: str) -> Any:
    if template is None:
        return values[()]
    if is_instance(template, "pandas", "Series"):
        import pandas as pd

        series = pd.Series(values, template.index, name=name, copy=False)
        series.attrs["units"] = units
        return series
    if is_instance(template, "pandas", "DataFrame"):
        frame = type(template)(values, template.index, template.columns, copy=False)
        frame.attrs["units"] = dict.fromkeys(template.columns, units)
        return frame
    import xarray as xr

    return xr.DataArray(values, template.coords, template.dims, name, {"units": units})
