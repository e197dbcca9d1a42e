"""The uncertainty chain, on nine records that can be worked out on paper."""

import numpy as np
import pandas as pd
import pytest
from campaign_support import measure, records, refused
from support import CHECK, settings, simulate

ROOT3 = np.sqrt(3)
SPEEDS = np.array([7.5, 8, 8.5])
POWERS = np.array([700, 850, 1050])
# Each bin has the mean, and a record to either side of it.
NINE = records(
    reference_speed=np.repeat(SPEEDS, 3) + np.tile([-0.1, 0, 0.1], 3),
    spinner_speed=np.repeat(SPEEDS - 1, 3),
    power=np.repeat(POWERS, 3) + np.tile([-30, 0, 30], 3),
    density=1.225,
)
STATED = {
    "mast": {"calibration_m_s": 0.04, "class_index": 1.5},
    "terrain_percent": 1,
    "power_percent": 0.5,
    "rated_power_percent": 0.2,
    "temperature_k": 1,
    "pressure_percent": 0.3,
}


def root_sum(*terms):
    return np.sqrt(sum(np.square(term) for term in terms))


TUNNELS = 0.01 / ROOT3 * SPEEDS
MAST = root_sum(0.04, TUNNELS, 1.5 * (0.05 + 0.005 * SPEEDS) / ROOT3, 0.01 * SPEEDS)
SCATTER = 0.1 / ROOT3


def category_b(slopes, u_wind):
    by_density = slopes * SPEEDS / 3
    return root_sum(0.005 * POWERS, 4, slopes * u_wind, by_density / 288.15, by_density * 0.003)


def curve(found, name):
    return found.table("power_curve").query("curve == @name")


@pytest.fixture(scope="module")
def simulation(tmp_path_factory):
    folder = tmp_path_factory.mktemp("simulation")
    return simulate(CHECK, folder, *settings("wind_speeds_m_s=[7.5, 8]"))


def simulated_u_uhor(folder, absorbed):
    """Beyond 8 m/s it grows in proportion to the speed."""
    budget = pd.read_csv(folder / "budget.csv")
    mounting = budget[["longitudinal", "direction", "path_angle", "lateral", "accelerometer"]]
    variance = 3 * (mounting**2).sum(axis=1) + budget.geometry**2 + budget.induction**2
    u = np.sqrt(budget.u_uhor**2 - absorbed * variance).to_numpy()
    return np.append(u, u[1] * 8.5 / 8)


def test_the_masts_curve_and_its_aep(tmp_path):
    found = measure(tmp_path, NINE, uncertainty=STATED)
    table = curve(found, "reference")
    np.testing.assert_allclose(table.u_wind_speed_m_s, MAST)
    np.testing.assert_allclose(table.u_a_kw, 30 / ROOT3)
    np.testing.assert_allclose(table.u_b_kw, category_b(np.array([850, 350, 400]), MAST))
    np.testing.assert_allclose(table.u_kw, root_sum(table.u_a_kw, table.u_b_kw))
    hours = -8.76 * np.diff(np.exp(-np.pi / 4 * (np.array([7, 7.5, 8, 8.5]) / 8) ** 2))
    energy = found.table("aep").query("curve == 'reference' and mean_wind_m_s == 8").iloc[0]
    assert energy.measured_mwh == pytest.approx(hours @ [350, 775, 950])
    assert energy.u_mwh == pytest.approx(
        root_sum(*(hours * 30 / ROOT3), hours @ category_b(np.array([1400, 300, 400]), MAST))
    )
    assumed = found.table("inputs").set_index("key").assumed
    assert (assumed["uncertainty.terrain_percent"], assumed["uncertainty.tunnels_percent"]) == (False, True)


