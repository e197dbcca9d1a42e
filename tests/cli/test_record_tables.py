"""Archives, workbooks, headers, trailers, units and codes, as SCADA systems and loggers write them."""

import gzip
import hashlib
import io

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlsxwriter
from campaign_support import TURBINE, measure, records, refused, saved_source, zipped
from support import real_data, refusal, run
from writing_commands import CONSTANTS

RANDOM = np.random.default_rng(13)
TABLE = records(
    reference_speed=RANDOM.uniform(4, 12, 200).round(2), power=RANDOM.uniform(0, 1900, 200).round(1)
)
TABLE = TABLE[["time", "reference_speed", "power"]].set_axis(["Time", "Wind", "Power"], axis=1)
COLUMNS = {"time": "Time", "reference_speed": "Wind", "power": "Power"}


def text_of(table=TABLE, **options):
    return table.to_csv(index=False, **options)


def with_notes(*notes, first=False):
    """With a column that has these texts, as they are, in every seventh row."""
    lines = text_of().splitlines()
    cells = ["Note"] + [notes[i // 7 % len(notes)] if i % 7 == 0 else "ok" for i in range(len(TABLE))]
    return "".join(
        f"{cell},{line}\n" if first else f"{line},{cell}\n" for cell, line in zip(cells, lines, strict=True)
    )


def workbook(**sheets):
    with pd.ExcelWriter(stream := io.BytesIO(), engine="openpyxl") as writer:
        for name, table in sheets.items():
            table.to_excel(writer, sheet_name=name, index=False)
    return stream.getvalue()


def assert_clean(found):
    assert found.times() == list(TABLE.Time)
    np.testing.assert_allclose(found.values("reference_speed"), TABLE.Wind, rtol=1e-6)
    np.testing.assert_allclose(found.values("power"), TABLE.Power, rtol=1e-6)


CLEAN = text_of()
TOTALS = pd.DataFrame([["Summe", None, 5e5], ["Mittelwert", 8.0, 900.0]], columns=TABLE.columns)
FORMS = {
    "gzip of UTF-16": gzip.compress(CLEAN.encode("utf-16")),
    "serial days with decimal commas": text_of(
        TABLE.assign(Time=(46042 + TABLE.index / 144).round(5)), sep=";", decimal=","
    ),
    "gzip in members": gzip.compress(CLEAN[:999].encode()) + gzip.compress(CLEAN[999:].encode()) + b"\0\0",
    "zip of days": zipped(
        {
            "b/2.csv": text_of(TABLE[144:]),
            "b/1.csv": text_of(TABLE[:144]),
            "readme.txt": "Site 7\nExport\n",
            "__MACOSX/._1.csv": b"\0\5",
        }
    ),
    "zip of gzip": zipped({"a.csv.gz": gzip.compress(CLEAN.encode())}),
    "zip of a workbook": zipped({"a.xlsx": workbook(Data=TABLE)}),
    "third sheet": workbook(
        Info=pd.DataFrame({"Site": ["A"]}), Limits=pd.DataFrame({"Wind": [3], "Time": [1]}), Data=TABLE
    ),
    "totals in a workbook": workbook(Data=pd.concat([TABLE.astype(object), TOTALS])),
    "totals": CLEAN + text_of(TOTALS, header=False),
    "totals in Korean": (CLEAN + "합계,,5000.0\n").encode("cp949"),
    "totals of each day": text_of(TABLE[:144]) + "Daily total,,1.5\n" + text_of(TABLE[144:], header=False),
    "totals in any language": CLEAN + "Yhteensä,,5000.0\n",
    "a quoted comment as header": '"# Time"' + CLEAN[4:],
    "settings below": CLEAN + "[Channels]\nheight=80\n1,2,3\nslope: 0,046\n",
    "a log below": CLEAN + "\nEvents\nTime,Code,Kind,Text\n2026-01-20 10:03:11,42,Stop,Grid loss\n",
    "settings and a log entry below": CLEAN + "[Settings]\nslope,0.046\n2026-02-05 10:00,exported by admin\n",
    "a count below": CLEAN + "\n(200 rows affected)\n",
    "a sentence below": CLEAN + "Exported by the park server, version 4\n",
    "rows that start with #": with_notes("#7", "# 12", "#", "#N/A", "#ERR", first=True),
    "open quotes": with_notes('"Stop', '"'),
    "closing quotes": with_notes('"gear', '5"'),
    "a quote in the first cell": with_notes('"Ice', first=True),
    "another time in the first row": CLEAN.replace("\n", "\n,")
    .rstrip(",")
    .replace("\n,", "\n2026-01-01 00:00,", 1)
    .replace("\n,2026-01-21", "\n\n,2026-01-21", 1)
    .replace("Time", "Stop,Time"),
    "line breaks in quotes": with_notes(
        '"Service\nchanged oil, filter, brake, pads"', '"Note:\n2026-01-20 01:35, 3, 45, reset"'
    ),
    "subtotals and a mean above": CLEAN.replace("\n", "\nAverage,8.0,900.0\n", 1).replace(
        "2026-01-21 00:00", "2026-01-20 Ergebnis,,5.0\n2026-01-21 00:00"
    ),
    "zip with a status log": zipped(
        {"data.csv": CLEAN, "status.csv": "Time,Code,Text\n2026-01-20 00:03,7,Ice\n"}
    ),
    "labelled rows below the header": CLEAN.replace("\n", "\nHeight,80,0\nUnit,m/s,kW\n", 1),
    "a time that lost its format": CLEAN.replace("2026-01-20 12:00:00", "46042.5"),
    "inches": with_notes('5" pipe'),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_format_gives_the_clean_records(form, tmp_path):
    found = measure(tmp_path, saved_source(tmp_path, FORMS[form], COLUMNS))
    assert_clean(found)
    assert (
        hashlib.sha256((tmp_path / "data.csv").read_bytes()).hexdigest()
        in (tmp_path / "out/report.html").read_text()
    )


@pytest.mark.parametrize(
    ("header", "names"),
    [
        (",T02,,T01,\nTime,Wind,Power,Wind,Power\n", ["Time", "T01 Wind", "T01 Power"]),
        ("Time,Wind,Power,Wind,Power\n,Max,Max,Avg,Avg\n", ["Time", "Wind Avg", "Power Avg"]),
        (",T02,T02,T01,T01\n,Wind,Power,Wind,Power\nTime,,,,\n", ["Time", "T01 Wind", "T01 Power"]),
        ("Export\n,2,2,1,1\nTime,Wind,Power,Wind,Power\nUTC,m/s,kW,m/s,kW\n", ["Time", "1 Wind", "1 Power"]),
        ("", [1, 4, 5]),
    ],
)
def test_a_header_may_have_several_rows_or_none(header, names, tmp_path):
    text = header + text_of(TABLE.assign(a=3.5, b=7.5)[["Time", "a", "b", "Wind", "Power"]], header=False)
    assert_clean(measure(tmp_path, saved_source(tmp_path, text, dict(zip(COLUMNS, names, strict=True)))))


def test_a_record_that_was_made_a_comment_stays_one(tmp_path):
    found = measure(
        tmp_path, saved_source(tmp_path, CLEAN.replace("2026-01-20 00:10", "#2026-01-20 00:10"), COLUMNS)
    )
    assert found.times() == list(TABLE.Time.drop(1))
    assert "data.csv:3: the row starts with #" in found.warnings


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CLEAN.replace("2026-01-20 00:10:00", "########"), "data.csv:3: "),
        (CLEAN + "2026-02-30 00:00:00,8.0,900.0\n", "data.csv:202: "),
        (CLEAN + "\nTime,Wind,Gust,Power\n" + "2026-02-01 00:00,8.0,9.0,900.0\n" * 2, "data.csv:203: "),
        (gzip.compress(CLEAN.encode())[:-30], "data.csv: this archive or workbook is damaged"),
        (zipped({"a.csv": CLEAN})[:-30], "data.csv: this archive or workbook is damaged"),
        (
            zipped({"a.csv": CLEAN, "b.csv": CLEAN.replace("Power", "P")}),
            'data.csv/b.csv:1: there is no column "Power"',
        ),
        (
            zipped({"a.csv": CLEAN, "b.csv": text_of(header=False)}),
            "data.csv/b.csv:1: the table has no header",
        ),
        (
            gzip.compress(b"Time,Wind,Power\n" + b"2026-01-20 00:00,8,900\n" * 2_000_000),
            "more than 100 times its size",
        ),
        (zipped({f"{i}.csv": " " * 20_000_000 for i in range(3)}), "more than 100 times its size"),
        ("Site 7\nNo data\n", "data.csv:1: the table has no header"),
    ],
    ids=range(10),
)
def test_a_damaged_table_is_refused(text, words, tmp_path):
    assert words in refused(tmp_path, saved_source(tmp_path, text, COLUMNS))


