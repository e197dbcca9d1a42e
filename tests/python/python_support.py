"""Shared by the tests of the Python package."""

import subprocess
import sys
import textwrap

import pandas as pd
import pytest
import yaml
from support import ROOT

MINIMAL = ROOT / "scenarios/minimal.yaml"
QUICK = {"wind_speeds_m_s": [4, 8], "sampling.realisations": 2, "sampling.duration_s": 60}
CONSTANTS = {"k1": 0.6, "k_alpha": 1.4, "tilt_deg": 5}
any_data_warning = pytest.mark.filterwarnings("ignore::spinwind.DataWarning")


def loaded(path):
    return yaml.safe_load(path.read_text())


def python_words(script):
    return [sys.executable, "-W", "ignore::UserWarning", "-c", textwrap.dedent(script)]


def run_python(script, **options):
    """In a process of its own, which must end cleanly."""
    done = subprocess.run(python_words(script), capture_output=True, text=True, timeout=120, **options)
    assert done.returncode == 0, done.stderr
    return done


def assert_same_tables(found, expected, but=()):
    assert found.tables.keys() - set(but) == expected.tables.keys() - set(but)
    for name in expected.tables.keys() - set(but):
        pd.testing.assert_frame_equal(found.tables[name], expected.tables[name], check_exact=True, obj=name)
