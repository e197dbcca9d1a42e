"""The JSON Schemas for editors, held against an independent validator and against the command."""

import json
import re

import jsonschema
import pytest
import yaml
from support import EXAMPLES, ROOT, refusal, run

KINDS = ["scenario", "campaign", "box"]


def validator(kind):
    schema = json.loads(run("schema", kind).stdout)
    jsonschema.Draft7Validator.check_schema(schema)
    return jsonschema.Draft7Validator(schema)


class Loader(yaml.SafeLoader):
    """PyYAML follows YAML 1.1, in which 1e-9 is text. Editors follow 1.2."""


Loader.add_implicit_resolver("tag:yaml.org,2002:float", re.compile(r"\d+e-?\d+$"), list("0123456789"))


def as_editors_read(text):
    """With every key and time as text, as in JSON."""
    return json.loads(json.dumps(yaml.load(text, Loader), default=str))


def declared_keys(schema):
    for name, member in schema.get("properties", {}).items():
        assert member["description"]
        yield name
        yield from declared_keys(member)
    for part in [*schema.get("anyOf", []), *([schema["items"]] if "items" in schema else [])]:
        yield from declared_keys(part)


def test_every_shipped_file_fits_its_schema():
    validators = {kind: validator(kind) for kind in KINDS}
    seen = set()
    for folder in (ROOT / "scenarios", ROOT / "hardware/layouts", EXAMPLES, ROOT / "tests/data/format-1"):
        for file in folder.rglob("*.yaml"):
            keys = as_editors_read(file.read_text())
            kind = "box" if "telegram" in keys else "campaign" if "data" in keys else "scenario"
            assert [error.message for error in validators[kind].iter_errors(keys)] == [], file
            seen.add(kind)
    assert seen == set(KINDS)


@pytest.mark.parametrize(
    "change",
    [
        "spinner: {k1: 0.01, k_alpha: 1.4, sensor_radius_m: 1}",
        "spinner: {k1: 0.6, k_alfa: 1.4, sensor_radius_m: 1}",
        "turbine: {tilt_deg: 31, rotor_rpm: 12}",
        "turbine: {tilt_deg: 5, rotor_rpm: {4: 400}}",
        "turbulence: {sigma_ratios: [1, 0.8]}",
        "budget: {inputs: {lateral_m: {distribution: rectangular}}}",
        "budget: {extra: [{percent: 1}]}",
        "monte_carlo: {points: halton}",
        "turbine: {tilt_deg: 5, rotor_rpm: {low: 8}}",
        "turbine: {tilt_deg: 5, rotor_rpm: {}}",
        "budget: {inputs: {lateral_m: {u: 0.01, correlation: -0.7}}}",
    ],
)
def test_the_schema_and_the_command_refuse_the_same_mistake(change, tmp_path):
    keys = as_editors_read((ROOT / "scenarios/minimal.yaml").read_text()) | as_editors_read(change)
    (tmp_path / "scenario.yaml").write_text(json.dumps(keys))
    assert not validator("scenario").is_valid(keys)
    assert "scenario.yaml:1" in refusal("simulate", tmp_path / "scenario.yaml", "--dry-run")


def test_the_schema_offers_the_units_of_each_signal():
    keys = as_editors_read((ROOT / "scenarios/campaign/campaign.yaml").read_text())
    for unit, is_valid in (("F", True), ("kW", False)):
        keys["data"][0]["units"]["temperature"] = unit
        assert validator("campaign").is_valid(keys) == is_valid


@pytest.mark.parametrize("kind", KINDS)
def test_init_points_editors_to_the_schema_beside_the_file(kind, tmp_path):
    for name in ("one.yaml", "other.yaml"):
        run("init", kind, "-o", tmp_path / name)
    line = (tmp_path / "one.yaml").read_text().splitlines()[0]
    schema = tmp_path / line.removeprefix("# yaml-language-server: $schema=")
    assert schema.read_text() == run("schema", kind).stdout
    assert not list(tmp_path.glob("*.kept"))


@pytest.mark.parametrize(
    ("kind", "pages"),
    [("scenario", "scenario reports"), ("campaign", "campaign reports"), ("box", "sensor calibration")],
)
def test_the_manual_names_every_key(kind, pages):
    text = "".join((ROOT / f"docs/{page}.md").read_text() for page in pages.split())
    schema = validator(kind).schema
    if kind == "box":
        del schema["properties"]["telegram"]["properties"]["scale"]  # the page lists the fields by ranges
    assert {key for key in declared_keys(schema) if key not in text} == set()
