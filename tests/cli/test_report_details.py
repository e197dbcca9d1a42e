"""What a laboratory adds to a report: its number, signatures, instruments and pictures."""

import base64
import hashlib
import io
import json
import random
import re
import shutil
from collections import Counter

import h5py
import numpy as np
import pandas as pd
import pytest
from campaign_support import EXAMPLE_CAMPAIGN, Measured, measure, records, refused
from PIL import Image, ImageOps
from report_samples import NAME
from report_support import SIGNATURES, markdown, page, workbook_tables, written
from support import CHECK, FORMAT_1, contents, refusal, run, settings, simulate

INSTRUMENTS = "Instruments and their calibrations"
REQUIREMENTS = "Where this report meets chapter 8 and Annex B.8 of the Best Practice"
HEADING = {
    "number": "0014",
    "revision": "B",
    "date": "2026-04-15",
    "laboratory": "The laboratory\nIts street",
    "client": NAME,
}
SIGNERS = {"author": "The author", "approver": "The approver"}


def picture(path, size=(64, 48), **options):
    """Its four quarters differ, so that any turn or mirroring shows."""
    quarters = Image.new("RGB", (2, 2))
    quarters.putdata([(250, 0, 0), (0, 250, 0), (0, 0, 250), (250, 250, 0)])
    quarters.resize(size, Image.Resampling.NEAREST).save(path, **options)
    return path


def shown_pictures(folder):
    addresses = [more["src"] for tag, more in page(folder).tags if tag == "img"]
    return [base64.b64decode(address.partition(",")[2], validate=True) for address in addresses]


def heading_of(folder):
    found = page(folder)
    return dict(zip(found.texts.get("dt", []), found.texts.get("dd", []), strict=True))


def ten_days():
    """From 20 to 29 January 2026. The last record ends at midnight."""
    return records(yaw=[0] * 1440)


def details_file(folder, **details):
    (folder / "details.yaml").write_text(json.dumps({"report": details}, ensure_ascii=False))
    return folder / "details.yaml"


def test_every_format_has_the_heading_the_signatures_and_the_pictures_from_results_h5_alone(tmp_path):
    files = [picture(tmp_path / "sensor ø.jpg"), picture(tmp_path / "map.png")]
    originals = [file.read_bytes() for file in files]
    pictures = [{"file": "sensor ø.jpg", "subject": "mounting", "caption": NAME}, {"file": "map.png"}]
    found = measure(tmp_path, ten_days(), report=HEADING | SIGNERS | {"pictures": pictures})
    (folder := tmp_path / "alone").mkdir()
    shutil.copy(found.folder / "results.h5", folder)
    for file in files:
        file.unlink()

    assert written(folder, "html").read_bytes() == (found.folder / "report.html").read_bytes()
    assert list(heading_of(folder).values()) == list(HEADING.values())
    assert shown_pictures(folder) == originals
    assert page(folder).texts["figcaption"][:2] == [f"Picture 1. {NAME}", "Picture 2. map.png"]
    assert f"{hashlib.sha256(originals[0]).hexdigest()}  sensor ø.jpg" in "".join(page(folder).texts["pre"])
    assert "still needs" not in (folder / "report.html").read_text()
    assert page(folder).signatures[1:] == [
        ["Written by", "The author", "", ""],
        ["Approved by", "The approver", "", ""],
    ]

    linked = [more["src"] for tag, more in markdown(folder).tags if tag == "img" and "picture" in more["src"]]
    assert [Image.open(folder / link).tobytes() for link in linked] == [
        Image.open(io.BytesIO(data)).tobytes() for data in originals
    ]
    assert {f"Client: {NAME}", "Approved by: The approver"} <= set(markdown(folder).texts["p"])
    latex = written(folder, "latex").read_text()
    assert all(text in latex for text in (*linked, "Report 0014, revision B", "The approver"))
    assert workbook_tables(folder)[SIGNATURES][2][1].value == "The approver"


def test_a_report_without_details_says_what_it_needs(example_campaign):
    assert heading_of(example_campaign.folder) == {}
    assert (
        "it still needs the keys report.number, report.revision"
        in page(example_campaign.folder).texts["p"][-2]
    )


