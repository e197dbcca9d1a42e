"""Small workbooks that unpack to huge ones."""

import struct
import zipfile

import pandas as pd
import pytest
from support import refusal, run
from writing_commands import CONSTANTS

SHEET, STRINGS = "xl/worksheets/sheet1.xml", "xl/sharedStrings.xml"
ROW = {"u_hor_m_s": 8, "yaw_deg": 0, "inclination_deg": 0}
ENTITIES = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(9))
BOMBS = {
    "rows": {SHEET: "<sheetData>" + "<row><c><v>1</v></c></row>" * 1_000_000 + "</sheetData>"},
    "texts": {STRINGS: "<sst>" + "<si><t>a</t></si>" * 1_000_000 + "</sst>"},
    "one long text in many cells": {
        STRINGS: f"<sst><si><t>{'a' * 500_000}</t></si></sst>",
        SHEET: "<row>" + '<c t="s"><v>0</v></c>' * 9000 + "</row>",
    },
    "wide empty rows": {SHEET: '<sheetData><row><c r="NAA1"/></row>' + "<row/>" * 500_000 + "</sheetData>"},
    "more rows than a sheet has": {SHEET: "<sheetData>" + "<row/>" * 1_100_000 + "</sheetData>"},
    "entities": {SHEET: f'<!DOCTYPE row [<!ENTITY e0 "a">{ENTITIES}]><row><c><v>&e9;</v></c></row>'},
}


def workbook_with(folder, parts):
    pd.DataFrame([ROW]).to_excel(folder / "plain.xlsx", index=False)
    with (
        zipfile.ZipFile(folder / "plain.xlsx") as plain,
        zipfile.ZipFile(folder / "x.xlsx", "w", zipfile.ZIP_DEFLATED) as book,
    ):
        for name, text in ({name: plain.read(name) for name in plain.namelist()} | parts).items():
            book.writestr(name, text)
    assert (folder / "x.xlsx").stat().st_size < 100_000
    return folder / "x.xlsx"


def converting(file):
    return ["convert", file, "--to", "calibrated", *CONSTANTS]


@pytest.mark.parametrize("parts", BOMBS.values(), ids=BOMBS)
def test_it_is_refused_before_it_is_read_as_a_table(parts, tmp_path):
    message = refusal(*converting(workbook_with(tmp_path, parts)))
    assert "x.xlsx: this workbook of" in message or "too large for a table" in message


def test_a_size_that_the_archive_understates_does_not_help(tmp_path):
    file = workbook_with(tmp_path, BOMBS["rows"])
    file.write_bytes(
        file.read_bytes().replace(struct.pack("<I", len(BOMBS["rows"][SHEET])), struct.pack("<I", 1000))
    )
    assert "too large for a table" in refusal(*converting(file))


def test_a_large_sheet_of_equal_rows_is_no_bomb(tmp_path):
    pd.DataFrame([ROW] * 80_000).to_excel(file := tmp_path / "x.xlsx", index=False)
    with zipfile.ZipFile(file) as book:
        assert book.getinfo(SHEET).file_size > 8 << 20
    assert run(*converting(file)).stdout.count("\n") == 80_001
