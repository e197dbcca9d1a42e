"""Starts the command that the package carries. It stands outside the package, so that NumPy is not loaded."""

import os
import signal
import sys
from importlib.util import find_spec


def find_time_zones() -> None:
    """A small container has no time zone files. The package tzdata then gives them."""
    if "TZDIR" in os.environ or os.path.isdir("/usr/share/zoneinfo/Europe"):
        return
    if (tzdata := find_spec("tzdata")) and tzdata.origin:
        os.environ["TZDIR"] = os.path.join(os.path.dirname(tzdata.origin), "zoneinfo")


def main() -> None:
    """The command takes the place of this process, so signals and the exit status are its own."""
    find_time_zones()
    for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored_by_python, signal.SIG_DFL)
    program = os.path.join(os.path.dirname(__file__), "spinwind", "bin", "spinwind")
    os.execv(program, ["spinwind", *sys.argv[1:]])
