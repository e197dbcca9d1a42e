"""Named time zones against Python's zoneinfo, and the dates of a wind series."""

import os
import shutil
import subprocess
from datetime import UTC
from pathlib import Path
from zoneinfo import ZoneInfo

import pandas as pd
import pytest
import xarray as xr
from campaign_support import campaign, records, refused
from support import refusal, run
from writing_commands import EMULATE

ZONES = [
    "Europe/Copenhagen",
    "America/Denver",
    "Australia/Adelaide",
    "Europe/Dublin",
    "America/Nuuk",
    "Asia/Seoul",
]


@pytest.fixture(scope="module", params=["fat", "slim"])
def zone_files(request, tmp_path_factory):
    zic, rules = (
        shutil.which("zic", path=os.environ["PATH"] + ":/usr/sbin"),
        Path("/usr/share/zoneinfo/tzdata.zi"),
    )
    if not zic or not rules.exists():
        pytest.skip("zic or its rules are not installed")
    folder = tmp_path_factory.mktemp(request.param)
    subprocess.run([zic, "-b", request.param, "-d", folder, rules], check=True)
    return folder


@pytest.mark.parametrize("zone", ZONES)
def test_local_times_become_utc_now_and_after_2037(zone, zone_files, tmp_path):
    years = [pd.date_range(f"{year}-01-01", periods=8760, freq="h", tz=UTC) for year in (2026, 2041)]
    moments = years[0].append(years[1])
    local = [moment.astimezone(ZoneInfo(zone)).replace(tzinfo=None) for moment in moments.to_pydatetime()]
    (tmp_path / "zones/Site").mkdir(
        parents=True
    )  # under a name that the system lacks, to prove which file is read
    shutil.copy(zone_files / zone, tmp_path / "zones/Site/Clock")
    data = pd.DataFrame({"time": local, "reference_speed": [4 + i % 97 / 10 for i in range(len(local))]})
    run(
        *campaign(tmp_path, data, reading={"time_zone": "Site/Clock"}),
        env=os.environ | {"TZDIR": f"{tmp_path}/zones"},
    )
    found = xr.load_dataset(tmp_path / "out/results.h5")["record"].to_numpy()
    assert list(pd.to_datetime(found, utc=True)) == list(moments)


@pytest.mark.parametrize("name", ["Europe/Atlantis", "localtime", "/etc/localtime", "Europe"])
def test_what_is_no_place_is_refused(name, tmp_path):
    assert "time_zone" in refused(tmp_path, records(power=[900] * 3), reading={"time_zone": name})


def emulating(folder, start, *forms):
    times = pd.date_range(start, periods=40, freq="100ms")
    stamps = {name: times.strftime(form) for name, form in zip(["Time", "Date"], forms, strict=False)}
    pd.DataFrame(stamps | {"u": 8, "v": 1, "w": 0}).to_csv(folder / "wind.csv", index=False)
    return [*EMULATE, "--wind", folder / "wind.csv", "-o", folder / "box.log"]


@pytest.mark.parametrize(
    ("start", "forms", "options"),
    [
        ("2018-07-20T08:30:00", ["%d/%m/%Y %H:%M:%S.%f"], []),
        ("2018-07-20T08:30:00", ["%d.%m.%Y %H:%M:%S.%f"], []),
        ("2018-07-20T20:30:00", ["%m/%d/%Y %I:%M:%S.%f %p"], []),
        ("2018-07-02T08:30:00", ["%d-%b-%Y %H:%M:%S.%f"], []),
        ("2018-07-20T08:30:00", ["%H:%M:%S.%f", "%d/%m/%Y"], []),
        ("2018-07-12T23:59:58", ["%d/%m/%Y %H:%M:%S.%f"], []),
        ("2018-07-02T23:59:58", ["%d/%m/%Y %H:%M:%S.%f"], []),
        ("2018-07-02T08:30:00", ["%d/%m/%Y %H:%M:%S.%f"], ["--date-order", "day_first"]),
        ("2018-07-02T08:30:00", ["%m/%d/%Y %H:%M:%S.%f"], ["--date-order", "month_first"]),
    ],
)
def test_the_emulator_starts_at_the_series_first_time(start, forms, options, tmp_path):
    run(*emulating(tmp_path, start, *forms), *options)
    assert (tmp_path / "box.log").read_text().startswith(start)


def test_the_emulator_does_not_guess_a_date(tmp_path):
    ambiguous = emulating(tmp_path, "2018-07-02", "%d/%m/%Y %H:%M:%S.%f")
    assert "wind.csv:2: the date is ambiguous" in refusal(*ambiguous)
    run(*ambiguous, "--start", "2018-07-02T00:00:00Z")
    assert "no date that can be read" in run(*emulating(tmp_path, "2018-07-02", "%j %H:%M:%S.%f")).stderr
    pd.read_csv(tmp_path / "wind.csv").assign(Time=lambda rows: 43301 + rows.index / 864_000).to_csv(
        tmp_path / "wind.csv", index=False
    )
    run(*ambiguous)
    assert (tmp_path / "box.log").read_text().startswith("2018-07-20T00:00:00")
