"""Boxes that pass through measured wind, from the command."""

import re

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from mann_model import cross_spectra
from scipy import signal
from support import FORMAT_1, contents, generate, grid, load_box, real_data, refusal, run

POINTS, SPACING = (1024, 12, 10), (2, 8, 8)
RATE = 5  # of the box, in Hz
MODEL = ("--alpha-epsilon", 0.1)
SPEED = ("--wind-speed", 10)


def line_of(box, y, z):
    """In the order of time, with the columns u, v and w."""
    return box[:, ::-1, y, z].T.astype(float)


def centred(values):
    return values - values.mean(axis=0)


def write_series(path, values, rate=RATE, start=0):
    table = pd.DataFrame(values + np.array([10, 0.3, -0.1]), columns=list("uvw"))
    if rate:
        table.insert(0, "time_s", start + np.arange(len(table)) / rate)
    table.to_csv(path, index=False)
    return path


@pytest.fixture(scope="module")
def donor(tmp_path_factory):
    return generate(tmp_path_factory.mktemp("donor") / "box", POINTS, SPACING, *MODEL, "--seed", 99)


@pytest.fixture
def wind(donor):
    return centred(line_of(donor, 5, 4))


def command_for(folder, *options, points=POINTS):
    return ["mann", "generate", *grid(points, SPACING), *options, "-o", folder / "out/box"]


def constrained(folder, *options, points=POINTS, model=MODEL):
    """The box, and what the command said about the series."""
    log = run(*command_for(folder, *model, *SPEED, *options, points=points)).stderr
    told = "\n".join(line for line in log.splitlines() if "for L = " not in line)
    return load_box(folder / "out/box", points), told


@pytest.mark.parametrize(
    "options",
    [[], ["--aperiodic", "yz"], ["--aperiodic", "xyz"], ["--no-compensation"], ["--gamma", 0]],
    ids=lambda options: " ".join(map(str, options)),
)
def test_lines_on_the_grid_are_met(options, donor, tmp_path):
    places = [(5, 4), (6, 4), (5, 5), (0, 9), (11, 0)]
    lines = [
        word
        for y, z in places
        for word in (
            "--constrain",
            write_series(tmp_path / f"{y}-{z}.csv", line_of(donor, y, z)),
            8 * y,
            8 * z,
        )
    ]
    box, told = constrained(tmp_path, *lines, *options)
    for y, z in places:
        np.testing.assert_allclose(line_of(box, y, z), centred(line_of(donor, y, z)), rtol=0, atol=1e-4)
    assert told.count("It uses all of") == len(places)
    assert options or "warning" not in told


@pytest.mark.parametrize("points", [(333, 7, 5), (1000, 1, 6), (64, 2, 1)])
def test_a_line_is_met_in_a_box_of_any_shape(points, wind, tmp_path):
    series = write_series(tmp_path / "s.csv", wind[: points[0]])
    box, _ = constrained(tmp_path, "--constrain", series, 0, 0, points=points)
    np.testing.assert_allclose(line_of(box, 0, 0), centred(wind[: points[0]]), rtol=0, atol=1e-4)


def test_a_box_through_its_own_line_stays_as_it_is(donor, wind, tmp_path):
    box, _ = constrained(
        tmp_path, "--constrain", write_series(tmp_path / "s.csv", wind), 40, 32, "--seed", 99
    )
    np.testing.assert_allclose(centred(box.swapaxes(0, 1)), centred(donor.swapaxes(0, 1)), rtol=0, atol=1e-4)


def test_the_change_spreads_as_the_models_cross_spectra_say(tmp_path):
    points = (256, 48, 48)
    free, other = (generate(tmp_path / "free", points, SPACING, *MODEL, "--seed", seed) for seed in (1, 2))
    series = write_series(tmp_path / "s.csv", line_of(other, 20, 20))
    box, _ = constrained(tmp_path, "--constrain", series, 160, 160, points=points)
    change = np.fft.rfft(box.astype(float) - free, axis=1)
    steps = [(0, 0), (1, 0), (0, 1), (0, -2), (-2, 1)]
    for mode in (3, 6, 12):
        spectra = cross_spectra(2 * np.pi * 33.6 * mode / 512, 8 * np.array(steps) / 33.6)
        on_line = change[:, mode, 20, 20]
        expected = spectra @ np.linalg.solve(spectra[0], on_line)
        found = [change[:, mode, 20 + y, 20 + z] for y, z in steps]
        np.testing.assert_allclose(found, expected, rtol=0, atol=0.04 * np.linalg.norm(on_line))


