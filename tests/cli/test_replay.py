"""`sensor emulate` to files and `sensor replay`, against telegrams written here and with real faults."""

import gzip

import numpy as np
import pandas as pd
import pytest
import xarray
from campaign_support import zipped
from spinner_model import PATHS, SPACING, path_speeds, readings
from support import EXAMPLES, ROOT, contents, limit_file_size, refusal, run, settings

BOX = EXAMPLES / "box.yaml"
LAYOUTS = ROOT / "hardware/layouts"
COUNT = 1800
WIND = pd.read_csv(EXAMPLES / "check-wind.csv")[:COUNT].to_numpy().T
WIND = WIND - WIND.mean(axis=1, keepdims=True) + [[9], [1], [0.3]]
AZIMUTH = 14 * np.pi / 30 * np.arange(COUNT) / 10
TIMES = pd.date_range("2026-03-01 12:00", periods=COUNT, freq="100ms")


def stamp(time):
    return time.strftime("%Y-%m-%dT%H:%M:%S.%f")[:-3] + "Z"


@pytest.fixture
def lines():
    """The example box's telegrams, through its wind tunnel lines."""
    slope, offset, angle = np.array(
        [[1.20746, 0.18431, 34.7], [1.22794, 0.00168, 34.8], [1.23249, 0.1693, 35]]
    ).T[:, :, None]
    sent = (path_speeds(WIND, AZIMUTH, 0.6019, 1.442, 5) / np.cos(np.radians(angle)) - offset) / slope
    signals = 2 - 9.81 * np.sin(AZIMUTH + SPACING)
    return [
        "{};{:.0f};{:.0f};{:.0f};{:.3f};{:.3f};{:.3f};11.52;0;0;0".format(stamp(time), *100 * v, *p)
        for time, v, p in zip(TIMES, sent.T, signals.T, strict=True)
    ]


@pytest.fixture
def replay(tmp_path):
    def call(log, *options, box=BOX):
        (tmp_path / "a.log").write_bytes(
            log if isinstance(log, bytes) else "\n".join([*log, ""]).encode("latin-1")
        )
        run(
            "sensor",
            "replay",
            tmp_path / "a.log",
            "--box",
            box,
            "-o",
            tmp_path / "out",
            "--period",
            60,
            *options,
        )
        return [pd.read_csv(tmp_path / f"out/{name}.csv") for name in ("statistics", "rejected")]

    return call


