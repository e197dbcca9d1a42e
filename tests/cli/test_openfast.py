"""OpenFAST's InflowWind reads our boxes, and we read TurbSim's."""

import itertools
import json
import subprocess
from pathlib import Path

import numpy as np
import pytest
from spinwind import mann
from support import ROOT, generate, grid, run

pytestmark = pytest.mark.heavy
POINTS, SPACING = (128, 5, 7), (2, 12, 10)
SPEED, HUB, SHEAR, STEP = 8, 90, 0.2, 0.25
FRAME = ["--wind-speed", SPEED, "--hub-height", HUB, "--shear-exponent", SHEAR]
GENERATE = ["mann", "generate", *grid(POINTS, SPACING), *FRAME]

# The keys of each program's input file in their order, with our values. A dash is a line that it passes over.
INFLOW_WIND = """- - - Echo=F WindType=1 PropagationDir=0 VFlowAng=0 VelInterpCubic=F NWindVel=1
    WindVxiList=0 WindVyiList=0 WindVziList=90 - HWindSpeed=8 RefHt=90 PLExp=0 - FileName_Uni="none"
    RefHt_Uni=90 RefLength=100 - FileName_BTS="box.bts" - FileNameRoot="box" TowerFile=F - FileName_u="none"
    FileName_v="none" FileName_w="none" nx=2 ny=2 nz=2 dx=1 dy=1 dz=1 RefHt_Hawc=1 - ScaleMethod=1 SFx=2
    SFy=2 SFz=2 SigmaFx=1 SigmaFy=1 SigmaFz=1 - URef=1 WindProfile=0 PLExp_Hawc=0 Z0=0.03 XOffset=0 -
    SensorType=0 NumPulseGate=0 PulseSpacing=30 NumBeam=1 FocalDistanceX=-200 FocalDistanceY=0
    FocalDistanceZ=0 RotorApexOffsetPos=0,0,0 URefLid=8 MeasurementInterval=1 LidRadialVel=F
    ConsiderHubMotion=1 - SumPrint=F OutList END"""
TURBSIM = """- - - Echo=F RandSeed1=7 RandSeed2=RanLux WrBHHTP=F WrFHHTP=F WrADHH=F WrADFF=T WrBLFF=T
    WrADTWR=T WrHAWCFF=T WrFMTFF=F WrACT=F ScaleIEC=0 - - NumGrid_Z=7 NumGrid_Y=5 TimeStep=0.25
    AnalysisTime=64 UsableTime="ALL" HubHt=90 GridHeight=60 GridWidth=48 VFlowAng=0 HFlowAng=0 - -
    TurbModel=IECKAI UserFile="none" IECstandard=1-ED3 IECturbc=A IEC_WindType=NTM ETMc=default
    WindProfileType=PL ProfileFile="none" RefHt=90 URef=8 ZJetMax=default PLExp=0.2 Z0=default - -
    Latitude=default RICH_NO=0 UStar=default ZI=default PC_UW=default PC_UV=default PC_VW=default - -
    SCMod1=default SCMod2=default SCMod3=default InCDec1=default InCDec2=default
    InCDec3=default CohExp=default"""


@pytest.fixture(scope="module")
def programs():
    return Path(subprocess.check_output([ROOT / "tools/install-openfast"], text=True).strip())


def write_input(file, template, **changes):
    entries = [word.partition("=") for word in template.split()]
    assert set(changes) <= {key for key, _, _ in entries}
    file.write_text("".join(f"{changes.get(key, value)} {key}".strip() + "\n" for key, _, value in entries))


def drive(programs, folder, places, steps, start=0, **changes):
    write_input(folder / "wind.dat", INFLOW_WIND, **changes)
    np.savetxt(folder / "points.txt", places, "%g")
    options = ["-ifw", "-points[points.txt]", f"-DT[{STEP}]", f"-TStart[{start}]", f"-TSteps[{steps}]"]
    words = [programs / "inflowwind_driver", "wind.dat", *options]
    return subprocess.run(words, cwd=folder, capture_output=True, text=True, timeout=600)


def wind_in_openfast(programs, folder, heights, steps, x=0, **changes):
    """Over component, time, y and z."""
    places = [(x, y, z) for y, z in itertools.product(12 * np.arange(5) - 24, heights)]
    done = drive(programs, folder, places, steps, **changes)
    lines = (folder / "points.Velocity.dat").read_text().splitlines()
    rows = np.array([line.split() for line in lines if line.strip()[:1].isdigit()], float)
    assert len(rows) >= steps * len(places), done.stdout
    return np.moveaxis(rows[: steps * len(places), 4:7].reshape(steps, 5, len(heights), 3), 3, 0)


