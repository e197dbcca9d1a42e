"""Results of each kind, with the user's text wherever it can go."""

import numpy as np
from campaign_model import simulated_records
from campaign_support import measure
from spinner_model import yawing_test
from support import CHECK, run, settings, simulate

NAME = (
    "=1+1 <script>alert(1)</script> R&D &amp; 5% a_b_ *c* x|y C:\\new {z} $#^~ -- [l](m) _x0041_ Høvsøre 풍력"
)
LONG_TEXT = "\n".join(f"Step {number}." for number in range(120)) + " And more." * 900 + " The end."
KINDS = ["simulation", "campaign", "angle"]


def write_samples(tmp_path_factory):
    simulation, campaign, angle = (tmp_path_factory.mktemp(kind) for kind in KINDS)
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
    return dict(zip(KINDS, (simulation, found.folder, angle), strict=True))