def test_between_grid_points_the_boxs_fourier_series_meets_the_line(wind, tmp_path):
    box, told = constrained(tmp_path, "--constrain", write_series(tmp_path / "s.csv", wind), 42, 36)
    finer = signal.resample(signal.resample(box.astype(float), 48, axis=2), 20, axis=3)
    np.testing.assert_allclose(line_of(finer, 21, 9), wind, rtol=0, atol=1e-4)
    assert np.corrcoef(line_of(box, 5, 4)[:, 0], wind[:, 0])[0, 1] > 0.85
    assert "between grid points" in told


def smooth_wind(times):
    """Waves that all the rates of these tests can hold, with whole periods in the box."""
    waves = np.array([[3, 17, 101], [5, 29, 83], [2, 41, 120]]) * 2 * np.pi / 204.8
    return np.sin(times[:, None, None] * waves).sum(axis=2) * [0.8, 0.6, 0.4]


@pytest.mark.parametrize("rate", [7.3, 10, 32])
def test_a_faster_series_is_filtered_and_resampled(rate, tmp_path):
    times = np.arange(round(204.8 * rate)) / rate
    too_fast = 0.3 * np.sin(2 * np.pi * 3.4 * times)[:, None]
    series = write_series(tmp_path / "s.csv", smooth_wind(times) + too_fast, rate)
    box, told = constrained(tmp_path, "--constrain", series, 40, 32)
    inner = slice(16, -16)  # the filter reaches beyond the ends
    np.testing.assert_allclose(
        line_of(box, 5, 4)[inner], smooth_wind(np.arange(1024) / RATE)[inner], atol=2e-3
    )
    assert f"resampled from {rate} Hz to the box's 5 Hz" in told


@pytest.mark.parametrize("step", [2, 5, 20])
def test_a_slower_series_is_met_at_its_own_times(step, wind, tmp_path):
    series = write_series(tmp_path / "s.csv", wind[::step], RATE / step)
    box, told = constrained(tmp_path, "--constrain", series, 40, 32)
    found = line_of(box, 5, 4)
    np.testing.assert_allclose(found[::step], centred(wind[::step]), rtol=0, atol=1e-4)
    np.testing.assert_allclose(
        np.diff(found, axis=0).std(axis=0), np.diff(wind, axis=0).std(axis=0), rtol=0.1
    )
    assert "between its samples is drawn from the model" in told
    assert "warning" not in told


def test_the_last_sample_of_a_very_slow_series_is_met(wind, tmp_path):
    series = write_series(tmp_path / "s.csv", wind[::93], RATE / 93)
    box, _ = constrained(tmp_path, "--constrain", series, 40, 32)
    np.testing.assert_allclose(line_of(box, 5, 4)[::93], centred(wind[::93]), rtol=0, atol=1e-4)


def test_a_slower_series_whose_samples_fall_between_the_planes(wind, tmp_path):
    samples = signal.resample(wind, 2048)[::5]
    box, _ = constrained(tmp_path, "--constrain", write_series(tmp_path / "s.csv", samples, 2), 40, 32)
    misses = signal.resample(line_of(box, 5, 4), 2048)[::5] - centred(samples)
    np.testing.assert_allclose(misses[::2], 0, atol=1e-4)
    assert misses.std() < 0.03 * wind.std()  # between planes, the shortest waves have no one right value


@pytest.mark.parametrize(("count", "words"), [(300, "lasts 60 s"), (2048, "Only the start")])
def test_a_series_of_another_length(count, words, donor, wind, tmp_path):
    values = np.concatenate([wind, line_of(donor, 0, 0)])[:count]
    box, told = constrained(tmp_path, "--constrain", write_series(tmp_path / "s.csv", values), 40, 32)
    found = line_of(box, 5, 4)
    np.testing.assert_allclose(found[:count], centred(values[:1024]), rtol=0, atol=1e-4)
    changes = np.diff(found, axis=0, append=found[:1])
    assert np.all(np.abs(changes) < 5 * np.diff(wind, axis=0).std(axis=0))  # no jump where the series ends
    assert words in told