def test_a_sheet_is_chosen_by_name(tmp_path):
    data = saved_source(tmp_path, workbook(T02=TABLE.assign(Power=5), T01=TABLE), COLUMNS)
    assert "several sheets have the columns" in measure(tmp_path, data).warnings
    assert_clean(measure(tmp_path, data | {"sheet": "t01"}))
    assert '"T02", "T01"' in refused(tmp_path, data | {"sheet": "Records"})


@pytest.mark.parametrize("value", [None, 0, 8.5])
def test_a_formula_without_a_value_is_no_zero(value, tmp_path):
    rows = [["u_hor_m_s", "yaw_deg", "inclination_deg"], ["=4+4.5", 0, 0]]
    if value is None:
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(tmp_path / "x.xlsx")
    else:
        with xlsxwriter.Workbook(tmp_path / "x.xlsx") as book:
            sheet = book.add_worksheet()
            for place, row in enumerate(rows):
                sheet.write_row(place, 0, row)
            sheet.write_formula(1, 0, rows[1][0], None, value)
    words = [
        "convert",
        tmp_path / "x.xlsx",
        "--to",
        "calibrated",
        "--from-k1",
        0.6,
        "--from-k-alpha",
        1.4,
        *CONSTANTS,
    ]
    if value:
        assert pd.read_csv(io.StringIO(run(*words).stdout)).u_hor_m_s[0] == pytest.approx(value)
    else:
        assert 'x.xlsx:2: column "u_hor_m_s" has a formula' in refusal(*words)


