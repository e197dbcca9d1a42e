"""Sources, clocks and filters, with the mistakes that users of other tools have reported."""

import numpy as np
import pandas as pd
import pytest
from campaign_model import simulated_records
from campaign_support import measure, records, refused, source
from support import EXAMPLES, run

NAN = np.nan


@pytest.mark.parametrize(
    ("signals", "rule", "kept"),
    [
        ({"direction": [344.9, 345, 0, 360, 15, 15.1, 180]}, {"sector": [345, 15]}, [1, 2, 3, 4]),
        ({"direction": [360, 0, 359, 5]}, {"sector": [0, 10]}, [0, 1, 3]),
        ({"direction": [360, 0, 359, 5]}, {"sector": [350, 360]}, [0, 1, 2]),
        ({"direction": [0, 90, 359]}, {"sector": [0, 360]}, [0, 1, 2]),
        ({"direction": [10, 90, 200]}, {"exclude_sector": [[0, 20], [180, 210]]}, [1]),
        ({"own": [1, 2, 3, 4]}, {"column": "own", "min": 2, "below": 4}, [1, 2]),
        ({"own": [1, NAN, -1]}, {"column": "own", "max": 0}, [2]),
        ({"status": ["Run", "stop", None, "3"]}, {"column": "status", "equals": ["run", 3]}, [0, 3]),
        ({"status": [0, 4, NAN]}, {"column": "status", "not_equals": 4}, [0]),
        (
            {"alarm": [None, "Ice", "Oil"]},
            {"column": "alarm", "not_equals": "Ice", "keep_missing": True},
            [0, 2],
        ),
        ({"alarm": [None, None]}, {"column": "alarm", "not_equals": "Ice", "keep_missing": True}, [0, 1]),
        ({"status": ["STO\u0308RUNG", "Störung", "ok"]}, {"column": "status", "not_equals": "störung"}, [2]),
        (
            {"status": ["\u110c\u1165\u11bc\u110c\u1175", "운전"]},
            {"column": "status", "not_equals": "정지"},
            [1],
        ),
        ({"alarm": ["None", "Ice"]}, {"column": "alarm", "equals": "None"}, [0]),
        ({"reference_speed": [5, 6, 6, 6, 7, 7]}, {"frozen": "reference_speed"}, [0, 4, 5]),
        ({"power": [1180, 1185]}, {"betz": True}, [0]),
        ({"availability": [0.79, 0.8]}, {"column": "availability", "min": 80, "unit": "%"}, [1]),
        ({"cnr": [-25, -22]}, {"column": "cnr", "min": -23}, [1]),
        ({"yaw": [0] * 5}, {"exclude_period": ["2026-01-20 00:15", "2026-01-20 00:30"]}, [0, 3, 4]),
    ],
)
def test_a_filter_keeps_what_it_says(signals, rule, kept, tmp_path):
    table = records(**signals)
    found = measure(tmp_path, table, filters=[rule])
    assert found.used() == kept
    log = found.table("filters")
    assert (log.removed.sum(), log.remaining.iloc[-1]) == (len(table) - len(kept), len(kept))


def test_the_mean_of_359_and_1_degrees_is_0(tmp_path):
    found = measure(tmp_path, records(direction=[359, 1], yaw=[359, 1]))
    assert (found.results["mean_direction"], found.results["mean_yaw"]) == pytest.approx((0, 0), abs=1e-9)
    assert list(found.table("by_direction").bin_deg) == [0]


@pytest.mark.parametrize("mark", ["", "NaN", "NA", "\\N", "-999", "n.v."])
def test_a_missing_value_never_becomes_zero(mark, tmp_path):
    table = records(power=[900, mark, 900, 900], yaw=[4, 4, mark, 4])
    found = measure(tmp_path, table, reading={"missing": [-999, "n.v."]})
    assert (found.table("power_curve").power_kw[0], found.results["mean_yaw"]) == pytest.approx((900, 4))
    assert found.table("filters").removed[0] == 1


@pytest.mark.parametrize(
    ("signal", "value", "unit"),
    [("pressure", 1013.2, "hPa"), ("temperature", 15, "C"), ("power", 900_000, "W"), ("power", 0.9, "MW")],
)
def test_a_wrong_unit_is_caught(signal, value, unit, tmp_path):
    table = records(power=[900] * 3, temperature=288.15, pressure=101_320)
    right = measure(tmp_path, table).table("power_curve")
    message = refused(tmp_path, table.assign(**{signal: value}))
    assert f"If it is in {unit}, set data.units.{signal}" in message
    converted = measure(tmp_path, table.assign(**{signal: value}), reading={"units": {signal: unit}})
    pd.testing.assert_frame_equal(converted.table("power_curve"), right)


