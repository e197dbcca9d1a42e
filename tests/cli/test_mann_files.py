"""Box files, as other programs and `simulate` read them, and what is refused."""

import json

import numpy as np
import pandas as pd
import pytest
import xarray
from hipersim import MannTurbulenceField
from openfast_io.turbsim_file import TurbSimFile
from support import (
    CHECK,
    assert_table_close,
    contents,
    generate,
    grid,
    limit_file_size,
    refusal,
    run,
    settings,
    simulate,
)

POINTS, SPACING = (600, 9, 14), (2, 10, 6)
GENERATE = ("mann", "generate", *grid(POINTS, SPACING))
BTS = ("--format", "bts", "--wind-speed", 8, "--hub-height", 90)


@pytest.fixture
def box(tmp_path):
    return generate(tmp_path / "box", POINTS, SPACING)


def test_hipersim_reads_our_hawc2_files(box, tmp_path):
    files = [str(tmp_path / f"box_{name}.bin") for name in "uvw"]
    field = MannTurbulenceField.from_hawc2(files, 1, 33.6, 3.9, POINTS, SPACING, 1, 1)
    np.testing.assert_array_equal(field.uvw, box)
    lines = run(*GENERATE, "-o", "box", cwd=tmp_path).stdout
    assert "filename_v box_v.bin;" in lines
    assert "box_dim_w 14 6;" in lines


@pytest.mark.parametrize("exponent", [0, 0.2])
def test_openfast_io_reads_our_bts_last_plane_first(box, tmp_path, exponent):
    run(*GENERATE, *BTS, "--shear-exponent", exponent, "-o", tmp_path / "box")
    field = TurbSimFile(str(tmp_path / "box.bts"))
    assert (field["ID"], field["dt"], field["z"].mean(), np.diff(field["y"])[0]) == (8, 0.25, 90, 10)
    box[0] += 8 * (field["z"] / 90) ** exponent
    np.testing.assert_allclose(field["u"], box[:, ::-1], atol=1e-3)
    run(*GENERATE, *BTS, "--aperiodic", "x", "-o", tmp_path / "box")
    assert TurbSimFile(str(tmp_path / "box.bts"))["ID"] == 7


def test_xarray_reads_our_hdf5(box, tmp_path):
    run(*GENERATE, "-o", tmp_path / "box.h5")
    with xarray.open_dataset(tmp_path / "box.h5") as found:
        np.testing.assert_array_equal([found[name].transpose("x", "y", "z") for name in "uvw"], box)
        assert (found["y"][1], found.attrs["gamma"], found["u"].attrs["units"]) == (10, 3.9, "m s-1")


@pytest.mark.parametrize(("options", "name"), [(BTS, "a.bts"), (("--format", "hdf5"), "a.h5")])
def test_inspect_reads_formats_that_hold_their_grid(box, tmp_path, options, name):
    run(*GENERATE, *options, "-o", tmp_path / "a")
    found = json.loads(run("mann", "inspect", tmp_path / "a", "--json").stdout)
    assert found["spacing_m"] == list(SPACING)
    turbulence = box - box.mean(axis=(1, 2), keepdims=True) if name == "a.bts" else box  # it has a mean wind
    np.testing.assert_allclose(found["sigma"], turbulence.std(axis=(1, 2, 3)), rtol=1e-4)
    assert "holds 600×9×14" in refusal("mann", "inspect", tmp_path / name, *grid((600, 14, 9), SPACING))
    (tmp_path / name).write_bytes((tmp_path / name).read_bytes()[:-100])
    assert name in refusal("mann", "inspect", tmp_path / name)


def test_many_seeds_are_the_single_seeds_for_any_thread_count(tmp_path):
    run(*GENERATE, "--seed", 4, "--seeds", 3, "--threads", 5, "-o", tmp_path / "many/box")
    for seed in (4, 5, 6):
        run(*GENERATE, "--seed", seed, "--threads", 1, "-o", tmp_path / f"single/box_s{seed}")
    assert contents(tmp_path / "many") == contents(tmp_path / "single")
    assert len(set(contents(tmp_path / "many", "*.bin").values())) == 9


