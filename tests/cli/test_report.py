"""Reports: what they hold, their rounding, users' text, and the files that they are made from."""

import json
import re
import shutil
from decimal import Decimal

import h5py
import numpy as np
import pandas as pd
import pytest
from campaign_model import simulated_records
from campaign_support import measure, records
from report_support import Page, chromium, markdown, page, tool, workbook_tables, written
from spinner_model import yawing_test
from support import CHECK, ROOT, contents, limit_file_size, refusal, run, settings, simulate

NAME = (
    "=1+1 <script>alert(1)</script> R&D &amp; 5% a_b_ *c* x|y C:\\new {z} $#^~ -- [l](m) _x0041_ Høvsøre 풍력"
)
LONG_TEXT = "\n".join(f"Step {number}." for number in range(120)) + " And more." * 900 + " The end."
FORMAT_1 = ROOT / "tests/data/format-1"
KINDS = ["simulation", "campaign", "angle"]


@pytest.fixture(scope="module")
def folders(tmp_path_factory):
    """Results of each kind, with the user's text wherever it can go."""
    simulation, campaign, angle = (tmp_path_factory.mktemp(kind) for kind in KINDS)
    trials = "monte_carlo={trials: 2000, sensitivity: true}"
    simulate(
        CHECK, simulation, *settings(f"name='{NAME}'", trials, "budget.inputs.lateral_m.correlation=0.5")
    )
    made = simulated_records(2000).replace({"status": {"stop": NAME}})
    found = measure(
        campaign,
        made,
        name=NAME,
        reading={"units": {"temperature": "C", "pressure": "hPa"}},
        filters=[{"name": NAME, "column": "status", "equals": "run"}, {"exclude_sector": [30, 110]}],
        description={"customer": NAME, "log_book": "- one\n\n# two ``` 風", "procedure": LONG_TEXT},
        uncertainty={"simulation": str(simulation)},
    )
    wind = [[8], [0], [0]] + np.random.default_rng(1).normal(0, 0.15, (3, 20_000))
    yawing_test(wind, 1.6).to_csv(angle / "yawing.csv", index=False)
    run("calibrate", "angle", angle / "yawing.csv", "--tilt", 5, "-o", angle)
    return dict(zip(KINDS, (simulation, found.folder, angle), strict=True))


@pytest.mark.parametrize("kind", KINDS)
def test_results_h5_alone_gives_the_same_page_which_needs_no_other_file(kind, folders, tmp_path):
    shutil.copy(folders[kind] / "results.h5", tmp_path)
    assert written(tmp_path, "html").read_bytes() == (folders[kind] / "report.html").read_bytes()
    found = page(tmp_path)
    assert found.texts["h2"] == ["Result", "Plots", "Tables", "Assumptions", "To repeat the run"]
    assert not [
        tag for tag, more in found.tags if tag in ("script", "img", "link") or {"href", "src"} & set(more)
    ]
    assert not re.search(r"\b(nan|inf)\b|url\(", (tmp_path / "report.html").read_text())
    with h5py.File(tmp_path / "results.h5") as results:
        assert results.attrs["input_files"].strip() in found.texts["pre"]


@pytest.mark.parametrize(
    ("kind", "figures"),
    [
        (
            "simulation",
            [
                "Deviations in class B",
                "by inclination and yaw",
                "share",
                "against Eq. 54",
                "Sobol",
                "Spectra",
            ],
        ),
        (
            "campaign",
            ["Power curves", "coefficients", "The transfer function", "Rotor speed", "Pitch", "status"],
        ),
        (
            "campaign",
            [
                f"{name} by wind {axis}"
                for name in ("intensity", "misalignment", "inclination")
                for axis in ("speed", "direction")
            ],
        ),
        ("campaign", ["Wind speed by wind direction"]),
        ("angle", ["wind speed response", "speed by F_alpha", "F_alpha by span"]),
    ],
)
def test_the_page_has_its_plots(kind, figures, folders):
    titles = page(folders[kind]).figures()
    assert [figure for figure in figures if not any(figure in title for title in titles)] == []


def test_the_stored_spectra_follow_the_model(tmp_path):
    simulate(
        ROOT / "scenarios/minimal.yaml",
        tmp_path,
        *settings("wind_speeds_m_s=[12]", "turbulence.source=kaimal", "sampling.realisations=16"),
    )
    with h5py.File(tmp_path / "results.h5") as results:
        frequency, found, model = (
            results["frequency"][:],
            results["spectrum"][0],
            results["spectrum_model"][0],
        )
    lengths = np.c_[[8.1, 2.7, 0.66]] * 42 / 12

    modes = np.arange(1, 3000)
    kaimal = (1 + 6 * modes / 600 * lengths) ** (-5 / 3)
    first, means = 1, []
    for centre in frequency * 600:
        end = round(2 * centre) + 1 - first
        means.append(kaimal[:, first - 1 : end - 1].mean(axis=1) / kaimal.sum(axis=1))
        first = end
    expected = frequency * 600 * np.transpose(means)
    np.testing.assert_allclose(model, expected, rtol=2e-3)
    np.testing.assert_allclose(found[:, frequency > 0.2], expected[:, frequency > 0.2], rtol=0.2)


