"""Dicts, arrays and results in place of YAML and files, and what a mistake in them gives."""

import pickle
import warnings

import numpy as np
import pandas as pd
import pytest
import spinwind
from campaign_support import EXAMPLE_CAMPAIGN
from python_support import MINIMAL, QUICK, any_data_warning, assert_same_tables, loaded
from support import CHECK, EXAMPLES, ROOT, refusal

pytestmark = any_data_warning


@pytest.mark.parametrize("form", ["path", "frame", "dict", "array", "xarray", "parts"])
def test_a_dict_with_wind_in_any_form_gives_the_files_results(form):
    wind = pd.read_csv(EXAMPLES / "check-wind.csv", float_precision="round_trip")
    scenario = loaded(CHECK)
    scenario["turbulence"]["file"] = {
        "path": EXAMPLES / "check-wind.csv",
        "frame": wind,
        "dict": {name: wind[name].to_numpy() for name in "wvu"},
        "array": wind.to_numpy(),
        "xarray": wind.to_xarray(),
        "parts": [wind[start : start + 500] for start in range(0, len(wind), 500)],
    }[form]
    assert_same_tables(spinwind.simulate(scenario), spinwind.simulate(CHECK))


def test_numpys_and_pandas_values_count_as_pythons():
    plain = QUICK | {"seed": 2**64 - 1, "turbine.tilt_deg": 6.1, "turbine.rotor_rpm": {4: 8.5, 8: 16}}
    given = {
        "wind_speeds_m_s": np.array([4.0, 8.0]),
        "sampling.realisations": np.int8(2),
        "sampling.duration_s": np.array(60.0),
        "seed": np.uint64(2**64 - 1),
        "turbine.tilt_deg": np.float32(6.1),
        "turbine.rotor_rpm": {np.int64(4): 8.5, 8: 16},
        "classification.classes": pd.Series(["A"]),
    }
    found = spinwind.simulate(MINIMAL, set=given)
    assert_same_tables(found, spinwind.simulate(MINIMAL, set=plain | {"classification.classes": ("A",)}))
    assert found.dataset.attrs["seed"] == 2**64 - 1


def test_the_users_dict_is_left_as_it_was():
    scenario = loaded(MINIMAL)
    spinwind.simulate(scenario, set=QUICK)
    assert scenario == loaded(MINIMAL)


def test_threads_change_nothing():
    assert_same_tables(*(spinwind.simulate(MINIMAL, set=QUICK, threads=count) for count in (1, 3)))


def test_a_response_table_in_memory():
    file = ROOT / "scenarios/site-lateral-response.csv"
    tables = file, pd.read_csv(file, comment="#", float_precision="round_trip")
    assert_same_tables(
        *(
            spinwind.simulate(MINIMAL, set=QUICK | {"spinner.lateral_response": {"table": one}})
            for one in tables
        )
    )


def test_results_in_memory_serve_as_their_files_do(tmp_path):
    simulation = spinwind.simulate(MINIMAL, set=QUICK | {"wind_speeds_m_s": range(4, 17)})
    first = spinwind.measure(EXAMPLE_CAMPAIGN)
    simulation.save(tmp_path / "simulation")
    first.save(tmp_path / "first")
    first.tables["transfer_function"]["reference_m_s"] *= 1.05  # which must not count
    found, expected = (
        spinwind.measure(
            EXAMPLE_CAMPAIGN, set={"uncertainty.simulation": one, "transfer_function": {"file": other}}
        )
        for one, other in [
            (simulation, first),
            (tmp_path / "simulation", tmp_path / "first/transfer_function.csv"),
        ]
    )
    for name in ("power_curve", "aep"):
        pd.testing.assert_frame_equal(found.tables[name], expected.tables[name], rtol=1e-7)
    assert found.warnings == expected.warnings
    with pytest.raises(spinwind.InputError, match='of the kind "campaign"'):
        spinwind.measure(EXAMPLE_CAMPAIGN, set={"uncertainty.simulation": first})