def stamped(unit):
    moments = pd.Timestamp("2026-03-01 23:59") + pd.to_timedelta(200 * np.arange(1024), "ms")
    return moments.floor(unit).strftime("%Y-%m-%d %H:%M:%S" + (".%f" if unit == "ms" else ""))


@pytest.mark.parametrize(
    ("stamps", "options"),
    [
        ({}, []),
        ({}, ["--rate", 5]),
        ({"time": stamped("ms")}, []),
        ({"time": stamped("s")}, []),
        ({"time_s": 1.7e9 + np.arange(1024) / 5 + np.random.default_rng(1).uniform(0, 0.02, 1024)}, []),
        ({"time": 200 * np.arange(1024)}, ["--rate", 5]),
        ({"time": np.arange(1024) / 5}, []),
    ],
    ids=["none", "stated", "dates", "whole seconds", "jitter", "milliseconds", "no unit"],
)
def test_the_rate_is_found_however_the_time_is_written(stamps, options, wind, tmp_path):
    pd.DataFrame(stamps | dict(zip("uvw", wind.T, strict=True))).to_csv(tmp_path / "s.csv", index=False)
    box, told = constrained(tmp_path, "--constrain", tmp_path / "s.csv", 40, 32, *options)
    np.testing.assert_allclose(line_of(box, 5, 4), wind, rtol=0, atol=1e-4)
    assert "warning" not in told


@pytest.mark.parametrize(("form", "name"), [("csv", "samples.csv"), ("hdf5", "samples.h5"), ("hdf5", "")])
def test_the_samples_of_a_replay(form, name, wind, tmp_path):
    sensor_box = ["--box", FORMAT_1 / "inputs/box.yaml"]
    series = write_series(tmp_path / "s.csv", wind, None)
    run("sensor", "emulate", *sensor_box, "--rpm", 14, "--wind", series, "-o", tmp_path / "s.log")
    run("sensor", "replay", tmp_path / "s.log", *sensor_box, "--samples", form, "-o", tmp_path / "replay")
    at_its_rate = ["--wind-speed", 20, *MODEL, "--constrain", tmp_path / "replay" / name, 40, 32]
    for options, sign in (([], 1), (["--mirror-v"], -1)):
        told = run(*command_for(tmp_path, *at_its_rate, *options)).stderr
        found = line_of(load_box(tmp_path / "out/box", POINTS), 5, 4)
        np.testing.assert_allclose(found, wind * [1, sign, 1], atol=0.03)  # the log has two decimals
        assert ("add --mirror-v" in told) == (sign == 1)


def test_a_series_can_be_turned_into_its_mean_wind(wind, tmp_path):
    u, v, w = (wind + np.array([10, 0, 0])).T
    pd.DataFrame({"a": 0.6 * u - 0.8 * v, "b": 0.8 * u + 0.6 * v, "c": w}).to_csv(tmp_path / "s.csv")
    options = ["--constrain", tmp_path / "s.csv", 40, 32, "--columns", "a", "b", "c"]
    assert "53° away from u" in constrained(tmp_path, *options)[1]
    np.testing.assert_allclose(line_of(constrained(tmp_path, *options, "--align")[0], 5, 4), wind, atol=1e-4)


def test_a_real_sonics_series_is_met(tmp_path):
    series = real_data("sonic/finse-2018-07-20.csv")
    options = ["--wind-speed", 5, "--constrain", series, 8, 8]
    box = generate(tmp_path / "box", (6000, 8, 8), (0.5, 2, 2), "--length-scale", 8, *MODEL, *options)
    measured = pd.read_csv(series)[["u_m/s", "v_m/s", "w_m/s"]].to_numpy()[:6000]
    np.testing.assert_allclose(line_of(box, 4, 4), centred(measured), rtol=0, atol=1e-4)


