"""Runs the built command as a user would."""

import os
import re
import resource
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

ROOT = Path(__file__).resolve().parents[2]
SPINWIND = Path(os.environ.get("SPINWIND", ROOT / "build/spinwind"))
EXAMPLES = ROOT / "tests/data/examples"
EXPECTED = ROOT / "tests/data/expected"
FORMAT_1 = ROOT / "tests/data/format-1"
CHECK = EXAMPLES / "check-scenario.yaml"
REFERENCE = EXAMPLES / "reference-scenario.yaml"


def real_data(name):
    """A public measurement, which the project may not hold itself."""
    path = Path(os.environ.get("SPINWIND_DATA", ROOT.parent / "shared/data")) / name
    if not path.exists():
        pytest.skip(f"{path} is not there")
    return path


def command(*arguments):
    return [str(word) for word in (SPINWIND, *arguments)]


def run(*arguments, status=0, **options):
    done = subprocess.run(command(*arguments), capture_output=True, text=True, timeout=600, **options)
    assert done.returncode == status, done.stderr
    return done


def settings(*assignments):
    return [word for assignment in assignments for word in ("--set", assignment)]


def simulate(scenario, folder, *arguments):
    run("simulate", scenario, "-o", folder, *arguments)
    return folder


def refusal(*arguments, **options):
    """The message of a command that must end as the user's mistake."""
    done = run(*arguments, status=2, **options)
    assert not done.stdout
    return done.stderr


def kernel_targets():
    message = refusal("simulate", CHECK, "--dry-run", "--kernel", "none")
    return re.search(r"Choose from auto, (.*)\.", message)[1].split(", ")


def contents(folder, pattern="*"):
    """By name. Folders, such as those of a sweep's variants, give their files by their paths."""
    found = [file for path in folder.glob(pattern) for file in (path.rglob("*") if path.is_dir() else [path])]
    return {str(file.relative_to(folder)): file.read_bytes() for file in sorted(found) if not file.is_dir()}


def assert_table_close(found, expected, speed=2e-5, angle=5e-4):
    """Every column of the expected table, within the tolerance of its unit."""
    found, expected = pd.read_csv(found), pd.read_csv(expected)
    assert len(found) == len(expected)
    for name, column in expected.items():
        if column.dtype.kind not in "fi":
            assert list(found[name]) == list(column)
            continue
        tolerance = angle if name.endswith("_deg") else speed
        if name.startswith("shortest_"):
            tolerance = 5e-3  # its place is an argmin, which the last digits of another CPU can move
        if name == "index":
            tolerance = 100 * speed / 7  # the envelope at 4 m/s
        np.testing.assert_allclose(found[name], column, rtol=0, atol=tolerance, err_msg=name)


def limit_file_size(size):
    """Options for `run` under which writing fails as on a full disk."""
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))}


def with_fault(**faults):
    """Options for `run` under which the system fails, as tests/faults/faults.cpp describes."""
    library = SPINWIND.parent / "libspinwind_faults.so"
    if not library.exists():
        pytest.skip("spinwind was built without SPINWIND_TESTS")
    variables = {f"FAULT_{name.upper()}": str(value) for name, value in faults.items()}
    return {
        "env": os.environ
        | variables
        | {"LD_PRELOAD": str(library), "ASAN_OPTIONS": "verify_asan_link_order=0"}
    }


def grid(points, spacing):
    return ["--points", *points, "--spacing", *spacing]


def load_box(prefix, points):
    return np.array([np.fromfile(f"{prefix}_{name}.bin", "<f4").reshape(points) for name in "uvw"])


def generate(prefix, points, spacing, *options):
    run("mann", "generate", *grid(points, spacing), *options, "-o", prefix)
    return load_box(prefix, points)