def test_scaling_to_a_turbulence_intensity(box, tmp_path):
    scaled = generate(tmp_path / "ti", POINTS, SPACING, "--turbulence-intensity", 0.15, "--wind-speed", 8)
    np.testing.assert_allclose(scaled, box * 1.2 / box[0].std(), rtol=1e-5)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (grid((65536, 4096, 4096), (1, 1, 1)), "needs 12 TiB"),
        (grid((0, 8, 8), (1, 1, 1)), "--points"),
        (grid((64, 8, 8), (1, "nan", 1)), "--spacing"),
        (grid((64, 8, 8), (1, 1e-6, 1)), "Check the units"),
        ([*grid(POINTS, SPACING), "--gamma", "-1"], "--gamma"),
        ([*grid(POINTS, SPACING), "--aperiodic", "yq"], "letters x, y and z"),
        ([*grid(POINTS, SPACING), "--format", "bts"], "--hub-height"),
        ([*grid(POINTS, SPACING), "--turbulence-intensity", 0.1], "--wind-speed"),
    ],
)
def test_impossible_boxes_are_refused(options, words, tmp_path):
    assert words in refusal("mann", "generate", *options, "-o", tmp_path / "box")
    assert not contents(tmp_path)


@pytest.mark.parametrize(
    ("points", "spacing", "words"),
    [
        ((64, 16, 16), (1, 8, 8), "too short or too coarse"),
        ((8192, 4, 4), (1, 2, 2), "too small"),
        ((8192, 4, 4), (1, 80, 80), "too coarse"),
    ],
)
def test_a_poor_grid_is_warned_of_with_its_loss(points, spacing, words, tmp_path):
    log = run("mann", "generate", *grid(points, spacing), "-o", tmp_path / "box").stderr
    assert any(words in line and "% of the variance of u" in line for line in log.splitlines())


def test_files_that_do_not_fit_the_grid_are_refused(box, tmp_path):
    message = refusal("mann", "inspect", tmp_path / "box", *grid((600, 9, 15), SPACING))
    assert "box_u.bin: the file has 302400 bytes" in message
    box[1].astype(">f4").tofile(tmp_path / "box_v.bin")
    assert "little-endian" in refusal("mann", "inspect", tmp_path / "box_u.bin", *grid(POINTS, SPACING))


@pytest.mark.parametrize("options", [(), BTS, ("--format", "hdf5")])
def test_a_full_disk_leaves_the_earlier_box(options, tmp_path):
    run(*GENERATE, *options, "-o", tmp_path / "box")
    before = contents(tmp_path)
    done = run(*GENERATE, *options, "--seed", 2, "-o", tmp_path / "box", status=1, **limit_file_size(100_000))
    assert "cannot write the file" in done.stderr
    assert contents(tmp_path) == before


def test_simulate_carries_a_box_past_the_spinner_last_plane_first(tmp_path):
    box = generate(tmp_path / "box", (6000, 3, 3), (0.8, 20, 20))
    pd.DataFrame(dict(zip("uvw", box[:, ::-1, 1, 1], strict=True))).to_csv(tmp_path / "s.csv", index=False)
    speed = "wind_speeds_m_s=8"
    simulate(CHECK, tmp_path / "series", *settings(speed, f"turbulence.file={tmp_path}/s.csv"))
    keys = f"source: boxes, prefixes: [{tmp_path}/box], points: [6000, 3, 3], spacing_m: [0.8, 20, 20]"
    boxes = settings(speed, f"turbulence={{{keys}}}")
    assert "warning" not in run("simulate", CHECK, "-o", tmp_path / "boxes", *boxes).stderr
    assert_table_close(tmp_path / "boxes/deviations.csv", tmp_path / "series/deviations.csv")

    stretched = settings("wind_speeds_m_s=[4, 16]", "sampling.realisations=4")
    log = run("simulate", CHECK, "--dry-run", *boxes, *stretched).stderr
    assert all(
        words in log for words in ("its wind repeats", "no turbulence above 2.5 Hz", "only 20 m apart")
    )
    assert "has 9 lines" in refusal(
        "simulate", CHECK, "--dry-run", *boxes, *settings("sampling.realisations=10")
    )