@pytest.mark.parametrize(
    ("code_page", "running", "stopped"),
    [
        ("cp949", "운전", "정지"),
        ("cp932", "運転", "停止"),
        ("gbk", "运行", "停机"),
        ("cp950", "運轉", "停機"),
    ],
)
def test_a_code_page_is_found_from_the_filters_words_or_the_units(code_page, running, stopped, tmp_path):
    text = f"Wind,T,State\nm/s,℃,\n8,10,{running}\n9,12,{stopped}\n".encode(code_page)
    data = saved_source(tmp_path, text, {"reference_speed": "Wind", "temperature": "T"})
    assert measure(tmp_path, data, filters=[{"column": "State", "not_equals": stopped}]).used() == [0]
    assert measure(tmp_path, data, filters=[{"column": "temperature", "min": 284}]).used() == [1]


@pytest.mark.parametrize(
    ("signal", "name", "factor"),
    [
        ("reference_speed", "WS_80m_kmh_avg", 3.6),
        ("reference_speed", "Wind speed in knots, mean", 3600 / 1852),
        ("reference_speed", "WindSpeedKmh", 3.6),
        ("reference_speed", "Wind [km h-1] top", 3.6),
        ("reference_speed", "风速（km/h）", 3.6),
        ("reference_speed", "Wind km per hour", 3.6),
        ("reference_speed", "Vent/mph", 3600 / 1609.344),
        ("reference_speed", "Kt1 wind", 1),
        ("power", "Active power (MW) avg", 0.001),
        ("power", "V90 2 MW power", 1),
        ("power", "Power [% of rated]", 100 / TURBINE["rated_power_kw"]),
        ("power", "P (p.u.)", 1 / TURBINE["rated_power_kw"]),
        ("power", "Production_MWh", 0.001 / 6),
        ("power", "WTUR_W_mag", 1),
        ("power", "WTUR_W_avg", 1),
        ("power", "ActivePower_W_Avg", 1000),
        ("power", "Energie kWh/10min", 1 / 6),
        ("power", "Energy (kWh per period)", 1 / 6),
        ("power", "WH-07 Power", 1),
        ("power", "Power (kWh/h)", 1),
        ("reference_speed", "WS_KN_80", 1),
        ("reference_speed", "windspeedmph", 3600 / 1609.344),
        ("power", "ActivePowerkW", 1),
        ("power", "EnergykWh", 1 / 6),
        ("rotor_speed", "Rotor speed (°/s)", 6),
        ("rotor_speed", "rotor_deg/s_mean", 6),
        ("direction", "Direction (rad) at 78 m", np.pi / 180),
    ],
)
def test_a_unit_is_found_anywhere_in_a_name(signal, name, factor, tmp_path):
    values = TABLE.Power if signal == "power" else TABLE.Wind
    text = text_of(pd.DataFrame({"Time": TABLE.Time, name: values * factor}))
    found = measure(tmp_path, saved_source(tmp_path, text, {"time": "Time", signal: name}))
    np.testing.assert_allclose(found.values(signal), values, rtol=1e-6)
    assert len(found.steps("converted")) == (factor != 1)


