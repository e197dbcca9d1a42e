"""A table gives the same records however it was saved."""

import io

import numpy as np
import pandas as pd
import pytest
from campaign_support import measure, records, refused, saved_source
from support import real_data

TABLE = records(
    "2026-01-12 23:00", reference_speed=np.arange(12) / 4 + 5, power=np.arange(12) * 101.5
).rename(columns={"time": "Tid", "reference_speed": "Vind på top", "power": "Effekt"})
COLUMNS = {"time": "Tid", "reference_speed": "Vind på top", "power": "Effekt"}
CLEAN = TABLE.to_csv(index=False)
HEADER, ROWS = CLEAN.split("\n", 1)


def saved(**options):
    return TABLE.to_csv(index=False, **options)


def workbook(table=TABLE, note=None, percent=""):
    with pd.ExcelWriter(stream := io.BytesIO(), engine="openpyxl") as writer:
        table.to_excel(writer, index=False)
        writer.book.active["J5"] = note
        for cell in writer.book.active[percent] if percent else []:
            cell.number_format = "0.0%"
    return stream.getvalue()


FORMS = {
    "UTF-8 with a mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-le"),
    "Windows code page": CLEAN.encode("cp1252"),
    "decimal commas": saved(sep=";", decimal=","),
    "quoted decimal commas": saved(decimal=","),
    "tabs": saved(sep="\t"),
    "spaces": saved(sep=" "),
    "quotes": saved(quoting=1),
    "CRLF": saved(lineterminator="\r\n"),
    "CR": saved(lineterminator="\r"),
    "no last line end": CLEAN.rstrip(),
    "title, comment and unit rows": f"Mast 1, export\n# checked\n{HEADER}\nm/s,kW,UTC\n{ROWS}",
    "header as a comment": "# " + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n\n,,\n"),
    "other case and spaces": " " + HEADER.upper().replace(",", " , ") + "\n" + ROWS,
    "xlsx": workbook(),
    "xlsx with a note beside it": workbook(note="checked"),
    "date and time under one name": CLEAN.replace(",", "  ").replace("Vind på top", "Vind_på_top"),
    "a line break in a name": CLEAN.replace("Vind på top", '"Vind\npå top"'),
    "a line break in the last record": TABLE.reindex(columns=["Tid", "Note", *TABLE.columns[:2]])
    .assign(Note="a\nb")
    .to_csv(index=False),
    "joined files": "".join(
        f"\ufeffTOA5,mast\n{HEADER}\nTS,m/s,kW\n" + TABLE[part].to_csv(index=False, header=False)
        for part in np.s_[:5, 5:]
    ),
    "day first": saved(date_format="%d.%m.%Y %H:%M"),
    "month first": saved(date_format="%m/%d/%Y %I:%M:%S %p"),
    "digits only": saved(date_format="%Y%m%d%H%M"),
    "Z": saved(date_format="%Y-%m-%dT%H:%M:%SZ"),
    "offset": TABLE.assign(Tid=TABLE.Tid.dt.tz_localize("UTC").dt.tz_convert("Asia/Kolkata")).to_csv(
        index=False
    ),
}


def data_of(folder, text, **keys):
    return saved_source(folder, text, COLUMNS) | keys


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_records(form, tmp_path):
    found = measure(tmp_path, data_of(tmp_path, FORMS[form]))
    assert found.times() == list(TABLE.Tid)
    assert list(found.results["record_reference_speed"]) == list(TABLE["Vind på top"])
    assert list(found.results["record_power"]) == list(TABLE.Effekt)


def test_an_ambiguous_date_order_is_asked_for_by_key(tmp_path):
    text = TABLE[:5].to_csv(index=False, date_format="%d/%m/%Y %H:%M")
    message = refused(tmp_path, data_of(tmp_path, text))
    assert "data.csv:2: the date is ambiguous" in message
    assert "data.date_order" in message
    assert measure(tmp_path, data_of(tmp_path, text, date_order="day_first")).times() == list(TABLE.Tid[:5])


def test_an_ambiguous_comma_is_asked_for_by_key(tmp_path):
    text = "Vind på top;Effekt;Tid\n9;1,234;2026-01-20 00:00\n"
    assert "data.decimal" in refused(tmp_path, data_of(tmp_path, text))
    assert measure(tmp_path, data_of(tmp_path, text, decimal="point")).results["record_power"][0] == 1234


@pytest.mark.parametrize(
    ("line", "limit"), [("1" * 2**21, "1 MiB"), ("1," * 20_000, "10000")], ids=["length", "columns"]
)
def test_a_line_beyond_the_limits_is_refused(line, limit, tmp_path):
    message = refused(tmp_path, data_of(tmp_path, f"{CLEAN}{line}\n{ROWS}"))
    assert "data.csv:14: " in message
    assert limit in message


def test_text_among_numbers_names_its_place(tmp_path):
    message = refused(tmp_path, data_of(tmp_path, CLEAN.replace("304.5", "ERR")))
    assert all(words in message for words in ("data.csv:5: ", "ERR", "Effekt", "data.missing"))


