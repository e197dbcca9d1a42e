"""Runs the engine on a thread of its own, so that the caller's thread stays free for Ctrl-C and progress."""

import atexit
import logging
import os
import signal
import threading
from collections.abc import Callable
from typing import Any, Generic, TypeVar

from . import _core
from ._errors import warn
from ._progress import Progress, display_for

Result = TypeVar("Result")

POLL_SECONDS = 0.05
_LOG = logging.getLogger("spinwind")
# Python's main thread must get these. They would also interrupt the engine's system calls.
_SIGNALS_FOR_PYTHON = {signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGALRM, signal.SIGCHLD}


class _Job(threading.Thread, Generic[Result]):
    result: Result

    def __init__(self, work: Callable[[_core.Monitor], Result]) -> None:
        super().__init__(name="spinwind", daemon=True)
        self.work = work
        self.monitor = _core.Monitor()
        self.error: BaseException | None = None
        # An interrupted `join` can mark a thread as ended while it runs, so the waiting is done on this.
        self.ended = threading.Event()

    def run(self) -> None:
        signal.pthread_sigmask(signal.SIG_BLOCK, _SIGNALS_FOR_PYTHON)
        _running.add(self)
        try:
            self.result = self.work(self.monitor)
        except BaseException as error:
            self.error = error
        finally:
            del self.work
            _running.discard(self)
            self.ended.set()

    def stop(self, seconds: float | None = None) -> None:
        self.monitor.stop()
        if self.ident is not None and self.ended.wait(seconds):
            self.join()


_running: set[_Job[Any]] = set()
os.register_at_fork(after_in_child=_running.clear)


@atexit.register
def _stop_all() -> None:
    """The engine must not run on while the process ends."""
    for job in _running.copy():
        job.stop(seconds=2)


def _pass_on_news(monitor: _core.Monitor) -> float | None:
    """Returns the share of the work that is done, if the work tells it."""
    warnings, notes, done, total = monitor.fetch()
    for note in notes:
        _LOG.info("%s", note)
    for warning in warnings:
        warn(warning)
    return min(done / total, 1.0) if total > 0 else None


def run(label: str, work: Callable[[_core.Monitor], Result], progress: Progress = None) -> Result:
    """Any exception in the caller's thread, such as KeyboardInterrupt, stops the work before it goes on."""
    display = display_for(progress, label)
    job = _Job(work)
    final_share = None
    try:
        job.start()
        while not job.ended.wait(POLL_SECONDS):
            display.update(_pass_on_news(job.monitor))
        _pass_on_news(job.monitor)
        if job.error is not None:
            raise job.error
        final_share = 1.0
        return job.result
    finally:
        job.stop()
        job.error = None  # its traceback would keep this frame, and with it the user's arrays
        display.finish(final_share)


def run_briefly(work: Callable[[_core.Monitor], Result]) -> Result:
    """On the caller's thread, for work of a few milliseconds."""
    monitor = _core.Monitor()
    result = work(monitor)
    _pass_on_news(monitor)
    return result
