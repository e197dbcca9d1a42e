"""Mann boxes as xarray datasets."""

import gc
import json
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
import spinwind
import xarray as xr
from python_support import MINIMAL, QUICK, any_data_warning, assert_same_tables
from spinwind import mann
from support import FORMAT_1, contents, generate, grid, run

pytestmark = any_data_warning
POINTS, SPACING = (256, 8, 6), (2, 16, 12.5)
GRID = {"points": POINTS, "spacing": SPACING}
FRAME = {"wind_speed_m_s": 10, "hub_height_m": 90, "shear_exponent": 0.2}


@pytest.fixture
def box():
    return mann.Generator(**GRID).generate(seed=3)


@pytest.mark.parametrize(
    ("arguments", "options"),
    [
        ({}, []),
        (
            {"length_scale": 20, "gamma": 2, "alpha_epsilon": 0.1},
            ["--length-scale", 20, "--gamma", 2, "--alpha-epsilon", 0.1],
        ),
        ({"aperiodic": "yz", "compensation": False}, ["--aperiodic", "yz", "--no-compensation"]),
        (
            {"turbulence_intensity": 0.1, "wind_speed_m_s": 12},
            ["--turbulence-intensity", 0.1, "--wind-speed", 12],
        ),
    ],
)
def test_a_box_has_the_commands_numbers(arguments, options, tmp_path):
    box = mann.Generator(**GRID, **arguments).generate(seed=7)
    np.testing.assert_array_equal(
        box.to_array(), generate(tmp_path / "box", POINTS, SPACING, "--seed", 7, *options)
    )
    assert (box["u"].dims, box["u"].dtype, box["u"].attrs["units"]) == (("x", "y", "z"), np.float32, "m s-1")
    assert dict(box.sizes) == dict(zip("xyz", POINTS, strict=True))
    np.testing.assert_array_equal(box["z"], 12.5 * np.arange(6))


def test_no_later_call_changes_a_box():
    generator = mann.Generator(**GRID)
    line = generator.generate(1)["u"].values[:, 0, 0]  # a view that outlives its dataset
    first, before = generator.generate(1), line.copy()
    first["u"] += 10
    others = [generator.generate(seed) for seed in (2, 3, 1)]
    del generator
    gc.collect()
    np.testing.assert_array_equal(line, before)
    np.testing.assert_array_equal(first["u"], others[2]["u"] + np.float32(10))
    assert not np.array_equal(others[0]["u"], others[1]["u"])


def test_a_box_is_not_copied_into_python(box):
    assert not any(box[name].values.flags.owndata for name in "uvw")


def test_one_generator_serves_several_threads_and_can_be_pickled():
    generator = mann.Generator(**GRID, threads=1)
    with ThreadPoolExecutor(4) as pool:
        boxes = list(pool.map(generator.generate, range(16)))
    copy = pickle.loads(pickle.dumps(generator))
    for seed, box in enumerate(boxes):
        xr.testing.assert_identical(box, copy.generate(seed))


@pytest.mark.parametrize("format", ["hawc2", "bts", "hdf5"])
def test_saving_gives_the_commands_files_and_they_open(format, box, tmp_path):
    frame = FRAME if format == "bts" else {}
    options = ["--wind-speed", 10, "--hub-height", 90, "--shear-exponent", 0.2] if frame else []
    run(
        "mann",
        "generate",
        *grid(POINTS, SPACING),
        "--seed",
        3,
        "--format",
        format,
        *options,
        "-o",
        tmp_path / "command/box",
    )
    files = mann.save(box, tmp_path / "python/box", format=format, **frame)
    assert contents(tmp_path / "python") == contents(tmp_path / "command")
    assert sorted(files) == sorted((tmp_path / "python").glob("box*"))
    opened = mann.open(tmp_path / "python/box", **GRID if format == "hawc2" else {})
    expected = box.assign(u=box["u"] - box["u"].mean(["x", "y"])) if format == "bts" else box
    xr.testing.assert_allclose(opened[["u"]], expected[["u"]], atol=2e-3 if format == "bts" else 0)
    opened["u"] += 1


def test_a_part_of_a_box_is_saved_with_its_own_grid_and_does_not_repeat(box, tmp_path):
    part = box.isel(x=slice(0, 100, 2)).transpose("z", "y", "x").astype(float)
    opened = mann.open(*mann.save(part, tmp_path / "part.h5"))
    xr.testing.assert_equal(opened, box.isel(x=slice(0, 100, 2)))
    assert opened.attrs["aperiodic"] == "x"
    assert mann.open(*mann.save(box.isel(y=slice(4)), tmp_path / "narrow.h5")).attrs["aperiodic"] == "y"


