"""Boxes in the forms of the load tools: Bladed's files, IEC classes, plane orders and other tools' names."""

import json
import re
import struct

import numpy as np
import pytest
import xarray as xr
from hipersim import MannTurbulenceField
from openfast_io.turbsim_file import TurbSimFile
from support import CHECK, contents, generate, grid, load_box, refusal, run, settings

POINTS, SPACING = (600, 9, 13), (2, 10, 6)
GENERATE = ("mann", "generate", *grid(POINTS, SPACING))
FRAME = ("--wind-speed", 8, "--hub-height", 90)


@pytest.fixture(scope="module")
def box(tmp_path_factory):
    return generate(tmp_path_factory.mktemp("box") / "box", POINTS, SPACING).astype(float)


def inspected(*arguments):
    return json.loads(run("mann", "inspect", *arguments, "--json").stdout)


def deviations_without_profile(box):
    return (box - box.mean(axis=(1, 2), keepdims=True)).std(axis=(1, 2, 3))


@pytest.mark.parametrize(("options", "bottom"), [([], 54), (["--bottom-height", 30, "--aperiodic", "x"], 30)])
def test_a_wnd_file_has_the_documented_bytes(options, bottom, tmp_path):
    box = generate(tmp_path / "box", POINTS, SPACING, "--seed", 5, *options)
    run(*GENERATE, *FRAME, "--seed", 5, *options, "--shear-exponent", 0.2, "-o", tmp_path / "box.wnd")
    data = (tmp_path / "box.wnd").read_bytes()
    header = struct.unpack("<2hi9fi4f4i6f", data[:104])
    assert (header[:3], header[5], header[9:14]) == ((-99, 4, 3), bottom + 36, (6, 10, 2, 300, 8))
    assert header[14:] == (0, 0, 0, 0, 5, 13, 9, 0, 0, 0, 0, 0, 0)
    units = np.array(header[6:9]) * 8 / 100 / 1000
    wind = np.frombuffer(data[104:], "<i2").reshape(600, 13, 9, 3) * units * [1, -1, 1] + [8, 0, 0]
    box[0] += 8 * ((bottom + 6 * np.arange(13)) / 90) ** 0.2
    np.testing.assert_allclose(wind.transpose(3, 0, 2, 1), box[:, ::-1], rtol=0, atol=0.51 * units.max())
    order = r"(\S+) +HUB HEIGHT.*UBAR += +8.0000.*?\n(?:.*?=.*?%\n){3}"
    order += r".*HEIGHT OFFSET += +(\S+)(.*)BLADED LEFT-HAND RULE"
    hub, offset, rest = re.search(order, (tmp_path / "box.sum").read_text().upper(), re.DOTALL).groups()
    assert (float(hub), float(offset), "PERIODIC" in rest) == (90, 54 - bottom, not options)


def test_a_wnd_file_is_read_by_any_of_its_names(box, tmp_path):
    run(*GENERATE, *FRAME, "--format", "bladed", "--shear-exponent", 0.2, "-o", tmp_path / "box")
    for name in ("box", "box.wnd", "box.sum"):
        found = inspected(tmp_path / name)
        np.testing.assert_allclose(found["sigma"], deviations_without_profile(box), rtol=1e-4)
        assert (found["points"], found["spacing_m"], found["warnings"]) == ([*POINTS], [*SPACING], [])
    (tmp_path / "box.sum").unlink()
    assert "no .sum file" in inspected(tmp_path / "box")["warnings"][0]


def test_wnd_files_with_the_same_summary_are_different_boxes(tmp_path):
    run(*GENERATE, *FRAME, "--seeds", 2, "-o", tmp_path / "box.wnd")
    (tmp_path / "box_s2.sum").write_bytes((tmp_path / "box_s1.sum").read_bytes())
    boxes = f"turbulence={{source: boxes, prefixes: [{tmp_path}/box_s1, {tmp_path}/box_s2]}}"
    assert "is valid" in run("simulate", CHECK, "--dry-run", *settings(boxes, "sampling={}")).stdout


