"""The libraries inside another program. tests/host/host.cpp is that program, and makes checks of its own."""

import os
import shutil
import subprocess
from pathlib import Path

import h5py
import pytest
from campaign_support import EXAMPLE_CAMPAIGN
from support import SPINWIND, contents, simulate, with_fault
from writing_commands import INPUTS

HOST = SPINWIND.parent / "spinwind-host"
SCENARIO, CAMPAIGN = INPUTS / "scenario.yaml", INPUTS / "campaign.yaml"
GERMAN = "de_DE.UTF-8"

pytestmark = pytest.mark.skipif(not HOST.exists(), reason="spinwind was built without SPINWIND_TESTS")


def host(case, *arguments, **options):
    words = [str(word) for word in (HOST, case, *arguments)]
    done = subprocess.run(words, capture_output=True, text=True, timeout=300, **options)
    assert done.returncode == 0, done.stderr
    return done


@pytest.fixture(scope="module")
def earlier_run(tmp_path_factory):
    return simulate(SCENARIO, tmp_path_factory.mktemp("earlier"))


@pytest.mark.parametrize("form", ["new", "old", "printing"])
def test_the_hosts_hdf5_error_handler_gets_the_hosts_errors_and_no_others(form, earlier_run, tmp_path):
    bad_files = text, foreign, cut = [tmp_path / name for name in ("text.h5", "foreign.h5", "cut.h5")]
    text.write_text("not HDF5")
    h5py.File(foreign, "w").close()
    cut.write_bytes((earlier_run / "results.h5").read_bytes()[:5000])
    done = host("error-handler", form, SCENARIO, tmp_path / "out", *bad_files)
    assert done.stdout.count("cannot read") == len(bad_files)
    hosts_errors = 3 + len(bad_files)  # one after each call
    assert done.stderr.count("HDF5-DIAG") == (hosts_errors if form == "printing" else 0)


def test_hdf5_still_closes_the_hosts_files_at_exit(earlier_run, tmp_path):
    assert not host("open-at-exit", earlier_run, tmp_path / "own.h5").stderr
    with h5py.File(tmp_path / "own.h5") as file:
        assert list(file) == ["of_the_host"]


def test_the_host_may_close_the_hdf5_library_between_calls(earlier_run):
    assert not host("restart-hdf5", earlier_run).stderr


def test_the_host_goes_on_and_ends_normally_after_a_full_disk(earlier_run, tmp_path):
    size = (earlier_run / "results.h5").stat().st_size
    limits = [0, *range(100, size, size // 4), size - 100, size - 1]
    done = host("full-disk", SCENARIO, tmp_path, *limits)
    assert done.stdout.count("cannot write the file: File too large") == len(limits)
    assert "results.h5: cannot write" in done.stdout
    assert "HDF5" not in done.stderr
    assert contents(earlier_run).items() <= contents(tmp_path).items()
    assert not contents(tmp_path, "*.partial")


def test_the_host_ends_normally_after_an_error_from_close(tmp_path):
    done = host("fault", CAMPAIGN, tmp_path, **with_fault(close="results.h5"))
    assert "results.h5: cannot write the file: No space left on device" in done.stdout
    assert "HDF5" not in done.stderr


@pytest.mark.parametrize("mode", ["read", "write", "add"])
def test_results_that_the_host_holds_open_are_read_and_replaced(mode, earlier_run, tmp_path):
    folder = shutil.copytree(earlier_run, tmp_path / "out")
    assert "HDF5" not in host("open-results", mode, SCENARIO, folder).stderr
    assert list(contents(folder, "*.kept")) == ([] if mode == "read" else ["results.h5.kept"])
    fresh = simulate(SCENARIO, tmp_path / "fresh", "--set", "seed=2")
    assert contents(fresh, "[!.]*").items() <= contents(folder).items()


def test_spinwind_waits_while_the_host_plans_an_fft():
    assert not host("planning").stderr


def test_the_hosts_fftw_wisdom_does_not_change_a_box():
    assert not host("wisdom").stderr


@pytest.fixture(scope="module")
def locales(tmp_path_factory):
    folder = tmp_path_factory.mktemp("locales")
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", folder / GERMAN], check=True)
    return folder


def assert_same_in_german(locales, folder, scenario, campaign, *overrides):
    known_leaks = folder / "known-leaks.txt"
    known_leaks.write_text("leak:argz_add_sep\n")  # glibc's newlocale never frees its copy of LOCPATH
    common = os.environ | {"LOCPATH": str(locales), "LSAN_OPTIONS": f"suppressions={known_leaks}"}
    outputs = []
    for name, half in (("C", "0.5"), (GERMAN, "0,5")):
        place = folder / name
        place.mkdir()
        environment = common | {"LC_ALL": name}
        done = host("locale", scenario, campaign, "out", *overrides, env=environment, cwd=place)
        state, summaries = done.stdout.split("\n", 1)
        assert state.startswith(half)
        paths = filter(Path.is_file, place.glob("out/**/[!.]*"))
        files = {str(file.relative_to(place)): file.read_bytes() for file in paths}
        assert {"out/simulation/report.xlsx", "out/campaign/results.h5"} <= files.keys()
        outputs.append(files | {"summaries": summaries})
    plain, german = outputs
    assert [name for name in plain | german if plain.get(name) != german.get(name)] == []


def test_every_output_is_the_same_in_a_german_locale(locales, tmp_path):
    assert_same_in_german(locales, tmp_path, SCENARIO, EXAMPLE_CAMPAIGN)


def test_a_yaml_version_line_is_read_in_a_german_locale(locales, tmp_path):
    scenario = tmp_path / "scenario.yaml"
    scenario.write_text("# A comment\n%YAML 1.2  # and another\n---\n" + SCENARIO.read_text())
    assert_same_in_german(locales, tmp_path, scenario, CAMPAIGN)


def test_a_pattern_gives_its_files_in_the_same_order_in_a_german_locale(locales, tmp_path):
    header, *rows = (INPUTS / "simulated-records.csv").read_text().splitlines(keepends=True)
    (tmp_path / "Z.csv").write_text(header + "".join(rows[:200]))
    (tmp_path / "a.csv").write_text(header + "".join(rows[200:]))
    assert_same_in_german(locales, tmp_path, SCENARIO, CAMPAIGN, f"data.files={tmp_path}/*.csv")


def test_a_child_that_is_forked_after_a_run_can_work_too(tmp_path):
    host("fork", SCENARIO, CAMPAIGN, tmp_path)
    for name in ("simulation", "campaign"):
        assert contents(tmp_path / "child" / name) == contents(tmp_path / "parent" / name)


def test_work_stops_on_request_wherever_it_is_and_the_next_call_works(earlier_run, tmp_path):
    done = host("stop", SCENARIO, CAMPAIGN, tmp_path)
    assert not done.stderr  # the monitor gets the warnings
    assert int(done.stdout.split()[0]) > 0
    assert contents(tmp_path / "simulation", "*.csv") == contents(earlier_run, "*.csv")
    assert not [*tmp_path.rglob("*.partial"), *tmp_path.rglob("*.kept")]
