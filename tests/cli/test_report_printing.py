"""The page in Chromium, and the LaTeX in pdflatex."""

import json
import re

import pytest
from campaign_support import measure, records
from PIL import Image
from report_samples import KINDS, NAME
from report_support import Page, chromium, page, tool, written

# Lists each label of a plot that leaves its picture or covers another.
MISPLACED = """<script>
const found = [];
for (const picture of document.querySelectorAll("svg")) {
    const all = picture.getBoundingClientRect(), labels = [...picture.querySelectorAll("text")];
    const boxes = labels.map(label => label.getBoundingClientRect());
    boxes.forEach((a, i) => {
        const covers = b => a.left < b.right - 2 && b.left < a.right - 2
            && a.top < b.bottom - 3 && b.top < a.bottom - 3;
        const beyond = Math.max(all.left - a.left, a.right - all.right,
            all.top - a.top, a.bottom - all.bottom);
        if (beyond > 2 || boxes.slice(0, i).some(covers)) found.push(labels[i].textContent);
    });
}
if (document.documentElement.scrollWidth > innerWidth) found.push("the page is too wide");
document.querySelector("header p").textContent = JSON.stringify(found);
</script>"""


@pytest.mark.heavy
@pytest.mark.parametrize("kind", KINDS)
def test_chromium_lays_the_page_out_and_prints_it_on_a4(kind, folders, tmp_path):
    html = (folders[kind] / "report.html").read_text()
    as_printed = html.replace("@media screen", "@media speech").replace("@media print", "@media all")
    (tmp_path / "probe.html").write_text(re.sub("<meta http-equiv.*", "", as_printed) + MISPLACED)
    shown = Page(chromium(tmp_path / "probe.html", "--window-size=680,1000", "--dump-dom"))
    assert json.loads(shown.texts["p"][0]) == []
    assert shown.tables == page(folders[kind]).tables
    (tmp_path / "report.html").write_text(html)
    chromium(tmp_path / "report.html", f"--print-to-pdf={tmp_path}/report.pdf")
    assert "(A4)" in tool("pdfinfo", tmp_path / "report.pdf")
    assert "Report written by" in tool("pdftotext", tmp_path / "report.pdf", "-")


@pytest.mark.heavy
@pytest.mark.parametrize("kind", KINDS)
def test_pdflatex_sets_the_pages_numbers_and_the_users_text(kind, folders, tmp_path):
    for _ in range(2):
        log = tool("pdflatex", "-interaction=nonstopmode", written(folders[kind], "latex"), cwd=tmp_path)
    assert not re.search(r"Overfull \\hbox|Rerun to get cross|undefined references", log)
    text = "".join(tool("pdftotext", "-raw", tmp_path / "report.pdf", "-").replace("−", "-").split())
    tables = page(folders[kind]).tables
    for row in (row for rows in tables.values() for row in rows):
        if all(re.fullmatch(r"[-+]?[\d.]*", cell) for cell in row):
            assert "".join(row) in text
    assert kind in ("angle", "pooled", "lateral") or NAME.replace(" ", "") in text
    table = text.rpartition("Torepeattherun")[0]
    assert kind != "campaign" or ("[U+98A8]" in table and "Step119." in table and "Theend." in table)


@pytest.mark.heavy
def test_every_printed_page_names_the_report_and_the_pictures_are_there(tmp_path):
    Image.new("RGB", (640, 480), "red").save(tmp_path / "a.jpg")
    Image.new("RGBA", (300, 900), "blue").save(tmp_path / "b.png")
    details = {"number": '7"</style>%', "revision": "B", "pictures": [{"file": "a.jpg"}, {"file": "b.png"}]}
    folder = measure(tmp_path, records(yaw=[0, 1]), report=details).folder
    chromium(folder / "report.html", "--no-pdf-header-footer", f"--print-to-pdf={folder}/page.pdf")
    for _ in range(2):
        tool("pdflatex", "-interaction=nonstopmode", written(folder, "latex"), cwd=folder)
    for file in (folder / "page.pdf", folder / "report.pdf"):
        *pages, _ = tool("pdftotext", file, "-").split("\f")
        for number, text in enumerate(pages, 1):
            assert 'Report 7"</style>%, revision B' in text
            assert f"Page {number} of {len(pages)}" in text
        sizes = re.findall(r" image +(\d+) +(\d+) ", tool("pdfimages", "-list", file))
        assert sizes == [("640", "480"), ("300", "900")]
