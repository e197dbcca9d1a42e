"""Time stamps as SCADA systems and loggers write them. pandas writes each form from a known time."""

import numpy as np
import pandas as pd
import pytest
from campaign_support import measure, records, refused, saved_source

TABLE = records("2026-03-13 22:00", reference_speed=np.arange(96) / 8 + 4)
TIMES = TABLE.time
SECONDS = (TIMES - pd.Timestamp(0)) // pd.Timedelta("1s")
DAYS = SECONDS / 86400 + 25569


def written(form, zone="UTC"):
    return TIMES.dt.tz_localize("UTC").dt.tz_convert(zone).dt.strftime(form)


def in_words(form, morning, afternoon):
    return written(form).str.replace("AM", morning).str.replace("PM", afternoon)


def stamped(folder, *columns, above="", **keys):
    table = pd.DataFrame({f"t{i}": column for i, column in enumerate(columns)})
    text = above + table.assign(Wind=TABLE.reference_speed).to_csv(index=False, sep=";")
    return saved_source(folder, text, {"time": list(table), "reference_speed": "Wind"}, **keys)


ENDS = TIMES - pd.Timedelta("1s")
FORMS = {
    "Unix seconds": [SECONDS],
    "Unix seconds with decimals": [SECONDS * 1.0],
    "Unix milliseconds": [SECONDS * 1000],
    "Unix nanoseconds": [SECONDS * 10**9],
    "serial days": [DAYS],
    "serial days with four decimals": [DAYS.round(4)],
    "serial day and fraction": [DAYS // 1, DAYS % 1],
    "short year, month first": [written("%-m/%-d/%y %-H:%M")],
    "short year, day first": [written("%d.%m.%y %H:%M")],
    "short year first": [written("%y-%m-%d %H:%M")],
    "short year, month's name": [written("%d-%b-%y %H:%M")],
    "SAS": [written("%d%b%Y:%H:%M:%S").str.upper()],
    "German month": [written("%d. März %Y, %H:%M")],
    "weekday": [written("%a, %d %b %Y %H:%M:%S GMT")],
    "no-break space": [written("%m/%d/%Y %I:%M\u00a0%p")],
    "thin space": [written("%m/%d/%Y, %I:%M:%S\u2009%p")],
    "a.m.": [in_words("%d/%m/%Y %I:%M %p", "a.\u00a0m.", "p.\u00a0m.")],
    "Korean": [in_words("%Y. %-m. %-d. %p %-I:%M:%S", "오전", "오후")],
    "Chinese": [in_words("%Y/%-m/%-d %p%-I:%M:%S", "上午", "下午")],
    "Japanese": [written("%Y年%-m月%-d日 %-H時%M分")],
    "spaces": [written("%Y %m %d %H %M")],
    "points in the time": [written("%d-%m-%Y %H.%M.%S")],
    "dashes in the time": [written("%Y-%m-%d_%H-%M-%S")],
    "compact, with a space": [written("%Y%m%d %H%M")],
    "compact, day first": [written("%d%m%Y %H%M%S")],
    "compact with an offset": [written("%Y%m%dT%H%M%S%z", "America/Lima")],
    "day of the year": [written("%Y-%j %H:%M")],
    "year, its day and HHMM": [written(code).astype(int) for code in ("%Y", "%j", "%H%M")],
    "year, its day and the time": [written(code) for code in ("%Y", "%-j", "%H:%M")],
    "year, its day, hour and minute": [written(f"%-{code}") for code in "YjHM"],
    "year, month, day and HHMM": [written(code).astype(int) for code in ("%Y", "%m", "%d", "%H%M")],
    "day, month, year and the time": [written(code) for code in ("%-d", "%-m", "%Y", "%H:%M")],
    "C's ctime": [written("%a %b %e %T %Y")],
    "five columns": [written(f"%-{code}") for code in "YmdHM"],
    "time before date": [written("%H:%M"), written("%d/%m/%Y")],
    "date and time with PM": [written("%m/%d/%Y 12:00:00 AM"), written("%I:%M %p")],
    "a spreadsheet's day zero": [written("%F"), written("1899-12-30 %T")],
    "24:00": [ENDS.dt.strftime("%F"), written("%H:%M").replace("00:00", "24:00")],
    "24:00 as pandas saves it": [
        ENDS.dt.strftime("%F"),
        written("%T").replace("00:00:00", "1900-01-01 00:00:00"),
    ],
    "date and HHMM": [written("%Y%m%d"), written("%H%M").astype(int)],
    "date and HHMMSS": [written("%F"), written("%H%M%S").astype(int)],
    "compact, through pandas": [written("%Y%m%d%H%M").astype(float)],
    "time first": [written("%T %d.%m.%Y")],
    "marks of Windows": [written("\u200e%d/\u200e%m/\u200e%Y \u200f\u200e%H:%M")],
    "an offset in brackets": [written("%F %T (UTC+01:00)", "Europe/Berlin")],
    "CET": [written("%F %T %Z", "Europe/Berlin")],
    "EDT": [written("%F %T %Z", "America/New_York")],
    "GMT+9": [written("%F %T GMT+9", "Asia/Seoul")],
    "UTC-05:00": [written("%F %T UTC-05:00", "America/Lima")],
    "a place": [written("%F %T Asia/Kolkata", "Asia/Kolkata")],
    "offset and place": [written("%FT%T+01:00[Europe/Paris]", "Europe/Paris")],
}


@pytest.mark.parametrize("form", FORMS)
def test_every_format_of_time_is_recognised(form, tmp_path):
    assert measure(tmp_path, stamped(tmp_path, *FORMS[form])).times() == list(TIMES)


@pytest.mark.parametrize(
    ("columns", "stated"),
    [
        ([written("%y%m%d%H%M")], "%y%m%d%H%M"),
        ([written("%Y-%d-%m %H:%M")], "%Y-%d-%m %R"),
        ([written("%Y%m%d"), written("%H%M").astype(int)], "%Y%m%d %H%M"),
        ([written(code).astype(float) for code in ("%Y", "%j", "%H%M")], "%Y %j %H%M"),
        (
            [written("%Y"), ENDS.dt.day_of_year, written("%H%M").replace("0000", "2400").astype(int)],
            "%Y %j %H%M",
        ),
        ([written("%a %b %d %I:%M:%S %p %Y")], "%a %b %d %I:%M:%S %p %Y"),
        ([written("%H:%M %d/%m/%Y %z", "Asia/Tokyo")], "%H:%M %d/%m/%Y %z"),
        ([SECONDS * 1000], "unix_ms"),
    ],
)
def test_a_stated_format_is_followed(columns, stated, tmp_path):
    assert measure(tmp_path, stamped(tmp_path, *columns, time_format=stated)).times() == list(TIMES)


@pytest.mark.parametrize(
    ("column", "setting"),
    [
        (written("%y%m%d%H%M"), "data.time_format"),
        (written("%y%m%d%H%M%S"), "data.time_format"),
        (pd.Series(np.arange(96) * 600 + 30_000), "data.time_format"),
        (pd.Series(np.arange(96) * 600), "data.time_format"),
        (written("14/03/26 %H:%M"), "data.date_order"),
        (SECONDS + 2_082_844_800, "data.time_format"),
        (written("%F %T CST"), "data.time_zone"),
    ],
)
def test_an_ambiguous_time_is_refused_with_its_setting(column, setting, tmp_path):
    message = refused(tmp_path, stamped(tmp_path, column[:12]))
    assert "data.csv:2: " in message
    assert setting in message


@pytest.mark.parametrize("stated", ["%Y-%M-%d %H:%M", "%d/%m %H:%M", "%Y %Q", "yyyy-mm-dd", "%F %I:%M"])
def test_a_format_that_cannot_work_is_refused(stated, tmp_path):
    assert "data.time_format is" in refused(tmp_path, stamped(tmp_path, TIMES, time_format=stated))


@pytest.mark.parametrize(
    ("form", "keys"), [("%F %T %Z", {"time_zone": "America/Chicago"}), ("%F %T America/Chicago", {})]
)
def test_named_zones_place_the_hour_that_comes_twice(form, keys, tmp_path):
    times = pd.Series(pd.date_range("2026-11-01", periods=96, freq="10min"))
    local = times.dt.tz_localize("UTC").dt.tz_convert("America/Chicago").dt.strftime(form)
    assert measure(tmp_path, stamped(tmp_path, local, **keys)).times() == list(times)


@pytest.mark.parametrize(
    ("above", "late"),
    [
        ("Time stamps indicate the end of the time step.\n", "10min"),
        ("Time stamps indicate the middle of the time step.\n", "5min"),
        ("Time stamps indicate the beginning of the time step.\n", "0min"),
        ("# Zeitstempel: Ende des Intervalls\n", "10min"),
        ("Timestamps in UTC, averaging period 10 min, end of export 2026-02-03\n", "0min"),
        ("TimestampPosition=End\n", "10min"),
        ("Time stamp;End\n", "10min"),
        ("End timestamp of period: 2026-03-17\n", "0min"),
        ("Site: Mile End; Time stamp: UTC; Interval: 10 min\n", "0min"),
        ("Time stamps are not at the end of the time step\n", "0min"),
        ("End of export: see the last timestamp\n", "0min"),
    ],
)
def test_the_header_says_where_a_period_is_stamped(above, late, tmp_path):
    assert measure(tmp_path, stamped(tmp_path, TIMES + pd.Timedelta(late), above=above)).times() == list(
        TIMES
    )


def test_files_may_stamp_different_ends(tmp_path):
    ends = TABLE[:48].assign(time=TIMES + pd.Timedelta("10min")).to_csv(index=False)
    (tmp_path / "a.csv").write_text("Time stamps indicate the end of the time step.\n" + ends)
    TABLE[48:].to_csv(tmp_path / "b.csv", index=False)
    for files in (["a.csv", "b.csv"], ["b.csv", "a.csv"]):
        assert measure(tmp_path, {"files": files, "columns": {name: name for name in TABLE}}).times() == list(
            TIMES
        )


@pytest.mark.parametrize(
    ("above", "keys", "warned"),
    [
        ('"TOA5";"mast";"CR1000"\n', {}, "data.stamps to end"),
        ('"TOA5";"mast";"CR1000"\n', {"stamps": "start"}, None),
        ("Time stamps indicate the end of the time step.\n", {"stamps": "start"}, "data.stamps is used"),
        ("Time Zone:\t-5\n", {}, "data.time_zone"),
        ("Unit: 307,Time sync: UTC +1 hrs,Heights: 80\n", {}, "data.time_zone"),
        ("# Time zone: UTC\n", {}, None),
    ],
)
def test_a_header_that_casts_doubt_on_the_stamps_is_warned_of(above, keys, warned, tmp_path):
    found = measure(tmp_path, stamped(tmp_path, TIMES, above=above, **keys))
    assert found.times() == list(TIMES)
    assert (warned in found.warnings) if warned else ("data.csv" not in found.warnings)


@pytest.mark.parametrize(
    ("rows", "stray"),
    [
        ([4], "9999-12-31"),
        ([0], "1970-01-01"),
        ([95], "2062-03-14"),
        ([7], "2026-04-13"),
        (range(20), "1900-01-01"),
    ],
)
def test_a_stray_time_does_not_set_the_span(rows, stray, tmp_path):
    stamps = written("%F %T")
    stamps[list(rows)] = f"{stray} 00:00:00"
    found = measure(tmp_path, stamped(tmp_path, stamps))
    assert found.times() == list(TIMES.drop(rows))
    assert f"data.csv:{rows[0] + 2}: the time is far" in found.warnings
    assert list(found.steps("dropped")["count"]) == [len(rows)]


def test_records_after_a_long_pause_are_no_strays(tmp_path):
    times = TIMES + pd.to_timedelta(400 * (TIMES.index > 80), unit="D")
    assert measure(tmp_path, stamped(tmp_path, times)).times() == list(times)


@pytest.mark.parametrize(
    ("name", "late"),
    [("TimeStampEnd", "10min"), ("Zeit bis", "10min"), ("结束时间", "10min"), ("front_end_time", "0min")],
)
def test_a_columns_name_may_say_that_the_end_is_stamped(name, late, tmp_path):
    text = TABLE.assign(time=TIMES + pd.Timedelta(late)).rename(columns={"time": name}).to_csv(index=False)
    data = saved_source(tmp_path, text, {"time": name, "reference_speed": "reference_speed"})
    assert measure(tmp_path, data).times() == list(TIMES)
