"""Boxes through measured wind: from arrays, and their statistics over many seeds."""

import pickle
import warnings

import numpy as np
import pandas as pd
import pytest
import spinwind
from python_support import any_data_warning
from spinwind import mann
from support import contents, generate, grid, run

pytestmark = any_data_warning
POINTS, SPACING = (512, 12, 12), (2, 8, 8)
MODEL = {"points": POINTS, "spacing": SPACING, "alpha_epsilon": 0.1}
PLACES = [(5, 5), (5, 7), (8, 5), (1, 10)]
SEEDS = 300
OCTAVES = [slice(low, 2 * low) for low in (4, 8, 16, 32, 64, 128)]


def line_of(box, y=5, z=5):
    return np.stack([box[name].values[::-1, y, z] for name in "uvw"], axis=1)


@pytest.fixture
def wind():
    values = line_of(mann.Generator(**MODEL).generate(99)).astype(float)
    return values - values.mean(axis=0)


def through(series, **arguments):
    return mann.Generator(**MODEL, wind_speed_m_s=10, constraints=[(series, 40, 40)], **arguments)


def test_arrays_frames_and_files_give_the_commands_box(wind, tmp_path):
    frame = pd.DataFrame(wind, columns=list("uvw"))
    frame.to_csv(file := tmp_path / "s.csv", index=False)
    options = ["--alpha-epsilon", 0.1, "--wind-speed", 10, "--constrain", file, 40, 40]
    expected = generate(tmp_path / "box", POINTS, SPACING, *options)
    timed = frame.set_index(pd.date_range("2026-01-01", periods=512, freq="200ms"))
    for series in (wind, frame, timed, dict(frame), file):
        box = through(series).generate()
        np.testing.assert_array_equal(box.to_array(), expected)
    np.testing.assert_allclose(line_of(box), wind, rtol=0, atol=1e-4)
    assert "at y = 40 m, z = 40 m" in box.attrs["constraints"]


def test_a_line_of_a_box_keeps_its_direction(wind):
    line = mann.Generator(**MODEL).generate(99).isel(y=5, z=5)
    np.testing.assert_allclose(line_of(through(line).generate()), wind, rtol=0, atol=1e-4)


def test_a_pickled_generator_keeps_the_series_as_it_was_given(wind):
    generator = through(wind[::2], rate_hz=2.5)
    wind *= 2
    assert pickle.loads(pickle.dumps(generator)).generate(4).identical(generator.generate(4))


@pytest.mark.parametrize("form", ["bts", "bladed"])
def test_a_box_is_saved_in_the_frame_that_it_was_made_for(form, tmp_path):
    frame = {"wind_speed_m_s": 10, "hub_height_m": 90, "bottom_height_m": 50}
    box = mann.Generator(points=POINTS, spacing=SPACING, iec_class="B", scale_at="hub", **frame).generate()
    mann.save(box, tmp_path / "python/box", format=form)
    options = ["--wind-speed", 10, "--hub-height", 90, "--bottom-height", 50, "--format", form]
    scaling = ["--iec-class", "B", "--scale-at", "hub"]
    run("mann", "generate", *grid(POINTS, SPACING), *options, *scaling, "-o", tmp_path / "command/box")
    assert contents(tmp_path / "python") == contents(tmp_path / "command")


def test_the_upper_part_of_a_box_stays_at_its_height(tmp_path):
    box = mann.Generator(**MODEL, bottom_height_m=50).generate().isel(z=slice(3, None))
    summary = mann.save(box, tmp_path / "box.wnd", wind_speed_m_s=10, hub_height_m=90)[1]
    assert "Grid base     =    74.0000 m" in summary.read_text()


def test_another_speed_for_measured_wind_is_warned_of(wind, tmp_path):
    box = through(wind).generate()
    with pytest.warns(spinwind.DataWarning, match="made for 10 m/s"):
        mann.save(box, tmp_path / "box.bts", wind_speed_m_s=12, hub_height_m=90)


@pytest.mark.parametrize("tool", ["hawc2", "hawc2-before-13.1", "openfast"])
def test_a_box_saved_for_a_tool_opens_as_it_was(tool, tmp_path):
    box = mann.Generator(**MODEL).generate()
    mann.save(box, tmp_path / "box", tool=tool)
    opened = mann.open(tmp_path / "box", points=POINTS, spacing=SPACING, tool=tool)
    np.testing.assert_array_equal(opened.to_array(), box.to_array())