def assert_statistics(found, left_out=(), speed=1e-3):
    truth = readings(WIND).drop(index=list(left_out))
    periods = truth.groupby(truth.index // 600)
    assert list(found["samples"]) == list(periods.size())
    np.testing.assert_allclose(found["u_hor_m_s"], periods["u_hor_m_s"].mean(), atol=speed)
    np.testing.assert_allclose(found["u_hor_std_m_s"], periods["u_hor_m_s"].std(), atol=speed)
    angles = ["yaw_deg", "inclination_deg"]
    np.testing.assert_allclose(found[angles], periods[angles].mean(), atol=0.01)


def test_statistics_and_samples_of_clean_telegrams(lines, replay, tmp_path):
    found, rejected = replay(lines, "--samples", "csv")
    assert_statistics(found)
    assert list(found["time"]) == [f"2026-03-01T12:0{minute}:00Z" for minute in range(3)]
    np.testing.assert_allclose(
        found[["temperature_c", "rotor_rpm", "coverage"]], [[11.52, 14, 1]] * 3, atol=1e-3
    )
    assert rejected.empty
    samples = pd.read_csv(tmp_path / "out/samples.csv")
    np.testing.assert_allclose(samples[PATHS].T, path_speeds(WIND, AZIMUTH, 0.6019, 1.442, 5), atol=0.006)
    replay(lines, "--samples", "hdf5")
    with xarray.open_dataset(tmp_path / "out/samples.h5") as stored:
        np.testing.assert_allclose(stored["yaw_deg"], samples["yaw_deg"], atol=1e-7)
        assert stored["time_s"][0] == np.datetime64("2026-03-01T12:00")


@pytest.mark.parametrize(
    ("line_end", "encoding"), [("\r\n", "utf-8-sig"), ("\r", "ascii"), ("\r\n", "utf-16")]
)
def test_a_log_however_it_was_saved(line_end, encoding, lines, replay):
    found, rejected = replay(line_end.join(lines).encode(encoding))
    assert_statistics(found)
    assert rejected.empty


def with_field(line, place, value):
    cells = line.split(";")
    cells[place] = value
    return ";".join(cells)


def test_each_fault_is_skipped_and_listed_with_its_line(lines, replay):
    faults = {
        0: (lines[0][9:], "malformed"),
        100: (lines[100][:40], "malformed"),
        200: (lines[200] + lines[201], "malformed"),
        300: (lines[300][:27] + "\x00\xfe" + lines[300][27:], "malformed"),
        400: (with_field(lines[400], 0, "2027-03-01T12:00:40.000Z"), "clock jump"),
        500: (with_field(lines[500], 0, "2026-03-01T11:00:50.000Z"), "clock jump"),
        600: (lines[599], "repeated time"),
        700: (with_field(lines[700], 8, "1"), "quality"),
        800: (with_field(lines[800], 1, "-99999"), "out of range"),
        900: (with_field(lines[900], 2, "4980"), "spike"),
        950: ("x" * 10000, "malformed"),
    } | {i: (with_field(lines[i], 3, lines[1000].split(";")[3]), "frozen") for i in range(1001, 1100)}
    for i, (text, _) in faults.items():
        lines[i] = text
    del lines[1500:1550]
    found, rejected = replay(lines)
    expected = {i + 1: reason for i, (_, reason) in faults.items()} | {1501: "gap"}
    assert dict(zip(rejected["line"], rejected["reason"], strict=True)) == expected
    assert_statistics(found, [*faults, *range(1500, 1550)])
    np.testing.assert_allclose(found["rotor_rpm"], 14, atol=1e-3)


def test_a_clock_that_jumps_for_a_while_loses_nothing_after_it(lines, replay):
    for i in range(600, 1200):
        lines[i] = with_field(lines[i], 0, stamp(TIMES[i] + pd.Timedelta(hours=5)))
    found, rejected = replay(lines)
    assert list(found["time"].str[11:16]) == ["12:00", "12:02", "17:01"]
    assert_statistics(found.iloc[[0, 2, 1]])
    assert list(rejected["line"]) == [601, 1201]


def test_overlapping_logs_in_any_order_count_once(lines, tmp_path):
    for name, part in (("a", lines[1000:]), ("b", lines[:1100])):
        (tmp_path / f"{name}.log").write_text("\n".join(part) + "\n")
    assert (
        "100 lines left out"
        in run("sensor", "replay", tmp_path, "--box", BOX, "-o", tmp_path, "--period", 60).stdout
    )
    assert_statistics(pd.read_csv(tmp_path / "statistics.csv"))


def test_metek_telegrams_without_stamps(replay):
    text = "M:x =   300 y =  -400 z =    12 t =  2357\nH:x =   600 y =  -800 z =    24 t = -1057\n"
    text += "x =   600 y =  -800 z =    24 t =  2357\nD:x =   900 y = -1200 z =    36 t =  1700\n"
    text += "M:x =   900 y = -1200 z =    36 t =  17"
    found, rejected = replay(
        text.encode(), "--start", "2026-03-01T12:00:59.8Z", box=LAYOUTS / "metek-usa1.yaml"
    )
    np.testing.assert_allclose(found[["samples", "u_hor_m_s", "temperature_c"]], [[2, 7.5, 6.5], [1, 15, 17]])
    assert found["yaw_deg"][0] == pytest.approx(-53.130102)
    assert list(rejected["reason"]) == ["malformed", "cut off"]


def test_times_of_flight_give_speed_and_temperature(replay):
    sound, speed = 20.05 * np.sqrt(283.15), 6 / 1.1534
    line = ",".join([f"{1e9 * 0.167 / (sound + speed):.3f},{1e9 * 0.167 / (sound - speed):.3f}"] * 3) + ",10"
    found, _ = replay([line], *settings("tilt_deg=0"), box=LAYOUTS / "times-of-flight.yaml")
    np.testing.assert_allclose(found[["u_hor_m_s", "temperature_c"]], [[6, 10]], atol=1e-5)


def test_wind_from_behind_averages_to_180_degrees(replay):
    lines = [
        f"{stamp(TIMES[i])};0;0;0;{8 + i / 100};{yaw};0;10;0;0;0;0" for i, yaw in enumerate([179, -178] * 5)
    ]
    found, _ = replay(lines, *settings("rate_hz=10"), box=LAYOUTS / "spinnerfarm.yaml")
    assert found["yaw_deg"][0] == pytest.approx(-179.5)


ALL_STEPS = "k1: 0.6, k_alpha: 1.4, internal: {f1: [1.02, 0.98, 1], f2: [1, 1.03, 0.97]}"
DELAYS = f"path_length_m: 0.167, zero_wind: {[{'to_s': 5e-6 * i, 'from_s': 6e-6 * i} for i in range(3)]}"


@pytest.mark.parametrize(
    ("layout", "changes"),
    [
        (
            "path-speeds",
            [f"calibration={{{ALL_STEPS}}}", "telegram.time_format=unix", "telegram.decimal=','"],
        ),
        (
            "path-speeds",
            ["telegram.time_format=day_first", "telegram.utc_offset_h=2", 'telegram.separator="\\t"'],
        ),
        ("times-of-flight", [f"calibration={{{ALL_STEPS}, {DELAYS}}}"]),
        ("spinnerfarm", ["calibration={k1: 0.6, k_alpha: 1.4}", "rate_hz=10"]),
        ("metek-usa1", []),
    ],
)
def test_every_layout_carries_the_emulators_wind(layout, changes, replay, tmp_path):
    pd.DataFrame(WIND.T, columns=list("uvw")).to_csv(tmp_path / "wind.csv", index=False)
    box, options = LAYOUTS / f"{layout}.yaml", [*settings(*changes), "--start", "2026-03-01T12:00:00Z"]
    emulate = ["sensor", "emulate", "--box", box, "--wind", tmp_path / "wind.csv", "--rpm", 14, *options]
    run(*emulate, "-o", tmp_path / "sent.log")
    found, rejected = replay((tmp_path / "sent.log").read_bytes(), *options, box=box)
    assert_statistics(found)
    assert (found["time"][0], len(rejected)) == ("2026-03-01T12:00:00Z", 0)

    run(*emulate, "-o", tmp_path / "sent.log", "--dropouts", 0.02, "--corruption", 0.03)
    found, rejected = replay((tmp_path / "sent.log").read_bytes(), *options, box=box)
    assert 0.92 * COUNT < found["samples"].sum() < 0.96 * COUNT
    assert 30 < (rejected["reason"] == "malformed").sum() < 80


def test_a_transfer_function_is_applied_and_never_extrapolated(lines, replay, tmp_path):
    means = replay(lines)[0]["u_hor_m_s"]
    (tmp_path / "stf.csv").write_text(
        f"spinner_m_s,reference_m_s\n4,4.4\n{means.max() - 1e-4},{1.1 * (means.max() - 1e-4)}\n"
    )
    found, _ = replay(lines, *settings(f"calibration.transfer_function={tmp_path}/stf.csv"))
    np.testing.assert_allclose(found["free_speed_m_s"], np.where(means < means.max(), 1.1 * means, np.nan))
    np.testing.assert_allclose(
        found["turbulence_intensity"], found["u_hor_std_m_s"] / found["free_speed_m_s"]
    )


def test_failures_leave_earlier_results_whole(lines, replay, tmp_path):
    replay(lines)
    before = contents(tmp_path / "out")
    again = ["sensor", "replay", tmp_path / "a.log", "-o", tmp_path / "out", "--box"]
    message = refusal(*again, LAYOUTS / "metek-usa1.yaml")
    assert "a.log:1: malformed" in message
    assert lines[0] in message
    assert "M:x =   <x> y =   <y>" in message
    for samples in ("csv", "hdf5"):
        assert (
            "cannot write"
            in run(*again, BOX, "--samples", samples, status=1, **limit_file_size(20000)).stderr
        )
    assert contents(tmp_path / "out") == before


@pytest.mark.parametrize(
    ("assignment", "words"),
    [
        ("telegram.fields=[time, v1, v2, p1, p2, p3]", "lacks v3"),
        ("telegram.fields=[time, v1, v2, v3]", "needs azimuth"),
        ("telegram.fields=[time, v1, v2, v3, azimut]", "azimuth"),
        ("serial.framing=8X1", "as in 8N1"),
        ("calibration.k_alfa=1", 'Did you mean "k_alpha"'),
    ],
)
def test_a_bad_box_file_is_refused(assignment, words, tmp_path):
    assert words in refusal("sensor", "replay", BOX, "--box", BOX, "-o", tmp_path, *settings(assignment))


def test_a_torn_last_number_and_a_wide_spike_are_left_out(replay):
    lines = [f"M:x = {800 + i % 7:5} y = {i % 5:5} z =     0 t =  1500" for i in range(300)]
    lines[100] = lines[100][:-2]
    lines[150] += lines.pop(151)
    lines[200:202] = ["M:x =  9000 y =     0 z =     0 t =  1500"] * 2
    found, rejected = replay(lines, *settings("rate_hz=5"), box=LAYOUTS / "metek-usa1.yaml")
    assert sorted(rejected["line"]) == [101, 151, 201, 202]
    assert list(found.loc[0, ["samples", "temperature_c"]]) == [295, 15]


@pytest.mark.parametrize("fault", ["none", "frozen", "swapped"])
def test_faulty_accelerometers_are_warned_of(fault, lines, tmp_path):
    for i, line in enumerate(lines):
        cells = line.split(";")
        cells[4:7] = {"frozen": ["0", "-8.5", "8.5"], "swapped": [cells[4], cells[6], cells[5]]}.get(
            fault, cells[4:7]
        )
        lines[i] = ";".join(cells)
    (tmp_path / "A.LOG").write_text("\n".join(lines))
    log = run("sensor", "replay", tmp_path, "--box", BOX, "-o", tmp_path).stderr
    assert ("azimuth does not match the rotation" in log) == (fault != "none")


def test_bursts_without_stamps_keep_the_rotor_speed_also_through_a_pipe(tmp_path):
    log = "# spinwind sensor log, format 1\n"
    for i in range(600):
        times = ",".join(f"{486000 + i % 7},{496000 + sensor}" for sensor in range(3))
        log += f"2026-03-01T12:00:{i // 10:02}.000000Z {times},{8.4 * i % 360:.3f}\\n\n"
    run(
        "sensor", "replay", "/dev/stdin", "--box", LAYOUTS / "times-of-flight.yaml", "-o", tmp_path, input=log
    )
    found = pd.read_csv(tmp_path / "statistics.csv")
    assert list(found.loc[0, ["samples", "rotor_rpm"]]) == pytest.approx([600, 14])
    assert pd.read_csv(tmp_path / "rejected.csv").empty


@pytest.mark.parametrize("pack", [gzip.compress, lambda log: zipped({"box.log": log})], ids=["gzip", "zip"])
def test_a_log_gives_the_same_however_it_is_packed(pack, lines, replay, tmp_path):
    replay(lines)
    plain = contents(tmp_path / "out", "*.csv")
    replay(pack((tmp_path / "a.log").read_bytes()))
    assert contents(tmp_path / "out", "*.csv") == plain
