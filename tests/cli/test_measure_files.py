"""A table gives the same records however it was saved."""

import io

import numpy as np
import pandas as pd
import pytest
from campaign_support import measure, records, refused
from support import real_data

TABLE = records(
    "2026-01-12 23:00", reference_speed=np.arange(12) / 4 + 5, power=np.arange(12) * 101.5
).rename(columns={"time": "Tid", "reference_speed": "Vind på top", "power": "Effekt"})
COLUMNS = {"time": "Tid", "reference_speed": "Vind på top", "power": "Effekt"}
CLEAN = TABLE.to_csv(index=False)
HEADER, ROWS = CLEAN.split("\n", 1)


def saved(**options):
    return TABLE.to_csv(index=False, **options)


def workbook():
    TABLE.to_excel(stream := io.BytesIO(), index=False)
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
    "day first": saved(date_format="%d.%m.%Y %H:%M"),
    "month first": saved(date_format="%m/%d/%Y %I:%M:%S %p"),
    "digits only": saved(date_format="%Y%m%d%H%M"),
    "Z": saved(date_format="%Y-%m-%dT%H:%M:%SZ"),
    "offset": TABLE.assign(Tid=TABLE.Tid.dt.tz_localize("UTC").dt.tz_convert("Asia/Kolkata")).to_csv(
        index=False
    ),
}


def data_of(folder, text, **keys):
    (folder / "data.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    return {"files": ["data.csv"], "columns": COLUMNS} | keys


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
