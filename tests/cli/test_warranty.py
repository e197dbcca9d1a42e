"""Warranted curves are read, and measured curves are exported."""

import json

import jsonschema
import numpy as np
import pandas as pd
import pytest
from campaign_model import power_kw
from campaign_support import TURBINE, measure, refused
from farm_model import NO_FUNCTION, binned, block_scatter, difference_percent, rayleigh_scale, simulated_farm
from report_support import page
from support import real_data

RECORDS = simulated_farm({"A": 0.97}).drop(columns="turbine")
SPEEDS = np.arange(3, 25.5, 0.5)
WARRANTED = pd.DataFrame({"wind_speed_m_s": SPEEDS, "power_kw": power_kw(SPEEDS).round()})
TABLE = WARRANTED.to_csv(index=False)


def wtg(*tables):
    """Each table is a density, a factor on the power and a comment."""
    text = '<WindTurbineGenerator Description="Høj 90" RotorDiameter="90">\n'
    for density, factor, comment in tables or [(1.225, 1, "")]:
        text += f'<PerformanceTable AirDensity="{density}"><Comments>{comment}</Comments><DataTable>\n'
        for speed, power in WARRANTED.to_numpy():
            watts = 1000 * factor * power
            text += f'<DataPoint WindSpeed="{speed}" PowerOutput="{watts}" ThrustCoEfficient="0.7"/>\n'
        text += "</DataTable></PerformanceTable>\n"
    return text + "</WindTurbineGenerator>\n"


def iec_json(parameters=None, power=None, more_modes=(), **curves):
    wind = {"label": "wind-speed", "axis": 0, "values": list(SPEEDS)}
    mode = {
        "label": "full",
        "parameters": parameters or [{"label": "air-density", "value": 1.225}, wind],
        "power": np.asarray(1000 * WARRANTED.power_kw if power is None else power).tolist(),
    }
    modes = [
        mode,
        *(mode | {"label": label, "power": [0.5 * one for one in mode["power"]]} for label in more_modes),
    ]
    turbine = {"model_name": "Høj 90", "rated_power": 2e6, "rotor_diameter": 90}
    return json.dumps({"turbine": turbine, "power_curves": {"operating_modes": modes} | curves}, indent=1)


def warranty_keys(folder, text, density=1.225, **turbine):
    (folder / "curve").write_bytes(text if isinstance(text, bytes) else text.encode())
    return NO_FUNCTION | {
        "turbine": TURBINE | {"warranted_curve": "curve"} | turbine,
        "power_curve": {"reference_density_kg_m3": density},
    }


def warranted(folder, text, records=RECORDS, **keys):
    return measure(folder, records, **warranty_keys(folder, text, **keys))


