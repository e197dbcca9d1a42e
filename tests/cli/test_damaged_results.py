"""The checksums of HDF5 files, and that other programs still read those files."""

import random
import shutil
import subprocess

import h5py
import numpy as np
import pytest
import xarray as xr
from report_support import written
from support import refusal, run, settings
from writing_commands import INPUTS, SMALL_BOX, WRITERS


def flipped(data, place, bit=4):
    return data[:place] + bytes([data[place] ^ 1 << bit]) + data[place + 1 :]


@pytest.fixture
def results(check_results, tmp_path):
    return shutil.copy(check_results / "results.h5", tmp_path / "results.h5")


def test_every_flipped_bit_is_refused(results):
    whole, chance = results.read_bytes(), random.Random(1)
    ends = [*range(0, 48, 4), *range(len(whole) - 64, len(whole), 3)]
    for place in ends + chance.sample(range(len(whole)), 180):
        results.write_bytes(flipped(whole, place, chance.randrange(8)))
        assert refusal("report", results).startswith(f"{results}: the file is damaged")


@pytest.mark.parametrize(
    "spoil", [lambda data: data[:-1], lambda data: data[:-5000], lambda data: data[:-5000] + bytes(5000)]
)
def test_a_cut_or_blanked_end_is_refused(spoil, results):
    results.write_bytes(spoil(results.read_bytes()))
    assert "damaged" in refusal("report", results)


def test_every_reader_of_a_damaged_file_refuses_it(results, tmp_path):
    run(*SMALL_BOX, "-o", box := tmp_path / "box.h5")
    for file in (results, box):
        file.write_bytes(flipped(file.read_bytes(), 5000))
    assert "damaged" in refusal("mann", "inspect", box)
    simulation = settings(f"uncertainty.simulation={results}")
    assert "damaged" in refusal("measure", INPUTS / "campaign.yaml", *simulation, "-o", tmp_path / "out")


def test_another_program_may_add_to_the_file(results):
    before = written(results.parent, "markdown").read_text()
    with h5py.File(results, "r+") as file:
        file.attrs["checked_by"] = "our laboratory"
    assert written(results.parent, "markdown").read_text() == before


@pytest.mark.parametrize(
    ("change", "item"),
    [
        (lambda file: file["u_uhor"].write_direct(np.zeros(3)), "variable u_uhor"),
        (lambda file: file["u_uhor"].attrs.modify("units", "km h-1"), "variable u_uhor"),
        (lambda file: file.attrs.modify("name", "Other"), "attribute name"),
        (lambda file: file.attrs.pop("cpu_vendor"), "attribute cpu_vendor"),
    ],
)
def test_a_change_by_another_program_is_named(change, item, results):
    with h5py.File(results, "r+") as file:
        change(file)
    assert f"the {item} does not match its checksum" in refusal("report", results)


@pytest.mark.parametrize("points", [64, 6400], ids=["small array", "large array"])
def test_h5py_itself_notices_a_damaged_number(points, tmp_path):
    run(
        "mann", "generate", "--points", points, 3, 4, "--spacing", 8, 30, 30, "-o", box := tmp_path / "box.h5"
    )
    with h5py.File(box) as file:
        place = box.read_bytes().index(file["v"][7].tobytes())
    box.write_bytes(flipped(box.read_bytes(), place))
    with pytest.raises((OSError, KeyError)), h5py.File(box) as file:
        file["v"][()]


@pytest.mark.parametrize("name", ["simulate", "measure", "angle", "replay-hdf5", "hdf5"])
def test_xarray_and_ncdump_read_every_kind(name, tmp_path):
    run(*WRITERS[name].into(tmp_path))
    file = tmp_path / WRITERS[name].files[0]
    found = xr.load_dataset(file, decode_times=False)
    for engine in ("h5netcdf", "netcdf4"):
        xr.testing.assert_equal(xr.load_dataset(file, engine=engine, decode_times=False), found)
    if not shutil.which("ncdump"):
        pytest.skip("ncdump is not installed")
    dump = subprocess.run(["ncdump", file], capture_output=True, text=True, check=True).stdout
    assert all(f"\n {variable} =" in dump for variable in found.variables)
