"""Characters that act on a terminal, or that XML and YAML forbid, in users' text and file names."""

import json
import os
import shutil
import xml.etree.ElementTree as ET
import zipfile

import h5py
import pytest
import xarray as xr
import yaml
from campaign_support import TURBINE, Measured, campaign, records
from report_support import written
from support import CHECK, EXAMPLES, contents, refusal, run, settings, simulate
from writing_commands import CONSTANTS, REPLAY, SMALL_BOX

ODD = "\x1b\x9b\x7f\uffff"
TEXT = 'quoted_0_ "a\\b" \x1b[31m \x9b2J \x7f \uffff ø'
SHOWN = r"\x1b[31m \u009b2J \x7f \uffff ø"


def assert_harmless(*texts):
    for text in texts:
        assert not set(ODD) & set(text)


def assert_reports_harmless(folder):
    for form in ("html", "markdown", "latex"):
        assert_harmless(written(folder, form).read_text())
    assert SHOWN in (folder / "report.html").read_text()
    with zipfile.ZipFile(written(folder, "xlsx")) as book:
        for part in book.namelist():
            assert_harmless("".join(ET.fromstring(book.read(part)).itertext()))


def test_a_simulation_keeps_the_text_and_shows_it_escaped(tmp_path):
    done = run("simulate", CHECK, "-o", tmp_path / "first", *settings(f"name={json.dumps(TEXT)}"))
    assert SHOWN in done.stdout
    with h5py.File(tmp_path / "first/results.h5") as results:
        assert results.attrs["name"] == yaml.safe_load(results.attrs["scenario"])["name"] == TEXT
        (tmp_path / "stored.yaml").write_text(results.attrs["scenario"])
    assert contents(simulate(tmp_path / "stored.yaml", tmp_path / "second")) == contents(tmp_path / "first")
    assert_reports_harmless(tmp_path / "first")


def test_a_campaign_with_the_text_in_every_place(tmp_path):
    data = records(
        spinner_speed=[7] * 3 + [8] * 3, reference_speed=[8] * 3 + [9] * 3, yaw=1, status=ODD, direction=10
    )
    arguments = campaign(
        tmp_path,
        data,
        name=TEXT,
        turbine=TURBINE | {"name": TEXT},
        reading={"name": TEXT, "stamps": "end"},
        filters=[{"name": TEXT, "column": "status", "equals": ODD}],
        site={"obstacles": [{"name": TEXT, "bearing_deg": 180, "distance_m": 900, "rotor_diameter_m": 90}]},
        description={"customer": TEXT},
    )
    arguments[1].write_text(json.dumps(json.loads(arguments[1].read_text())))
    found = Measured(*arguments)
    assert len(found.used()) == 6
    assert_harmless(found.summary, found.warnings, *(file.read_text() for file in found.folder.glob("*.csv")))
    assert yaml.safe_load((found.folder / "class-s.yaml").read_text())["name"].startswith(TEXT)
    assert_reports_harmless(found.folder)


def test_names_of_files_and_options_in_messages_and_results(tmp_path):
    (folder := tmp_path / ODD).mkdir()
    (table := folder / "x.csv").write_text(
        f"u_hor_m_s,yaw_deg,inclination_deg,reference_m_s,{ODD}\n8,0,0,16,{ODD}\n,,,,1\n"
    )
    for arguments in (
        ["convert", table, "--to", "calibrated", *CONSTANTS],
        ["calibrate", "speed", table, "--json"],
        [*SMALL_BOX, "-o", folder / "box"],
        ["init", "scenario", "-o", folder],
        ["simulate", CHECK, "-o", folder, "--shard", "0/2"],
    ):
        done = run(*arguments)
        assert_harmless(done.stdout, done.stderr)
    for arguments in (
        ["simulate", folder / "absent"],
        ["simulate", f"--x{ODD}", CHECK],
        [*REPLAY, *settings(f"{ODD}=1"), "-o", folder],
    ):
        message = refusal(*arguments)
        assert_harmless(message)
        assert r"\u009b" in message


@pytest.mark.parametrize("engine", ["h5netcdf", "netcdf4"])
def test_a_file_name_that_is_not_utf8_leaves_the_results_valid(engine, tmp_path):
    (folder := tmp_path / os.fsdecode(b"H\xf8vs\xf8re")).mkdir()
    shutil.copy(CHECK, folder)
    (folder / "check-wind.csv").write_text((EXAMPLES / "check-wind.csv").read_text() + "60,0,0\n")
    simulate(folder / CHECK.name, tmp_path / "out")
    assert (
        r"H\xf8vs\xf8re"
        in xr.load_dataset(tmp_path / "out/results.h5", engine=engine)["warning"].to_numpy()[-1]
    )