def test_mistakes_in_the_constraints_are_named(wind):
    for constraints, words in (
        ((wind, 40, 40), r"constraints\[0\] is .* a list of \(series, y, z\)"),
        ("wind.csv", "a list of"),
        ([(wind.T, 40, 40)], r"shape \(3, 512\).*an array with the columns u, v, w"),
        ([(wind, 40, 40), (np.where(wind > 1, np.nan, wind), 8, 8)], r"constraints\[1\].*is missing"),
        ([(wind, 40, 40), (wind, 40, 40)], "coincide"),
    ):
        with pytest.raises(spinwind.InputError, match=words):
            mann.Generator(**MODEL, wind_speed_m_s=10, constraints=constraints)


def statistics(boxes):
    """By octave: the cross-spectra of u, v and w on four neighbouring lines, and the whole box's spectra."""
    near, whole = 0, 0
    for box in boxes:
        modes = np.fft.rfft(box.to_array().values, axis=1)
        lines = np.concatenate([modes[:, :, 5 + y, 5 + z] for y, z in ((0, 0), (1, 0), (0, 1), (0, -1))])
        near += np.array([lines[:, octave] @ lines[:, octave].conj().T for octave in OCTAVES])
        whole += np.array([(np.abs(modes[:, octave]) ** 2).sum(axis=(1, 2, 3)) for octave in OCTAVES])
    return near, whole


@pytest.fixture(scope="module")
def free_statistics():
    generator = mann.Generator(**MODEL)
    return statistics(generator.generate(seed) for seed in range(5000, 5000 + SEEDS))


@pytest.mark.parametrize(
    ("part", "rate"),
    [(slice(None), 5), (slice(200), 5), (slice(None, None, 4), 1.25)],
    ids=["whole", "short", "slow"],
)
def test_lines_of_the_model_keep_its_spectra_coherence_and_lean(part, rate, free_statistics):
    donors = mann.Generator(**MODEL)

    def box_of(seed):
        donor = donors.generate(1000 + seed)
        lines = [(line_of(donor, y, z)[part], 8 * y, 8 * z) for y, z in PLACES]
        return mann.Generator(**MODEL, wind_speed_m_s=10, constraints=lines, rate_hz=rate).generate(seed)

    with warnings.catch_warnings(record=True) as told:
        warnings.simplefilter("always")
        near, whole = statistics(map(box_of, range(SEEDS)))
    assert sum("model" in str(warning.message) for warning in told) <= 0.01 * SEEDS * len(PLACES)
    free_near, free_whole = free_statistics
    np.testing.assert_allclose(whole, free_whole, rtol=0.04)
    for octave, found, free in zip(OCTAVES, near, free_near, strict=True):
        deviations = np.sqrt(np.diag(free).real)
        scatter = np.sqrt(2 / (SEEDS * octave.start))  # of the difference between two such estimates
        assert np.abs((found - free) / np.outer(deviations, deviations)).max() < 4 * scatter, octave
    lean = near[1, 1, 7] / near[1, 1, 1]  # v with v one row up, whose phase is the lean
    assert np.angle(lean) == pytest.approx(np.angle(free_near[1, 1, 7]), rel=0.1)


def test_a_long_slow_line_and_a_short_fast_one_stay_neighbours():
    model = MODEL | {"points": (1024, 6, 6), "spacing": (1, 4, 4)}
    donors, times = mann.Generator(**model), np.arange(1024) / 10
    differences = []
    for seed in range(60):
        donor = donors.generate(1000 + seed)
        fast, slow = (
            pd.DataFrame(line_of(donor, y, 2), columns=list("uvw")).assign(time_s=times) for y in (2, 3)
        )
        generator = mann.Generator(
            **model, wind_speed_m_s=10, constraints=[(fast[:400], 8, 8), (slow[::40], 12, 8)]
        )
        differences.append(
            [line_of(box, 2, 2) - line_of(box, 3, 2) for box in (generator.generate(seed), donor)]
        )
    for part in (slice(400), slice(450, 980)):  # while both last, and after the fast one
        found, true = np.array(differences)[:, :, part].var(axis=2).mean(axis=0)
        np.testing.assert_allclose(found, true, rtol=0.1)
