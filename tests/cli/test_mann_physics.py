"""Boxes from `spinwind mann generate`, against the model and a real box."""

import json

import numpy as np
import pandas as pd
import pytest
from mann_model import ENTRIES, cross_spectra
from scipy import fft
from support import generate, grid, load_box, real_data, run

LENGTH = 33.6
POINTS, SPACING = (8192, 32, 32), (1, 8, 8)
STEP = 2 * np.pi * LENGTH / 8192
LAGS = [(0, 0), (1, 0), (3, 0), (0, 1), (0, 3)]
SEEDS = 24


@pytest.fixture(scope="module")
def measured(tmp_path_factory):
    """For L = 1, averaged over seeds: the spectra, and each component's cross-spectra at each lag."""
    prefix = tmp_path_factory.mktemp("boxes") / "box"
    spectra, lagged = dict.fromkeys(ENTRIES, 0), 0
    unit = SEEDS * 8192**2 * STEP * LENGTH ** (2 / 3)
    for seed in range(SEEDS):
        modes = fft.rfft(generate(prefix, POINTS, SPACING, "--seed", seed), axis=1, workers=-1)
        for name, (i, j) in ENTRIES.items():
            spectra[name] += (modes[i] * modes[j].conj()).real.mean(axis=(1, 2)) / unit
        low = modes[:, :512]
        lagged += (
            np.array([(low * np.roll(low, lag, (2, 3)).conj()).mean(axis=(2, 3)) for lag in LAGS]) / unit
        )
    return spectra, lagged


@pytest.mark.parametrize("low", 0.3125 * 2.0 ** np.arange(8))
def test_spectra_are_the_models_in_every_octave(measured, low):
    modes = np.arange(round(low / STEP), round(2 * low / STEP))
    nodes = np.geomspace(modes[0], modes[-1], 5)
    model = np.array([cross_spectra(node * STEP, [(0, 0)])[0].real for node in nodes])
    for name, (i, j) in ENTRIES.items():
        if name != "uw" or low < 10:
            expected = np.exp(np.interp(np.log(modes), np.log(nodes), np.log(np.abs(model[:, i, j]))))
            sign = -1 if name == "uw" else 1
            assert measured[0][name][modes].mean() == pytest.approx(sign * expected.mean(), rel=0.05), name


@pytest.mark.parametrize("centre", [20, 50, 120, 300])
def test_coherence_and_its_phase_are_the_models(measured, centre):
    found = measured[1][:, :, centre * 4 // 5 : centre * 6 // 5 + 1].mean(axis=2)
    separations = 8 * np.array(LAGS) / LENGTH
    nodes = centre * STEP * np.array([0.85, 0.95, 1.05, 1.15])
    model = np.mean([np.diagonal(cross_spectra(k1, separations), axis1=1, axis2=2) for k1 in nodes], axis=0)
    np.testing.assert_allclose(found / found[0], model / model[0], atol=0.04)


def lean(box):
    """How much better v matches one row up and 16 planes downwind than as far upwind."""
    v = box[1] - box[1].mean(axis=0)
    downwind, upwind = (np.mean(v[:, :, :-1] * np.roll(v, -lag, 0)[:, :, 1:]) for lag in (16, -16))
    return float((downwind - upwind) / v.var())


def test_eddies_lean_downwind_as_in_the_real_box(tmp_path):
    real = lean(load_box(real_data("hawc2-box") / "box", (512, 8, 8)))
    like_it = (512, 8, 8), (0.977, 16, 16), "--length-scale", 30, "--no-compensation"
    ours = [lean(generate(tmp_path / "box", *like_it, "--seed", seed)) for seed in range(20)]
    assert min(real, *ours) > 0.2
    assert real == pytest.approx(np.mean(ours), abs=3 * np.std(ours))


def test_inspect_reads_the_real_box():
    prefix = real_data("hawc2-box") / "box"
    found = json.loads(run("mann", "inspect", prefix, *grid((512, 8, 8), (0.977, 16, 16)), "--json").stdout)
    np.testing.assert_allclose(found["sigma"], [3.4449, 2.7296, 2.2355], atol=1e-4)
    u, _, w = load_box(prefix, (512, 8, 8)).astype(float)
    assert found["uw"] == pytest.approx(np.mean(u * w) - u.mean() * w.mean())
    octave = (np.abs(np.fft.rfft(u, axis=0)[8:16]) ** 2).mean() * 0.977 / (2 * np.pi * 512)
    assert found["spectra"][3]["box"]["uu"] == pytest.approx(octave, rel=1e-5)


@pytest.mark.parametrize("truth", [(33.6, 3.9, 0.1), (12, 1.5, 0.3), (70, 2.8, 0.02)])
def test_fit_recovers_the_parameters_of_our_boxes(truth, tmp_path):
    options = np.ravel(list(zip(("--length-scale", "--gamma", "--alpha-epsilon"), truth, strict=True)))
    u, v, w = generate(tmp_path / "box", (400_000, 3, 2), (2, 20, 20), *options)[:, ::-1, 1, 1]
    pd.DataFrame({"u": -v, "v": u + 10, "w": w}).to_csv(tmp_path / "s.csv", index=False, float_format="%.4f")
    found = json.loads(run("mann", "fit", tmp_path / "s.csv", "--rate", 5, "--json").stdout)
    np.testing.assert_allclose(
        [found[key] for key in ("length_scale_m", "gamma", "alpha_epsilon")], truth, 0.07
    )
    assert not found["warnings"]


def test_fit_of_real_wind_goes_into_a_scenario(tmp_path):
    series = real_data("sonic/finse-2018-07-20.csv")
    found = json.loads(run("mann", "fit", series, "--rate", 10, "--json").stdout)
    assert 2 < found["length_scale_m"] < 30
    assert found["misfit"] < 0.4
    turbine = "spinner: {k1: 1, k_alpha: 1, sensor_radius_m: 1}\nturbine: {tilt_deg: 5, rotor_rpm: 12}\n"
    (tmp_path / "site.yaml").write_text(turbine + run("mann", "fit", series, "--rate", 10).stdout)
    assert "is valid" in run("simulate", tmp_path / "site.yaml", "--dry-run").stdout