def test_turbulence_far_from_the_models_is_warned_of_with_a_remedy(wind, tmp_path):
    series = ["--constrain", write_series(tmp_path / "s.csv", wind), 40, 32]
    box, told = constrained(tmp_path, *series, model=["--alpha-epsilon", 2])
    np.testing.assert_allclose(line_of(box, 5, 4), wind, rtol=0, atol=1e-4)
    assert "far from the model's" in told
    remedy = re.search(r"(--alpha-epsilon) ([\d.]+)", told).groups()
    assert float(remedy[1]) == pytest.approx(0.1, rel=0.5)
    assert "warning" not in constrained(tmp_path, *series, model=remedy)[1]


def test_noise_of_the_models_deviations_is_warned_of(wind, tmp_path):
    series = write_series(tmp_path / "s.csv", np.random.default_rng(1).permutation(wind))
    assert "at small scales" in constrained(tmp_path, "--constrain", series, 40, 32)[1]


@pytest.mark.parametrize(("y", "words"), [(8, "Check their positions"), (88, "add --aperiodic yz")])
def test_neighbours_that_have_nothing_in_common_are_warned_of(y, words, wind, tmp_path):
    one, other = write_series(tmp_path / "a.csv", wind), write_series(tmp_path / "b.csv", wind[::-1], start=7)
    told = constrained(tmp_path, "--constrain", one, 0, 32, "--constrain", other, y, 32)[1]
    assert words in told
    assert "start 7 s apart" in told


def test_series_of_different_days_and_durations_are_warned_of(donor, wind, tmp_path):
    short = line_of(donor, 6, 4)[:100]
    for name, values, day in (("a", wind, "01"), ("b", short, "02")):
        stamps = stamped("ms").str.replace("03-01", f"03-{day}")[: len(values)]
        pd.DataFrame(values, stamps, list("uvw")).to_csv(tmp_path / f"{name}.csv", index_label="time")
    told = constrained(
        tmp_path, "--constrain", tmp_path / "b.csv", 48, 32, "--constrain", tmp_path / "a.csv", 40, 32
    )[1]
    assert "start 86400 s apart" in told
    assert f"constant difference of {abs(wind[:100, 0].mean()):.2g} m/s" in told


def test_a_piece_of_fluctuations_is_not_taken_for_a_mean_wind(wind, tmp_path):
    steps = np.where(np.arange(1024) < 512, -2, 2)[:, None] * [1, 0, 0]
    pd.DataFrame(0.1 * wind + steps, columns=list("uvw")).to_csv(tmp_path / "s.csv", index=False)
    told = constrained(tmp_path, "--constrain", tmp_path / "s.csv", 0, 0, "--rate", 5, points=(256, 4, 4))[1]
    assert "--align" not in told


def test_beside_a_spinners_samples_a_mast_is_not_mirrored(donor, wind, tmp_path):
    u, v, w = (wind + np.array([10, 0, 0])).T
    speed = np.hypot(u, v)
    angles = {"yaw_deg": np.degrees(np.arctan2(v, u)), "inclination_deg": np.degrees(np.arctan2(w, speed))}
    pd.DataFrame({"u_hor_m_s": speed} | angles).to_csv(tmp_path / "spinner.csv", index=False)
    mast = write_series(tmp_path / "mast.csv", line_of(donor, 0, 0))
    box, _ = constrained(
        tmp_path, "--constrain", tmp_path / "spinner.csv", 40, 32, "--constrain", mast, 0, 0, "--mirror-v"
    )
    np.testing.assert_allclose(line_of(box, 5, 4), wind * [1, -1, 1], rtol=0, atol=1e-4)
    np.testing.assert_allclose(line_of(box, 0, 0), centred(line_of(donor, 0, 0)), rtol=0, atol=1e-4)


def test_a_turbulence_intensity_scales_the_model_and_not_the_line(wind, tmp_path):
    series = ["--constrain", write_series(tmp_path / "s.csv", wind), 40, 32]
    box, told = constrained(tmp_path, *series, model=["--turbulence-intensity", 0.14])
    np.testing.assert_allclose(line_of(box, 5, 4), wind, rtol=0, atol=1e-4)
    model = re.search(r"Alpha-epsilon ([\d.]+) gives", told)[1]
    free = [
        generate(tmp_path / "f", POINTS, SPACING, "--alpha-epsilon", model, "--seed", s) for s in range(30)
    ]
    assert np.sqrt(np.mean([each[0].var() for each in free])) == pytest.approx(1.4, rel=0.04)


