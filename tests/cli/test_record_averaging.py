"""Quick rows are averaged up to the campaign's period, as pandas does it."""

import gzip

import numpy as np
import pandas as pd
import pytest
from campaign_support import campaign, measure, refused, source
from support import contents, run


def rows(step, duration="12h", start="2026-03-14", seed=1):
    times = pd.date_range(start, periods=pd.Timedelta(duration) // pd.Timedelta(step), freq=step)
    random = np.random.default_rng(seed)
    speed = (8 + 2 * np.sin(np.arange(len(times)) / 500) + random.normal(0, 1, len(times))).round(2)
    return pd.DataFrame({"time": times, "reference_speed": speed, "power": (100 * speed).round(1)})


def means(table, period="10min", **options):
    return table.resample(period, on="time", **options).mean().dropna()


def assert_means(found, expected):
    used = found.used()
    assert [found.times()[row] for row in used] == list(expected.index)
    for signal in ("reference_speed", "power"):
        np.testing.assert_allclose(np.array(found.values(signal))[used], expected[signal], rtol=1e-6)


@pytest.mark.parametrize(
    ("step", "duration"), [("100ms", "1h"), ("1s", "3h"), ("10s", "6h"), ("1min", "12h"), ("5min", "12h")]
)
def test_quick_rows_are_averaged(step, duration, tmp_path):
    table = rows(step, duration)
    found = measure(tmp_path, table, averaging_s=600)
    assert_means(found, means(table))
    assert list(found.steps("converted")["count"]) == [len(table)]


def test_rows_that_are_stamped_at_their_end_fall_into_the_period_before(tmp_path):
    table = rows("1min")
    ends = table.assign(time=table.time + pd.Timedelta("1min"))
    assert_means(measure(tmp_path, ends, averaging_s=600, reading={"stamps": "end"}), means(table))


def test_stamps_may_jitter(tmp_path):
    table = rows("1min")
    late = pd.to_timedelta(np.random.default_rng(2).integers(-2, 3, len(table)), unit="s")
    assert_means(measure(tmp_path, table.assign(time=table.time + late), averaging_s=600), means(table))


def test_periods_follow_the_sources_own_clock(tmp_path):
    table = rows("10min", "48h")
    expected = means(table, "1h").shift(-330, freq="min")
    assert_means(measure(tmp_path, table, averaging_s=3600, reading={"time_zone": "Asia/Kolkata"}), expected)


@pytest.mark.parametrize("offset", ["0min", "3min"])
def test_the_slowest_source_sets_the_periods(offset, tmp_path):
    table = rows("1min", start=pd.Timestamp("2026-03-14") + pd.Timedelta(offset))
    expected = means(table, offset=offset)
    data = [
        source(tmp_path, table[["time", "power"]], "scada"),
        source(tmp_path, expected.reset_index()[["time", "reference_speed"]], "mast"),
    ]
    assert_means(measure(tmp_path, data), expected)


@pytest.mark.parametrize("steps", [("10min", "1min"), ("1min", "10min"), ("5min", "10min", "10s")])
@pytest.mark.parametrize("in_one_file", [True, False])
def test_rows_of_different_averaging_times_are_not_counted_alike(steps, in_one_file, tmp_path):
    parts = [rows(step, "24h", f"2026-03-{14 + day}") for day, step in enumerate(steps)]
    files = [pd.concat(parts)] if in_one_file else parts
    data = [source(tmp_path, part, f"part{i}") for i, part in enumerate(files)][0] | {"files": ["part*.csv"]}
    assert_means(measure(tmp_path, data), means(pd.concat(parts)))


def test_hourly_rows_among_ten_minute_ones_are_asked_about(tmp_path):
    table = pd.concat([rows("10min", "24h"), rows("1h", "48h", "2026-03-15")])
    message = refused(tmp_path, table)
    assert "data.csv:146: " in message
    assert "averaging_s" in message
    assert_means(measure(tmp_path, table, averaging_s=3600), means(table, "1h"))


def test_rows_that_do_not_fit_into_the_period_are_refused(tmp_path):
    assert "whole multiple" in refused(tmp_path, rows("4min"), averaging_s=600)


def test_an_incomplete_period_is_left_out_and_counted(tmp_path):
    table = rows("1min").drop([*range(51, 60), *range(73, 76), 104, 105])
    found = measure(tmp_path, table, averaging_s=600)
    expected = means(table)
    assert_means(found, expected.drop(expected.index[[5, 7]]))
    assert list(found.table("filters").iloc[0]) == ["incomplete periods", 2, 70]
    assert "data.csv:52: the rows cover less than 80 %" in found.warnings
    assert len(measure(tmp_path, table, averaging_s=600, reading={"min_coverage_percent": 70}).used()) == 71


def test_a_signal_with_too_few_values_is_missing(tmp_path):
    table = rows("1min")
    table.loc[[3, *range(20, 25)], "power"] = np.nan
    expected = means(table)
    assert_means(measure(tmp_path, table, averaging_s=600), expected.drop(expected.index[2]))


def test_directions_average_as_vectors(tmp_path):
    table = rows("1min")
    table["direction"] = np.random.default_rng(3).normal(0, 30, len(table)).round(1) % 360
    vectors = means(
        table.assign(x=np.cos(np.radians(table.direction)), y=np.sin(np.radians(table.direction)))
    )
    found = measure(tmp_path, table, averaging_s=600)
    np.testing.assert_allclose(
        found.values("direction"), np.degrees(np.arctan2(vectors.y, vectors.x)) % 360, atol=1e-3
    )


@pytest.mark.parametrize("signal", ["reference_std", "turbulence_intensity"])
def test_deviations_of_minutes_give_that_of_all_samples(signal, tmp_path):
    samples = rows("1s", "3h").set_index("time").reference_speed
    minutes = (
        samples.resample("1min")
        .agg(["mean", lambda values: values.std(ddof=0)])
        .set_axis(["reference_speed", signal], axis=1)
    )
    if signal == "turbulence_intensity":
        minutes[signal] /= minutes.reference_speed
    expected = samples.resample("10min").apply(lambda values: values.std(ddof=0) / values.mean())
    found = measure(tmp_path, minutes.reset_index(), averaging_s=600)
    np.testing.assert_allclose(found.values("turbulence_intensity"), expected, rtol=1e-6)


@pytest.mark.parametrize("rule", [{"equals": ["Run", "Test"]}, {"not_equals": "Stop"}])
def test_one_row_with_a_stop_removes_its_period(rule, tmp_path):
    table = rows("1min", "1h").assign(status="Run")
    table.loc[[13, 14, 35], "status"] = ["Test", "Stop", "Test"]
    assert measure(tmp_path, table, averaging_s=600, filters=[{"column": "status"} | rule]).used() == [
        0,
        2,
        3,
        4,
        5,
    ]


def test_each_rows_energy_counts_for_its_own_time(tmp_path):
    parts = [rows("10min"), rows("1min", start="2026-03-14 12:00")]
    table = pd.concat(
        [part.assign(power=part.power / per_hour) for part, per_hour in zip(parts, [6, 60], strict=True)]
    )
    assert_means(measure(tmp_path, table, reading={"units": {"power": "kWh"}}), means(pd.concat(parts)))


@pytest.fixture(scope="module")
def long_rows():
    """More than is held in memory at once, over the night in which summer time ends."""
    return rows("1s", "120h", "2026-10-22 22:00")


def test_a_long_source_is_averaged_while_it_is_read(long_rows, tmp_path):
    local = long_rows.assign(
        time=long_rows.time.dt.tz_localize("UTC").dt.tz_convert("Europe/Paris").dt.tz_localize(None)
    )
    data = source(tmp_path, local[:10], time_zone="Europe/Paris") | {"files": ["data.csv", "late.csv.gz"]}
    local[:400_123].to_csv(tmp_path / "data.csv", index=False, lineterminator="\r\n", encoding="utf-16")
    (tmp_path / "late.csv.gz").write_bytes(gzip.compress(local[350_456:].to_csv(index=False).encode(), 1))
    found = measure(tmp_path, data, averaging_s=600)
    assert_means(found, means(long_rows))
    assert found.steps("dropped")["count"].sum() == 400_123 - 350_456
    alone = contents(tmp_path / "out")
    run(*campaign(tmp_path, data, averaging_s=600), "--threads", 1)
    assert contents(tmp_path / "out") == alone


def test_long_rows_of_one_turbine_after_another_are_told_apart(long_rows, tmp_path):
    table = pd.concat([long_rows[:300_000].assign(power=5.0, WTG="A"), long_rows[:300_000].assign(WTG="B")])
    data = source(tmp_path, table, columns={name: name for name in long_rows})
    found = measure(tmp_path, data, averaging_s=600, filters=[{"column": "WTG", "equals": "B"}])
    assert_means(found, means(long_rows[:300_000]))
    assert "several turbines" in refused(tmp_path, data, averaging_s=600)


@pytest.mark.parametrize(
    ("step", "jitter", "lost"),
    [("60s", 1, 0.1), ("60s", 1, 0.3), ("45s", 0, 0), ("300s", 0, 0.3), ("1500ms", 0, 0)],
)
def test_gaps_and_jitter_do_not_change_a_rows_time(step, jitter, lost, tmp_path):
    random = np.random.default_rng(4)
    table = rows(step, 4000 * pd.Timedelta(step)).assign(power=1000 * pd.Timedelta(step) / pd.Timedelta("1h"))
    table = table[random.uniform(size=len(table)) >= lost]
    counts = table.resample("10min", on="time").size()
    late = pd.to_timedelta(random.integers(-jitter, jitter + 1, len(table)), unit="s")
    table["time"] = (table.time + late).dt.floor("1s")
    found = measure(tmp_path, table, averaging_s=600, reading={"units": {"power": "kWh"}})
    np.testing.assert_allclose(np.array(found.values("power"))[found.used()], 1000, rtol=2e-3)
    assert len(found.used()) == (counts * pd.Timedelta(step) >= pd.Timedelta("8min")).sum()


def test_rows_for_events_are_no_other_turbine(tmp_path):
    table = rows("1min").assign(status="Run")
    events = table.iloc[[14, 15, 16]].assign(time=table.time + pd.Timedelta("2s"), status="Stop")
    found = measure(
        tmp_path, pd.concat([table, events]), averaging_s=600, filters=[{"column": "status", "equals": "Run"}]
    )
    assert found.used() == [0, *range(2, 72)]


@pytest.mark.parametrize("late", ["3min", "5min", "7min"])
def test_one_extra_row_among_records_is_left_out(late, tmp_path):
    table = rows("10min")
    extra = table[9:10].assign(time=table.time + pd.Timedelta(late), power=5)
    found = measure(tmp_path, pd.concat([table[:10], extra, table[10:]]))
    assert_means(found, means(table))
    assert "data.csv:12: the row lies within the period" in found.warnings


def test_a_long_source_is_judged_as_a_whole(long_rows, tmp_path):
    """It starts with a code that fills a whole part, and ends with a clock that was reset."""
    true = long_rows.assign(power=long_rows.power + 0.05)
    expected = means(true[210_000:])
    reset = true[:200_000].assign(time=true.time - pd.Timedelta(days=9500))
    table = pd.concat([true.assign(power=true.power.mask(true.index < 210_000, 999)), reset])
    found = measure(tmp_path, table, averaging_s=600)
    assert_means(found, expected)
    assert found.times()[0] == long_rows.time[0]


def test_long_files_with_the_same_rows_fill_each_others_gaps(long_rows, tmp_path):
    table = long_rows[:300_000]
    source(tmp_path, table, "b")
    data = source(tmp_path, table.assign(power=table.power.mask(table.index < 60_000)), "a")
    assert_means(measure(tmp_path, data | {"files": ["a.csv", "b.csv"]}, averaging_s=600), means(table))


def test_quarters_of_an_hour_among_ten_minutes_are_refused(tmp_path):
    table = pd.concat([rows("10min", "24h"), rows("15min", "48h", "2026-03-15")])
    assert "Set averaging_s to 1800" in refused(tmp_path, table, averaging_s=600)


def test_a_turbine_is_picked_from_among_quicker_ones(tmp_path):
    slow = rows("10min", seed=2)
    data = source(
        tmp_path,
        pd.concat([rows("1min").assign(WTG="B"), slow.assign(WTG="A")]),
        columns={name: name for name in slow},
    )
    assert_means(measure(tmp_path, data, filters=[{"column": "WTG", "equals": "A"}]), means(slow))
