"""Slopes and offsets, air at hub height, periods to exclude, and a campaign without a transfer function."""

import numpy as np
import pandas as pd
import pytest
from campaign_model import simulated_records
from campaign_support import campaign, measure, records, refused
from support import refusal

FIRST, SECOND = ["2026-01-20 00:00", "2026-01-20 00:20"], ["2026-01-20 00:30", "2026-01-21"]


@pytest.mark.parametrize(
    "corrections",
    [
        {"reference_speed": [{"slope": 1.5, "period": FIRST}, {"offset": -1, "period": SECOND}]},
        [
            {"reference_speed": {"slope": 1.5}, "period": FIRST},
            {"reference_speed": {"offset": -1}, "period": SECOND},
        ],
    ],
)
def test_each_period_has_its_own_correction(corrections, tmp_path):
    found = measure(
        tmp_path, records(yaw=[0] * 5), reading={"corrections": corrections, "time_zone": "+02:00"}
    )
    assert found.values("reference_speed") == [12, 12, 8, 7, 7]
    assert list(found.steps("corrected")["count"]) == [2, 2]
    assert "Each value x of reference_speed becomes 1.5·x" in (tmp_path / "out/report.html").read_text()


@pytest.mark.parametrize(
    ("signal", "raw", "keys", "correction", "expected"),
    [
        ("reference_speed", 200, {}, {"slope": 0.046, "offset": 0.24}, 9.44),
        ("reference_speed", 36, {"units": {"reference_speed": "km/h"}}, {"offset": 3.6}, 11),
        ("reference_speed", 36, {"units": {"reference_speed": "km/h"}}, {"offset": 2, "unit": "m/s"}, 12),
        ("direction", 355, {}, {"offset": 200}, 195),
        ("direction", 5, {}, {"offset": -200}, 165),
        ("power", 100, {"units": {"power": "kWh"}}, {"slope": 1.1}, 660),
    ],
)
def test_a_correction_is_in_its_columns_unit(signal, raw, keys, correction, expected, tmp_path):
    found = measure(
        tmp_path, records(**{signal: [raw] * 3}), reading=keys | {"corrections": {signal: correction}}
    )
    assert found.values(signal) == pytest.approx([expected] * 3)


@pytest.mark.parametrize(
    ("corrections", "words"),
    [
        ({"reference_speed": [{"slope": 2}, {"slope": 3, "period": FIRST}]}, "apply at the same time"),
        ({"power": {"slope": 2}}, "does not read"),
        ({"reference_speed": {"period": FIRST}}, "corrects nothing"),
        ({"reference_speed": {"slop": 2}}, 'Did you mean "slope"'),
    ],
)
def test_a_correction_that_cannot_be_meant_is_refused(corrections, words, tmp_path):
    assert words in refused(tmp_path, records(yaw=[0] * 5), reading={"corrections": corrections})


@pytest.mark.parametrize(("thermometer", "barometer"), [(2, 2), (78, 2), (10, 100)])
def test_the_air_of_the_standard_atmosphere_is_the_same_from_any_height(thermometer, barometer, tmp_path):
    """ISO 2533 gives 1.2156 kg/m³ at the hub's 80 m."""
    table = records(
        temperature=[288.15 - 0.0065 * thermometer],
        pressure=101_325 * (1 - 2.25577e-5 * barometer) ** 5.25588,
        humidity=0,
    )
    found = measure(
        tmp_path, table, reading={"heights_m": {"temperature": thermometer, "pressure": barometer}}
    )
    assert found.values("density") == pytest.approx([1.2156], abs=5e-5)


def test_heights_need_the_hub_height(tmp_path):
    assert "hub_height_m" in refused(
        tmp_path, records(temperature=[280]), reading={"heights_m": {"temperature": 2}}, turbine={}
    )


DAY = records("2026-03-13", yaw=[0] * 432)


@pytest.mark.parametrize(
    ("log", "keys", "removed"),
    [
        ("Start;End\n13.03.2026 01:05;13.03.2026 01:20\n13.03.2026 00:10;13.03.2026 00:10\n", {}, [1, 6, 7]),
        ("Start,End\n2026-03-15 23:35,\n", {}, [429, 430, 431]),
        ("Start,End\n2026-03-14,2026-03-14\n", {}, range(144, 288)),
        ("Start,End\n2026-03-13 23:40,2026-03-14\n", {}, [142, 143]),
        ("Start,End\n1773360000,1773360600\n", {}, [0]),
        ("Start,End\n2026-03-13 01:00,2026-03-13 01:10\n", {"time_zone": "Europe/Oslo"}, [0]),
        ("A,B,C,D\n2026-03-13,00:10,2026-03-13,00:30\n", {"columns": [["A", "B"], ["C", "D"]]}, [1, 2]),
        (
            "WTG,Start,End\n1,2026-03-13,2026-03-14\n2,2026-03-13 00:00,2026-03-13 00:01\n",
            {"column": "WTG", "equals": 2},
            [0],
        ),
        ("Start,End\n46094.001,46094.002\n46096.995,46096.999\n", {}, [0, 431]),
        ("Start,End\n2026-03-15 23:50,-\n", {}, [431]),
        ("D,A,B\n2026-03-13,23:50,00:10\n", {"columns": [["D", "A"], ["D", "B"]]}, [143, 144]),
        ("Start,End\n", {}, []),
    ],
)
def test_a_stop_log_removes_the_records_that_it_touches(log, keys, removed, tmp_path):
    (tmp_path / "stops.csv").write_text(log)
    filters = [{"exclude_period": {"file": "stops.csv", "columns": ["Start", "End"]} | keys}]
    assert measure(tmp_path, DAY, filters=filters).used() == list(DAY.index.drop(removed))