def printed_keys(done):
    return {words[1]: words[0] for words in map(str.split, done.stdout.splitlines()) if len(words) == 2}


def expected_wind(folder, heights, *options):
    wind = generate(folder / "free", POINTS, SPACING, "--alpha-epsilon", 0.1, *options)[:, ::-1].astype(float)
    wind[0] += SPEED * (heights / HUB) ** SHEAR
    return wind


@pytest.mark.parametrize("bottom", [60, 42])
@pytest.mark.parametrize(("form", "wind_type"), [("bts", 3), ("bladed", 4), ("hawc2", 5)])
def test_inflowwind_finds_the_box_last_plane_first(form, wind_type, bottom, programs, tmp_path):
    placed = [] if bottom == 60 else ["--bottom-height", bottom]
    options = ["--alpha-epsilon", 0.1, *placed, "--format", form, "--for", "openfast", "-o", "box"]
    keys = printed_keys(run(*GENERATE, *options, cwd=tmp_path))
    heights = bottom + 10.0 * np.arange(7)
    found = wind_in_openfast(programs, tmp_path, heights, 140, WindType=wind_type, **keys)
    expected = np.take(expected_wind(tmp_path, heights), range(140), axis=1, mode="wrap")
    np.testing.assert_allclose(found, expected, rtol=0, atol=2e-3)


def test_inflowwind_finds_hawc2s_order_backwards_and_mirrored(programs, tmp_path):
    keys = printed_keys(run(*GENERATE, "--for", "openfast", "-o", "box", cwd=tmp_path))
    box = generate(tmp_path / "box", POINTS, SPACING)
    found = wind_in_openfast(programs, tmp_path, 60 + 10.0 * np.arange(7), 128, WindType=5, **keys)
    np.testing.assert_allclose(found[1:], box[1:, :, ::-1], rtol=0, atol=1e-4)


@pytest.mark.parametrize(("name", "wind_type"), [("box.bts", 3), ("box.wnd", 4)])
def test_an_aperiodic_file_drives_a_yawed_rotor_for_the_time_that_we_say(name, wind_type, programs, tmp_path):
    run(*GENERATE, "--alpha-epsilon", 0.1, "--aperiodic", "x", "-o", tmp_path / name)
    usable = json.loads(run("mann", "inspect", tmp_path / name, "--json").stdout)["usable_duration_s"]
    heights = 60 + 10.0 * np.arange(7)
    found = wind_in_openfast(programs, tmp_path, heights, 100, WindType=wind_type)
    half_width = 12  # in planes, which have passed the tower at time 0
    expected = expected_wind(tmp_path, heights, "--aperiodic", "x")[:, half_width : half_width + 100]
    np.testing.assert_allclose(found, expected, rtol=0, atol=2e-3)
    for start, fails in ((usable - 0.01, False), (usable + 0.3, True)):
        done = drive(programs, tmp_path, [(-24, 0, HUB)], 0, start, WindType=wind_type)
        assert ("exhausted" in " ".join(done.stdout.split())) == fails, done.stdout


@pytest.mark.parametrize("usable", ['"ALL"', 40])
def test_we_read_turbsims_files_as_inflowwind_does(usable, programs, tmp_path):
    write_input(tmp_path / "box.inp", TURBSIM, UsableTime=usable)
    subprocess.run([programs / "turbsim", "box.inp"], cwd=tmp_path, check=True, timeout=600)
    heights = 54 + 10.0 * np.arange(7)  # TurbSim ends its grid half its width above the hub
    for name, wind_type in (("box.bts", 3), ("box.wnd", 4)):
        box = mann.open(tmp_path / name)
        assert [float(box[axis][1]) for axis in "xyz"] == [2, 12, 10]
        ours = box.to_array().values[:, ::-1][:, :150]
        x = 0 if usable == '"ALL"' else 24
        found = wind_in_openfast(programs, tmp_path, heights, 150, x, WindType=wind_type)
        np.testing.assert_allclose(ours[1:], found[1:], rtol=0, atol=1e-4)
        assert np.ptp(found[0] - ours[0], axis=(0, 1)).max() < 1e-4  # only the mean at each height is gone
        told = mann.inspect(tmp_path / name)
        assert usable == '"ALL"' or told["usable_duration_s"] == pytest.approx(usable, abs=STEP)
    files = mann.open(tmp_path / "box-u.bin", points=(256, 5, 7), spacing=SPACING, tool="openfast")
    files = files.isel(x=slice(-box.sizes["x"], None)).assign_coords(x=box["x"])
    scaled = files["w"] * box["w"].std() / files["w"].std()  # TurbSim gives these files another scale
    np.testing.assert_allclose(scaled, box["w"], rtol=0, atol=2e-3)