@pytest.mark.parametrize(
    ("name", "columns", "layout"),
    [
        ("campbell-toa5.csv", ["Timestamp", "Spd80mN", "Dir78mS"], {"skiprows": [0, 2, 3]}),
        ("windographer.txt", ["Date/Time", "Spd80mN", "Dir78mS"], {"skiprows": 12, "sep": "\t"}),
        ("nrg.dat", ["Timestamp", "Ch5_SD_deg_C", "Ch1_Avg_deg"], {"skiprows": 267, "sep": "\t"}),
    ],
)
def test_real_logger_files_agree_with_pandas(name, columns, layout, tmp_path):
    file = real_data(f"loggers/{name}")
    expected = pd.read_csv(file, **layout)[columns]
    signals = dict(zip(["time", "reference_speed", "direction"], columns, strict=True))
    found = measure(tmp_path, {"files": [str(file)], "columns": signals})
    assert found.times() == list(
        pd.to_datetime(expected.iloc[:, 0], dayfirst=name != "nrg.dat").dt.tz_localize(None)
    )
    np.testing.assert_allclose(found.results["record_reference_speed"], expected.iloc[:, 1])
    np.testing.assert_allclose(found.results["record_direction"], expected.iloc[:, 2] % 360)


@pytest.mark.parametrize(
    ("code_page", "name"), [("cp949", "풍속"), ("cp932", "風速"), ("gbk", "风速"), ("cp1257", "Vėjas")]
)
def test_the_code_page_is_the_one_that_spells_the_columns(code_page, name, tmp_path):
    data = data_of(tmp_path, f"{name},x\n7.5,1\n".encode(code_page), columns={"reference_speed": name})
    assert measure(tmp_path, data).results["mean_wind_speed"] == 7.5


@pytest.mark.parametrize("rows", ["1,5;1.234\n", "1;724\n1;1.234\n"])
def test_a_point_that_may_set_thousands_apart_is_asked_for(rows, tmp_path):
    data = data_of(tmp_path, "Pitch;P\n" + rows, columns={"power": "P"})
    assert 'the point in "1.234" may be a decimal mark' in refused(tmp_path, data)
    assert measure(tmp_path, data | {"decimal": "comma"}).results["record_power"][-1] == 1234


@pytest.mark.parametrize("mark", ["point", "comma"])
def test_a_stated_decimal_mark_leaves_a_workbooks_numbers_as_they_are(mark, tmp_path):
    power = [1.234, 724, 101.5]
    data = data_of(tmp_path, workbook(TABLE[:3].assign(Effekt=power)), decimal=mark)
    assert measure(tmp_path, data).results["record_power"].values == pytest.approx(power)


@pytest.mark.parametrize(
    "text",
    [
        "u,x\nmph,1\n20,3\n",
        "u,x\n[mph],none\n20,3\n",
        "t,u\nUTC,miles/hour\n" + "2026-01-20,\n" * 5 + "2026-01-21,20\n",
    ],
)
def test_a_row_of_units_is_followed(text, tmp_path):
    found = measure(tmp_path, data_of(tmp_path, text, columns={"reference_speed": "u"}))
    assert found.results["mean_wind_speed"] == pytest.approx(8.9408)


def test_an_unknown_unit_is_warned_of(tmp_path):
    found = measure(tmp_path, data_of(tmp_path, "u,x\nBft,-\n5,3\n", columns={"reference_speed": "u"}))
    assert 'data.csv:2: the unit of "u" is not known' in found.warnings


def test_a_workbooks_truth_values_and_per_cents_are_read_as_they_are_shown(tmp_path):
    table = pd.DataFrame({"TI [%]": [0.1, 0.15, 0.1], "Curtailed": [False, False, True]})
    filters = [
        {"column": "Curtailed", "not_equals": True},
        {"column": "turbulence_intensity", "max": 12, "unit": "%"},
    ]
    for text in (workbook(table, percent="A"), "TI [%];Curtailed\n10,0 %;FALSE\n15,0 %;FALSE\n10,0 %;TRUE\n"):
        found = measure(
            tmp_path, data_of(tmp_path, text, columns={"turbulence_intensity": "TI [%]"}), filters=filters
        )
        assert (found.used(), found.results["mean_turbulence_intensity"]) == ([0], pytest.approx(0.1))


@pytest.mark.parametrize(("rows", "kept", "words"), [(200, 200, "is cut off"), (8, 9, "may be cut off")])
def test_a_last_number_that_lost_its_decimals_is_reported(rows, kept, words, tmp_path):
    found = measure(
        tmp_path, data_of(tmp_path, "x,P\n" + "1,1999.7\n" * rows + "1,19", columns={"power": "P"})
    )
    assert len(found.used()) == kept
    assert f"data.csv:{rows + 2}: " in found.warnings
    assert words in found.warnings


def test_a_long_file_is_read_in_order_and_its_first_mistake_is_told(tmp_path):
    count = 60_000
    table = records(
        reference_speed=np.arange(count) % 80 / 4, status=np.repeat(["b", "a", "b\nc"], count // 3)
    )
    found = measure(tmp_path, table).results
    assert list(found["record_reference_speed"].to_numpy()) == list(table.reference_speed)
    assert list(found["status_label"].to_numpy()[found["record_status"].to_numpy().astype(int)]) == list(
        table.status
    )
    table["reference_speed"] = table.reference_speed.astype(str).mask(table.index >= 50_000, "ERR")
    assert "data.csv:60002: " in refused(tmp_path, table)