@pytest.mark.parametrize(
    "row",
    [
        "2026-03-14 01:00,2026-03-13 01:00",
        ",2026-03-13 01:00",
        "01/02/2026,03/04/2026",
        "2026-03-13 00:00,later",
    ],
)
def test_a_bad_row_of_a_stop_log_is_named(row, tmp_path):
    (tmp_path / "stops.csv").write_text(f"Start,End\n2026-03-13 00:00,2026-03-13 00:10\n{row}\n")
    assert "stops.csv:3: " in refused(
        tmp_path, DAY, filters=[{"exclude_period": {"file": "stops.csv", "columns": ["Start", "End"]}}]
    )


def test_a_stop_log_is_never_replaced_by_a_result(tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out/filters.csv").write_text("Start,End\n")
    refusal(
        *campaign(
            tmp_path,
            DAY,
            filters=[{"exclude_period": {"file": "out/filters.csv", "columns": ["Start", "End"]}}],
        )
    )
    assert (tmp_path / "out/filters.csv").read_text() == "Start,End\n"


@pytest.mark.parametrize("clock", ["of the source", "of the stamps", "of the filter"])
@pytest.mark.parametrize(
    "rule", [{"exclude_time_of_day": ["22:05", "6:00"]}, {"time_of_day": ["06:00", "22:05"]}]
)
def test_times_of_day_follow_summer_time(clock, rule, tmp_path):
    table = records("2026-03-28", yaw=[0] * 432)
    local = table.time.dt.tz_localize("UTC").dt.tz_convert("Europe/Madrid")
    zone = {"time_zone": "Europe/Madrid"}
    stamps, reading, extra = {
        "of the source": (local.dt.tz_localize(None), zone, {}),
        "of the stamps": (local, {}, {}),
        "of the filter": (table.time, {}, zone),
    }[clock]
    found = measure(tmp_path, table.assign(time=stamps), reading=reading, filters=[rule | extra])
    assert found.used() == list(table.index[local.dt.hour.between(6, 21)])


def test_without_a_transfer_function_the_spinners_speed_is_the_free_wind(tmp_path):
    made = simulated_records(3000)[["time", "reference_speed", "power"]]
    by_mast = measure(tmp_path, made).table("power_curve")
    found = measure(
        tmp_path,
        made.rename(columns={"reference_speed": "spinner_speed"}),
        transfer_function={"method": "none"},
    )
    curve = found.table("power_curve")
    columns = ["bin_m_s", "records", "wind_speed_m_s", "power_kw", "u_a_kw"]
    pd.testing.assert_frame_equal(curve[columns], by_mast[columns])
    assert set(curve.curve) == {"spinner"}
    assert not (tmp_path / "out/transfer_function.csv").exists()
    np.testing.assert_allclose(curve.u_mounting_m_s, 0.012 * curve.wind_speed_m_s)
    np.testing.assert_allclose(curve.u_tunnels_m_s, 0.01 / np.sqrt(3) * curve.wind_speed_m_s)
    assert "u_Uhor: the published fit" in found.summary


@pytest.mark.parametrize(
    ("log", "words"),
    [
        ("# Time zone: UTC+1\nStart,End\n2026-03-13 01:00,2026-03-13 02:00\n", "exclude_period.time_zone"),
        (
            "Start,End\n1970-01-01 00:00,2026-03-13 02:00\n",
            "stops.csv:2: the period lasts for more than a year",
        ),
        ("Start,End\n2026-04-13 01:00,2026-04-13 02:00\n", "none of the table's periods lies within"),
    ],
)
def test_a_doubtful_stop_log_is_warned_of(log, words, tmp_path):
    (tmp_path / "stops.csv").write_text(log)
    filters = [{"exclude_period": {"file": "stops.csv", "columns": ["Start", "End"]}}]
    assert words in measure(tmp_path, DAY, filters=filters).warnings