FORMS = {
    "table": TABLE,
    "semicolons": WARRANTED[::-1].to_csv(index=False, sep=";", decimal=","),
    "wtg": wtg(),
    "wtg in UTF-16": ('<?xml version="1.0" encoding="UTF-16"?>\r\n' + wtg()).encode("utf-16"),
    "wtg in a code page": wtg().encode("cp1252"),
    "json": iec_json(),
    "json with a mark": iec_json().encode("utf-8-sig"),
    "json in kW": iec_json(power=WARRANTED.power_kw),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_format_gives_the_difference_of_a_separate_model(form, tmp_path):
    found = warranted(tmp_path, FORMS[form])
    base = WARRANTED.set_axis(["spinner_speed", "power"], axis=1).set_axis(SPEEDS)
    expected = [difference_percent(base, binned(RECORDS), rayleigh_scale(mean)) for mean in range(4, 12)]
    np.testing.assert_allclose(found.table("warranty").difference_percent, expected, atol=1e-9)
    assert not found.warnings
    if form != "table":
        return
    row = found.table("warranty").iloc[4]
    scatter = block_scatter(lambda curve: difference_percent(base, curve, rayleigh_scale(8)), RECORDS)
    assert row.u_bootstrap_percent == pytest.approx(scatter, rel=0.15)
    aep = found.table("aep").iloc[4]
    assert row.u_b_percent == pytest.approx(100 * aep.termwise_u_b_mwh / aep.measured_mwh, rel=0.06)
    assert "less energy than the warranted curve" in " ".join(page(found.folder).texts["p"])


def test_the_curve_is_taken_at_the_campaigns_density(tmp_path):
    def curve(text, **keys):
        found = warranted(tmp_path, text, **keys)
        return found.table("warranted_at_density"), found.warnings

    several = wtg((1.225, 1, ""), (1.0, 0.8, ""), (1.1, 0.9, ""))
    np.testing.assert_allclose(curve(several, density=1.1)[0].power_kw, 0.9 * WARRANTED.power_kw)
    np.testing.assert_allclose(curve(several, density=1.025)[0].power_kw, 0.825 * WARRANTED.power_kw)
    beyond, warnings = curve(several, density=1.3)
    np.testing.assert_allclose(beyond.wind_speed_m_s, SPEEDS * (1.225 / 1.3) ** (1 / 3))
    assert "is normalised to 1.3 kg/m³" in warnings
    np.testing.assert_allclose(
        curve(wtg(), density=1.2, control="stall")[0].power_kw, WARRANTED.power_kw * 1.2 / 1.225
    )
    assert "states no air density" in curve(TABLE, density=1.1)[1]
    stated = pd.concat(
        [WARRANTED.assign(density_kg_m3=1.2), (WARRANTED * [1, 0.8]).assign(density_kg_m3=1.0)]
    )
    np.testing.assert_allclose(
        curve(stated.to_csv(index=False), density=1.1)[0].power_kw, 0.9 * WARRANTED.power_kw
    )


def test_an_array_over_density_and_turbulence(tmp_path):
    parameters = [
        {
            "label": "turbulence-intensity",
            "axis": 2,
            "values": [{"min": 0, "max": 0.1}, {"min": 0.1, "max": 0.3}],
        },
        {"label": "air-density", "axis": 0, "values": [1.1, 1.3]},
        {"label": "wind-speed", "axis": 1, "values": list(SPEEDS)},
    ]
    text = iec_json(parameters, 1000 * np.einsum("i,j,k->ijk", [0.9, 1], WARRANTED.power_kw, [1, 0.98]))
    found = warranted(tmp_path, text, RECORDS.assign(turbulence_intensity=0.125), density=1.2)
    np.testing.assert_allclose(found.table("warranted_at_density").power_kw, 0.95 * 0.98 * WARRANTED.power_kw)
    assert 'depends on "turbulence-intensity"' in refused(tmp_path, RECORDS, **warranty_keys(tmp_path, text))


def test_an_operating_mode_is_chosen_and_never_guessed(tmp_path):
    def highest(text, **keys):
        return warranted(tmp_path, text, **keys).table("warranted_at_density").power_kw.max()

    in_wtg, in_json = wtg((1.225, 1, "Loud"), (1.225, 0.5, "Quiet")), iec_json(more_modes=["quiet"])
    for text in (in_wtg, in_json):
        assert "has several operating modes" in refused(tmp_path, RECORDS, **warranty_keys(tmp_path, text))
        assert highest(text, warranted_mode="quiet") == highest(text, warranted_mode=2) == 1000
    assert highest(iec_json(more_modes=["quiet"], default_operating_mode_label="quiet")) == 1000


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TABLE.replace("\n4.0,", "\n3.2,"), "curve:4: the wind speed 3.2 m/s follows 3.5 m/s"),
        (TABLE.replace("25.0,2000.0", "25.0,"), "curve:46: there is no power at 25 m/s"),
        ((WARRANTED * [1, 1000]).to_csv(index=False), "Check the unit of its power"),
        ("wind_speed_m_s,power_kw\n8,900\n", "two or more wind speeds"),
        ("speed,power\n8,900\n", "wind_speed_m_s"),
        (wtg()[:900], "this is not valid XML"),
        (wtg().replace('WindSpeed="4.0"', 'WindSpeed="4,0"'), 'curve:5: WindSpeed is "4,0"'),
        (wtg().replace(' AirDensity="1.225"', ""), "needs an AirDensity"),
        ('<!DOCTYPE a [<!ENTITY b "c">]>' + wtg(), "declares a document type"),
        ("<html></html>", "not a WAsP .wtg file"),
        (iec_json().replace('"turbine": {', '"turbine" {'), "curve:2: this is not valid JSON"),
        (
            iec_json(power=[1, 2]),
            'operating_modes[0].power: this list has 2 values, but the axis "wind-speed" has 45',
        ),
        (iec_json([{"label": "wind-speed", "axis": 0, "values": []}], []), "two or more wind speeds"),
        (iec_json().replace('"power_curves"', '"curves"'), "the key power_curves is missing"),
        ('{"a": ' + "[" * 5000 + "]" * 5000 + "}", "nested too deeply"),
    ],
    ids=range(15),
)
def test_a_bad_curve_is_refused(text, message, tmp_path):
    assert message in refused(tmp_path, RECORDS[:200], **warranty_keys(tmp_path, text))


