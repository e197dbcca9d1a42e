"""A DataFrame of records gives what its file gives."""

import json
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pytest
import spinwind
from campaign_support import EXAMPLE_CAMPAIGN, TURBINE
from python_support import any_data_warning, assert_same_tables, loaded

pytestmark = any_data_warning
COLUMNS = {"time": "time", "reference_speed": "Wind", "power": "Power", "status": "State"}
OF_THE_SOURCE = ("sources", "reading", "inputs")


@pytest.fixture
def frame():
    """Simulated records, with gaps and codes."""
    rng = np.random.default_rng(1)
    wind = np.round(rng.uniform(3, 16, 600), 2)
    table = pd.DataFrame(
        {
            "time": pd.date_range("2026-03-27", periods=600, freq="10min"),
            "Wind": wind,
            "Power": np.round(np.minimum(2000, 1.5 * wind**3)),
            "State": rng.choice([100000, 7], 600, p=[0.9, 0.1]),
        }
    )
    table.loc[[5, 50], "Wind"] = [np.nan, -999.9]
    return table


def measure(table, columns=COLUMNS, filters=({"column": "status", "equals": 100000},), **keys):
    data = {"table": table, "columns": dict(columns), "missing": [-999.9]} | keys
    return spinwind.measure({"turbine": TURBINE, "data": data, "filters": filters})


