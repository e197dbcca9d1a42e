"""Each calibration finds what was put into simulated samples, and gives what the command gives."""

import json

import numpy as np
import pandas as pd
import pytest
import spinwind
from python_support import any_data_warning
from spinner_model import PATHS, in_mean_wind, path_speeds, yawing_test
from support import contents, run

pytestmark = any_data_warning


@pytest.fixture(scope="module")
def line():
    box = spinwind.mann.Generator(points=(36000, 1, 1), spacing=(0.8, 1, 1)).generate(1)
    return box.to_array().to_numpy()[:, :, 0, 0].astype(float)


@pytest.fixture
def calibrated(tmp_path):
    def calibrate(name, table, options, **arguments):
        findings = getattr(spinwind.calibrate, name.replace("-", "_"))(table, **arguments)
        pd.DataFrame(table).to_csv(tmp_path / "samples.csv", index=False)
        words = ["calibrate", name, tmp_path / "samples.csv", *options]
        assert findings.values == json.loads(run(*words, "--json").stdout)
        assert f"{findings}\n" == run(*words).stdout
        assert "<table" in findings._repr_html_()
        return findings

    return calibrate


def test_zero_wind(calibrated):
    of_sound = 0.167 / (20.05 * np.sqrt(293.15))
    times = {f"t{i}_{way}_s": [of_sound + 5e-6 * i] * 200 for i in (1, 2, 3) for way in ("to", "from")}
    options = ["--path-length", 0.167, "--temperature", 20]
    found = calibrated("zero-wind", times, options, path_length_m=0.167, temperature_c=20)
    assert found["to_s"] == pytest.approx([5e-6, 10e-6, 15e-6])
    assert found.dataset["delay_to"].attrs["units"] == "s"


def test_tunnel(calibrated, tmp_path):
    tunnel = np.arange(4, 17.0)
    table = {"tunnel_m_s": tunnel, "measured_m_s": (tunnel - 0.18) / 1.2 + 0.002 * np.sin(3 * tunnel)}
    options = ["--path-angle", 34, "--u-path-angle", 0.3]
    found = calibrated("tunnel", table, options, path_angle_deg=34, u_path_angle_deg=0.3)
    assert [found["slope"], found["offset_m_s"]] == pytest.approx(
        np.polyfit(table["measured_m_s"], tunnel, 1)
    )
    with pytest.raises(spinwind.InputError, match="no files and no report"):
        found.save(tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("options", [[], ["--sorted-slopes"]])
def test_internal(options, calibrated, line):
    azimuth = 0.147 * np.arange(18000)
    speeds = path_speeds(in_mean_wind(line[:, :18000], 8, 0.1), azimuth, 0.6, 1.4, 5, (1.03, 0.97, 1))
    table = dict(zip(PATHS, speeds, strict=True)) | {"azimuth_deg": np.degrees(azimuth) % 360}
    found = calibrated("internal", table, options, sorted_slopes=bool(options))
    assert found["f1"] == pytest.approx([1.03, 0.97, 1], abs=0.005)


@pytest.mark.parametrize("method", ["wsr", "ggref", "tantan"])
def test_angle(method, calibrated, line, tmp_path):
    table = yawing_test(in_mean_wind(line, 8, 0.005), 1.6)
    options = ["--method", method, "--tilt", 5, "--span", 50]
    assert calibrated("angle", table, options, method=method, tilt_deg=5, span_deg=50)[
        "k_alpha"
    ] == pytest.approx(1.6, rel=0.01)

    run("calibrate", "angle", tmp_path / "samples.csv", *options, "-o", tmp_path / "command")
    spinwind.calibrate.angle(tmp_path / "samples.csv", method=method, tilt_deg=5, span_deg=50).save(
        tmp_path / "python"
    )
    assert contents(tmp_path / "python") == contents(tmp_path / "command")
    assert spinwind.open(tmp_path / "command")["k_alpha"] == pytest.approx(1.6, rel=0.01)


def test_angle_from_a_known_inflow(calibrated):
    speeds = path_speeds(8 * np.c_[[np.cos(np.pi / 18), np.sin(np.pi / 18), 0]], np.arange(90.0), 0.7, 1.3, 0)
    options = ["--method", "inflow", "--inflow-angle", 10]
    found = calibrated(
        "angle", dict(zip(PATHS, speeds, strict=True)), options, method="inflow", inflow_angle_deg=10
    )
    assert found["k_alpha"] == pytest.approx(1.3)


def test_speed(calibrated):
    reference = np.linspace(4, 20, 161)
    table = {"reference_m_s": reference, "u_hor_m_s": 0.6 * reference * np.where(reference > 14, 1, 0.9)}
    assert calibrated("speed", table, ["--k1", 2, "--above", 14.5], k1=2, above_m_s=14.5)[
        "k1"
    ] == pytest.approx(1.2)
    stopped = {name: values[:50] for name, values in table.items()}
    assert calibrated("speed", stopped, ["--stopped"], stopped=True)["f1"] == pytest.approx(0.54)


def test_a_message_counts_rows_as_the_lines_of_the_tables_file():
    with pytest.raises(spinwind.InputError, match="samples:4: v2_m_s is 9999"):
        spinwind.calibrate.zero_wind({"v1_m_s": [0] * 3, "v2_m_s": [0, 0, 9999], "v3_m_s": [0] * 3})
