"""`convert` and `calibrate`, on simulated measurements with known constants."""

import io
import json

import numpy as np
import pandas as pd
import pytest
from spinner_model import PATHS, SPACING, in_mean_wind, path_speeds, readings, wind_of, yawing_test
from support import EXPECTED, generate, refusal, run

WIND = ["u_hor_m_s", "yaw_deg", "inclination_deg"]
CONSTANTS = ("--k1", 0.6, "--k-alpha", 1.4, "--tilt", 5)


@pytest.fixture(scope="module")
def line(tmp_path_factory):
    """An hour of Mann turbulence at 8 m/s and 10 Hz."""
    return generate(tmp_path_factory.mktemp("line") / "box", (36000, 1, 1), (0.8, 1, 1))[:, :, 0, 0].astype(
        float
    )


@pytest.fixture
def saved(tmp_path):
    def save(table, **options):
        pd.DataFrame(table).to_csv(tmp_path / "samples.csv", index=False, **options)
        return tmp_path / "samples.csv"

    return save


def convert(*arguments):
    return pd.read_csv(io.StringIO(run("convert", *arguments).stdout))


def calibrate(*arguments):
    return json.loads(run("calibrate", *arguments, "--json").stdout)


@pytest.mark.parametrize(("target", "columns"), [("wind", WIND), ("paths", PATHS)])
def test_convert_gives_the_expected_table(target, columns, saved):
    expected = pd.read_csv(EXPECTED / "conversion.csv")
    found = convert(saved(expected.drop(columns=columns)), "--to", target)
    np.testing.assert_allclose((found[columns] - expected[columns] + 180) % 360, 180, rtol=0, atol=1e-7)


def test_convert_from_accelerations_and_to_calibrated_constants(line, saved):
    wind, azimuth = in_mean_wind(line[:, :50], 8, 0.3), np.arange(50.0)
    speeds = path_speeds(wind, azimuth, 0.6, 1.4, 5)
    signals = dict(zip(["p1_m_s2", "p2_m_s2", "p3_m_s2"], 2 - 9.81 * np.sin(azimuth + SPACING), strict=True))
    found = convert(saved(dict(zip(PATHS, speeds, strict=True)) | signals), "--to", "wind", *CONSTANTS)
    np.testing.assert_allclose(found[WIND], readings(wind), atol=1e-9)
    default = saved(readings(wind_of(speeds, azimuth, 1, 1, 5)))
    found = convert(default, "--to", "calibrated", "--from-k1", 1, "--from-k-alpha", 1, *CONSTANTS)
    np.testing.assert_allclose(found, readings(wind), atol=1e-9)


def test_convert_keeps_text_and_gaps_however_the_file_was_saved(saved, tmp_path):
    table = pd.DataFrame(
        {"note": ['say "A", 風', "=1+1"], "u_hor_m_s": [8.5, None], "yaw_deg": 2.5, "inclination_deg": 0}
    )
    table["when"] = pd.to_datetime(["2026-03-01 12:00:01", "2026-03-01 12:00:02"])
    options = ("--to", "calibrated", *CONSTANTS)
    done = run("convert", saved(table), *options)
    assert "samples.csv:3: a value is missing" in done.stderr
    clean = pd.read_csv(io.StringIO(done.stdout), parse_dates=["when"])
    assert list(clean["note"]) == ['say "A", 風', "'=1+1"]
    assert clean[WIND].iloc[1].isna().all()
    assert (
        run("convert", saved(table, sep=";", decimal=",", encoding="utf-16"), *options).stdout == done.stdout
    )
    table.assign(note=["a", "b"]).to_excel(tmp_path / "book.xlsx", index=False, startrow=2)
    run("convert", tmp_path / "book.xlsx", *options, "-o", tmp_path / "out.csv")
    from_book = pd.read_csv(tmp_path / "out.csv", parse_dates=["when"])
    pd.testing.assert_frame_equal(from_book.drop(columns="note"), clean.drop(columns="note"))


def test_convert_names_what_is_missing_or_impossible(saved):
    speeds = dict.fromkeys(PATHS, [5, -9999])
    assert 'no column "azimuth_deg"' in refusal("convert", saved(speeds), "--to", "wind", *CONSTANTS)
    file = saved(speeds | {"azimuth_deg": 0})
    assert "--tilt" in refusal("convert", file, "--to", "wind", *CONSTANTS[:4])
    assert "samples.csv:3: v1_m_s is -9999" in refusal("convert", file, "--to", "wind", *CONSTANTS)


