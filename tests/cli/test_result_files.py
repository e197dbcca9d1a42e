"""What a run leaves in its folder and shows on the terminal."""

import hashlib
import os
import pty
import subprocess

import h5py
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from support import (
    CHECK,
    EXAMPLES,
    REFERENCE,
    command,
    contents,
    limit_file_size,
    refusal,
    run,
    settings,
    simulate,
)

LONG = settings("sampling.realisations=100000")


@pytest.mark.parametrize("engine", ["h5netcdf", "netcdf4"])
def test_xarray_reads_named_dimensions_and_units(engine, check_results):
    with xr.open_dataset(check_results / "results.h5", engine=engine) as results:
        assert results["deviation"].dims == (
            "class",
            "wind_speed",
            "turbulence_level",
            "inclination_level",
            "yaw_level",
        )
        assert all("units" in variable.attrs for variable in results.data_vars.values())
        assert results["u_uhor"].sel(wind_speed=8) == pytest.approx(0.05353975, abs=2e-5)
        assert results["class_index"].sel({"class": "B"}) == pytest.approx(0.4129173, abs=1e-4)
        table = pd.read_csv(check_results / "deviations.csv")
        np.testing.assert_allclose(
            results["deviation"].to_numpy().ravel(), table["deviation_m_s"], rtol=1e-11
        )


def test_h5py_reads_the_provenance(check_results):
    with h5py.File(check_results / "results.h5") as results:
        assert (results.attrs["format_version"], results.attrs["seed"]) == (1, 1)
        assert (
            f"{results.attrs['program_version']}, kernel {results.attrs['kernel_target']}"
            in run("--version").stdout
        )
        assert (
            hashlib.sha256((EXAMPLES / "check-wind.csv").read_bytes()).hexdigest()
            in results.attrs["input_files"]
        )


def test_the_stored_scenario_repeats_the_run_and_keeps_the_users_text(tmp_path):
    name = '=Høvsøre <b> "풍력" \\ #1: 5 %'
    first = simulate(CHECK, tmp_path / "first", *settings(f"name='{name}'", "turbine.tilt_deg=6"))
    with h5py.File(first / "results.h5") as results:
        assert results.attrs["name"] == name
        (tmp_path / "stored.yaml").write_text(results.attrs["scenario"])
    assert contents(simulate(tmp_path / "stored.yaml", tmp_path / "second")) == contents(first)


def test_dry_run_gives_the_size_of_the_work_and_writes_nothing(tmp_path):
    assert "1.45e+09 samples" in run("simulate", REFERENCE, "-o", tmp_path / "new", "--dry-run").stdout
    assert not (tmp_path / "new").exists()


def test_an_unusable_folder_is_found_before_the_work(tmp_path):
    (tmp_path / "file").touch()
    assert "cannot write to this folder" in refusal("simulate", REFERENCE, *LONG, "-o", tmp_path / "file/out")
    (tmp_path / "results.h5").mkdir()
    assert "a folder has the name" in refusal("simulate", REFERENCE, *LONG, "-o", tmp_path)


@pytest.mark.parametrize("limit", [100, 5_000, 20_000])
def test_a_full_disk_leaves_earlier_results_whole(limit, tmp_path):
    before = contents(simulate(CHECK, tmp_path))
    done = run(
        "simulate",
        CHECK,
        "-o",
        tmp_path,
        *settings("turbine.tilt_deg=7"),
        status=1,
        **limit_file_size(limit),
    )
    assert "File too large" in done.stderr
    assert {name: contents(tmp_path)[name] for name in before} == before


def test_a_terminal_shows_a_bar_and_a_killed_run_leaves_earlier_results_whole(tmp_path):
    before = contents(simulate(CHECK, tmp_path))
    screen, terminal = pty.openpty()
    with subprocess.Popen(command("simulate", REFERENCE, *LONG, "-o", tmp_path), stderr=terminal) as process:
        os.close(terminal)
        try:
            shown = b""
            while b"left" not in shown:
                shown += os.read(screen, 1000)
            assert "another run is writing" in refusal("simulate", CHECK, "-o", tmp_path)
        finally:
            process.kill()
    os.close(screen)
    assert b"\r[" in shown
    assert {name: contents(tmp_path)[name] for name in before} == before
    assert contents(simulate(CHECK, tmp_path), "*.csv") == {
        name: before[name] for name in before if name.endswith(".csv")
    }


def test_a_reader_keeps_its_file_while_a_run_replaces_it(tmp_path):
    simulate(CHECK, tmp_path)
    with h5py.File(tmp_path / "results.h5") as held:
        simulate(CHECK, tmp_path, *settings("wind_speeds_m_s=[5]"))
        assert list(held["wind_speed"]) == [4, 8, 16]
    with h5py.File(tmp_path / "results.h5") as fresh:
        assert list(fresh["wind_speed"]) == [5]