def test_each_clause_of_chapter_8_is_met_or_marked(example_campaign, tmp_path):
    places = {row[0]: row[2] for row in page(example_campaign.folder).tables[REQUIREMENTS][1:]}
    assert places["8 a5"] == "MISSING: give description.blades."
    assert places["8 b2"].startswith("MISSING: give a picture with the subject map")
    figure = int(places["8 e5"].removeprefix("Figure "))
    assert page(example_campaign.folder).figures()[figure - 1] == "Yaw misalignment by wind direction"

    replaced = {
        "laboratory",
        "customer",
        "equipment",
        "spinner",
        "sensor_photographs",
        "site_photographs",
        "site_map",
    }
    texts = dict.fromkeys(set(map(str, example_campaign.results["description"].values)) - replaced, "Given.")
    file = str(picture(tmp_path / "a.png"))
    details = HEADING | {
        "instruments": [{"name": "Cup"}],
        "pictures": [
            {"file": file, "subject": subject} for subject in ("spinner", "mounting", "site", "map", "site")
        ],
    }
    keys = settings(f"description={json.dumps(texts)}", f"report={json.dumps(details, ensure_ascii=False)}")
    whole = Measured("measure", EXAMPLE_CAMPAIGN, "-o", tmp_path / "out", *keys)
    assert "MISSING" not in (whole.folder / "report.html").read_text()
    rows = page(whole.folder).tables[REQUIREMENTS][1:]
    assert all(row[2].startswith(("Figure", "Table", "Picture")) for row in rows)
    assert {row[0]: row[2] for row in rows}["8 b1"].startswith("Pictures 3 and 5; Table ")
    assert contents(whole.folder, "power_curve.csv") == contents(example_campaign.folder, "power_curve.csv")


def span(calibrated, expires, **more):
    """Of days in January 2026, or of whole dates."""
    dates = {"calibrated": calibrated, "expires": expires}
    return {
        key: day if isinstance(day, str) else f"2026-01-{day:02}" for key, day in dates.items() if day
    } | more


@pytest.mark.parametrize(
    ("calibrations", "validity", "gap"),
    [
        ([span(20, 29)], ["valid"], None),
        ([span(None, 28)], ["expired"], (29, 29)),
        ([span(None, "31.12.2025")], ["expired"], (20, 29)),
        ([span(21, 31)], ["calibrated later"], (20, 20)),
        ([span(1, None), span(None, 31, name="Vane")], ["dates missing"] * 2, None),
        ([span(1, 24, used_until="2026-01-24")], ["valid"], None),
        ([span(1, 24, used_from="2026-01-30")], ["not used"], None),
        ([span(1, 24), span(25, 31)], ["valid in part"] * 2, None),
        ([span(1, 5), span(5, 31)], ["not used", "valid"], None),
        ([span(None, 24), span(27, 31)], ["expired", "valid in part"], (25, 26)),
        ([span(1, 24), span(None, 31)], ["expired", "dates missing"], (25, 29)),
        ([span(1, None), span(5, 24)], ["dates missing", "expired"], (25, 29)),
        ([span(1, 24), span(1, 31, serial_number="2")], ["expired", "valid"], (25, 29)),
        ([span(1, 24, serial_number=""), span(1, 31, serial_number="")], ["expired", "valid"], (25, 29)),
    ],
)
def test_a_campaign_is_held_against_its_calibrations(calibrations, validity, gap, tmp_path):
    instruments = [{"name": "Cup", "serial_number": "007"} | dates for dates in calibrations]
    found = measure(tmp_path, ten_days(), report={"instruments": instruments})
    assert list(found.results["report_instrument_validity"]) == validity
    assert page(found.folder).tables[INSTRUMENTS][1][:2] == [
        "Cup",
        instruments[0]["serial_number"] or "not given",
    ]
    assert found.warnings.count("no valid calibration") == bool(gap)
    assert page(found.folder).texts["p"][1].startswith("CALIBRATION NOT VALID") == bool(gap)
    if gap:
        days = "from 2026-01-{} to 2026-01-{}".format(*gap)
        (warning,) = [text for text in found.results["warning"].values if days in text]
        assert warning.startswith(f"{tmp_path}/campaign.yaml:")
        assert warning in found.warnings


def test_the_check_agrees_with_counting_the_days(tmp_path):
    draw = random.Random(1)
    spans = [
        [sorted(draw.choices(range(16, 32), k=2)) for _ in range(draw.randint(1, 6))] for _ in range(200)
    ]
    instruments = [span(*days, name=name, serial_number=1) for name, own in enumerate(spans) for days in own]
    found = measure(tmp_path, ten_days(), report={"instruments": instruments})
    counted = Counter()
    for name, days in re.findall(r'"(\d+)" with the serial.* on (\d+) days? with', found.warnings):
        counted[int(name)] += int(days)
    expected = [sum(not any(a <= day <= b for a, b in own) for day in range(20, 30)) for own in spans]
    assert 20 < expected.count(0) < 180
    assert [counted[name] for name in range(200)] == expected


