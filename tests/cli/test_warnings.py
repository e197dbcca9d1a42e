"""Doubts about a result reach the terminal, results.h5 and the report."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from campaign_support import measure, records
from report_support import markdown, page
from support import CHECK, EXAMPLES, contents, run, settings, simulate


def stored_warnings(folder):
    results = xr.load_dataset(folder / "results.h5")
    return list(results["warning"].to_numpy()) if "warning" in results else []


def test_warnings_about_a_wind_file_are_stored_also_through_shards(tmp_path):
    wind = pd.read_csv(EXAMPLES / "check-wind.csv")
    wind.loc[10, "u"] = 60
    wind.to_csv(tmp_path / "wind.csv", index=False)
    options = settings(f"turbulence.file={tmp_path}/wind.csv", "turbulence.gamma=2", "wind_speeds_m_s=8")
    whole = simulate(CHECK, tmp_path / "whole", *options)
    unused_key, spike = stored_warnings(whole)
    assert "turbulence.gamma has no effect" in unused_key
    assert "wind.csv:12: u is 60" in spike

    for part in ("0/2", "1/2"):
        simulate(CHECK, tmp_path / "shards", *options, "--shard", part)
    assert spike in run("merge", tmp_path / "shards", "-o", tmp_path / "merged").stderr
    assert contents(tmp_path / "merged") == contents(whole)
    for report in (page(whole), markdown(whole)):
        assert report.texts["p"].count(f"Warning: {spike}") == 1

    data = records(spinner_speed=np.repeat([7, 7.5], 3), reference_speed=np.repeat([8, 8.5], 3))
    campaign = measure(tmp_path, data, uncertainty={"simulation": str(whole)})
    assert any(text.endswith(spike) for text in stored_warnings(campaign.folder))


@pytest.mark.parametrize(
    ("speeds", "table", "knots"),
    [
        ([8, 12], {4: 8, 10.5: 16}, "10.5"),
        ([8, 10.5, 12], {4: 8, 10.5: 16}, None),
        ([8, 10], {4: 8, 10.5: 16}, None),
        ([4, 12], {4: 8, 6: 10, 12: 16}, None),
        ([4, 12], {5: 8, 11: 16}, "5, 11"),
    ],
)
@pytest.mark.parametrize("key", ["rotor_rpm", "tilt_increase_deg"])
def test_a_knot_between_two_simulated_speeds(key, speeds, table, knots, tmp_path):
    halved = {speed: value / 2 for speed, value in table.items()}
    flat = ("turbine.rotor_rpm=12", "turbine.tilt_increase_deg=0")
    simulate(CHECK, tmp_path, *settings(*flat, f"wind_speeds_m_s={speeds}", f"turbine.{key}={halved}"))
    found = [f"turbine.{key}" in text and f"at {knots} m/s" in text for text in stored_warnings(tmp_path)]
    assert found == ([True] if knots else [])


@pytest.mark.parametrize(("count", "is_few"), [(3, True), (17, True), (18, False)])
def test_a_speed_calibration_on_few_records(count, is_few, tmp_path):
    data = records(reference_speed=[8.0] * 30 + [16.0] * count).assign(
        spinner_speed=lambda rows: 0.6 * rows.reference_speed
    )
    assert (
        f"is based on only {count} records" in "".join(stored_warnings(measure(tmp_path, data).folder))
    ) == is_few
    data.rename(columns={"reference_speed": "reference_m_s", "spinner_speed": "u_hor_m_s"}).to_csv(
        tmp_path / "means.csv", index=False
    )
    assert (
        f"is based on only {count} records" in run("calibrate", "speed", tmp_path / "means.csv").stderr
    ) == is_few


@pytest.mark.parametrize(("distance", "is_outside"), [(170, True), (180, False), (360, False), (370, True)])
@pytest.mark.parametrize("reference", ["mast", "lidar"])
def test_a_reference_that_is_not_two_to_four_diameters_away(reference, distance, is_outside, tmp_path):
    keys = {
        "mast": {"site": {"mast": {"bearing_deg": 250, "distance_m": distance}}},
        "lidar": {"uncertainty": {"lidar": {"range_m": distance}}},
    }
    found = measure(tmp_path, records(direction=[250] * 3), reference=reference, **keys[reference])
    assert (f"the {reference} should measure 2 to 4" in "".join(stored_warnings(found.folder))) == is_outside


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"uncertainty": {"mounting_percent": 2}}, "uncertainty.mounting_percent has no effect"),
        (
            {"reference": "lidar", "uncertainty": {"mast": {"class_index": 2}}},
            "uncertainty.mast has no effect",
        ),
        ({"transfer_function": {"f1": 0.6}}, "transfer_function.f1 has no effect"),
        ({"transfer_function": {"file": "function.csv", "method": "induction"}}, "method has no effect"),
    ],
)
def test_a_key_that_has_no_effect(keys, words, tmp_path):
    (tmp_path / "function.csv").write_text("spinner_m_s,reference_m_s,u_m_s\n2,2,0.1\n20,20,0.1\n")
    assert words in measure(tmp_path, records(spinner_speed=[7] * 3), **keys).warnings


def test_a_simulation_that_no_uncertainty_uses(check_results, tmp_path):
    found = measure(tmp_path, records(power=[900] * 3), uncertainty={"simulation": str(check_results)})
    assert "uncertainty.simulation does not enter any uncertainty" in found.warnings