@pytest.mark.parametrize("zone", ["Europe/Copenhagen", "UTC"])
def test_the_repeated_hour_of_autumn_is_kept(zone, tmp_path):
    table = records("2026-10-24 23:00", reference_speed=np.linspace(5, 9, 24))
    local = table.time.dt.tz_localize("UTC").dt.tz_convert("Europe/Copenhagen").dt.tz_localize(None)
    found = measure(tmp_path, table.assign(time=local), reading={"time_zone": zone})
    assert len(found.used()) == 24
    if zone == "UTC":
        assert "this hour appears twice" in found.warnings
    else:
        assert found.times() == list(table.time)
        np.testing.assert_allclose(found.results["record_reference_speed"], table.reference_speed)


@pytest.mark.parametrize("form", ["%d/%m/%Y %H:%M", "%m/%d/%Y %H:%M"])
def test_excluded_periods_follow_the_datas_date_order_and_zone(form, tmp_path):
    table = records("2026-02-01", yaw=[0] * 144 * 14)
    stamps = table.time.dt.strftime(form)
    filters = [{"exclude_period": [stamps[300], stamps[306]]}]
    found = measure(tmp_path, table.assign(time=stamps), reading={"time_zone": "+09:00"}, filters=filters)
    assert set(table.index) - set(found.used()) == set(range(300, 306))
    assert found.times()[0] == pd.Timestamp("2026-01-31 15:00")


def test_overlapping_files_unsorted_rows_and_a_cut_line_are_reported(tmp_path):
    table = records(reference_speed=np.linspace(5, 9, 12), power=np.arange(500, 1700, 100))[
        ["time", "reference_speed", "power"]
    ]
    data = source(tmp_path, table.iloc[[0, 2, 1, 3, 4, 5, 6]], "part-1") | {"files": ["part-*.csv"]}
    (tmp_path / "part-2.csv").write_text(table.iloc[5:].to_csv(index=False).rsplit(",", 1)[0])
    found = measure(tmp_path, data)
    assert found.times() == list(table.time[:11])
    assert list(found.results["record_power"]) == list(table.power[:11])
    for warning in (
        "part-1.csv:4: the time is out of order",
        "part-2.csv:2: the record is a duplicate",
        "part-2.csv:8: the last line is cut",
    ):
        assert warning in found.warnings


def test_a_misspelt_column_lists_the_nearest_names(tmp_path):
    data = source(tmp_path, records(power=[1]), columns={"reference_speed": "referense speed"})
    assert 'Did you mean "reference_speed"' in refused(tmp_path, data)
    data["columns"] = {"reference_speed": "reference_speed"}
    assert '"power"' in refused(tmp_path, data, filters=[{"column": "powr", "min": 0}])


def test_the_filter_that_leaves_nothing_is_named(tmp_path):
    filters = [{"column": "power", "above": 0}, {"sector": [10, 20]}, {"column": "power", "max": 1}]
    message = refused(tmp_path, records(power=[0, 5], direction=200), filters=filters)
    assert "campaign.yaml:" in message
    assert 'after the filter "sector 10° to 20°"' in message


def two_sources(folder, late, **keys):
    made = simulated_records(1000)
    turbine = made[["time", "spinner_speed"]].assign(time=made.time + pd.Timedelta(late))
    return made, [
        source(folder, made[["time", "reference_speed"]], "mast"),
        source(folder, turbine[5:], "turbine", **keys),
    ]


@pytest.mark.parametrize(
    ("late", "keys"),
    [
        ("10min", {"stamps": "end"}),
        ("-5h", {"time_zone": "America/Bogota"}),
        ("200s", {"clock_ahead_s": 200}),
    ],
)
def test_sources_are_joined_on_their_own_clocks(late, keys, tmp_path):
    made, data = two_sources(tmp_path, late, **keys)
    found = measure(tmp_path, data)
    assert "clocks" not in found.warnings
    assert found.used() == list(range(5, 1000))
    np.testing.assert_allclose(found.results["record_spinner_speed"][5:], made.spinner_speed[5:])


@pytest.mark.parametrize(
    ("late", "words"), [("10min", "10 min later"), ("-1h", "60 min earlier"), ("40s", "differ by up to 40 s")]
)
def test_clocks_that_disagree_are_warned_of(late, words, tmp_path):
    assert words in measure(tmp_path, two_sources(tmp_path, late)[1]).warnings


