"""Checks of the arguments that the engine does not see as settings."""

import operator
import os
import sys
from collections.abc import Sequence
from typing import TypeAlias

from ._errors import InputError

FilePath: TypeAlias = "str | os.PathLike[str]"
MOST_THREADS = 4096


def described(value: object) -> str:
    return "None" if value is None else f"of the type {type(value).__name__}"


def is_instance(value: object, module: str, name: str) -> bool:
    """Does not import the module. pandas and xarray take a second, and a simulation needs neither."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_path(value: object) -> bool:
    return isinstance(value, str | bytes | os.PathLike)


def path_text(path: object, name: str) -> str:
    if not isinstance(path, str | bytes | os.PathLike):
        raise InputError(f"{name} is {described(path)}, but must be a path.")
    text = os.path.expanduser(os.fsdecode(path))
    if not text or "\0" in text:
        raise InputError(f"{name} is {text!r}, which is not a path. Correct it.")
    return text


def thread_count(threads: int | None) -> int:
    """The engine takes 0 for all the CPUs that the process may use."""
    if threads is None:
        return 0
    if hasattr(threads, "__index__") and 1 <= operator.index(threads) <= MOST_THREADS:
        return operator.index(threads)
    raise InputError(
        f"threads is {threads!r}, but must be a whole number from 1 to {MOST_THREADS}. "
        "Leave it out to use all CPUs."
    )


def choice_index(word: object, choices: Sequence[str], name: str) -> int:
    if isinstance(word, str) and word.lower() in choices:
        return choices.index(word.lower())
    raise InputError(f"{name} is {word!r}, but must be one of {', '.join(choices)}.")