def test_an_angle_report_shows_the_calibration(folders):
    table = dict(page(folders["angle"]).tables["The calibration"])
    assert float(table["F_alpha"]) == pytest.approx(1.6, rel=0.01)
    assert (
        float(table["RMSE of the speed after, m/s"])
        < 0.15
        < float(table["RMSE of the speed before, m/s"]) / 4
    )


def last_place(text):
    """Of the second significant digit."""
    return Decimal(1).scaleb(Decimal(text).adjusted() - 1)


@pytest.mark.parametrize(
    ("title", "file", "value", "u"),
    [
        ("The spinner power curve", "power_curve", ("Power, kW", "power_kw"), ("u, kW", "u_kw")),
        (
            "Annual energy production of the spinner curve",
            "aep",
            ("Measured, MWh", "measured_mwh"),
            ("u, MWh", "u_mwh"),
        ),
        (
            "The transfer function",
            "transfer_function",
            ("Free wind, m/s", "reference_m_s"),
            ("u, m/s", "u_m_s"),
        ),
    ],
)
def test_uncertainties_have_two_digits_and_values_match(title, file, value, u, folders):
    header, *rows = page(folders["campaign"]).tables[title]
    exact = pd.read_csv(folders["campaign"] / f"{file}.csv").tail(len(rows))
    for row, (_, numbers) in zip(rows, exact.iterrows(), strict=True):
        step = last_place(row[header.index(u[0])])
        for printed, name in (value, u):
            text = row[header.index(printed)]
            assert Decimal(text) == Decimal(numbers[name]).quantize(step)
            assert len(text.partition(".")[2]) == max(0, -step.adjusted())


@pytest.mark.parametrize(("kind", "count"), [("simulation", 3), ("campaign", 7)])
def test_every_budget_has_the_gums_form_and_adds_up(kind, count, folders):
    budgets = [rows for title, rows in workbook_tables(folders[kind]).items() if title.startswith("Budget")]
    assert len(budgets) == count
    for rows in budgets:
        header, *lines, combined, expanded = ([cell.value for cell in row] for row in rows)
        assert [name.split(",")[0] for name in header] == [
            "Source",
            "Input uncertainty",
            "Distribution",
            "Contribution",
            "Share",
        ]
        assert np.linalg.norm([line[3] for line in lines]) == pytest.approx(combined[3], rel=1e-9)
        assert sum(line[4] for line in lines) == pytest.approx(100)
        assert (expanded[0], expanded[3]) == ("Expanded uncertainty, k = 2", pytest.approx(2 * combined[3]))


@pytest.mark.parametrize("kind", KINDS)
def test_markdown_and_the_workbook_have_the_pages_tables(kind, folders):
    tables = page(folders[kind]).tables
    assert markdown(folders[kind]).tables == tables
    sheets = workbook_tables(folders[kind])
    assert list(sheets) == list(tables)
    for title, rows in tables.items():
        for text, cell in (
            pair for both in zip(rows, sheets[title], strict=True) for pair in zip(*both, strict=True)
        ):
            if cell.data_type == "n" and cell.value is not None:
                assert cell.value == pytest.approx(
                    float(text), rel=0.06, abs=0.5 * 10.0 ** -len(text.partition(".")[2])
                )
            else:
                assert (cell.value or "", cell.data_type in "sn") == (text, True)
                assert title == "The run" or not re.fullmatch(r"-?[\d.]+", text)


def test_users_text_stays_text_and_what_is_missing_is_marked(folders):
    for found in (page(folders["campaign"]), markdown(folders["campaign"])):
        assert found.texts["h1"] == [NAME]
        descriptions = dict(found.tables["Descriptions by the laboratory"])
        assert descriptions["Customer"] == NAME
        assert descriptions["Log book: events and maintenance"] == "- one\n\n# two ``` 風"
        assert descriptions["Tower: type and height"].startswith("MISSING")
        assert found.tables["Filters, in the order applied"][2][0].startswith(NAME)


@pytest.mark.parametrize(
    "signals", [{"yaw": [0]}, {"power": [0] * 3}, {"spinner_speed": [8] * 3, "direction": 0}]
)
def test_the_smallest_campaigns_have_a_report(signals, tmp_path):
    folder = measure(tmp_path, records(**signals)).folder
    assert markdown(folder).tables == page(folder).tables
    assert not re.search(r"\b(nan|inf)\b", (folder / "report.html").read_text())


