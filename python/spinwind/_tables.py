"""A user's DataFrame or arrays, as the columns that the engine reads by the rules for a file."""

from __future__ import annotations

import contextlib
import datetime
import re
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

_LIKE_A_TIME = re.compile(r"\s*(\d{1,4}[-/.]\w{1,3}[-/.]\d{2,4}|\d{1,2}:\d\d)")


class TableColumn(NamedTuple):
    name: str
    values: NDArray[Any] | list[str]
    is_utc: bool | None = None  # only for times, whose values are microseconds
    units: str = ""


class Table(NamedTuple):
    source: str  # a file's path, or the name for messages
    columns: list[TableColumn] | None = None
    time_index: str = ""  # the column that was an index of times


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
    frame, units = _frame_from(value, name, unnamed_columns), _units_of(value)
    columns = [
        _column(_header(label), frame.iloc[:, position])._replace(units=str(units.get(label, "")))
        for position, label in enumerate(frame.columns)
    ]
    time_index = ""
    for level in range(frame.index.nlevels):
        values = frame.index.get_level_values(level)
        holds_times = _holds_times(values)
        taken = {column.name for column in columns}
        header = _index_header(values, holds_times, taken)
        if header and header not in taken:
            columns.append(_column(header, values.to_series()))
        time_index = header if holds_times else time_index
    return Table(name, columns, time_index)


def _units_of(table: Any) -> Mapping[Any, object]:
    """xarray's convention, and that of our own tables."""
    if is_instance(table, "xarray", "Dataset"):
        return {name: variable.attrs.get("units", "") for name, variable in table.variables.items()}
    if isinstance(table, Mapping):
        return {name: getattr(values, "attrs", {}).get("units", "") for name, values in table.items()}
    stated = table.attrs.get("units") if is_instance(table, "pandas", "DataFrame") else None
    return stated if isinstance(stated, Mapping) else {}


def _holds_times(index: pd.Index[Any]) -> bool:
    """Also as texts, which is how read_csv often leaves them."""
    import pandas as pd

    first = next(iter(index[:100].dropna()), None)
    if isinstance(first, str):
        return _LIKE_A_TIME.match(first) is not None
    return index.dtype.kind == "M" or isinstance(first, datetime.date | datetime.time | pd.Period)


def _index_header(index: pd.Index[Any], holds_times: bool, taken: set[str]) -> str:
    """Empty for an index that only counts the rows."""
    if index.name is not None:
        return _header(index.name)
    if index.dtype.kind == "m":
        return "time_s"
    if not holds_times:
        return ""
    return "time of the index" if "time" in taken else "time"


def _frame_from(value: Any, name: str, unnamed_columns: Sequence[str]) -> pd.DataFrame:
    import pandas as pd

    if isinstance(value, pd.DataFrame):
        return value
    if isinstance(value, np.ndarray) and value.ndim == 2 and value.shape[1] == len(unnamed_columns):
        return pd.DataFrame(value, columns=list(unnamed_columns), copy=False)
    if not is_frame(value) and not isinstance(value, Mapping):
        array = f", an array with the columns {', '.join(unnamed_columns)}" if unnamed_columns else ""
        shape = f" with the shape {value.shape}" if isinstance(value, np.ndarray) and unnamed_columns else ""
        raise InputError(
            f"{name} is {described(value)}{shape}, but must be a table. "
            f"Give a DataFrame, a dict of arrays{array} "
            "or a file's path."
        )
    if is_instance(value, "xarray", "Dataset") and len(value.sizes) != 1:
        raise InputError(
            f"{name} has {len(value.sizes)} dimensions, but a table has one. Select one dimension of it."
        )
    try:
        if hasattr(value, "to_pandas"):
            return pd.DataFrame(value.to_pandas())
        return pd.DataFrame(dict(value) if isinstance(value, Mapping) else value, copy=False)
    except (TypeError, ValueError) as error:
        raise InputError(
            f"{name}: this is not a table. Give each column one value for each row ({error})."
        ) from None


def _header(label: object) -> str:
    """A header of several levels is joined, as one of several rows in a file is."""
    levels = label if isinstance(label, tuple) else (label,)
    return re.sub("[\r\n]", " ", " ".join(filter(None, map(str, levels))))


def _column(name: str, values: pd.Series[Any]) -> TableColumn:
    import pandas as pd

    if isinstance(values.dtype, pd.PeriodDtype):
        values = values.dt.start_time
    elif values.dtype == object and pd.api.types.infer_dtype(values) == "datetime":
        has_zones = {cell.tzinfo is not None for cell in values.dropna()}
        with contextlib.suppress(ValueError):  # they are then read as texts
            values = pd.to_datetime(values, utc=True in has_zones) if len(has_zones) == 1 else values
    kind = values.dtype.kind
    if kind == "M":
        return _time_column(name, pd.DatetimeIndex(values))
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


def _time_column(name: str, times: pd.DatetimeIndex) -> TableColumn:
    moments = (times if times.tz is None else times.tz_convert(None)).to_numpy()
    if times.unit == "ns":  # rounded in integers, as pandas' largest time cannot be rounded up
        count = moments.view(np.int64)
        microseconds = np.where(np.isnat(moments), count, count // 1000 + (count % 1000 >= 500))
    else:
        microseconds = moments.astype("datetime64[us]", copy=False).view(np.int64)
    return TableColumn(name, _plain(microseconds), times.tz is not None)


def _plain(array: NDArray[Any]) -> NDArray[Any]:
    """Copies only an array whose numbers do not lie side by side."""
    return np.require(array, requirements=["C", "A"])


def _cell_text(cell: object) -> str:
    return cell.decode(errors="surrogateescape") if isinstance(cell, bytes) else str(cell)
