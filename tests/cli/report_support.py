"""Reads a report's tables back, with other people's parsers."""

import subprocess
from html.parser import HTMLParser

import openpyxl
from markdown_it import MarkdownIt
from support import run

SIGNATURES = "The author and the approver"


class Page(HTMLParser):
    """`tables` holds rows of cells, by title. The lines for the signatures are apart from those."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.tables, self.texts, self.open = [], {}, {}, []
        self.feed(html)
        self.signatures = self.tables.pop(SIGNATURES, None)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        if tag == "br":
            self.handle_data("\n")
        elif tag == "tr":
            self.rows.append([])
        elif tag not in ("meta", "img", "col"):
            self.open.append("")

    def handle_data(self, data):
        self.open = [text + data for text in self.open]

    def handle_endtag(self, tag):
        if tag in ("tr", "br", "img", "col"):
            return
        self.texts.setdefault(tag, []).append(text := self.open.pop())
        if tag in ("caption", "h3") and text.startswith("Table "):
            self.rows = self.tables[text.split(". ", 1)[1]] = []
        if tag in ("td", "th"):
            self.rows[-1].append(text)

    def figures(self):
        return [text.split(". ", 1)[1].removesuffix(".") for text in self.texts["b"]]


def written(folder, form):
    return folder / run("report", folder, "--format", form).stdout.strip()


def page(folder):
    return Page((folder / "report.html").read_text())


def markdown(folder):
    text = written(folder, "markdown").read_text().replace(" <br>", "<br>")
    return Page(MarkdownIt("commonmark").enable(["table", "strikethrough"]).render(text))


def word_document(folder):
    """What pandoc reads back from the Word document that it has made of the Markdown report."""
    written(folder, "markdown")
    tool(
        "pandoc",
        "--fail-if-warnings",
        "--reference-doc=report-styles.docx",
        "report.md",
        "-o",
        "report.docx",
        cwd=folder,
    )
    return Page(tool("pandoc", "report.docx", "--to=html", "--wrap=none", cwd=folder))


def workbook_tables(folder):
    """Rows of openpyxl's cells, by title."""
    sheets = openpyxl.load_workbook(written(folder, "xlsx")).worksheets[1:]
    return {
        sheet["A1"].value.split(". ", 1)[1]: list(sheet.iter_rows(2, sheet.max_row - 2)) for sheet in sheets
    }


def tool(*words, **options):
    done = subprocess.run(
        list(map(str, words)), capture_output=True, text=True, errors="replace", timeout=1800, **options
    )
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


def chromium(file, *options):
    offline = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
    profile = f"--user-data-dir={file.parent / 'profile'}"
    return tool(
        "chromium", "--headless", "--no-sandbox", "--disable-gpu", profile, *offline, *options, file.as_uri()
    )