@pytest.mark.parametrize(("name", "pascals"), [("BP_mB_Avg", 100), ("p (atm)", 101_325)])
def test_a_barometers_unit_is_found_in_its_name(name, pascals, tmp_path):
    """ISO 2533 gives 1.2250 kg/m³ at 101,325 Pa and 15 °C."""
    text = f"Wind,T (K),RH,{name}\n8,288.15,0,{101_325 / pascals}\n"
    columns = {"reference_speed": "Wind", "temperature": "T (K)", "humidity": "RH", "pressure": name}
    found = measure(tmp_path, saved_source(tmp_path, text, columns))
    assert found.values("density") == pytest.approx([1.2250], abs=5e-5)


def test_power_with_a_per_cent_sign_is_of_rated_power(tmp_path):
    text = text_of(TABLE.assign(Power=(TABLE.Power / 20).map("{:.4f} %".format)))
    assert_clean(measure(tmp_path, saved_source(tmp_path, text, COLUMNS)))


def test_a_meters_running_total_is_no_energy_of_a_period(tmp_path):
    data = saved_source(
        tmp_path, text_of(TABLE.assign(Power=TABLE.Power.cumsum() / 6)), COLUMNS, units={"power": "kWh"}
    )
    assert "running total" in refused(tmp_path, data)


@pytest.mark.parametrize(
    ("signal", "code", "every"),
    [
        ("power", 9999, 200),
        ("power", -1000, 200),
        ("power", 999, 20),
        ("power", 32767, 3),
        ("power", -99, 50),
        ("rotor_speed", 999, 200),
        ("direction", 999, 4),
        ("reference_speed", 99.9, 5),
    ],
)
def test_a_code_that_the_user_did_not_list_is_missing(signal, code, every, tmp_path):
    values = (TABLE.Power * 3 if signal == "power" else TABLE.Wind).mask(TABLE.index % every == 1, code)
    found = measure(tmp_path, records(**{signal: values}), turbine=TURBINE | {"rated_power_kw": 6000})
    assert list(np.isnan(found.values(signal))) == list(values == code)
    assert f'data.csv:3: "{signal}" has a logger\'s error code such as {code}' in found.warnings
    assert "data.missing" in found.warnings


@pytest.mark.parametrize(
    ("signal", "values", "keys"),
    [
        ("power", TABLE.Power.mask(TABLE.index == 5, 999), {}),
        ("power", TABLE.Power.mask(TABLE.index % 9 == 0, 999), {"find_codes": False}),
        ("pressure", RANDOM.normal(999, 2, 200).round(), {"units": {"pressure": "hPa"}}),
        ("nacelle", TABLE.Wind.mask(TABLE.index < 50, 99), {}),
        ("humidity", RANDOM.uniform(70, 130, 200).clip(max=99.9).round(1), {"units": {"humidity": "%"}}),
    ],
)
def test_a_measured_value_that_looks_like_a_code_stays(signal, values, keys, tmp_path):
    assert measure(tmp_path, records(**{signal: values}), reading=keys).steps("dropped").empty


def farm(late="0s"):
    others = [
        TABLE.assign(Time=TABLE.Time + i * pd.Timedelta(late), Power=100.0 * i, WTG=f"T0{i}") for i in (1, 2)
    ]
    return pd.concat([*others, TABLE.assign(WTG="T03")])


