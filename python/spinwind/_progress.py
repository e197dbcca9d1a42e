"""Shows how far long work has come, in a terminal, a notebook or a log."""

import contextlib
import sys
import time
from collections.abc import Callable
from typing import Any, TypeAlias

from ._arguments import described
from ._errors import InputError

Progress: TypeAlias = bool | Callable[[float], object] | None

QUIET_SECONDS = 0.5  # work that ends sooner shows nothing
BAR_WIDTH = 24


class Display:
    """Shows nothing itself. `share` is None for work that cannot tell how far it has come."""

    pause_seconds = 0.2

    def __init__(self, label: str) -> None:
        self.label = label
        self.started = time.monotonic()
        self.due = self.started + QUIET_SECONDS

    def update(self, share: float | None) -> None:
        now = time.monotonic()
        if now < self.due:
            return
        self.due = now + self.pause_seconds
        seconds = now - self.started
        if share:
            left = seconds * (1 - share) / share
            self.show(share, f"{self.label}: {100 * share:3.0f} % done, {_duration(left)} left")
        else:
            self.show(None, f"{self.label}: {_duration(seconds)} so far")

    def show(self, share: float | None, text: str) -> None:
        pass

    def finish(self, share: float | None) -> None:
        pass


class _Terminal(Display):
    width = 0

    def show(self, share: float | None, text: str) -> None:
        bar = "" if share is None else f"[{'#' * round(BAR_WIDTH * share):-<{BAR_WIDTH}}] "
        line = (bar + text).ljust(self.width)
        self.width = len(line)
        _write(f"\r{line}\r")

    def finish(self, share: float | None) -> None:
        if self.width:
            _write(f"\r{' ' * self.width}\r")


class _Log(Display):
    pause_seconds = 10.0

    def show(self, share: float | None, text: str) -> None:
        _write(text + "\n")


class _Notebook(Display):
    handle: Any = None

    def show(self, share: float | None, text: str) -> None:
        value = "" if share is None else f' value="{share:.3f}"'
        self.publish({"text/html": f'<progress max="1"{value}></progress> {text}', "text/plain": text})

    def finish(self, share: float | None) -> None:
        if self.handle is not None:
            self.publish({"text/html": "", "text/plain": ""})

    def publish(self, bundle: dict[str, str]) -> None:
        if self.handle is None:
            self.handle = sys.modules["IPython.display"].display(bundle, raw=True, display_id=True)
        else:
            self.handle.update(bundle, raw=True)


class _Callback(Display):
    def __init__(self, take: Callable[[float], object]) -> None:
        self.take = take
        self.told: float | None = None

    def update(self, share: float | None) -> None:
        if share is not None and share != self.told:
            self.told = share
            self.take(share)

    def finish(self, share: float | None) -> None:
        self.update(share)


def display_for(progress: Progress, label: str) -> Display:
    if callable(progress):
        return _Callback(progress)
    if progress not in (None, True, False):
        raise InputError(f"progress is {described(progress)}, but must be True, False or a function.")
    if progress is None and _is_child_process():  # the bars of a pool would overwrite each other
        progress = False
    if progress is False:
        return Display(label)
    if _is_in_notebook():
        return _Notebook(label)
    if _is_terminal():
        return _Terminal(label)
    return _Log(label) if progress else Display(label)


def _is_child_process() -> bool:
    multiprocessing = sys.modules.get("multiprocessing")
    return multiprocessing is not None and multiprocessing.parent_process() is not None


def _is_in_notebook() -> bool:
    return "IPython.display" in sys.modules and hasattr(sys.modules["IPython"].get_ipython(), "kernel")


def _is_terminal() -> bool:
    with contextlib.suppress(AttributeError, ValueError):
        return bool(sys.stderr.isatty())
    return False


def _write(text: str) -> None:
    """The work goes on if standard error is closed or gone."""
    with contextlib.suppress(AttributeError, OSError, ValueError):
        sys.stderr.write(text)
        sys.stderr.flush()


def _duration(seconds: float) -> str:
    if seconds < 100:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"