FORMS = {
    "plain": lambda frame: frame,
    "times as texts": lambda frame: frame.assign(time=frame["time"].dt.strftime("%d.%m.%Y %H:%M")),
    "times as objects": lambda frame: frame.astype({"time": object}),
    "times in a zone": lambda frame: frame.assign(
        time=frame["time"].dt.tz_localize("UTC").dt.tz_convert("Europe/Oslo")
    ),
    "nanoseconds": lambda frame: frame.astype({"time": "datetime64[ns]"}),
    "seconds": lambda frame: frame.astype({"time": "datetime64[s]"}),
    "periods": lambda frame: frame.assign(time=frame["time"].dt.to_period("min")),
    "named index": lambda frame: frame.set_index("time"),
    "unnamed index": lambda frame: frame.set_index("time").rename_axis(None),
    "index and column": lambda frame: frame.set_index("time", drop=False),
    "index of two levels": lambda frame: frame.set_index(["State", "time"]),
    "single precision": lambda frame: frame.astype({"Wind": "float32", "Power": "float32"}),
    "nullable": lambda frame: frame.convert_dtypes(),
    "objects": lambda frame: frame.astype(object),
    "categories": lambda frame: frame.astype({"State": "category"}),
    "status as floats": lambda frame: frame.astype({"State": float}),
    "unsigned": lambda frame: frame.astype({"State": "uint32"}),
    "other byte order": lambda frame: (
        {name: frame[name].to_numpy() for name in frame} | {"Power": frame["Power"].to_numpy(">f8")}
    ),
    "every second row": lambda frame: frame.loc[frame.index.repeat(2)][::2],
    "other columns": lambda frame: frame.assign(
        note='a,"b"\n;', lists=[[1]] * len(frame), flag=True, none=None
    ),
    "open ends": lambda frame: frame.assign(since=pd.Timestamp.min, until=pd.Timestamp.max),
    "numbered columns": lambda frame: pd.concat([frame, pd.DataFrame(np.ones((len(frame), 2)))], axis=1),
    "dict": lambda frame: frame.to_dict("list"),
    "fields": lambda frame: frame.to_records(index=False),
    "xarray": lambda frame: frame.set_index("time").to_xarray(),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_table_in_any_form_gives_what_its_file_gives(form, frame, tmp_path):
    frame.to_csv(tmp_path / "records.csv", index=False)
    expected = measure(tmp_path / "records.csv")
    found = measure(FORMS[form](frame))
    assert_same_tables(found, expected, but=OF_THE_SOURCE)
    np.testing.assert_array_equal(found.dataset["record"], frame["time"])
    assert (
        found.tables["filters"]["remaining"].iloc[-1]
        == ((frame["State"] == 100000) & (frame["Wind"] > 0)).sum()
    )


def test_the_bins_are_the_means_that_pandas_gives(frame):
    used = frame.query("State == 100000 and Wind > 0")
    means = used.groupby(np.floor(used["Wind"] * 2 + 0.5) / 2)["Power"].mean()
    curve = measure(frame).tables["power_curve"].set_index("bin_m_s")["power_kw"]
    np.testing.assert_allclose(curve, means[curve.index], rtol=1e-12)
    assert len(curve) > 20


def test_an_index_of_times_is_the_time_unless_another_is_named(frame):
    without_time = {signal: column for signal, column in COLUMNS.items() if signal != "time"}
    found = measure(frame.set_index("time").rename_axis("Stamp"), without_time)
    np.testing.assert_array_equal(found.dataset["record"], frame["time"])
    found = measure(frame.set_index(frame["time"].rename("Logged") + pd.Timedelta(days=9)))
    np.testing.assert_array_equal(found.dataset["record"], frame["time"])


@pytest.mark.parametrize(
    "indexed",
    [
        lambda frame: frame.set_index("time", drop=False),
        lambda frame: frame.set_index("time").rename_axis("the 'local'\ntime: #1"),
        lambda frame: frame.set_index(frame["time"].rename(None)).assign(time="other"),
        lambda frame: frame.set_index(frame["time"].astype(str).rename(None)).drop(columns="time"),
        lambda frame: frame.set_index(pd.Index(frame["time"], dtype=object)).drop(columns="time"),
    ],
)
def test_any_index_of_times_is_used_also_through_set(indexed, frame, tmp_path):
    campaign = {
        "turbine": TURBINE,
        "data": {"files": "x.csv", "columns": {"reference_speed": "Wind", "power": "Power"}},
    }
    (tmp_path / "campaign.yaml").write_text(json.dumps(campaign))
    for given in (campaign, tmp_path / "campaign.yaml"):
        found = spinwind.measure(given, set={"data.table": indexed(frame)})
        np.testing.assert_array_equal(found.dataset["record"], frame["time"])


def test_stated_units_are_converted(frame):
    expected = measure(frame.query("Wind > 0")).tables["power_curve"]
    other = frame.query("Wind > 0").eval("Power = Power / 1000").eval("Wind = Wind * 100")
    dataset = other.set_index("time").to_xarray()
    dataset["Wind"].attrs["units"], dataset["Power"].attrs["units"] = "cm s-1", "MW"
    other.attrs["units"] = {"Wind": "cm/s", "Power": "MW"}
    for table in (other, dataset):
        pd.testing.assert_frame_equal(measure(table).tables["power_curve"], expected, rtol=1e-9)


@pytest.mark.parametrize("spellings", [(False, True), (0, 1), ("off", "on"), ("No", "Yes")])
def test_a_flag_in_a_filter_matches_all_its_spellings(spellings, frame):
    stopped = frame["State"] == 7
    table = frame.assign(State=np.where(stopped, spellings[1], spellings[0]))
    found = measure(table, filters=[{"column": "status", "not_equals": True}])
    assert found.tables["filters"]["removed"].iloc[-1] == (stopped & (frame["Wind"] > 0)).sum()


@pytest.mark.parametrize(
    ("states", "value"), [(["run", "stop"], "stopp"), ([False, True], 1), ([0, 1], "stop")]
)
def test_a_filter_whose_word_never_occurs_is_warned_of(states, value, frame):
    def warnings(table, value):
        return "".join(measure(table, filters=[{"column": "status", "not_equals": value}]).warnings)

    assert f'no record has the value "{value}" in status' in warnings(frame.assign(State=states * 300), value)
    assert "no record has" not in warnings(frame.assign(State=states * 300), [value, states[1]])
    assert "no record has" not in warnings(frame, 8)


def test_times_without_a_zone_are_in_time_zone_and_others_keep_theirs(frame):
    local = frame["time"].dt.tz_localize("UTC").dt.tz_convert("Europe/Oslo")  # summer time starts on 29 March
    for times in (local, local.dt.tz_localize(None)):
        found = measure(frame.assign(time=times), time_zone=ZoneInfo("Europe/Oslo"))
        np.testing.assert_array_equal(found.dataset["record"], frame["time"])


def test_times_that_pandas_has_read_need_no_format(frame):
    """The settings may be those for the files that the frame was read from."""
    for keys in ({"time_format": "%d/%m/%Y %H:%M"}, {"time_format": "unix"}, {"date_order": "day_first"}):
        for table in (frame, frame.astype({"time": object})):
            np.testing.assert_array_equal(measure(table, **keys).dataset["record"], frame["time"])


def test_filters_take_pythons_flags_times_and_tables(frame):
    start, end = frame["time"][[100, 200]]
    kept = frame.assign(State=frame["State"] == 100000)
    counts = [
        measure(kept, filters=[{"column": "status", "equals": True}, {"exclude_period": period}])
        .tables["filters"]["remaining"]
        .iloc[-1]
        for period in (
            [start, end],
            np.array([start, end], "datetime64[ns]"),
            [start.tz_localize("UTC").tz_convert("Asia/Tokyo"), end.to_pydatetime()],
            {"file": pd.DataFrame({"From": [start], "To": [end]}), "columns": ["From", "To"]},
        )
    ]
    assert counts == [len(kept.drop(range(100, 200)).query("State and Wind > 0"))] * 4


def test_frames_take_the_place_of_a_campaigns_files():
    folder = EXAMPLE_CAMPAIGN.parent
    frames = {
        name: pd.read_csv(folder / f"simulated-{name}.csv", comment="#", float_precision="round_trip")
        for name in ("mast", "turbine")
    }
    expected = spinwind.measure(EXAMPLE_CAMPAIGN)
    found = spinwind.measure(EXAMPLE_CAMPAIGN, set={f"data.{name}.table": frames[name] for name in frames})
    assert_same_tables(found, expected, but=OF_THE_SOURCE)
    campaign = loaded(EXAMPLE_CAMPAIGN)
    for source in campaign["data"]:
        source["files"] = frames[source["name"]]
    assert_same_tables(spinwind.measure(campaign), expected, but=OF_THE_SOURCE)


def test_the_frame_is_left_as_it_was(frame):
    before = frame.copy(deep=True)
    measure(frame)
    pd.testing.assert_frame_equal(frame, before)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda frame: frame.rename(columns={"Wind": "Wnd"}), 'data.table.*"Wind"'),
        (lambda frame: pd.concat([frame, 2 * frame["Wind"]], axis=1), '"Wind"'),
        (lambda frame: frame[:0], "data.table"),
        (lambda frame: pd.DataFrame(), "no columns"),
        (lambda frame: frame["Wind"], "must be a table"),
        (lambda frame: frame.to_numpy(), "must be a table"),
        (lambda frame: frame.set_index(["time", "State"]).to_xarray(), "2 dimensions"),
    ],
)
def test_a_table_that_does_not_fit_is_refused(change, message, frame):
    with pytest.raises(spinwind.InputError, match=message):
        measure(change(frame))


def test_a_table_and_files_together_are_refused(frame):
    with pytest.raises(spinwind.InputError, match="both table and files"):
        measure(frame, files="records.csv")
