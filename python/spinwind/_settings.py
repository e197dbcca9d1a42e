"""A user's dicts and arguments, as the settings that the engine checks as it does a YAML file."""

from __future__ import annotations

import datetime
import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from . import _core
from ._arguments import FilePath, described, is_instance, is_path, path_text
from ._boxes import COMPONENTS, box_contents
from ._contents import Contents, to_frames
from ._errors import InputError
from ._results import Results
from ._tables import Table, is_frame, table_from

SettingsLike: TypeAlias = "FilePath | Mapping[str, Any]"
Value: TypeAlias = "None | str | Table | InMemory | list[Value] | dict[str, Value]"

TABLE_KEYS = ("table", "file", "files", "warranted_curve")
BOX_KEYS = ("prefixes", "box")
FLAG_SPELLINGS = {True: ["true", "yes", "on", "1"], False: ["false", "no", "off", "0"]}
MOST_ITEMS_SHOWN = 20


class InMemory(NamedTuple):
    """Results or a box, in place of a file's path."""

    source: str
    contents: Contents


class Assignment(NamedTuple):
    path: str  # empty for all the settings
    value: Value
    where: str  # for messages


class Request(NamedTuple):
    source: str  # a file's path, or the name for messages
    is_file: bool
    assignments: list[Assignment]


def request_from(settings: object, overrides: Mapping[str, Any] | None, name: str) -> Request:
    """`name` is that of the argument, such as "scenario"."""
    if not isinstance(overrides, Mapping | None):
        raise InputError(f'set is {described(overrides)}, but must be a dict, as in set={{"seed": 2}}.')
    assignments = []
    for path, value in (overrides or {}).items():
        if not isinstance(path, str) or not path:
            raise InputError(f'set has the key {path!r}, but its keys are paths such as "turbine.tilt_deg".')
        prepared = value_from(value, path.split("."), path)
        assignments.append(Assignment(path, prepared, f"--set {path}={_as_yaml(prepared)}"))
    if is_path(settings):
        return Request(path_text(settings, name), True, assignments)
    if not isinstance(settings, Mapping) or is_frame(settings):
        raise InputError(f"{name} is {described(settings)}, but must be a dict or the path of a YAML file.")
    return Request(name, False, [Assignment("", value_from(settings, [], ""), name), *assignments])


def request_of_arguments(function: str, **arguments: object) -> Request:
    """An argument that is None is left to its default."""
    given = {key: value for key, value in arguments.items() if value is not None}
    return Request(function, False, [Assignment("", value_from(given, [], ""), function)])


def value_from(value: Any, keys: list[str], name: str, depth: int = 0) -> Value:
    """`keys` lead to the value. `name` is for messages, and also has the places in lists."""
    if depth > _core.max_settings_depth:
        raise InputError(f"{keys[0]} is nested too deeply. Check whether it contains itself.")
    key = keys[-1] if keys else ""
    if isinstance(value, InMemory | Table):
        return value
    if isinstance(value, Results):
        return _results_value(value, keys, name)
    if key in BOX_KEYS and is_instance(value, "xarray", "Dataset"):
        return InMemory(name, box_contents(value, name))
    if key in TABLE_KEYS and (is_frame(value) or isinstance(value, Mapping) or _holds_numbers(value)):
        return table_from(value, name, COMPONENTS if "turbulence" in keys else ())
    if is_frame(value):
        raise InputError(
            f"{name} is a table, but a table is allowed only in place of a file's path. Check the key."
        )
    if isinstance(value, Mapping):
        children = {_scalar_text(label, name): child for label, child in value.items()}
        if len(children) < len(value):
            raise InputError(f"{name} has one key twice, as a number and as a text. Remove one of them.")
        return {
            label: value_from(
                child, [*keys, *_steps(label, keys)], f"{name}.{label}" if name else label, depth + 1
            )
            for label, child in children.items()
        }
    if key in ("equals", "not_equals") and keys[0] == "filters":
        return _filter_values(value, name)
    if _is_list(value):
        items = value if isinstance(value, list | tuple | range) else np.asarray(value)
        return [value_from(item, keys, f"{name}[{index}]", depth + 1) for index, item in enumerate(items)]
    if key in TABLE_KEYS + BOX_KEYS and is_path(value) and value:
        return path_text(value, name)
    return None if value is None else _scalar_text(value, name)


def _steps(label: str, keys: list[str]) -> list[str]:
    """Within a sweep, a key may be a whole path."""
    return label.split(".") if keys[:1] == ["sweep"] else [label]


def _as_yaml(value: Value) -> str:
    """For a message, as it would be written for the command."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_as_yaml(child)}" for key, child in value.items()) + "}"
    if isinstance(value, list):
        rest = ", ..." if len(value) > MOST_ITEMS_SHOWN else ""
        return f"[{', '.join(map(_as_yaml, value[:MOST_ITEMS_SHOWN]))}{rest}]"
    if isinstance(value, Table | InMemory):
        return "(in memory)"
    return value or ""


def _filter_values(value: Any, name: str) -> Value:
    """A flag stands for all its spellings: PyYAML reads "off" as False, and a column may hold 1 and 0."""
    words: list[Value] = []
    for item in value if _is_list(value) else [value]:
        is_flag = isinstance(item, bool | np.bool_)
        words += FLAG_SPELLINGS[bool(item)] if is_flag else [_scalar_text(item, name)]
    return words if _is_list(value) or len(words) > 1 else words[0]


def _results_value(results: Results, keys: list[str], name: str) -> Value:
    if keys == ["uncertainty", "simulation"] and results.kind == "simulation":
        return InMemory(name, results._contents)
    if keys == ["transfer_function", "file"] and "transfer_function" in results.tables:
        unchanged = to_frames(results._contents)  # the user may have changed `tables`
        return table_from(unchanged["transfer_function"], name)
    raise InputError(
        f'{name} cannot take these results, which are of the kind "{results.kind}". uncertainty.simulation '
        "takes a simulation, and transfer_function.file takes a campaign that has a transfer function."
    )


def _holds_numbers(value: object) -> bool:
    """An array of texts may be a list of paths, but this cannot."""
    return getattr(value, "ndim", 0) > 1 or getattr(getattr(value, "dtype", None), "kind", "O") in "fiu"


def _is_list(value: object) -> bool:
    """A set is none, as it has no order."""
    return isinstance(value, list | tuple | range) or (
        isinstance(value, Iterable) and getattr(value, "ndim", 0) > 0
    )


def _scalar_text(value: Any, name: str) -> str:
    if getattr(value, "ndim", None) == 0:
        value = np.asarray(value)[()]
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, datetime.tzinfo):
        return str(value)
    if isinstance(value, np.datetime64):
        return str(np.datetime_as_string(value))
    if isinstance(value, str):
        return str.__str__(value)  # also the text of an enumeration's member
    if isinstance(value, bytes | os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, numbers.Number) and not isinstance(value, np.timedelta64):
        return str(value)
    raise InputError(f"{name} is {described(value)}, but must be a number, a text, a list or a dict.")
