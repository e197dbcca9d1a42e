"""A Mann box between xarray and the engine."""

from __future__ import annotations

import contextlib
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arguments import described, is_instance
from ._contents import Attributes, Contents, RawContents, Variable, to_xarray
from ._errors import InputError

if TYPE_CHECKING:
    import xarray as xr

AXES = ["x", "y", "z"]
COMPONENTS = ["u", "v", "w"]
# Those of the engine's own boxes: the types that its files give them, and their least values.
_ATTRIBUTES: dict[str, tuple[Any, float]] = {
    "compensation": (np.int64, 0),
    "seed": (np.uint64, 0),
    "length_scale_m": (np.float64, 1e-3),
    "gamma": (np.float64, 0),
    "alpha_epsilon": (np.float64, 1e-30),
    "wind_speed_m_s": (np.float64, 0.01),
    "hub_height_m": (np.float64, 0.01),
    "bottom_height_m": (np.float64, 0),
}


def box_from(raw: RawContents) -> xr.Dataset:
    """Warnings become an attribute, so that the box has no other dimensions than x, y and z."""
    box = to_xarray(Contents.of(raw))
    if "warning" in box.coords:
        box = box.drop_vars("warning").assign_attrs(warnings="\n".join(box["warning"].values))
    for axis in AXES:
        box[axis].attrs["whole_size"] = box.sizes[axis]  # by which a part of the box is known later
    return box


def box_contents(box: Any, name: str) -> Contents:
    """The grid is taken from the coordinates, so that a part of a box is a box too."""
    if not is_instance(box, "xarray", "Dataset"):
        raise InputError(f"{name} is {described(box)}, but must be a box: an xarray.Dataset with u, v and w.")
    for component in COMPONENTS:
        if component not in box or set(box[component].dims) != set(AXES):
            raise InputError(f"{name}: a box needs {component} over the dimensions x, y and z. Add it.")
        units = str(box[component].attrs.get("units", ""))
        if box[component].dtype.kind not in "fiu" or _core.needs_converting(units, False):
            raise InputError(f"{name}: {component} must hold numbers in m/s. Convert it.")
    attributes: Attributes = {"kind": "box", "format_version": np.array([1], np.int64)}
    attributes |= {key: _number_attribute(box, key, name) for key in _ATTRIBUTES if key in box.attrs}
    attributes |= {
        "aperiodic": _aperiodic_axes(box),
        "program_version": str(box.attrs.get("program_version", "")),
    }
    attributes |= {f"spacing_{axis}_m": np.array([_spacing(box, axis, name)]) for axis in AXES}
    if "constraints" in box.attrs:
        attributes["constraints"] = str(box.attrs["constraints"])
    if "bottom_height_m" in box.attrs and box["z"].attrs.get("whole_size", 0) > box.sizes["z"]:
        attributes["bottom_height_m"] = _number_attribute(box, "bottom_height_m", name) + float(box["z"][0])
    variables = [_variable(box[axis], np.float64, "m") for axis in AXES]
    variables += [_variable(box[component].transpose(*AXES), np.float32, "m s-1") for component in COMPONENTS]
    if warnings := str(box.attrs.get("warnings", "")).splitlines():
        variables.append(Variable("warning", ["warning"], "", "warning of the run", warnings))
    return Contents(attributes, variables, [])


def _number_attribute(box: xr.Dataset, key: str, name: str) -> NDArray[Any]:
    (kind, least), value = _ATTRIBUTES[key], box.attrs[key]
    if isinstance(value, int | float | np.number) and least <= float(value) <= 2.0**64:
        with contextlib.suppress(OverflowError):
            return np.array([value], kind)
    raise InputError(
        f"{name}: the attribute {key} is {value!r}, which is impossible. Correct it, or remove it."
    )


def _variable(array: xr.DataArray, kind: type[np.generic], units: str) -> Variable:
    name, values = str(array.name), np.require(array.values, kind, ["C", "A"]).reshape(-1)
    return Variable(name, list(map(str, array.dims)), units, str(array.attrs.get("long_name", name)), values)


def _aperiodic_axes(box: xr.Dataset) -> str:
    """A box that was cut no longer repeats, and one of unknown origin is not taken to."""
    stated = str(box.attrs.get("aperiodic", "xyz"))
    return "".join(
        axis for axis in AXES if axis in stated or box[axis].attrs.get("whole_size") != box.sizes[axis]
    )


def _spacing(box: xr.Dataset, axis: str, name: str) -> float:
    if axis not in box.coords or box[axis].dtype.kind not in "fiu" or box.sizes[axis] == 0:
        raise InputError(f"{name}: the box has no positions along {axis}. Add them as a coordinate, in m.")
    stated = float(box.attrs.get(f"spacing_{axis}_m", 0))
    steps = np.diff(box[axis].values.astype(float))
    if np.allclose(steps, stated, rtol=1e-9, atol=0):
        return stated
    if steps.min() <= 0 or not np.allclose(steps, steps.mean(), rtol=1e-3, atol=0):
        raise InputError(f"{name}: the positions along {axis} must rise in equal steps.")
    return float(steps.mean())
