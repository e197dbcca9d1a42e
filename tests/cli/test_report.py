"""Reports: what they hold, their rounding, and users' text."""

import re
import shutil
from decimal import Decimal

import h5py
import numpy as np
import pandas as pd
import pytest
from campaign_support import measure, records
from report_samples import KINDS, NAME
from report_support import SIGNATURES, markdown, page, workbook_tables, written
from support import ROOT, settings, simulate


@pytest.mark.parametrize("kind", KINDS)
def test_results_h5_alone_gives_the_same_page_which_needs_no_other_file(kind, folders, tmp_path):
    shutil.copy(folders[kind] / "results.h5", tmp_path)
    assert written(tmp_path, "html").read_bytes() == (folders[kind] / "report.html").read_bytes()
    found = page(tmp_path)
    sections = ["Contents", "Result", "Plots", "Tables", "Assumptions", "To repeat the run", "Signatures"]
    if kind in ("campaign", "turbine"):
        sections[2:5] = ["Test set-up", *sections[2:5], "Reporting requirements"]
    assert found.texts["h2"] == sections
    assert not [tag for tag, more in found.tags if tag in ("script", "link") or "src" in more]
    targets = ["#" + more["id"] for _, more in found.tags if "id" in more]
    assert [more["href"] for _, more in found.tags if "href" in more] == targets
    assert len(targets) == len(sections) - 1 + len(found.figures()) + len(found.texts["caption"])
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


@pytest.mark.parametrize(
    ("kind", "title", "column", "file", "standard"),
    [
        (
            "simulation",
            "Combined uncertainties in class A (partial)",
            "Expanded, k = 2, m/s",
            "budget",
            "u_uhor",
        ),
        (
            "simulation",
            "Combined uncertainties in class A (partial)",
            " of yaw (k = 2), °",
            "budget_yaw",
            "u_deg",
        ),
        ("campaign", "The transfer function", " (k = 2), m/s", "transfer_function", "u_m_s"),
        ("campaign", "Annual energy production of the spinner curve", " (k = 2), MWh", "aep", "u_mwh"),
        (
            "campaign",
            "Expanded uncertainty of the spinner curve at every wind speed",
            " (k = 2), kW",
            "power_curve",
            "u_kw",
        ),
    ],
)
def test_the_expanded_uncertainty_stands_at_every_wind_speed(kind, title, column, file, standard, folders):
    header, *rows = page(folders[kind]).tables[title]
    (place,) = [place for place, name in enumerate(header) if name.endswith(column)]
    exact = pd.read_csv(folders[kind] / f"{file}.csv")
    exact = exact.query("curve == 'spinner'") if "curve" in exact else exact
    assert [float(row[place]) for row in rows] == [float(f"{2 * u:.2g}") for u in exact[standard]]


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
    assert list(sheets) == [*tables, SIGNATURES]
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
