"""The engine's Dataset as plain values, and the xarray and pandas objects that are made of it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr


class Variable(NamedTuple):
    name: str
    dimensions: list[str]
    units: str
    description: str
    values: NDArray[Any] | list[str]  # flat, with the last dimension fastest


class TablePlan(NamedTuple):
    file: str
    dimensions: list[str]
    columns: list[tuple[str, str]]  # each header and its variable
    needed_column: str  # if it is named, rows without a value there are left out


Attributes: TypeAlias = "dict[str, str | NDArray[Any]]"  # a number is an array of one, which keeps its type
RawContents: TypeAlias = "tuple[Attributes, list[Any], list[Any], Sequence[Any]]"


class Contents(NamedTuple):
    attributes: Attributes
    variables: list[Variable]
    tables: list[TablePlan]
    parts: Sequence[tuple[str, Contents]] = ()  # whole results of their own, each with its folder

    @classmethod
    def of(cls, raw: RawContents) -> Contents:
        attributes, variables, tables, parts = raw
        return cls(
            attributes,
            [Variable(*one) for one in variables],
            [TablePlan(*one) for one in tables],
            [(folder, cls.of(part)) for folder, part in parts],
        )

    def find(self, name: str) -> Variable | None:
        return next((variable for variable in self.variables if variable.name == name), None)

    def arrays(self) -> dict[str, NDArray[Any]]:
        """Each variable in its shape. Numbers are not copied."""
        flat = {
            one.name: np.asarray(one.values, str if isinstance(one.values, list) else None)
            for one in self.variables
        }
        return {
            one.name: flat[one.name].reshape([flat[dimension].size for dimension in one.dimensions])
            for one in self.variables
        }


def to_xarray(contents: Contents) -> xr.Dataset:
    import xarray as xr

    arrays = contents.arrays()
    variables = {
        name: (dimensions, arrays[name], {"long_name": description} | ({"units": units} if units else {}))
        for name, dimensions, units, description, _ in contents.variables
    }
    attributes = {
        name: value if isinstance(value, str) else value[0] for name, value in contents.attributes.items()
    }
    dataset = xr.Dataset(variables, attrs=attributes)
    if any(" since " in variable.units for variable in contents.variables):
        return xr.decode_cf(dataset).load()
    return dataset


def to_frames(contents: Contents) -> dict[str, pd.DataFrame]:
    arrays = contents.arrays()
    variables = {variable.name: variable for variable in contents.variables}
    return {plan.file.removesuffix(".csv"): _frame(plan, variables, arrays) for plan in contents.tables}


def _frame(plan: TablePlan, variables: dict[str, Variable], arrays: dict[str, NDArray[Any]]) -> pd.DataFrame:
    import pandas as pd

    shape = [arrays[dimension].size for dimension in plan.dimensions]
    positions = dict(zip(plan.dimensions, np.indices(shape, sparse=True), strict=True))

    def column(name: str) -> NDArray[Any]:
        """A variable that lacks one of the table's dimensions is repeated along it."""
        values = arrays[name][tuple(positions[dimension] for dimension in variables[name].dimensions)]
        return (
            np.broadcast_to(values, shape).astype(bool if values.dtype == np.int8 else values.dtype).ravel()
        )

    frame = pd.DataFrame({index: column(name) for index, (_, name) in enumerate(plan.columns)})
    frame = frame.mask(frame.eq(""))  # an empty cell, as pandas reads it from the file
    frame.columns = pd.Index([header for header, _ in plan.columns])
    if plan.needed_column:
        frame = frame.dropna(subset=plan.needed_column, ignore_index=True)
    frame.attrs["units"] = {
        header: variables[name].units for header, name in plan.columns if variables[name].units
    }
    return frame
