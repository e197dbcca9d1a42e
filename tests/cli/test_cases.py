"""Simulated files in forms that users have. Each must give the results of its clean twin.

A folder of tests/data/cases has `campaign.yaml` and `clean.yaml`, or a `case.yaml` with other commands.
"""

import json

import numpy as np
import pandas as pd
import pytest
import yaml
from support import ROOT, refusal, run

CASES = sorted((ROOT / "tests/data/cases").iterdir())
COMPARED = {
    "power_curve.csv": ["records", "wind_speed_m_s", "power_kw"],
    "transfer_function.csv": ["records", "reference_m_s", "spinner_m_s"],
    "summary.csv": ["records_used", "hours", "start", "end"],
}
# A formula without a value cannot be read. The other cases that may be refused are not.
REFUSED = {"xlsx-formulas-never-calculated"}


def campaign_tables(file, output):
    run("measure", file, "-o", output)
    return {
        name: pd.read_csv(output / name)[columns]
        for name, columns in COMPARED.items()
        if (output / name).exists()
    }


@pytest.mark.parametrize("folder", CASES, ids=lambda folder: folder.name)
def test_every_format_gives_the_results_of_its_clean_twin(folder, tmp_path):
    case = yaml.safe_load((folder / "case.yaml").read_text()) if (folder / "case.yaml").exists() else {}
    if folder.name in REFUSED:
        assert case["may_refuse_with"] in refusal("measure", folder / "campaign.yaml", "-o", tmp_path)
    elif "run" in case:
        found, clean = (json.loads(run(*case[name], cwd=folder).stdout) for name in ("run", "clean"))
        for key in ("length_scale_m", "gamma", "alpha_epsilon"):
            np.testing.assert_allclose(found[key], clean[key], rtol=1e-4)
    else:
        found, clean = (
            campaign_tables(folder / f"{name}.yaml", tmp_path / name) for name in ("campaign", "clean")
        )
        assert found.keys() == clean.keys()
        for name, table in clean.items():
            pd.testing.assert_frame_equal(found[name], table, rtol=1e-4, atol=1e-3)