def test_the_lidars_terms(tmp_path):
    lidar = {"height_m": 84, "range_m": 200, "calibration_percent": 1.5}
    table = curve(measure(tmp_path, NINE, reference="lidar", uncertainty={"lidar": lidar}), "reference")
    tilt = root_sum(np.sqrt(2) * 0.021 / (2 * 29.85 * np.cos(np.radians(15.03))), np.radians(0.03))
    terms = {
        "lidar_statistical": SCATTER,
        "terrain": 0.02 * SPEEDS,
        "lidar_height": SPEEDS * (1 - np.sqrt(80 / 84)) / ROOT3,
        "lidar_tilt": SPEEDS * ((1 + 200 * np.tan(tilt) / 80) ** 0.2 - 1),
        "lidar_calibration": 0.015 * SPEEDS,
    }
    for name, expected in terms.items():
        np.testing.assert_allclose(table[f"u_{name}_m_s"], expected, err_msg=name)
    np.testing.assert_allclose(table.u_wind_speed_m_s, root_sum(*terms.values()))


def test_free_wind_on_the_reference_turbine_and_on_a_second(simulation, tmp_path):
    stated = STATED | {"simulation": str(simulation)}
    first = measure(tmp_path, NINE, uncertainty=stated)
    transfer = root_sum(MAST, simulated_u_uhor(simulation, absorbed=True), TUNNELS, SCATTER)
    np.testing.assert_allclose(first.table("transfer_function").u_m_s, transfer)
    np.testing.assert_allclose(curve(first, "spinner").u_wind_speed_m_s, transfer)
    assert list(first.table("transfer_function").u_uhor_extrapolated) == [False, False, True]

    (folder := tmp_path / "second").mkdir()
    function = {"file": str(first.folder / "transfer_function.csv")}
    alone = NINE.drop(columns="reference_speed")
    second = curve(measure(folder, alone, transfer_function=function, uncertainty=stated), "spinner")
    free = root_sum(transfer, 0.02 * SPEEDS, simulated_u_uhor(simulation, absorbed=False), TUNNELS)
    np.testing.assert_allclose(second.wind_speed_m_s, SPEEDS)
    np.testing.assert_allclose(second.u_wind_speed_m_s, free)
    np.testing.assert_allclose(second.u_b_kw, category_b(np.array([850, 350, 400]), free))


def test_a_second_turbine_with_other_sensors_and_no_simulation(tmp_path):
    (tmp_path / "function.csv").write_text("spinner_m_s,reference_m_s,u_m_s\n4,5,0.1\n12,13,0.1\n")
    tunnel = {
        "reference": {"slope": 1.2, "offset_m_s": 0.1},
        "second": {"slope": [1.2, 1.26, 1.32], "offset_m_s": 0.2},
    }
    validity = {"blade_type": {"same": False}, "spinner_geometry": {"same": True, "evidence": "drawing 7"}}
    function = {"file": "function.csv", "wind_tunnel": tunnel, "validity": validity}
    found = measure(tmp_path, NINE.drop(columns="reference_speed"), transfer_function=function)
    table = curve(found, "spinner")
    speeds = (SPEEDS - 1) * 1.05 + 0.1 + 1
    np.testing.assert_allclose(table.wind_speed_m_s, speeds)
    np.testing.assert_allclose(table.u_mounting_m_s, 0.012 * speeds)
    assert "u_Uhor: the published fit" in found.summary
    assert "not valid for this campaign" in found.warnings
    verdicts = [found.verdict(f"Annex A: {item}") for item in ("Spinner geometry", "Control parameters")]
    assert verdicts == ["same", "not checked"]


def test_a_missing_simulation_is_refused_with_its_line(tmp_path):
    message = refused(tmp_path, NINE, uncertainty={"simulation": "absent"})
    line = int(message.removeprefix(f"{tmp_path}/campaign.yaml:").partition(":")[0])
    assert "absent" in (tmp_path / "campaign.yaml").read_text().splitlines()[line - 1]
    assert f"leads to {tmp_path}/absent, which does not exist" in message


def test_only_a_simulation_gives_u_uhor(tmp_path, example_campaign):
    message = refused(tmp_path, NINE, uncertainty={"simulation": str(example_campaign.folder)})
    assert "does not hold a simulation" in message
