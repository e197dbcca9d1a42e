"""to_wind and to_paths, against separate implementations."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest
import spinwind
import xarray as xr
from python_support import CONSTANTS
from spinner_model import PATHS, readings, wind_of
from support import EXPECTED

WIND = ["u_hor_m_s", "yaw_deg", "inclination_deg"]


def samples(count, seed=1):
    rng = np.random.default_rng(seed)
    return [*rng.uniform(-20, 20, (3, count)), rng.uniform(-720, 720, count)]


def test_the_expected_table_in_both_directions():
    table = pd.read_csv(EXPECTED / "conversion.csv")
    constants = {name: table[name] for name in CONSTANTS}
    for convert, given, wanted in ((spinwind.to_wind, PATHS, WIND), (spinwind.to_paths, WIND, PATHS)):
        found = convert(*(table[name] for name in given), table["azimuth_deg"], **constants)
        pd.testing.assert_frame_equal(
            pd.concat(found, axis=1), table[wanted], rtol=0, atol=1e-8, check_dtype=False
        )


@pytest.mark.parametrize("count", [0, 1, 255, 257, 300_001])
def test_any_number_of_samples_agrees_with_numpy_and_comes_back(count):
    *speeds, azimuth = samples(count, seed=count)
    wind = spinwind.to_wind(*speeds, azimuth, **CONSTANTS)
    expected = readings(wind_of(np.array(speeds), np.radians(azimuth), **CONSTANTS))
    np.testing.assert_allclose(wind, expected.T, rtol=0, atol=1e-9)
    np.testing.assert_allclose(spinwind.to_paths(*wind, azimuth, **CONSTANTS), speeds, rtol=0, atol=1e-9)


def test_a_sample_has_the_same_bits_wherever_it_stands():
    given = samples(300_000)
    whole = np.array(spinwind.to_wind(*given, **CONSTANTS, threads=1))
    np.testing.assert_array_equal(spinwind.to_wind(*given, **CONSTANTS, threads=3), whole)
    np.testing.assert_array_equal(
        spinwind.to_wind(*(one[::-7] for one in given), **CONSTANTS), whole[:, ::-7]
    )


def test_numbers_lists_and_shapes_are_broadcast():
    speed, yaw, inclination = spinwind.to_wind(6, 6, 6, 0, k1=0.6, k_alpha=1, tilt_deg=0)
    assert isinstance(speed, float)
    assert (speed, yaw, inclination) == pytest.approx((10, 0, 0))
    found = spinwind.to_wind(
        np.full((2, 1, 1), 6, "f4"), 6, 6, [[0], [10], [20]], k1=[0.6, 1.2], k_alpha=1, tilt_deg=0
    )
    np.testing.assert_allclose(found[0], np.broadcast_to([10, 5], (2, 3, 2)))
    assert spinwind.to_wind(0, 0, 0, 0, **CONSTANTS) == (0, 0, 0)


def test_series_and_data_arrays_keep_their_labels_and_get_units():
    times = pd.date_range("2026-01-01", periods=4, freq="100ms", name="time")
    series = [pd.Series(values, times) for values in samples(4)]
    speed, yaw, _ = spinwind.to_wind(*series, **CONSTANTS)
    assert speed.index.equals(times)
    assert (speed.name, speed.attrs["units"], yaw.attrs["units"]) == ("u_hor_m_s", "m s-1", "degree")

    k1 = xr.DataArray([0.6, 1.2], {"case": ["a", "b"]})
    found, _, _ = spinwind.to_wind(*(one.to_xarray() for one in series), **CONSTANTS | {"k1": k1})
    assert (found.dims, found.attrs["units"]) == (("time", "case"), "m s-1")
    np.testing.assert_allclose(found.sel(case="b"), speed / 2)


def test_missing_values_give_nan_and_one_warning():
    *speeds, azimuth = samples(5)
    expected = np.array(spinwind.to_wind(*speeds, azimuth, **CONSTANTS))
    expected[:, 1:4] = np.nan
    azimuth[1] = np.nan
    masked = np.ma.masked_array(speeds[0], [0, 0, 1, 0, 0])
    nullable = pd.Series(speeds[1], dtype="Float64").mask(np.arange(5) == 3)
    with pytest.warns(spinwind.DataWarning, match="index 1: a value is missing in 3 samples"):
        np.testing.assert_array_equal(
            spinwind.to_wind(masked, nullable, speeds[2], azimuth, **CONSTANTS), expected
        )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"v2": [1, -999, 9999]}, "index 1: v2_m_s is -999, outside -500 to 500"),
        ({"azimuth_deg": np.inf}, "azimuth_deg is inf"),
        ({"k1": 0}, "k1 is 0, outside"),
        ({"k1": np.nan}, "k1 is nan"),
        ({"tilt_deg": [5, 5, 45]}, "index 2: tilt_deg is 45"),
        ({"v1": [1, 2]}, r"shapes do not fit together: v1 \(2,\)"),
        ({"v1": "5"}, "real numbers"),
        ({"v1": [1j, 2, 3]}, "real numbers"),
        ({"v1": [[1], [2, 3]]}, "real numbers"),
        ({"v1": pd.Series([1, 2, 3]), "v2": xr.DataArray([1, 2, 3])}, "cannot be matched"),
        (
            {"v1": pd.DataFrame({"a": [1, 2]}), "v2": pd.DataFrame({"a": [1, 2]}, [1, 0])},
            "indexes of v1 and v2",
        ),
        ({"azimuth_deg": xr.DataArray([1, 2, 3], attrs={"units": "rad"})}, "azimuth_deg is in rad"),
        ({"v3": xr.DataArray([1, 2, 3], attrs={"units": "km h-1"})}, "v3 is in km h-1"),
        ({"k_alpha": None}, "k_alpha is None"),
        ({"v1": pd.Series([1, 2, 3]), "v2": pd.Series([1, 2, 3], [2, 1, 0])}, "indexes of v1 and v2 differ"),
        (
            {
                "v1": xr.DataArray([1, 2, 3], {"t": [1, 2, 3]}),
                "v2": xr.DataArray([1, 2, 3], {"t": [3, 2, 1]}),
            },
            "coordinates",
        ),
    ],
)
def test_a_mistake_raises_an_input_error(change, message):
    given = dict.fromkeys(["v1", "v2", "v3", "azimuth_deg"], [1, 2, 3])
    with pytest.raises(spinwind.InputError, match=message):
        spinwind.to_wind(**given | CONSTANTS | change)


def test_transposed_arrays_and_frames_keep_their_order():
    given = [values.reshape(3, 4) for values in samples(12)]
    expected = np.array(spinwind.to_wind(*given, **CONSTANTS))
    np.testing.assert_array_equal(
        spinwind.to_wind(*(one.T for one in given), **CONSTANTS), expected.transpose(0, 2, 1)
    )
    speed, _, _ = spinwind.to_wind(*(pd.DataFrame(one, list("abc")) for one in given), **CONSTANTS)
    pd.testing.assert_frame_equal(speed, pd.DataFrame(expected[0], list("abc")))


@pytest.mark.parametrize(
    "form",
    [lambda values: np.column_stack(values).T, lambda values: [one.reshape(1000, -1).T for one in values]],
)
def test_only_the_results_are_allocated(form):
    given = form(samples(1_000_000))
    tracemalloc.start()
    spinwind.to_wind(*given, **CONSTANTS)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert 24e6 <= peak < 25e6