def test_a_report_does_not_flatter_its_campaign(tmp_path):
    (tmp_path / "function.csv").write_text("spinner_m_s,reference_m_s,u_m_s\n4,5,0.1\n12,13,0.1\n")
    function = {"file": "function.csv", "validity": {"blade_type": {"same": False}}}
    table = records(spinner_speed=7, power=[800, 810, 820])
    folder = measure(tmp_path, table, transfer_function=function, uncertainty={"terrain_percent": 1}).folder
    found = page(folder)
    assert found.texts["p"][1].startswith("NOT PASSED: database (incomplete); Annex A: Blade type")
    assert "NOT VALID" in found.texts["p"][2]
    assert "Normalised" not in (folder / "report.html").read_text()
    assert "NOT normalised" in found.texts["figcaption"][0]
    inputs = {row[0]: row[1] for row in found.tables["Budget of the reference curve's wind speed at 8 m/s"]}
    assert (inputs["terrain"], inputs["cup class"]) == ("1 % of U", "index 1 (assumed)")


def test_ten_years_make_a_page_under_5_mb(tmp_path):
    random = np.random.default_rng(1)
    signals = [
        "reference_speed",
        "spinner_speed",
        "power",
        "yaw",
        "inclination",
        "rotor_speed",
        "pitch",
        "status",
    ]
    # Specks all over each plot are the worst case.
    table = records(**dict(zip(signals, random.integers(0, 120, (8, 526_000)) / 4, strict=True)))
    table = table.assign(
        direction=3 * random.integers(0, 120, len(table)), turbulence_intensity=table.yaw / 100
    )
    assert (measure(tmp_path, table).folder / "report.html").stat().st_size < 5e6


@pytest.mark.parametrize(
    ("kind", "answer"),
    [
        ("simulation", "Class index: 0.1"),
        ("campaign", "The reference curve gives"),
        ("angle", "k_alpha is 1."),
    ],
)
def test_files_of_format_1_open_and_report(kind, answer, tmp_path):
    shutil.copy(FORMAT_1 / f"{kind}.h5", tmp_path / "results.h5")
    for form in ("html", "latex", "xlsx"):
        written(tmp_path, form)
    assert any(text.startswith(answer) for text in page(tmp_path).texts["p"])
    assert markdown(tmp_path).tables == page(tmp_path).tables


def newer(file):
    with h5py.File(file, "r+") as results:
        results.attrs["format_version"] = 2


def thinned(file):
    with h5py.File(file, "r+") as results:
        del results["deviation"]


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (newer, "Use a newer one"),
        (thinned, "no variable deviation"),
        (lambda file: h5py.File(file, "w").close(), "spinwind did not write it"),
        (lambda file: file.write_text("a,b\n1,2\n"), "spinwind did not write it"),
        (lambda file: file.write_bytes(file.read_bytes()[:30_000]), "cut off"),
        (lambda file: file.unlink(), "cannot read the file"),
    ],
)
def test_a_file_that_cannot_be_reported_is_named(spoil, words, tmp_path):
    shutil.copy(FORMAT_1 / "simulation.h5", tmp_path / "results.h5")
    spoil(tmp_path / "results.h5")
    message = refusal("report", tmp_path)
    assert message.startswith(f"{tmp_path}/results.h5: ")
    assert words in message


@pytest.mark.parametrize("form", ["html", "xlsx"])
def test_a_full_disk_leaves_the_earlier_report(form, tmp_path):
    shutil.copy(FORMAT_1 / "campaign.h5", tmp_path / "results.h5")
    written(tmp_path, form)
    before = contents(tmp_path)
    assert (
        "cannot write the file"
        in run("report", tmp_path, "--format", form, status=1, **limit_file_size(3000)).stderr
    )
    assert contents(tmp_path) == before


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
    log = tool("pdflatex", "-interaction=nonstopmode", written(folders[kind], "latex"), cwd=tmp_path)
    assert "Overfull \\hbox" not in log
    text = "".join(tool("pdftotext", "-raw", tmp_path / "report.pdf", "-").replace("−", "-").split())
    tables = page(folders[kind]).tables
    for row in (row for rows in tables.values() for row in rows):
        if all(re.fullmatch(r"-?[\d.]*", cell) for cell in row):
            assert "".join(row) in text
    assert kind == "angle" or NAME.replace(" ", "") in text
    table = text.partition("Torepeattherun")[0]
    assert kind != "campaign" or ("[U+98A8]" in table and "Step119." in table and "Theend." in table)
