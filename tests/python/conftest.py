"""The tests use the package that lies beside the command, unless one is installed."""

import importlib.util
import os
import sys

from support import SPINWIND

if importlib.util.find_spec("_spinwind_command") is None:
    sys.path.insert(0, str(SPINWIND.parent / "python"))
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [sys.path[0], os.environ.get("PYTHONPATH")]))
