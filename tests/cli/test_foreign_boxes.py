"""Boxes as other tools write them: with mean wind, shear and veer, or with a single point."""

import json
import struct

import numpy as np
import pytest
import xarray as xr
from openfast_io.turbsim_file import TurbSimFile
from support import CHECK, generate, grid, refusal, run, settings

POINTS, SPACING = (2048, 8, 10), (2, 12, 12)
HEIGHTS = 36 + 12 * np.arange(10)
SHEAR, VEER = 12 * (HEIGHTS / 90) ** 0.3, 0.03 * (HEIGHTS - 90)


@pytest.fixture(scope="module")
def box(tmp_path_factory):
    """With zero mean on every line, as TurbSim makes them, so that the turbulence is known exactly."""
    made = generate(tmp_path_factory.mktemp("box") / "box", POINTS, SPACING, "--alpha-epsilon", 0.1).astype(
        float
    )
    return made - made.mean(axis=1, keepdims=True)


def inspected(*arguments):
    return json.loads(run("mann", "inspect", *arguments, "--json").stdout)


@pytest.mark.parametrize(
    ("means", "removed"),
    [
        ((SHEAR, VEER, 0.3 * VEER), [True, True, True]),
        ((SHEAR - SHEAR.mean(), 0, 0), [True, False, False]),
        ((0, VEER, 0), [False, True, False]),
        ((SHEAR + np.linspace(-1, 1, 8)[:, None], 0, 0), [True, True, True]),
        ((0, 0, 0), [False, False, False]),
    ],
    ids=["mean wind", "shear alone", "veer alone", "shear across the wind", "none"],
)
def test_mean_shear_and_veer_are_not_turbulence(means, removed, box, tmp_path):
    for name, values, mean in zip("uvw", box, means, strict=True):
        (values + mean).astype("<f4").tofile(tmp_path / f"box_{name}.bin")
    found = inspected(tmp_path / "box", *grid(POINTS, SPACING))
    np.testing.assert_allclose(found["sigma"], box.std(axis=(1, 2, 3)), rtol=1e-5)
    assert found["uw"] == pytest.approx(np.mean(box[0] * box[2]), rel=1e-5)
    assert found["model"]["sigma"][0] == pytest.approx(found["sigma"][0])
    assert found["mean_profile_removed"] == removed


def test_a_box_too_short_to_tell_gets_both_values(box, tmp_path):
    short = box[:, :100] - box[:, :100].mean(axis=1, keepdims=True)
    for name, values, mean in zip("uvw", short, (SHEAR - SHEAR.mean(), 0, 0), strict=True):
        (values + mean).astype("<f4").tofile(tmp_path / f"box_{name}.bin")
    log = run("mann", "inspect", tmp_path / "box", *grid((100, 8, 10), SPACING)).stderr
    assert f"Without it, σu, σv and σw are {short[0].std():.4f}, {short[1].std():.4f} and" in log


def test_veer_in_a_bts_file_of_another_writer(box, tmp_path):
    field = TurbSimFile()
    wind = box + np.array([SHEAR, VEER, 0 * VEER])[:, None, None, :]
    field.update(u=wind, y=12.0 * np.arange(8) - 42, z=1.0 * HEIGHTS, t=np.arange(2048) / 6, dt=1 / 6, ID=8)
    field.write(str(tmp_path / "box.bts"))
    np.testing.assert_allclose(inspected(tmp_path / "box.bts")["sigma"], box.std(axis=(1, 2, 3)), rtol=1e-4)


def test_the_long_waves_of_our_own_boxes_stay_turbulence(tmp_path):
    for seed in range(10):
        made = generate(tmp_path / "box", (512, 8, 8), (2, 8, 8), "--seed", seed).astype(float)
        found = inspected(tmp_path / "box", *grid((512, 8, 8), (2, 8, 8)))
        np.testing.assert_allclose(found["sigma"], made.std(axis=(1, 2, 3)), rtol=1e-9)


def bts_with_spacing(folder, lines, dy, dz):
    file = folder / "box.bts"
    run(
        "mann",
        "generate",
        *grid((6000, *lines), (0.8, 4, 4)),
        "--wind-speed",
        8,
        "--hub-height",
        90,
        "-o",
        file,
    )
    data = file.read_bytes()
    file.write_bytes(data[:18] + struct.pack("<2f", dz, dy) + data[26:])
    return file


def simulating(file):
    boxes = settings(f"turbulence={{source: boxes, prefixes: [{file}]}}", "sampling={}", "wind_speeds_m_s=8")
    return ["simulate", CHECK, *boxes, "-o", file.parent]


@pytest.mark.parametrize(("lines", "dy", "dz"), [((1, 1), 0, 0), ((1, 2), 0, 4), ((2, 1), 4, 0)])
def test_a_single_point_needs_no_spacing(lines, dy, dz, tmp_path):
    found = []
    for name, spacing in (("zero", (dy, dz)), ("usual", (4, 4))):
        file = bts_with_spacing(tmp_path / name, lines, *spacing)
        run(*simulating(file))
        found.append(
            (inspected(file)["sigma"], xr.load_dataset(file.parent / "results.h5")["class_index"][0].item())
        )
    assert found[0] == found[1]


@pytest.mark.parametrize("dy", [0, -4, 1e-30, np.inf, np.nan])
def test_several_points_with_an_impossible_spacing_are_refused(dy, tmp_path):
    file = bts_with_spacing(tmp_path, (2, 2), dy, 4)
    for arguments in (simulating(file), ["mann", "inspect", file]):
        assert "for its 2 points along y" in refusal(*arguments)


@pytest.mark.parametrize("options", [[], ["--format", "hdf5"]])
def test_a_name_that_ends_in_nc_gets_a_netcdf_file(options, tmp_path):
    made = generate(tmp_path / "hawc2/box", (64, 3, 4), (8, 30, 30))
    run("mann", "generate", *grid((64, 3, 4), (8, 30, 30)), *options, "-o", tmp_path / "x.nc")
    np.testing.assert_array_equal(xr.load_dataset(tmp_path / "x.nc", engine="netcdf4")["w"], made[2])
    assert inspected(tmp_path / "x.nc")["points"] == [64, 3, 4]