def test_only_the_records_that_are_used_count_and_records_without_times_are_not_checked(tmp_path):
    details = {"instruments": [span(*days, name="Cup", serial_number=1) for days in ((1, 24), (27, 31))]}
    cut = [{"exclude_period": ["2026-01-25 00:00", "2026-01-27 00:00"]}]
    assert "calibration" not in measure(tmp_path, ten_days(), report=details, filters=cut).warnings
    timeless = measure(tmp_path, ten_days().drop(columns="time"), report=details)
    assert list(timeless.results["report_instrument_validity"]) == ["not checked"] * 2
    assert "could not be compared" in (timeless.folder / "report.html").read_text()


def test_a_comparison_passes_the_warning_on_and_leaves_out_the_days_between_its_campaigns(tmp_path):
    speeds = np.tile(np.arange(4, 12, 0.5), 45)
    folders = []
    for start in ("2026-01-02", "2026-01-20"):
        (folder := tmp_path / start).mkdir()
        table = records(start, reference_speed=speeds, power=100 * speeds)
        folders.append(measure(folder, table, report={"instruments": [span(1, 10, name="Cup")]}).folder)
    warnings = run("compare", *folders, "-o", tmp_path / "out").stderr
    assert [f"{folder}: this campaign was measured without" in warnings for folder in folders] == [
        False,
        True,
    ]
    renewed = [span(*days, name="Cup", serial_number=1) for days in ((1, 10), (15, 31))]
    assert not run(
        "report", tmp_path / "out", "--details", details_file(tmp_path, instruments=renewed)
    ).stderr


def test_each_turbine_of_a_fleet_gets_its_own_details(tmp_path):
    farm = pd.concat([ten_days().assign(turbine="T1"), ten_days()[:500].assign(turbine="T2")])
    instruments = [span(1, 25, name="Sonic", turbine=name) for name in ("T1", "t2", "T9")]
    pictures = [{"file": str(picture(tmp_path / "a.png")), "turbine": "T2"}]
    details = {"number": 7, "instruments": [{"name": "Cup"}, *instruments], "pictures": pictures}
    found = measure(tmp_path, farm, report=details)
    assert list(found.results["report_instrument_validity"]) == ["dates missing", "expired", "valid"]
    assert 'no turbine named "T9"' in found.warnings
    for name, validity, count in (("T1", "NO: expired", 0), ("T2", "yes", 1)):
        own = found.folder / "turbines" / name
        assert [row[-1] for row in page(own).tables[INSTRUMENTS][2:]] == [validity]
        assert (heading_of(own), len(shown_pictures(own))) == ({"Report number": "7"}, count)
    run("report", found.folder, "--details", details_file(tmp_path, number=8))
    assert heading_of(found.folder / "turbines/T2") == {"Report number": "8"}


def test_details_can_be_replaced_without_a_new_run(tmp_path):
    expired = {"instruments": [{"name": "Cup", "expires": "2026-01-24"}], "client": "Old"}
    new = {"number": "2", "pictures": [{"file": str(picture(tmp_path / "a.png"))}]}
    folder = measure(tmp_path, ten_days(), report=expired).folder
    run("report", folder, "--details", details_file(tmp_path, **new))
    replaced = (folder / "report.html").read_text(), contents(folder, "*.csv")
    assert not contents(folder, "*.kept")
    measure(tmp_path, ten_days(), report=new)
    assert replaced == ((folder / "report.html").read_text(), contents(folder, "*.csv"))
    for file in (CHECK, details_file(tmp_path, number="")):
        assert "the key report is missing or empty" in refusal("report", folder, "--details", file)
    assert "the new results have none" in measure(tmp_path, ten_days()).warnings
    assert "the new results have none" not in measure(tmp_path, ten_days()).warnings


@pytest.mark.parametrize("name", ["simulation", "campaign", "calibration"])
def test_results_of_the_first_release_take_details(name, tmp_path):
    shutil.copy(FORMAT_1 / name / "results.h5", tmp_path)
    run("report", ".", "--details", details_file(tmp_path, number="1"), cwd=tmp_path)
    assert heading_of(tmp_path) == {"Report number": "1"}
    assert (tmp_path / "results.h5.kept").read_bytes() == (FORMAT_1 / name / "results.h5").read_bytes()
    with h5py.File(tmp_path / "results.h5") as new, h5py.File(tmp_path / "results.h5.kept") as old:
        for variable in old:
            np.testing.assert_array_equal(new[variable][()], old[variable][()])


