"""The look and the bytes of report.xlsx. Its tables' contents are compared in the tests of all formats."""

import os
import shutil
import zipfile

import openpyxl
import pytest
from support import FORMAT_1, run


@pytest.fixture
def folder(tmp_path):
    shutil.copy(FORMAT_1 / "campaign.h5", tmp_path / "results.h5")
    return tmp_path


def test_the_bytes_depend_on_neither_the_time_nor_its_zone(folder):
    versions = set()
    for zone in ("UTC", "Pacific/Kiritimati", "America/St_Johns"):
        run("report", folder, "--format", "xlsx", env=os.environ | {"TZ": zone})
        versions.add((folder / "report.xlsx").read_bytes())
    assert len(versions) == 1
    with zipfile.ZipFile(folder / "report.xlsx") as book:
        assert book.testzip() is None
        assert {part.date_time for part in book.infolist()} == {(1980, 1, 1, 12, 0, 0)}


def test_headers_numbers_and_pages_have_their_styles(folder):
    run("report", folder, "--format", "xlsx")
    text, table, *_ = openpyxl.load_workbook(folder / "report.xlsx")
    assert (text.title, int(text.column_dimensions["A"].width)) == ("Report", 120)
    assert int(table.column_dimensions["A"].width) == 14

    title, header, number = table["A1"], table["A2"], table["G10"]
    assert [cell.font.bold for cell in (title, header, number)] == [True, True, False]
    assert [cell.border.bottom.style for cell in (title, header, number)] == [None, "thin", None]
    assert [bool(cell.alignment.wrap_text) for cell in (title, header, number)] == [False, True, False]
    assert (number.data_type, number.number_format) == ("n", "0.00")
    assert number.value != round(number.value, 6)  # only the format rounds it

    page = table.page_setup
    assert (page.paperSize, page.fitToHeight, table.sheet_properties.pageSetUpPr.fitToPage) == (9, 0, True)