def test_seeds_differ_and_threads_do_not(wind, tmp_path):
    series = ["--constrain", write_series(tmp_path / "s.csv", wind[:600:2], RATE / 2), 42, 32]
    for threads in (1, 3):
        run(*command_for(tmp_path / str(threads), *SPEED, *series, "--seeds", 2, "--threads", threads))
    assert contents(tmp_path / "1") == contents(tmp_path / "3")
    assert len(set(contents(tmp_path / "1/out", "*.bin").values())) == 6


def test_an_hdf5_box_says_what_was_done(wind, tmp_path):
    series = ["--constrain", write_series(tmp_path / "s.csv", wind), 40, 32]
    run(*command_for(tmp_path, *SPEED, *series, "--format", "hdf5"))
    box = xr.load_dataset(tmp_path / "out/box.h5")
    assert "s.csv at y = 40 m, z = 32 m" in box.attrs["constraints"]
    assert any("far from the model's" in warning for warning in box["warning"].values)


def test_a_series_is_never_replaced(wind, tmp_path):
    (tmp_path / "out").mkdir()
    series = write_series(tmp_path / "out/box_v.bin", wind)
    before = contents(tmp_path)
    assert "box_v.bin" in refusal(*command_for(tmp_path, *SPEED, "--constrain", series, 40, 32))
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("s.csv 40 32", "needs --wind-speed"),
        ("s.csv 40 32 --constrain s.csv 40 32 U", "coincide"),
        ("s.csv 40 32 --constrain s.csv 43 33 U", "less than one cell apart"),
        ("s.csv -8 32 U", "outside the grid"),
        ("s.csv 40 90 U", "z from 0 to 72 m"),
        ("s.csv 40 high U", "high"),
        ("s.csv 40 U", "--constrain"),
        ("s.csv 40 32 --rate 10 U", "s.csv:3: the timestamps show 5 samples per second"),
        ("s.csv 40 32 --iec-class A --hub-height 90 --scale-at hub U", "would change the measured wind"),
        ("gap.csv 40 32 U", "gap.csv:102: there is a gap"),
        ("t.csv 40 32 U", "t.csv:102: there is a gap"),
        ("hole.csv 40 32 U", 'hole.csv:102: "v" is missing'),
        ("bare.csv 40 32 U", "Give the rate of the series with --rate"),
        ("counted.csv 40 32 U", "counted.csv:2: the time is a number that may not be in seconds"),
        ("minutes.csv 40 32 U", "may not be in seconds"),
        ("short.csv 40 32 U", "a line needs 4"),
        ("other.csv 40 32 U", 'there is no column "u"'),
        ("none.csv 40 32 U", "none.csv"),
        (". 40 32 U", "holds no samples"),
    ],
)
def test_lines_that_cannot_be_met_are_refused(options, words, wind, tmp_path):
    table = pd.read_csv(write_series(tmp_path / "s.csv", wind))
    tables = {
        "gap": table.drop(100),
        "t": table.drop(100).rename(columns={"time_s": "t"}),
        "hole": table.assign(v=table["v"].drop(100)),
        "bare": table[list("uvw")][:900],
        "counted": table[list("uvw")].assign(time=range(1024)),
        "minutes": table[list("uvw")].assign(time_min=np.arange(1024) / 60),
        "short": table[:2],
        "other": table.set_axis(list("abcd"), axis=1),
    }
    for name, changed in tables.items():
        changed.to_csv(tmp_path / f"{name}.csv", index=False)
    given = options.replace(" U", " --wind-speed 10").split()
    assert words in refusal(*command_for(tmp_path, "--constrain", *given), cwd=tmp_path)
    assert not (tmp_path / "out").exists()


def test_a_rate_without_a_series_is_refused(tmp_path):
    assert "--constrain is not given" in refusal(*command_for(tmp_path, "--rate", 10))
