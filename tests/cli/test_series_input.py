"""Wind series and overrides that would otherwise give a wrong number in silence."""

import h5py
import numpy as np
import pandas as pd
import pytest
from support import CHECK, EXAMPLES, ROOT, refusal, run, settings, simulate

WIND = pd.read_csv(EXAMPLES / "check-wind.csv")


def dry_run(table, folder):
    table.to_csv(folder / "wind.csv", index=False)
    return ["simulate", CHECK, "--dry-run", *settings(f"turbulence.file={folder}/wind.csv")]


def test_a_row_of_other_units_is_refused(tmp_path):
    units = pd.DataFrame([["m/s", "km/h", "m/s"]], columns=WIND.columns)
    assert 'wind.csv:2: column "v" is in "km/h"' in refusal(*dry_run(pd.concat([units, WIND]), tmp_path))


@pytest.mark.parametrize("code", [-99, -888, 6999])
def test_a_code_is_no_wind(code, tmp_path):
    assert "wind.csv:12: " in refusal(*dry_run(WIND.mask(WIND.iloc[10] == WIND, code), tmp_path))


def test_a_spike_is_warned_of(tmp_path):
    assert "wind.csv:12: u is 60" in run(*dry_run(WIND.mask(WIND.iloc[10] == WIND, 60), tmp_path)).stderr


@pytest.mark.parametrize("name", ["time", "Time (s)", "timestamp"])
def test_time_columns_prove_the_rate_and_show_gaps(name, tmp_path):
    steps = np.arange(len(WIND))
    run(*dry_run(WIND.assign(**{name: steps / 10}), tmp_path))
    assert "20 samples a second" in refusal(*dry_run(WIND.assign(**{name: steps / 20}), tmp_path))
    assert "gap" in refusal(*dry_run(WIND.assign(**{name: steps / 10 + 300 * (steps > 50)}), tmp_path))


def test_overrides_of_one_sub_key_keep_the_rest_and_show_it_as_assumed(tmp_path):
    changes = settings(
        "wind_speeds_m_s=8", "sampling.realisations=1", "budget.inputs.wind_tunnel.correlation=0"
    )
    assert (
        "wind_tunnel.slope" in run("simulate", ROOT / "scenarios/minimal.yaml", "--dry-run", *changes).stdout
    )
    simulate(CHECK, tmp_path, *settings("budget.inputs.direction_deg.correlation=0.5"))
    with h5py.File(tmp_path / "results.h5") as results:
        assert "correlation: 0.5" in results.attrs["scenario"]
    without = run(
        "simulate", ROOT / "scenarios/monte-carlo.yaml", "--dry-run", *settings("monte_carlo=false")
    )
    assert "trials" not in without.stdout