@pytest.mark.parametrize(
    ("change", "name", "message"),
    [
        (lambda box: box.assign(u=box["u"] + 20), "box.bts", "would add the mean wind"),
        (lambda box: box.where(box["x"] != 4), "box", "is nan"),
        (lambda box: box.isel(x=[0, 1, 3]), "box", "equal steps"),
        (lambda box: box.isel(x=slice(None, None, -1)), "box", "equal steps"),
        (lambda box: box.isel(y=0), "box", "dimensions x, y and z"),
        (lambda box: box.drop_vars("x"), "box", "no positions"),
        (lambda box: xr.Dataset(box.data_vars), "box.h5", "must state the model"),
        (lambda box: box.assign_attrs(gamma=np.nan), "box", "attribute gamma"),
        (lambda box: box.assign_attrs(alpha_epsilon=0), "box", "attribute alpha_epsilon"),
        (lambda box: box.assign_attrs(seed=None), "box", "attribute seed"),
        (lambda box: box.assign(u=box["u"].astype(str)), "box", "numbers in m/s"),
        (lambda box: box["u"].values, "box", "must be a box"),
    ],
)
def test_what_is_no_box_is_not_saved(change, name, message, box, tmp_path):
    with pytest.raises(spinwind.InputError, match=message):
        mann.save(change(box), tmp_path / name, **FRAME if name == "box.bts" else {})
    assert not list(tmp_path.iterdir())


def test_a_box_of_the_first_release_opens():
    stored = xr.load_dataset(FORMAT_1 / "boxes/box.h5", engine="h5netcdf")
    opened = mann.open(FORMAT_1 / "boxes/box.h5")
    xr.testing.assert_equal(opened, stored)
    assert opened.attrs == stored.attrs


def test_inspection_is_the_commands(box, tmp_path):
    (file,) = mann.save(box, tmp_path / "box.h5")
    expected = json.loads(run("mann", "inspect", file, "--json").stdout)
    assert mann.inspect(box).values == mann.inspect(file).values == expected
    assert expected["sigma"] == pytest.approx([box[name].std().item() for name in "uvw"], rel=1e-5)


def test_a_fit_finds_the_model_and_is_the_commands(tmp_path):
    box = mann.Generator(points=(2**17, 1, 1), spacing=(1, 1, 1), alpha_epsilon=0.05).generate(1)
    series = box.to_array().to_numpy()[:, ::-1, 0, 0].T.astype(float) + [10, 0, 0]
    pd.DataFrame(series, columns=list("uvw")).to_csv(tmp_path / "sonic.csv", index=False)
    found = mann.fit(series, rate_hz=10)
    assert found.values == json.loads(
        run("mann", "fit", tmp_path / "sonic.csv", "--rate", 10, "--json").stdout
    )
    assert (found["length_scale_m"], found["gamma"], found["alpha_epsilon"]) == pytest.approx(
        (33.6, 3.9, 0.05), rel=0.2
    )


def test_a_series_rate_is_checked_against_its_index_and_its_units_are_converted():
    box = mann.Generator(points=(2**14, 1, 1), spacing=(1, 1, 1), alpha_epsilon=0.05).generate(1)
    series = pd.DataFrame(box.to_array().to_numpy()[:, ::-1, 0, 0].T + [10, 0, 0], columns=list("uvw"))
    times = pd.date_range("2026-01-01", periods=len(series), freq="200ms")
    for index in (times, times.strftime("%Y-%m-%d %H:%M:%S.%f"), times - times[0]):
        with pytest.raises(spinwind.InputError, match="5 samples per second"):
            mann.fit(series.set_index(index), rate_hz=10)
    in_km_h = (3.6 * series).to_xarray()
    for name in "uvw":
        in_km_h[name].attrs["units"] = "km/h"
    expected = dict(mann.fit(series, rate_hz=10))
    assert mann.fit(in_km_h, rate_hz=10)["length_scale_m"] == pytest.approx(
        expected["length_scale_m"], rel=1e-4
    )


def test_a_scenario_takes_boxes_as_it_takes_their_files(tmp_path):
    boxes = [mann.Generator(**GRID).generate(seed) for seed in (1, 2)]
    files = [mann.save(box, tmp_path / f"{place}.h5")[0] for place, box in enumerate(boxes)]

    def simulate(given):
        return spinwind.simulate(MINIMAL, set=QUICK | {"turbulence": {"source": "boxes", "prefixes": given}})

    assert_same_tables(simulate(boxes), simulate(files))
    with pytest.raises(spinwind.InputError, match=r"prefixes\[1\]: the box is the same"):
        simulate([boxes[0], boxes[0]])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"points": (8, 8)}, "list of 3"),
        ({"points": (2**20, 2**12, 2**12)}, "points"),
        ({"gamma": -1}, "gamma is"),
        ({"turbulence_intensity": 0.1}, "needs --wind-speed"),
        ({"wind_speed_m_s": 10}, "holds no mean wind"),
        ({"aperiodic": "q"}, "letters x, y and z"),
    ],
)
def test_an_impossible_generator_is_refused(arguments, message):
    with pytest.raises(spinwind.InputError, match=message):
        mann.Generator(**GRID | arguments)


@pytest.mark.parametrize("seed", [-1, 1.5, None, 2**64])
def test_an_impossible_seed_is_refused(seed):
    with pytest.raises(spinwind.InputError, match="seed is"):
        mann.Generator(**GRID).generate(seed)