@pytest.mark.parametrize(
    "mistake", [("k_alpha:", "k_alfa:"), ("tilt_deg: 5", "tilt_deg: 95"), ("spinner:", "[")]
)
def test_a_mistake_in_a_file_gives_the_commands_message(mistake, tmp_path):
    file = tmp_path / "turbine.yaml"
    file.write_text(MINIMAL.read_text().replace(*mistake))
    with pytest.raises(spinwind.InputError) as raised:
        spinwind.simulate(file)
    assert f"{raised.value}\n" == refusal("simulate", file, "--dry-run")
    assert isinstance(raised.value, ValueError)
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)


def holding_itself():
    section = {}
    section["spinner"] = section
    return section


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"scenario": {"spiner": {}}}, r'scenario: unknown key "spiner".*Did you mean "spinner"\?'),
        ({"scenario": {}}, "missing key"),
        ({"scenario": 5}, "must be a dict or the path"),
        ({"scenario": "missing.yaml"}, "missing.yaml"),
        ({"scenario": "missing\udcff.yaml"}, r"missing\\x[fF][fF].yaml"),
        ({"scenario": f"{MINIMAL}\0.old"}, "not a path"),
        ({"scenario": holding_itself()}, "nested too deeply"),
        ({"set": {"turbine.tilt_deg": 95}}, '--set turbine.tilt_deg=95: turbine.tilt_deg is "95"'),
        ({"set": {"turbine.tilt_deg": float("nan")}}, "finite number"),
        ({"set": {"turbine.tilt_deg": True}}, "must be a number"),
        ({"set": {"turbine.tilt_deg": object()}}, "of the type object"),
        ({"set": {"turbine.rotor_rpm": {4: 8, "4": 9}}}, "one key twice"),
        ({"set": {"turbine.rotor_rpm": pd.Series({4: 8.6, 11: 16.1})}}, "rotor_rpm"),
        ({"set": {"wind_speeds_m_s": {4, 8}}}, "of the type set"),
        ({"set": {"name": pd.DataFrame({"a": [1]})}}, "is a table"),
        ({"set": {"name": "\ud800"}}, "not valid text"),
        ({"set": {"turbulence": {"source": "series", "file": np.ones((9, 4))}}}, "columns u, v, w"),
        ({"set": {"turbulence": {"source": "series", "file": {"u": [1, 2], "v": [1]}}}}, "not a table"),
        ({"set": ["seed=2"]}, "must be a dict"),
        ({"set": {3: 4}}, "paths such as"),
        ({"threads": 0}, "threads is 0"),
        ({"threads": 1.5}, "threads is 1.5"),
        ({"kernel": "z80"}, "no kernel target"),
        ({"progress": "yes"}, "progress is"),
    ],
)
def test_a_mistake_raises_an_input_error(arguments, message):
    with pytest.raises(spinwind.InputError, match=message):
        spinwind.simulate(**{"scenario": MINIMAL} | arguments)


def test_an_option_in_a_message_is_named_as_pythons_argument():
    with pytest.raises(spinwind.InputError, match="needs --tilt") as raised:
        spinwind.calibrate.angle({"u_hor_m_s": [8.0], "yaw_deg": [0.0], "inclination_deg": [0.0]})
    assert raised.value.__notes__ == ["In Python, --tilt is tilt_deg."]


def test_warnings_point_at_the_callers_line_and_can_be_errors():
    with pytest.warns(spinwind.DataWarning) as raised:
        results = spinwind.simulate(CHECK)
    assert [str(warning.message) for warning in raised] == results.warnings
    assert {warning.filename for warning in raised} == {__file__}
    with warnings.catch_warnings():
        warnings.simplefilter("error", spinwind.DataWarning)
        with pytest.raises(spinwind.DataWarning, match="between two simulated wind speeds"):
            spinwind.simulate(CHECK)