@pytest.mark.parametrize(
    "table",
    [
        farm(),
        farm().sort_values("Time", kind="stable"),
        farm("2s").sort_values("Time"),
        farm("40s"),
        farm("200s"),
    ],
    ids=["blocks", "by time", "other clocks", "late clocks", "staggered"],
)
@pytest.mark.parametrize("rule", [{"equals": "t03"}, {"not_equals": ["T01", "T02"]}])
def test_a_filter_picks_one_turbine(table, rule, tmp_path):
    found = measure(
        tmp_path, saved_source(tmp_path, text_of(table), COLUMNS), filters=[{"column": "WTG"} | rule]
    )
    assert_clean(found)
    assert list(found.steps("dropped")["count"]) == [400]


@pytest.mark.parametrize("filters", [[], [{"column": "WTG", "equals": ["T01", "T03"]}]])
@pytest.mark.parametrize("late", ["0s", "2s", "40s"])
def test_turbines_that_would_be_mixed_are_refused(filters, late, tmp_path):
    message = refused(tmp_path, saved_source(tmp_path, text_of(farm(late)), COLUMNS), filters=filters)
    assert "data.csv:" in message
    assert '{column: "WTG", equals:' in message


def test_a_misspelt_turbine_lists_the_others(tmp_path):
    data = saved_source(tmp_path, text_of(farm()), COLUMNS)
    assert '"T01", "T02", "T03"' in refused(
        tmp_path, data, filters=[{"column": "WTG", "equals": "Turbine 3"}]
    )


def test_a_real_farm_agrees_with_pandas(tmp_path):
    file = real_data("la-haute-borne/scada-2014.csv")
    data = {
        "files": [str(file)],
        "columns": {"time": "Date_time", "spinner_speed": "Ws_avg", "power": "P_avg"},
    }
    filters = [{"column": "Wind_turbine_name", "equals": "R80736"}, {"column": "power", "above": 0}]
    found = measure(tmp_path, data, filters=filters, transfer_function={"method": "none"})
    rows = pd.read_csv(file).query("Wind_turbine_name == 'R80736'")
    rows = rows[~pd.to_datetime(rows.Date_time, utc=True).duplicated()].query("P_avg > 0")
    bins = rows.groupby(np.floor(2 * rows.Ws_avg + 0.5)).P_avg.agg(["mean", "count"]).query("count >= 3")
    np.testing.assert_allclose(found.table("power_curve")[["power_kw", "records"]], bins)
    assert "Wind_turbine_name" in refused(tmp_path, data)


def test_all_sheets_with_the_columns_may_be_read(tmp_path):
    book = workbook(Monday=TABLE[:144], Notes=pd.DataFrame({"Site": ["A"]}), Tuesday=TABLE[144:])
    assert_clean(measure(tmp_path, saved_source(tmp_path, book, COLUMNS, sheet="*")))


def test_a_unit_that_not_all_rows_have_is_told(tmp_path):
    in_kmh = "Time,Wind,Power\n,km/h,kW\n" + text_of(TABLE[100:], header=False)
    (tmp_path / "b.csv").write_text(in_kmh)
    data = saved_source(tmp_path, text_of(TABLE[:100]), COLUMNS) | {"files": ["data.csv", "b.csv"]}
    assert 'data.csv:1: "Wind" has no unit in this file' in measure(tmp_path, data).warnings
    assert "data.csv:103: from this row on" in refused(
        tmp_path, saved_source(tmp_path, text_of(TABLE[:100]) + in_kmh, COLUMNS)
    )
    assert_clean(
        measure(
            tmp_path,
            saved_source(tmp_path, ",km/h,kW\n" + text_of(TABLE.assign(Wind=3.6 * TABLE.Wind)), COLUMNS),
        )
    )


def test_rated_power_in_weak_wind_is_a_code(tmp_path):
    table = records(
        reference_speed=TABLE.Wind,
        power=np.minimum(8 * TABLE.Wind**3, 10_000).mask(TABLE.index % 20 == 0, 9999),
    )
    found = measure(tmp_path, table, turbine={"rated_power_kw": 10_000, "rotor_diameter_m": 190})
    assert list(np.isnan(found.values("power"))) == list(TABLE.index % 20 == 0)