@pytest.mark.parametrize("sweep", [[], ["sweep={turbine.tilt_deg: [4, 6]}"]], ids=["plain", "sweep"])
def test_a_simulations_details_come_through_shards_and_do_not_tell_runs_apart(sweep, tmp_path):
    file = picture(tmp_path / "a.png")
    keys = settings(*sweep, f"report={{number: 5, pictures: [{{file: {file}}}]}}")
    whole = simulate(CHECK, tmp_path / "whole", *keys)
    assert (heading_of(whole), shown_pictures(whole)) == ({"Report number": "5"}, [file.read_bytes()])
    simulate(CHECK, tmp_path / "shards", *keys, "--shard", "0/2")
    simulate(CHECK, tmp_path / "shards", *settings(*sweep), "--shard", "1/2")
    run("merge", tmp_path / "shards", "-o", tmp_path / "merged")
    assert contents(tmp_path / "merged") == contents(whole)
    file.unlink()
    assert "--details" in run("merge", tmp_path / "shards", "-o", tmp_path / "merged").stderr
    assert contents(tmp_path / "merged", "*.csv") == contents(whole, "*.csv")


def test_photographs_stand_as_the_camera_was_held_and_large_ones_are_reduced(tmp_path):
    files = []
    for orientation in range(1, 9):
        exif = Image.Exif()
        exif.endian = "<>"[orientation % 2]
        exif[0x112] = orientation
        files.append(picture(tmp_path / f"{orientation}.jpg", exif=exif))
    noise = np.random.default_rng(1).integers(0, 256, (700, 3300, 3), np.uint8)
    Image.fromarray(noise).save(tmp_path / "large.jpg", quality=98)
    listed = [{"file": str(file)} for file in (*files, tmp_path / "large.jpg")]
    folder = measure(tmp_path, ten_days(), report={"pictures": listed}).folder
    *turned, large = (Image.open(io.BytesIO(data)) for data in shown_pictures(folder))
    for shown, file in zip(turned, files, strict=True):
        assert shown.getexif().get(0x112, 1) == 1
        expected = np.asarray(ImageOps.exif_transpose(Image.open(file)), float)
        np.testing.assert_allclose(np.asarray(shown, float), expected, atol=4)
    assert large.size == (1650, 350)


@pytest.mark.parametrize("ending", ["png", "jpg"])
def test_a_picture_gets_the_resolution_that_fits_the_page(ending, tmp_path):
    cases = [((1700, 100), (1, 1), 254), ((100, 2100), (72, 300), 508), ((64, 48), (1200, 1200), 72)]
    files = [picture(tmp_path / f"{dpi}.{ending}", size, dpi=own) for size, own, dpi in cases]
    folder = measure(
        tmp_path, ten_days(), report={"pictures": [{"file": str(file)} for file in files]}
    ).folder
    written(folder, "latex")
    for copy, file, (*_, dpi) in zip(
        sorted(folder.glob("report-images/picture*")), files, cases, strict=True
    ):
        assert Image.open(copy).info["dpi"] == pytest.approx((dpi, dpi), abs=0.1)
        assert Image.open(copy).tobytes() == Image.open(file).tobytes()


def cut_short(path):
    path.write_bytes(picture(path, (640, 480)).read_bytes()[:-200])


@pytest.mark.parametrize(
    ("name", "write", "cause"),
    [
        ("absent.png", lambda path: None, "absent.png: "),
        ("a.pdf", picture, "this is a PDF file"),
        ("a.tiff", picture, "this is a TIFF file"),
        ("a.png", lambda path: path.write_text("<svg></svg>"), "this is an SVG file"),
        ("a.png", lambda path: path.write_text(""), "this is not a PNG or JPEG file"),
        ("a.png", cut_short, "the PNG file is damaged"),
        ("a.jpg", cut_short, "the JPEG file is damaged"),
        ("a.jpg", lambda path: Image.new("CMYK", (8, 8)).save(path), "CMYK"),
    ],
)
def test_a_bad_picture_is_refused_with_its_line(name, write, cause, tmp_path):
    write(tmp_path / name)
    message = refused(tmp_path, ten_days(), report={"pictures": [{"file": name}]})
    line = int(message.removeprefix(f"{tmp_path}/campaign.yaml:").partition(":")[0])
    assert name in (tmp_path / "campaign.yaml").read_text().splitlines()[line - 1]
    assert cause in message


@pytest.mark.parametrize(
    ("key", "cause"),
    [
        ("report.date=03/04/2026", "more than one date"),
        ("report.date=2026-02-30", "not a date"),
        ("report.clinet=X", 'Did you mean "client"'),
        ("report.instruments=[{model: X}]", 'missing key "name"'),
        (
            "report.instruments=[{name: X, calibrated: 2026-02-02, expires: 2026-02-01}]",
            "earlier than calibrated",
        ),
        ("sweep={report.number: [1, 2]}", "a sweep cannot change"),
    ],
)
def test_bad_details_are_refused_before_the_work(key, cause):
    assert cause in refusal("simulate", CHECK, "--dry-run", "--set", key)
