"""A user's DataFrame or arrays, as the columns that the engine reads by the rules for a file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import FilePath, described, is_instance, is_path, path_text
from ._errors import InputError

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

TableLike: TypeAlias = "FilePath | pd.DataFrame | xr.Dataset | Mapping[str, ArrayLike] | NDArray[Any]"


class TableColumn(NamedTuple):
    name: str
    values: NDArray[Any] | list[str]
    is_utc: bool | None = None  # only for times, whose values are microseconds


class Table(NamedTuple):
    source: str  # a file's path, or the name for messages
    columns: list[TableColumn] | None = None
    time_index: str | None = None  # the column that was an index of times


def is_frame(value: object) -> bool:
    """Also the tables of Polars and Arrow, and NumPy's arrays with named fields."""
    if isinstance(value, np.ndarray):
        return value.dtype.names is not None
    is_foreign = hasattr(value, "to_pandas") and hasattr(value, "columns")
    return is_foreign or is_instance(value, "pandas", "DataFrame") or is_instance(value, "xarray", "Dataset")


def table_from(value: Any, name: str, unnamed_columns: Sequence[str] = ()) -> Table:
    """`unnamed_columns` are those of a plain array, if one may stand here."""
    if is_path(value):
        return Table(path_text(value, name))
    import pandas as pd

    frame = _frame_from(value, name, unnamed_columns)
    columns = [_column(_header(label), frame.iloc[:, place]) for place, label in enumerate(frame.columns)]
    time_index = None
    for level, label in enumerate(frame.index.names):
        values = frame.index.get_level_values(level)
        holds_times = isinstance(values, pd.DatetimeIndex | pd.PeriodIndex)
        header = _header(label) if label is not None else "time" if holds_times else None
        if header is not None and all(column.name != header for column in columns):
            columns.append(_column(header, pd.Series(values)))
            time_index = header if holds_times else time_index
    return Table(name, columns, time_index)


def _frame_from(value: Any, name: str, unnamed_columns: Sequence[str]) -> pd.DataFrame:
    import pandas as pd

    if isinstance(value, pd.DataFrame):
        return value
    if isinstance(value, np.ndarray) and value.ndim == 2 and value.shape[1] == len(unnamed_columns):
        return pd.DataFrame(value, columns=list(unnamed_columns), copy=False)
    if not is_frame(value) and not isinstance(value, Mapping):
        array = f", an array with the columns {', '.join(unnamed_columns)}" if unnamed_columns else ""
        raise InputError(
            f"{name} is {described(value)}, but must be a table. Give a DataFrame, a dict of arrays{array} "
            "or a file's path."
        )
    if is_instance(value, "xarray", "Dataset") and len(value.sizes) != 1:
        raise InputError(f"{name} has {len(value.sizes)} dimensions, but a table has one. Select from it.")
    try:
        if hasattr(value, "to_pandas"):
            return pd.DataFrame(value.to_pandas())
        return pd.DataFrame(dict(value) if isinstance(value, Mapping) else value, copy=False)
    except (TypeError, ValueError) as error:
        raise InputError(
            f"{name}: this is no table. Give each column one value for each row ({error})."
        ) from None


def _header(label: object) -> str:
    """A header of several levels is joined, as one of several rows in a file is."""
    return " ".join(filter(None, map(str, label))) if isinstance(label, tuple) else str(label)


def _column(name: str, values: pd.Series[Any]) -> TableColumn:
    import pandas as pd

    if isinstance(values.dtype, pd.PeriodDtype):
        values = values.dt.start_time
    kind = values.dtype.kind
    if kind == "M":
        times = pd.DatetimeIndex(values)
        moments = times if times.tz is None else times.tz_convert(None)
        rounded = moments.round("us") if moments.unit == "ns" else moments
        return TableColumn(
            name, _plain(rounded.to_numpy("datetime64[us]").view(np.int64)), times.tz is not None
        )
    if kind == "m":
        return _column(name, pd.Series(pd.TimedeltaIndex(values).total_seconds()))
    if kind in "iu" and not values.hasnans and (kind == "i" or values.max() < 2**63):
        return TableColumn(name, _plain(values.to_numpy(np.int64)))
    if kind == "f":
        is_single = getattr(values.dtype, "itemsize", 8) == 4
        return TableColumn(
            name, _plain(values.to_numpy(np.float32 if is_single else np.float64, na_value=np.nan))
        )
    cells = zip(values.tolist(), values.isna().tolist(), strict=True)
    return TableColumn(name, ["" if is_missing else _cell_text(cell) for cell, is_missing in cells])


def _plain(array: NDArray[Any]) -> NDArray[Any]:
    """Copies only an array whose numbers do not lie side by side."""
    return np.require(array, requirements=["C", "A"])


def _cell_text(cell: object) -> str:
    return cell.decode(errors="surrogateescape") if isinstance(cell, bytes) else str(cell)