def test_a_replays_statistics_are_a_source(tmp_path):
    box = ["--box", EXAMPLES / "box.yaml"]
    run(
        "sensor",
        "emulate",
        *box,
        "--wind",
        EXAMPLES / "check-wind.csv",
        "--rpm",
        14,
        "-o",
        tmp_path / "box.log",
    )
    run("sensor", "replay", tmp_path / "box.log", *box, "--period", 10, "-o", tmp_path)
    columns = {"time": "time", "spinner_speed": "u_hor_m_s", "spinner_std": "u_hor_std_m_s", "yaw": "yaw_deg"}
    found = measure(tmp_path, {"files": ["statistics.csv"], "columns": columns}, averaging_s=10).results
    table = pd.read_csv(tmp_path / "statistics.csv")
    np.testing.assert_allclose(found["record_turbulence_intensity"], table.u_hor_std_m_s / table.u_hor_m_s)


def test_obstacles_disturb_the_sectors_of_the_formula(tmp_path):
    obstacles = [
        {"name": "T2", "bearing_deg": 10, "distance_m": 450, "rotor_diameter_m": 90},
        {"name": "Barn", "bearing_deg": 180, "distance_m": 300, "height_m": 10, "width_m": 30},
    ]
    directions = np.arange(0.5, 360)
    found = measure(tmp_path, records(direction=directions), site={"obstacles": obstacles})
    free = np.ones(360, bool)
    for bearing, ratio in ((10, 90 / 450), (180, 15 / 300)):
        width = 1.3 * np.degrees(np.arctan(2.5 * ratio + 0.15)) + 10
        free &= np.abs((directions - bearing + 180) % 360 - 180) > width / 2
    assert found.used() == list(np.flatnonzero(free))


def test_site_calibration_goes_by_direction(tmp_path):
    site = {"calibration": {"factors": {0: 1.02, 10: 0.97}}}
    found = measure(tmp_path, records(direction=[356, 4.9, 5, 15]), site=site)
    assert found.used() == [0, 1, 2]
    np.testing.assert_allclose(found.results["record_reference_speed"][:3], [8.16, 8.16, 7.76])


def test_each_filter_reads_its_own_sources_column(tmp_path):
    tables = {"mast": records(State=[1, 0, 1]), "scada": records(power=800, State=[1, 1, 0])}
    data = [
        source(tmp_path, table, name, columns={"time": "time", signal: signal}) | {"name": name}
        for (name, table), signal in zip(tables.items(), ["reference_speed", "power"], strict=True)
    ]
    filters = [{"column": "State", "source": name, "equals": 1} for name in tables]
    assert measure(tmp_path, data, filters=filters).used() == [0]


def test_a_period_follows_the_offsets_that_the_stamps_name(tmp_path):
    table = records("2026-03-28 22:00", yaw=[0] * 36)
    local = table.time.dt.tz_localize("UTC").dt.tz_convert("Europe/Copenhagen")
    filters = [{"period": ["2026-03-29 00:00", "2026-03-29 04:00"]}]
    assert measure(tmp_path, table.assign(time=local), filters=filters).used() == list(range(6, 24))


def test_a_loggers_code_is_no_power(tmp_path):
    found = measure(tmp_path, records(power=[900, -999, 900, 900, -99.99]))
    assert found.table("power_curve").power_kw[0] == 900
    assert "data.csv:3: " in found.warnings
    assert "data.missing" in found.warnings


@pytest.mark.parametrize(
    ("signal", "values", "unit"), [("power", [-9999999, 9e5, 8e5], "W"), ("temperature", [0, 3, 4], "C")]
)
def test_an_odd_first_value_does_not_hide_a_wrong_unit(signal, values, unit, tmp_path):
    message = refused(tmp_path, records(**{signal: values}))
    assert "data.csv:3: " in message
    assert f"If it is in {unit}," in message


def test_one_duplicate_on_a_sunday_is_no_clock_change(tmp_path):
    mast = records("2026-03-08", reference_speed=np.arange(12) + 4.0)
    turbine = pd.concat([mast[:7], mast[6:].assign(reference_speed=3)]).rename(
        columns={"reference_speed": "spinner_speed"}
    )
    found = measure(tmp_path, [source(tmp_path, mast, "mast"), source(tmp_path, turbine, "turbine")])
    assert "the earlier row is kept" in found.warnings