@pytest.mark.parametrize("f_alpha", [0.7, 1.6, 3])
@pytest.mark.parametrize("method", ["wsr", "ggref", "tantan"])
def test_each_method_recovers_f_alpha(method, f_alpha, line, saved):
    found = calibrate(
        "angle", saved(yawing_test(in_mean_wind(line, 8, 0.03), f_alpha)), "--method", method, "--tilt", 5
    )
    assert found["f_alpha"] == found["k_alpha"] == pytest.approx(f_alpha, rel=0.027)
    assert not found["warnings"]
    assert [step["f_alpha"] is None for step in found["sweep"]] == [False] * 12 + [True] * 5


def test_the_wind_speed_response_needs_no_nacelle_and_scores_as_published(line, saved):
    table = yawing_test(in_mean_wind(line, 8, 0.03), 1.6).drop(columns="nacelle_deg")
    found = calibrate("angle", saved(table), "--tilt", 5, "--k-alpha", 1, "--span", 90)
    assert found["f_alpha"] == pytest.approx(1.6, rel=0.027)
    assert "outermost 5°" in found["warnings"][0]
    rmse = [
        convert(saved(table), "--to", "calibrated", "--k1", 1, "--k-alpha", factor, "--tilt", 5)[
            "u_hor_m_s"
        ].std(ddof=0)
        for factor in (found["f_alpha"] - 0.1, found["f_alpha"])
    ]
    assert found["quality_score"] == pytest.approx((rmse[0] - rmse[1]) / 0.1, rel=1e-6)
    assert "nacelle_deg" in refusal("calibrate", "angle", saved(table), "--tilt", 5, "--method", "ggref")


def test_turbulence_and_a_turbine_that_does_not_yaw_are_warned_of(line, saved):
    file = saved(yawing_test(in_mean_wind(line, 8, 0.1), 1.6))
    assert "gives too high a value" in run("calibrate", "angle", file, "--tilt", 5).stderr
    file = saved(yawing_test(in_mean_wind(line, 8, 0.03), 1.6, reach=0))
    assert "yaws in and out" in refusal("calibrate", "angle", file, "--tilt", 5, "--method", "ggref")


def test_constants_from_a_known_inflow(saved):
    angle = np.radians(np.repeat([0, 10, 20], 30))
    speeds = path_speeds(
        8 * np.array([np.cos(angle), np.sin(angle), 0 * angle]), np.arange(90.0), 0.7, 1.3, 0
    )
    table = dict(zip(PATHS, speeds, strict=True)) | {
        "inflow_angle_deg": np.degrees(angle),
        "reference_m_s": 8,
    }
    found = calibrate("angle", saved(table), "--method", "inflow")
    assert (found["k1"], found["k_alpha"]) == pytest.approx((0.7, 1.3))


def test_internal_calibration_keeps_f1_and_f2_apart_and_removes_the_ripple(line, saved):
    f1, f2 = (1.03, 0.97, 1.0), (0.97, 1.0, 1.03)
    azimuth = 1.47 * np.arange(18000) / 10
    speeds = path_speeds(in_mean_wind(line[:, :18000], 8, 0.1), azimuth, 0.6, 1.4, 5, f1, f2)
    file = saved(dict(zip(PATHS, speeds, strict=True)) | {"azimuth_deg": np.degrees(azimuth) % 360})
    found = calibrate("internal", file)
    for name, truth, largest_error in (("f1", f1, 0.002), ("f2", f2, 0.01)):
        errors = np.array(found[f"{name}_standard_error"])
        assert (np.abs(np.subtract(found[name], truth)) < 3 * errors).all()
        assert errors.max() < largest_error
    assert found["ripple_after_m_s"] < 0.1 * found["ripple_before_m_s"]

    def ripple(f1, f2):
        """In steady wind, relative to sensors with the true factors."""
        steady = np.array([[8], [1], [0]])
        true, assumed = (path_speeds(steady, azimuth[:500], 0.6, 1.4, 5, *fs) for fs in (factors, (f1, f2)))
        return (true - assumed).std()

    factors = f1, f2
    assert ripple(found["f1"], found["f2"]) < 0.1 * ripple((1, 1, 1), (1, 1, 1))
    assert abs(calibrate("internal", file, "--sorted-slopes")["f2"][0] - f2[0]) > 0.015
    stopped = dict(zip(PATHS, speeds, strict=True)) | {"azimuth_deg": 40}
    assert "rotor turns" in refusal("calibrate", "internal", saved(stopped))