@pytest.mark.parametrize(
    ("name", "damage", "words"),
    [
        ("box.wnd", lambda data: data[:-100], "cut off"),
        ("box.wnd", lambda data: data[:50], "ends within a Bladed header"),
        ("box.wnd", lambda _: b"! uniform wind\n0 8 0 0 0 0.2 0 0\n", "uniform wind"),
        ("box.wnd", lambda data: data[:72] + struct.pack("<i", -3) + data[76:], "impossible grid"),
        ("box.sum", lambda data: data.replace(b" 8.0000", b"12.0000"), "do not belong together"),
        ("box.sum", lambda data: data.replace(b"8.0000", b"8,0000"), "box.sum:6"),
        ("box.sum", lambda data: data[: data.index(b"   TI(v)")], "cut off"),
        ("box.sum", lambda _: b"notes\n", "Hub height"),
    ],
)
def test_damaged_bladed_files_are_refused(name, damage, words, tmp_path):
    run(*GENERATE, *FRAME, "-o", tmp_path / "box.wnd")
    (tmp_path / name).write_bytes(damage((tmp_path / name).read_bytes()))
    assert words in refusal("mann", "inspect", tmp_path / "box.wnd")


@pytest.mark.parametrize(
    ("category", "speed", "hub", "sigma", "length"),
    [
        ("A+", 10, 90, 2.358, 33.6),
        ("A", 15, 60, 2.696, 33.6),
        ("b", 8, 40, 1.624, 22.4),
        ("C", 24, 150, 2.832, 33.6),
    ],
)
def test_an_iec_class_gives_the_normal_turbulence_model(category, speed, hub, sigma, length, tmp_path):
    options = ["--iec-class", category, "--wind-speed", speed, "--hub-height", hub]
    found = generate(tmp_path / "box", POINTS, SPACING, *options)
    free = generate(tmp_path / "free", POINTS, SPACING, "--length-scale", length, "--gamma", 3.9).astype(
        float
    )
    np.testing.assert_allclose(found, free * sigma / free[0].std(), atol=1e-4)


@pytest.mark.parametrize(
    ("options", "row", "is_on_a_line"),
    [([], 6, True), (["--bottom-height", 30], 10, True), (["--bottom-height", 70], 3, False)],
)
def test_scaling_at_the_hub(options, row, is_on_a_line, box, tmp_path):
    scaling = ["--iec-class", "A", "--scale-at", "hub"]
    log = run(*GENERATE, *FRAME, *scaling, *options, "-o", tmp_path / "box").stderr
    found = load_box(tmp_path / "box", POINTS)
    np.testing.assert_allclose(found, box * 1.856 / box[0, :, 4, row].std(), atol=1e-5)
    assert ("the hub lies between" in log) != is_on_a_line
    assert "only the fluctuations" not in log


def test_a_bts_grid_that_is_not_centred_on_the_hub(box, tmp_path):
    run(*GENERATE, *FRAME, "--bottom-height", 25, "--shear-exponent", 0.2, "-o", tmp_path / "box.bts")
    field = TurbSimFile(str(tmp_path / "box.bts"))
    assert (field["z"][0], field["zRef"], field["uRef"]) == (25, 90, 8)
    np.testing.assert_allclose(field["u"][0], box[0, ::-1] + 8 * (field["z"] / 90) ** 0.2, atol=1e-3)


@pytest.mark.parametrize("name", ["box.bts", "box.wnd"])
def test_an_aperiodic_file_says_how_long_it_can_drive(name, tmp_path):
    log = run(*GENERATE, *FRAME, "--aperiodic", "x", "-o", tmp_path / name).stderr
    assert "a simulation of up to 139.7 s" in log
    assert inspected(tmp_path / name)["usable_duration_s"] == pytest.approx((599 * 2 - 80) / 8)
    assert "simulation of" not in run(*GENERATE, *FRAME, "-o", tmp_path / name).stderr
    assert "usable_duration_s" not in inspected(tmp_path / name)


def test_each_tool_gets_its_order(box, tmp_path):
    orders = {"hawc2": box, "hawc2-before-13.1": box[:, ::-1], "openfast": box[:, ::-1, ::-1]}
    for tool, expected in orders.items():
        np.testing.assert_array_equal(generate(tmp_path / "box", POINTS, SPACING, "--for", tool), expected)


