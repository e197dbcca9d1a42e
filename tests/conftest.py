import importlib.util
import os
import signal
import sys

import pytest
from support import SPINWIND

# The tests use the Python package that was built beside the command, unless one is installed.
if importlib.util.find_spec("_spinwind_command") is None:
    sys.path.insert(0, str(SPINWIND.parent / "python"))
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [sys.path[0], os.environ.get("PYTHONPATH")]))

# A shell's background job ignores Ctrl-C, and the programs that the tests start would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_addoption(parser):
    parser.addoption("--thorough", action="store_true", help="also build and install the wheel")
    parser.addoption(
        "--heavy", action="store_true", help="also run the tests that need large tools or servers"
    )
    parser.addoption("--sanitized", action="store_true", help="run only the tests that reach different code")


def pytest_runtest_setup(item):
    is_heavy = item.config.getoption("--heavy")
    if item.get_closest_marker("heavy") and not is_heavy:
        pytest.skip("needs --heavy")
    if item.get_closest_marker("thorough") and not (is_heavy or item.config.getoption("--thorough")):
        pytest.skip("needs --thorough")
