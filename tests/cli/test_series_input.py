"""Wind series and overrides that would otherwise give a wrong number in silence."""

import gzip
import json

import h5py
import numpy as np
import pandas as pd
import pytest
from campaign_support import zipped
from support import CHECK, EXAMPLES, ROOT, refusal, run, settings, simulate

WIND = pd.read_csv(EXAMPLES / "check-wind.csv")


def dry_run(table, folder):
    table.to_csv(folder / "wind.csv", index=False)
    return ["simulate", CHECK, "--dry-run", *settings(f"turbulence.file={folder}/wind.csv")]


def fitted(folder, files, *options):
    for name, content in files.items():
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return [
        "mann",
        "fit",
        *(folder / name for name in files),
        "--rate",
        10,
        "--period",
        60,
        "--json",
        "--wind-speed",
        8,
        *options,
    ]


def text_of(table, **options):
    return table.to_csv(index=False, **options)


def stamped(form):
    return WIND.assign(
        Time=pd.date_range("2026-03-13 23:59:30", periods=len(WIND), freq="100ms").strftime(form)
    )


HALF = len(WIND) // 2
COUNTED = ["--columns", 1, 2, 3]
SERIES = {
    "a row of units": (
        {"a.csv": "u,v,w\nm/s,cm/s,knots\n" + text_of(WIND * [1, 100, 3600 / 1852], header=False)},
        [],
    ),
    "units in the names": ({"a.csv": text_of((WIND * 3.6).add_suffix(" [km/h]"))}, []),
    "units after a slash": ({"a.csv": text_of((WIND * 3.6).add_suffix("/(km/h)"))}, []),
    "units in wide brackets": ({"a.csv": text_of((WIND * 3.6).add_suffix("\uff08km/h\uff09"))}, []),
    "units without a slash": ({"a.csv": text_of((WIND * 100).add_suffix("_cms"))}, []),
    "no header": ({"a.csv": text_of(WIND, header=False, sep=" ")}, COUNTED),
    "no header, decimal commas": (
        {"a.csv": "Mast 7\n\n" + text_of(WIND, header=False, sep=";", decimal=",")},
        COUNTED,
    ),
    "numbers for named columns": ({"a.csv": text_of((WIND * 3.6).add_suffix("_kmh"))}, COUNTED),
    "the header of pandas": ({"a.csv": text_of(WIND.set_axis(range(3), axis=1))}, COUNTED),
    "compact stamps": ({"a.csv": text_of(stamped("%Y%m%dT%H%M%S.%f"))}, []),
    "AM and PM": ({"a.csv": text_of(stamped("%m/%d/%Y %I:%M:%S.%f\u202f%p"))}, []),
    "means below": ({"a.csv": text_of(WIND) + "\nMean,0,0\nStd,1,1\n"}, []),
    "means below their label": ({"a.csv": text_of(WIND) + "\nMean,,\n9,1,1\n"}, []),
    "no header, and a blank line": (
        {"a.csv": text_of(WIND, header=False).replace("\n", "\n \n", 1)},
        COUNTED,
    ),
    "no header, and text around": (
        {"a.csv": text_of(WIND.assign(a="Q", b="M", c="1A")[list("auvwbc")], header=False)},
        ["--columns", 2, 3, 4],
    ),
    "a unit in the first part only": (
        {
            "a.csv": text_of((WIND[:HALF] * 3.6).add_suffix(" (km/h)")),
            "b.csv": text_of(WIND[HALF:] * 3.6, header=False),
        },
        COUNTED,
    ),
    "gzip": ({"a.csv.gz": gzip.compress(text_of(WIND).encode())}, []),
    "stamped parts": (
        {"a.csv": text_of(stamped("%F %T.%f")[:HALF]), "b.csv": text_of(stamped("%F %T.%f")[HALF:])},
        [],
    ),
    "parts that each count from 0 s": (
        {
            f"{i}.csv": text_of(part.assign(time_s=np.arange(len(part)) / 10))
            for i, part in enumerate([WIND[:HALF], WIND[HALF:]])
        },
        [],
    ),
    "parts in a zip": (
        {"a.zip": zipped({"part10.csv": text_of(WIND[HALF:]), "part9.csv": text_of(WIND[:HALF])})},
        [],
    ),
}


@pytest.mark.parametrize("form", SERIES)
def test_a_series_gives_the_same_fit_however_it_is_saved(form, tmp_path):
    files, options = SERIES[form]
    clean = json.loads(run(*fitted(tmp_path, {"clean.csv": text_of(WIND)})).stdout)
    assert json.loads(run(*fitted(tmp_path, files, *options)).stdout)["sigma"] == pytest.approx(
        clean["sigma"], rel=1e-9
    )


def test_a_gap_between_files_is_refused(tmp_path):
    table = stamped("%F %T.%f")
    files = {"a.csv": text_of(table[:HALF]), "b.csv": text_of(table[HALF + 5 :])}
    assert "b.csv:2: there is a gap" in refusal(*fitted(tmp_path, files))


@pytest.mark.parametrize("table", [WIND, stamped("%F %T.%f")])
def test_parts_in_the_order_of_a_shell_are_warned_of(table, tmp_path):
    files = {"part10.csv": text_of(table[HALF:]), "part9.csv": text_of(table[:HALF])}
    done = run(*fitted(tmp_path, files), status=2 if "Time" in table else 0)
    assert "joined in the order given" in done.stderr


def test_a_scenario_takes_a_series_in_parts(tmp_path, check_results):
    WIND[:HALF].to_csv(tmp_path / "wind-9.csv", index=False)
    WIND[HALF:].to_csv(tmp_path / "wind-10.csv", index=False)
    simulate(CHECK, tmp_path / "out", *settings(f"turbulence.file={tmp_path}/wind-*.csv"))
    assert (tmp_path / "out/budget.csv").read_text() == (check_results / "budget.csv").read_text()


@pytest.mark.parametrize("code", [-99, -888, 6999])
def test_a_code_is_no_wind(code, tmp_path):
    assert "wind.csv:12: " in refusal(*dry_run(WIND.mask(WIND.iloc[10] == WIND, code), tmp_path))


def test_a_spike_is_warned_of(tmp_path):
    assert "wind.csv:12: u is 60" in run(*dry_run(WIND.mask(WIND.iloc[10] == WIND, 60), tmp_path)).stderr


@pytest.mark.parametrize("name", ["time", "Time (s)", "timestamp"])
def test_time_columns_prove_the_rate_and_show_gaps(name, tmp_path):
    steps = np.arange(len(WIND))
    run(*dry_run(WIND.assign(**{name: steps / 10}), tmp_path))
    assert "20 samples per second" in refusal(*dry_run(WIND.assign(**{name: steps / 20}), tmp_path))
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