def test_the_htc_block_has_only_hawc2s_commands(tmp_path):
    text = run(*GENERATE, "--bottom-height", 20, "-o", "box", cwd=tmp_path).stdout
    commands = [line.split(";")[0].split() for line in text.splitlines() if not line.startswith(";")]
    assert commands == [
        ["begin", "mann"],
        *([f"filename_{name}", f"box_{name}.bin"] for name in "uvw"),
        *([f"box_dim_{name}", str(n), str(d)] for name, n, d in zip("uvw", POINTS, SPACING, strict=True)),
        ["dont_scale", "1"],
        ["end", "mann"],
    ]
    assert "center_pos0 0 0 -56" in text
    assert "powers of 2" in text


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--iec-class", "A", "--wind-speed", 8], "needs --wind-speed and --hub-height"),
        (["--iec-class", "D", *FRAME], "A+, A, B"),
        (["--iec-class", "A", *FRAME, "--gamma", 3], "--iec-class replaces"),
        (["--scale-at", "hub"], "Give one of them"),
        (["--iec-class", "A", *FRAME, "--scale-at", "hub", "--bottom-height", 5], "hub within the grid"),
        (["--format", "bladed"], "--format bladed also stores the mean wind"),
        (["--format", "bts", *FRAME, "--for", "hawc2"], "does not read this --format"),
        (["--format", "bts", *FRAME, "--bottom-height", 0, "--shear-exponent", 0.2], "Raise --bottom-height"),
    ],
)
def test_options_that_do_not_fit_together_are_refused(options, words, tmp_path):
    assert words in refusal(*GENERATE, *options, "-o", tmp_path / "box")
    assert not contents(tmp_path)


@pytest.mark.parametrize(
    ("pattern", "prefix"),
    [
        ("turb{}.turb", "turb"),
        ("turb_{}.bin", "turb.bin"),
        ("turb_{}.dat", "turb"),
        ("turb{}.bin", "turb"),
        ("turb_{}", "turb"),
        ("turb-{}.bin", "turb"),
        ("wind_s1_{}.turb", "wind_s1_"),
        ("{}_turb.bin", "v_turb.bin"),
    ],
)
def test_the_three_files_are_found_under_other_tools_names(pattern, prefix, box, tmp_path):
    for name, values in zip("uvw", box, strict=True):
        values.astype("<f4").tofile(tmp_path / pattern.format(name))
    for name in (prefix, pattern.format("w")):
        found = inspected(tmp_path / name, *grid(POINTS, SPACING))
        np.testing.assert_allclose(found["sigma"], box.std(axis=(1, 2, 3)), rtol=1e-6)


def test_a_prefix_of_two_boxes_is_refused(tmp_path):
    for name in ("a_{}.turb", "a-{}.dat"):
        for component in "uvw":
            (tmp_path / name.format(component)).touch()
    assert "several boxes" in refusal("mann", "inspect", tmp_path / "a", *grid(POINTS, SPACING))


@pytest.fixture(scope="module")
def hipersim_field():
    return MannTurbulenceField.generate(0.1, 29.4, 3.2, (256, 8, 4), (2, 6, 9), seed=1, n_cpu=1)


def test_hipersims_own_files_need_no_options(hipersim_field, tmp_path):
    hipersim_field.to_hawc2(folder=str(tmp_path))
    hipersim_field.to_netcdf(folder=str(tmp_path), filename="field.nc")
    for file in (next(tmp_path.glob("*v.turb")), tmp_path / "field", tmp_path / "field.nc"):
        found = inspected(file)
        assert (found["points"], found["spacing_m"]) == ([256, 8, 4], [2, 6, 9])
        np.testing.assert_allclose(found["sigma"], hipersim_field.uvw.std(axis=(1, 2, 3)), rtol=1e-5)
    assert [found["model"][key] for key in ("length_scale_m", "gamma", "alpha_epsilon")] == [29.4, 3.2, 0.1]


def foreign_netcdf(box):
    axes = {axis: np.arange(n) * d - 40.0 for axis, n, d in zip("xyz", POINTS, SPACING, strict=True)}
    return xr.Dataset({name: (list("xyz"), values) for name, values in zip("uvw", box, strict=True)}, axes)


def test_netcdf_with_three_variables_is_read(box, tmp_path):
    foreign_netcdf(box).to_netcdf(tmp_path / "box.nc")
    np.testing.assert_allclose(inspected(tmp_path / "box.nc")["sigma"], box.std(axis=(1, 2, 3)), rtol=1e-6)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda data: data.transpose("z", "y", "x"), "holds no box"),
        (lambda data: data.drop_vars("y"), "positions along"),
        (lambda data: data.isel(z=[0, 1, 3]), "equal steps"),
        (lambda data: data.assign(u=data["u"].assign_attrs(units="km/h")), "Save it in m/s"),
        (lambda data: data.where(data["x"] > 0), "not a possible wind speed"),
    ],
)
def test_netcdf_that_would_be_misread_is_refused(change, words, box, tmp_path):
    change(foreign_netcdf(box)).to_netcdf(tmp_path / "box.nc")
    assert words in refusal("mann", "inspect", tmp_path / "box.nc")