@pytest.mark.parametrize(
    ("name", "density", "at_8_m_s"),
    [("v80.wtg", 1.225, 696), ("v112.wtg", 1.225, 1375), ("generic-120-3.json", 1.225, 1522)],
)
def test_manufacturers_files(name, density, at_8_m_s, tmp_path):
    found = warranted(tmp_path, real_data(f"curves/{name}").read_bytes(), density=density)
    assert found.table("warranted_at_density").set_index("wind_speed_m_s").power_kw[8] == at_8_m_s
    assert "may be for another turbine" in found.warnings


def test_the_14_densities_of_a_real_file_are_those_that_pywake_reads(tmp_path):
    from py_wake.wind_turbines import WindTurbines

    file = real_data("curves/v112.wtg")
    tables = {table["AirDensity"]: table["PowerOutput"] for table in WindTurbines.from_WAsP_wtg(file).wt_data}
    assert len(tables) == 14
    found = warranted(tmp_path, file.read_bytes(), density=1.11).table("warranted_at_density")
    np.testing.assert_allclose(found.power_kw, (0.6 * tables[1.1] + 0.4 * tables[1.125]) / 1000)


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    name = 'A <b>"long"</b> name & more than forty characters, 풍력'
    turbine = {"rated_power_kw": 2000, "rotor_diameter_m": 90, "name": name, "manufacturer": name}
    records = RECORDS[RECORDS.spinner_speed < 16]
    return measure(tmp_path_factory.mktemp("export"), records, name=name, turbine=turbine, **NO_FUNCTION)


def test_pywake_loads_the_exported_wtg(exported):
    from py_wake.wind_turbines import WindTurbines

    turbine = WindTurbines.from_WAsP_wtg(exported.folder / "power_curve_spinner.wtg")
    curve = exported.table("power_curve")[1:]
    np.testing.assert_allclose(turbine.power(curve.wind_speed_m_s) / 1000, curve.power_kw, atol=1e-3)
    np.testing.assert_allclose(turbine.power([24.9, 25.1]) / 1000, [curve.power_kw.iloc[-1], 0], atol=1e-3)
    assert (turbine.diameter(), turbine.name()) == (90, exported.results.attrs["name"] + ", spinner curve")
    induction = (1 - np.sqrt(1 - turbine.ct(curve.wind_speed_m_s))) / 2
    np.testing.assert_allclose(0.8 * 4 * induction * (1 - induction) ** 2, curve.cp, atol=1e-3)


def test_the_exported_json_passes_the_schema(exported):
    schema = json.loads(real_data("curves/iec61400-16.schema.json").read_text())
    jsonschema.validate(json.loads((exported.folder / "power_curve_spinner.json").read_text()), schema)


@pytest.mark.parametrize("ending", ["wtg", "json"])
def test_an_exported_curve_as_the_warranty_gives_no_difference(ending, exported, tmp_path):
    text = (exported.folder / f"power_curve_spinner.{ending}").read_text()
    assert "thrust coefficients are NOT measured" in text
    found = warranted(tmp_path, text, RECORDS[RECORDS.spinner_speed < 16])
    np.testing.assert_allclose(found.table("warranty").difference_percent, 0, atol=1e-4)


def test_an_export_has_the_warranted_thrust(tmp_path):
    text = (warranted(tmp_path, wtg()).folder / "power_curve_spinner.json").read_text()
    assert set(json.loads(text)["power_curves"]["operating_modes"][0]["thrust_coefficient"]) == {0.7}


def test_a_table_of_a_wtg_file_stays_with_the_mode_of_its_comment(tmp_path):
    text = wtg((1.225, 1, "Mode 0"), (1.2, 0.5, "Quiet"), (1.225, 0.5, "Quiet"))
    found = warranted(tmp_path, text, density=1.2, warranted_mode="Mode 0")
    assert found.table("warranted_at_density").power_kw.max() == 2000


def test_the_verdict_says_if_the_bins_hold_little_energy(tmp_path):
    found = warranted(tmp_path, TABLE, RECORDS[RECORDS.spinner_speed < 6])
    assert "The bins that are compared hold only" in " ".join(found.summary.split())
