"""The plots of the Markdown report, their files, and the Word document that pandoc makes."""

import re
import shutil
import zipfile

import numpy as np
import pytest
from campaign_support import measure, records
from PIL import Image
from report_samples import NAME
from report_support import markdown, page, word_document, written
from support import contents, refusal


def copy_of(results, folder):
    shutil.copy(results / "results.h5", folder)
    return folder


def images_of(folder):
    return [more["src"] for tag, more in markdown(folder).tags if tag == "img"]


def squeezed(tables):
    return {
        title: [[" ".join(cell.split()) for cell in row] for row in rows] for title, rows in tables.items()
    }


@pytest.mark.parametrize("kind", ["simulation", "campaign"])
def test_pandoc_makes_a_word_document_with_all_tables_and_plots(kind, folders, tmp_path):
    expected = page(folders[kind])
    found = word_document(copy_of(folders[kind], tmp_path))
    assert found.texts["h1"] == [NAME]
    assert found.texts["h2"] == expected.texts["h2"]
    assert squeezed(found.tables) == squeezed(expected.tables)
    with zipfile.ZipFile(tmp_path / "report.docx") as document:
        images = {document.read(name) for name in document.namelist() if name.startswith("word/media/")}
        assert b"NUMPAGES" in document.read("word/footer1.xml")
    assert set(contents(tmp_path / "report-images", "figure-*").values()) == images
    assert len(images) == len(expected.figures())


def test_a_png_plot_shows_the_records_where_its_axes_put_them(tmp_path):
    """The ticks go from 0 to 20 m/s, and from -10° to 10°. Each record is the mean of a bin."""
    points = np.array([(20, 10), (4, -10), (10, 5), (15, -5)])
    folder = measure(tmp_path, records(reference_speed=points[:, 0], yaw=points[:, 1])).folder
    name = images_of(folder)[page(folder).figures().index("Yaw misalignment by wind speed")]
    pixels = np.asarray(Image.open(folder / name)).astype(int)
    frame = (np.abs(pixels - 85) < 30).all(axis=2)
    rows, columns = (np.flatnonzero(frame.mean(axis=axis) > 0.6) for axis in (1, 0))
    across, down = (
        np.flatnonzero((line == 221).all(axis=1))
        for line in (pixels[rows[-1] + 5], pixels[:, columns[0] - 5])
    )
    y, x = np.nonzero((pixels == (213, 94, 0)).all(axis=2)[: rows[-1] + 12])
    shown = np.c_[20 * (x - across[0]) / np.ptp(across), 10 - 20 * (y - down[0]) / np.ptp(down)]
    distances = np.linalg.norm(shown[:, None] - points, axis=2)
    assert distances.min(axis=0).max() < 0.06
    assert distances.min(axis=1).max() < 0.35


def test_a_label_that_the_font_lacks_makes_an_svg_plot(tmp_path):
    folder = measure(tmp_path, records(status=["운전", "정지", "운전"])).folder
    by_title = dict(zip(page(folder).figures(), images_of(folder), strict=True))
    assert ">정지<" in (folder / by_title.pop("The status signal")).read_text()
    assert {Image.open(folder / name).format for name in by_title.values()} == {"PNG"}


@pytest.mark.parametrize("form", ["markdown", "latex"])
def test_the_contents_list_every_section_figure_and_table(form, folders, tmp_path):
    text = written(copy_of(folders["simulation"], tmp_path), form).read_text()
    listed = re.findall(
        r"^    - (\w+ \d+)\." if form == "markdown" else r"subsection\}\{(\w+ \d+)\.", text, re.MULTILINE
    )
    expected = page(folders["simulation"])
    assert listed == [link.partition(".")[0] for link in expected.texts["a"] if ". " in link]
    assert text.count("![Figure" if form == "markdown" else r"\begin{picture}") == len(expected.figures())


def test_old_images_go_when_no_report_names_them(tmp_path):
    def report_of(yaw):
        return set(images_of(measure(tmp_path, records(yaw=[0, yaw])).folder))

    def present():
        return {f"report-images/{name}" for name in contents(tmp_path / "out/report-images", "[!.]*")}

    first = report_of(1)
    (tmp_path / "out/report-images/mine.png").write_text("mine")
    second = report_of(2)
    assert first != second
    assert present() == second | {"report-images/mine.png"}
    with (tmp_path / "out/report.md").open("a") as report:
        report.write("A note.\n")
    third = report_of(3)
    assert present() == second | third | {"report-images/mine.png"}
    (tmp_path / "out/report.md.kept").unlink()
    assert report_of(3) | {"report-images/mine.png"} == present()


def test_a_link_in_place_of_the_images_folder_is_refused(check_results, tmp_path):
    (tmp_path / "other").mkdir()
    (copy_of(check_results, tmp_path) / "report-images").symlink_to("other")
    assert "link" in refusal("report", tmp_path, "--format", "markdown")
    assert not [*(tmp_path / "other").iterdir(), *tmp_path.glob("*report.md*")]
