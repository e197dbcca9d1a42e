"""Results of each kind, with the user's text wherever it can go."""

import json

import numpy as np
import pandas as pd
from campaign_model import simulated_records
from campaign_support import TURBINE, measure
from spinner_model import yawing_test
from support import CHECK, ROOT, run, settings, simulate

NAME = (
    "=1+1 <script>alert(1)</script> R&D &amp; 5% a_b_ *c* x|y C:\\new {z} $#^~ -- [l](m) _x0041_ Høvsøre 풍력"
)
LONG_TEXT = "\n".join(f"Step {number}." for number in range(120)) + " And more." * 900 + " The end."
KINDS = [
    "simulation",
    "campaign",
    "angle",
    "fleet",
    "turbine",
    "comparison",
    "sweep",
    "tolerances",
    "pooled",
    "lateral",
]


def write_farm_samples(folder):
    """A fleet, one of its turbines with all that a campaign can have, and a comparison."""
    made = simulated_records(5000).query("status == 'run'").assign(density=1.2)
    made = made[["time", "reference_speed", "reference_std", "spinner_speed", "power", "yaw", "density"]]
    made["nacelle_speed"] = made.spinner_speed * np.random.default_rng(1).normal(0.95, 0.04, len(made))
    names = [NAME, *(f"T{number}" for number in range(1, 8))]
    farm = pd.concat(
        made.assign(turbine=name, power=made.power * (1 - place / 100), yaw=made.yaw - place)
        for place, name in enumerate(names)
    )
    fleet = measure(
        folder,
        pd.concat([farm, farm[:1].assign(turbine="New")]),
        name=NAME,
        turbine=TURBINE | {"warranted_curve": str(ROOT / "scenarios/fleet/simulated-warranted.csv")},
        power_curve={"reference_turbulence_intensity": 0.1},
        aep={"weibull": {"a_m_s": 9, "k": 2.2}},
    )
    turbines = dict(zip(fleet.results.turbine.values, fleet.results.turbine_folder.values, strict=True))
    compared = [fleet.folder / turbines[name] for name in (NAME, "T2", "T7")]
    run("compare", *compared, "--same", "mast", "-o", folder / "comparison")
    return fleet.folder, compared[1], folder / "comparison"


def write_design_samples(folder):
    """A sweep, one of its variants with a target, pooled yawing tests and a lateral response."""
    variants = [
        {"name": NAME[:90], "set": {"budget.extra": [{"name": NAME[:60], "percent": 0.1}]}},
        {"set": {"spinner.sensor_radius_m": 0.6, "budget.inputs.accelerometer_deg": 2}},
        {
            "name": "Defaults",
            "set": {"budget.default_constants": {}, "budget.reference.turbulence_intensity": 0.2},
        },
    ]
    keys = [
        f"name='{NAME}'",
        "budget.target_percent=0.9",
        f"sweep={json.dumps(variants, ensure_ascii=False)}",
    ]
    simulate(CHECK, folder / "sweep", *settings(*keys))
    tests = [folder / f"{name}.csv" for name in ("R&D_1", "2")]
    for seed, file in enumerate(tests):
        yawing_test([[8], [0], [0]] + np.random.default_rng(seed).normal(0, 0.3, (3, 5000)), 1.6).to_csv(file)
    run("calibrate", "angle", *tests, "--method", "wsr-unbiased", "--tilt", 5, "-o", folder / "pooled")
    run("calibrate", "lateral", ROOT / "scenarios/site-lateral-response.csv", "-o", folder / "lateral")
    return [folder / name for name in ("sweep", "sweep/variants/1", "pooled", "lateral")]


def write_samples(tmp_path_factory):
    simulation, campaign, angle, farm = (tmp_path_factory.mktemp(kind) for kind in KINDS[:4])
    trials = "monte_carlo={trials: 2000, sensitivity: true}"
    simulate(
        CHECK, simulation, *settings(f"name='{NAME}'", trials, "budget.inputs.lateral_m.correlation=0.5")
    )
    made = simulated_records(2000).replace({"status": {"stop": NAME}})
    found = measure(
        campaign,
        made,
        name=NAME,
        reading={"units": {"temperature": "C", "pressure": "hPa"}},
        filters=[{"name": NAME, "column": "status", "equals": "run"}, {"exclude_sector": [30, 110]}],
        description={"customer": NAME, "log_book": "- one\n\n# two ``` 風", "procedure": LONG_TEXT},
        uncertainty={"simulation": str(simulation)},
    )
    wind = [[8], [0], [0]] + np.random.default_rng(1).normal(0, 0.15, (3, 20_000))
    yawing_test(wind, 1.6).to_csv(angle / "yawing.csv", index=False)
    run("calibrate", "angle", angle / "yawing.csv", "--tilt", 5, "-o", angle)
    others = [*write_farm_samples(farm), *write_design_samples(tmp_path_factory.mktemp("design"))]
    return dict(zip(KINDS, (simulation, found.folder, angle, *others), strict=True))