def test_tunnel_line_and_its_uncertainty(saved):
    tunnel = np.arange(4, 17.0)
    measured = (tunnel - 0.18) / 1.2 + 0.002 * np.sin(3 * tunnel)
    table = {"tunnel_m_s": tunnel, "measured_m_s": measured, "u_tunnel_m_s": 0.001 + 0.002 * tunnel}
    found = calibrate("tunnel", saved(table), "--path-angle", 34)
    line, covariance = np.polyfit(measured, tunnel, 1, cov=True)
    np.testing.assert_allclose([found["slope"], found["offset_m_s"]], line)
    np.testing.assert_allclose(
        [found["slope_error"], found["offset_error_m_s"]], np.sqrt(np.diag(covariance)), 1e-5
    )
    cosine = np.cos(np.radians(34))
    np.testing.assert_allclose(list(found["box"].values()), line * cosine)
    assert found["normalised_to_35_deg"]["slope"] == pytest.approx(line[0] * cosine / np.cos(np.radians(35)))
    assert list(found["uncertainty"].values()) == pytest.approx([0.001, 0.002, 0.2])
    u_at_10 = np.hypot(0.021 * cosine, 10 * np.sin(np.radians(34)) * np.radians(0.2))
    assert found["points"][6]["u_path_speed_m_s"] == pytest.approx(u_at_10, rel=1e-3)
    assert not found["warnings"]
    assert (
        "do not cover"
        in calibrate("tunnel", saved(pd.DataFrame(table)[:5]), "--path-angle", 34)["warnings"][0]
    )


def test_zero_wind_gives_delays_or_offsets(saved):
    of_sound = 0.167 / (20.05 * np.sqrt(293.15))
    times = {
        f"t{i}_{way}_s": [of_sound + delay * i] * 200
        for i in (1, 2, 3)
        for way, delay in (("to", 5e-6), ("from", 5.1e-6))
    }
    found = calibrate("zero-wind", saved(times), "--path-length", 0.167, "--temperature", 20)
    np.testing.assert_allclose([found["to_s"], found["from_s"]], np.outer([5e-6, 5.1e-6], [1, 2, 3]))
    found = calibrate(
        "zero-wind", saved(dict(zip(PATHS, [[0.02] * 200, [-0.01] * 200, [0, 0.5] * 100], strict=True)))
    )
    assert found["offset_m_s"] == pytest.approx([0.02, -0.01, 0.25])
    assert found["warnings"] == ["the air at sensor 3 does not seem to be still. Check the sensor's cover."]


def test_speed_calibration_avoids_the_induction(saved):
    reference = np.linspace(4, 20, 161)
    table = pd.DataFrame(
        {"reference_m_s": reference, "u_hor_m_s": 0.6 * reference * np.where(reference > 15, 1, 0.9)}
    )
    assert calibrate("speed", saved(table), "--k1", 2)["k1"] == pytest.approx(1.2)
    assert "--stopped" in refusal("calibrate", "speed", saved(table[:50]))
    stopped = pd.DataFrame(
        {"reference_m_s": reference[:20], "u_hor_m_s": 0.62 * reference[:20], "rotor_rpm": 0}
    )
    assert calibrate("speed", saved(pd.concat([table.assign(rotor_rpm=14), stopped])))["f1"] == pytest.approx(
        0.62
    )


def test_dead_records_and_a_stuck_nacelle_do_not_pass_in_silence(line, saved):
    table = {"reference_m_s": 16, "u_hor_m_s": [0, 0, *[9.6] * 30], "rotor_rpm": 14}
    found = calibrate("speed", saved(table))
    assert (found["f1"], len(found["warnings"])) == (pytest.approx(0.6), 1)
    assert "rotor turns" in refusal("calibrate", "speed", saved(table), "--stopped")
    test = yawing_test(in_mean_wind(line, 8, 0.03), 1.6)
    test.loc[6800:13000, "nacelle_deg"] = test["nacelle_deg"][6800]
    assert (
        "nacelle_deg is not frozen"
        in run("calibrate", "angle", saved(test), "--method", "ggref", "--tilt", 5).stderr
    )
