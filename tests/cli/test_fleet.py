"""A `turbine` column makes a campaign a fleet."""

import json
import shutil

import numpy as np
import pandas as pd
import pytest
from campaign_model import simulated_records
from campaign_support import Measured, campaign, measure, refused, saved_source, source
from farm_model import NO_FUNCTION, binned, block_scatter, difference_percent, rayleigh_scale, simulated_farm
from report_support import page
from support import contents, limit_file_size, real_data, refusal, run, settings

GAINS = {"T1": 1, "T2": 0.95, "T10": 1.03}
SAME_AS_ALONE = ["power_curve.csv", "aep.csv", "filters.csv", "summary.csv", "by_wind_speed.csv"]


def fleet(folder, data, **keys):
    return measure(folder, data, **NO_FUNCTION | keys)


def ranking(found):
    return pd.read_csv(
        found.folder / "fleet.csv", dtype={"turbine": str}, keep_default_na=False, na_values=""
    )


def all_files(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def assert_as_alone(found, name, alone):
    for table in SAME_AS_ALONE:
        own = found.folder / "turbines" / name / table
        assert own.read_text() == (alone.folder / table).read_text(), table


def subfolder(tmp_path, name="alone"):
    (tmp_path / name).mkdir()
    return tmp_path / name


def test_four_real_turbines(tmp_path):
    real_data("la-haute-borne/scada-2014.csv")
    found = Measured("measure", real_data("../examples/fleet.yaml"), "-o", tmp_path / "out")
    table = ranking(found).set_index("turbine")
    assert table.records.to_dict() == {"R80711": 14423, "R80721": 13608, "R80736": 13718, "R80790": 13663}
    run("compare", *(found.folder / table.folder), "-o", tmp_path / "compared")
    expected = pd.read_csv(real_data("../expected/fleet-comparison.csv")).set_index(
        ["turbine", "mean_wind_m_s"]
    )
    compared = pd.read_csv(tmp_path / "compared/comparison.csv").set_index(["name", "mean_wind_m_s"])
    assert len(expected) == 9
    np.testing.assert_allclose(
        compared.difference_percent[expected.index], expected.difference_percent, atol=1e-4
    )


def test_the_turbines_are_ranked_against_their_pooled_curve(tmp_path):
    farm = simulated_farm(GAINS)
    found = fleet(tmp_path, farm)
    table = ranking(found)
    assert list(table.turbine) == ["T1", "T2", "T10"]
    assert list(table["rank"]) == [2, 3, 1]
    np.testing.assert_allclose(table.yaw_deg, [0, 3, 6], atol=0.05)
    assert table.yaw_loss_percent.is_monotonic_increasing
    own = [records for _, records in farm.groupby("turbine", sort=False)]
    expected = [difference_percent(binned(farm), binned(records), rayleigh_scale(8)) for records in own]
    np.testing.assert_allclose(table.difference_percent, expected, atol=1e-5)
    scatter = block_scatter(lambda *curves: difference_percent(*curves, rayleigh_scale(8)), farm, own[1])
    at_8 = found.table("fleet_differences").query("mean_wind_m_s == 8").iloc[1]
    assert at_8.u_bootstrap_percent == pytest.approx(scatter, rel=0.15)
    assert table.u_statistical_percent[1] == at_8.u_statistical_percent
    report = page(found.folder)
    assert [row[0] for row in report.tables["The turbines, by their energy"][1:]] == ["T10", "T1", "T2"]
    assert {"The turbines' power curves", "The turbines' yaw misalignment"} <= set(report.figures())
    assert "statistical uncertainty: T2." in " ".join(found.summary.split())


@pytest.mark.parametrize("order", ["by turbine", "by time", "in three files"])
def test_a_turbine_has_the_results_of_a_file_of_its_own(order, tmp_path):
    farm = simulated_farm(GAINS, days=400 if order == "by time" else 12)  # 400 days are read in parts
    data = source(tmp_path, farm if order == "by turbine" else farm.sort_values("time", kind="stable"))
    if order == "in three files":
        for number, part in farm.groupby(farm.index % 5000 // 2000):
            part.to_csv(tmp_path / f"part{number}.csv", index=False)
        data["files"] = ["part*.csv"]
    alone = fleet(subfolder(tmp_path), farm.query("turbine == 'T2'").drop(columns="turbine"))
    assert_as_alone(fleet(tmp_path, data), "T2", alone)


def test_a_mast_serves_every_turbine_and_the_threads_change_nothing(tmp_path):
    made = simulated_records(3000)
    mast = made[["time", "reference_speed", "direction"]]
    own = made[["time", "spinner_speed", "power"]]
    turbines = pd.concat([own.assign(turbine="A"), own[500:].assign(turbine="B", power=own.power * 0.9)])
    arguments = campaign(tmp_path, [source(tmp_path, mast, "mast"), source(tmp_path, turbines, "scada")])
    found = Measured(*arguments)
    folder = subfolder(tmp_path)
    only_b = turbines.query("turbine == 'B'").drop(columns="turbine")
    assert_as_alone(
        found, "B", measure(folder, [source(folder, mast, "mast"), source(folder, only_b, "scada")])
    )
    assert "mast.csv" in (found.folder / "turbines/B/report.html").read_text()
    run(*arguments[:2], "-o", tmp_path / "one", "--threads", 1)
    assert all_files(tmp_path / "one") == all_files(found.folder)


def test_two_sources_are_joined_by_the_turbines_names(tmp_path):
    farm = simulated_farm(GAINS, days=12)
    wind = farm.drop(columns="power")
    power = farm[["turbine", "time", "power"]].query("turbine != 'T1'")
    found = fleet(tmp_path, [source(tmp_path, wind, "wind"), source(tmp_path, power, "scada")])
    assert list(ranking(found).records) == [0, 1728, 1728]
    assert "has no row for this turbine" in found.warnings


@pytest.mark.parametrize("averaging", [{"averaging_s": 600}, {}])
def test_quick_rows_are_averaged_for_each_turbine(averaging, tmp_path):
    farm = simulated_farm({"slow": 1, "quick": 1}, days=60)
    slow, quick = (farm[farm.turbine == name] for name in ("slow", "quick"))
    rows = quick.loc[quick.index.repeat(20)]
    rows = rows.assign(time=rows.time + pd.to_timedelta(np.arange(len(rows)) % 20 * 30, "s"))
    found = fleet(tmp_path, pd.concat([slow, rows]).sort_values("time", kind="stable"), **averaging)
    assert list(ranking(found).records) == [len(quick), len(slow)]
    curve = pd.read_csv(found.folder / "turbines/quick/power_curve.csv")
    np.testing.assert_allclose(curve.power_kw, binned(quick).power, rtol=1e-9, atol=1e-9)


@pytest.mark.parametrize(
    ("rows", "records", "remark"),
    [
        (lambda own: own[:1], 1, "too few records for a spinner curve"),
        (lambda own: own[::500], 3, "too few records for a spinner curve"),
        (lambda own: own[:40].assign(power=-1), 0, "no record is left after the filter"),
        (lambda own: own.assign(power=np.nan), 0, "every record has a missing value"),
        (lambda own: own[own.spinner_speed.between(6, 8)][:60], 60, "It is not ranked"),
    ],
)
def test_a_turbine_with_too_little_data_does_not_stop_the_others(rows, records, remark, tmp_path):
    farm = simulated_farm(GAINS, days=10)
    weak = rows(farm[farm.turbine == "T2"])
    found = fleet(
        tmp_path, pd.concat([weak, farm[farm.turbine != "T2"]]), filters=[{"column": "power", "min": 0}]
    )
    table = ranking(found).set_index("turbine")
    assert (table.records["T2"], np.isnan(table["rank"]["T2"])) == (records, True)
    assert remark in table.remark["T2"]
    assert remark in found.warnings
    assert list(table["rank"][["T10", "T1"]]) == [1, 2]
    assert list(table.records[["T10", "T1"]]) == [1440, 1440]


def test_a_mistake_that_all_turbines_have_is_refused(tmp_path):
    message = refused(tmp_path, simulated_farm(GAINS, days=1), filters=[{"column": "power", "above": 3000}])
    assert "no record is left after the filter" in message
    assert not (tmp_path / "out/results.h5").exists()


def test_dates_whose_order_only_another_turbine_shows(tmp_path):
    farm = simulated_farm(GAINS, days=14)
    farm = farm[(farm.turbine != "T1") | farm.time.between("2026-03-02 01:00", "2026-03-02 20:00")]
    found = fleet(tmp_path, farm.assign(time=farm.time.dt.strftime("%d/%m/%Y %H:%M")))
    assert ranking(found).start[0] == "2026-03-02T01:00:00Z"


def test_names_stay_text_and_stay_in_their_own_folders(tmp_path):
    names = [
        "../up",
        "/root",
        "a/b",
        "a_b",
        "a%2Fb",
        "a\\b",
        ".",
        "..",
        "T1",
        "t1",
        "01",
        "1",
        "1.0",
        "NA",
        "NUL",
    ]
    names += [
        "=1+1",
        "<b>x</b>",
        'say "hi", then',
        "Høvsøre 풍력",
        "x" * 300,
        "x" * 300 + "y",
        "\x1b[31m",
        "t1~2",
    ]
    farm = simulated_farm({name: 1 + place / 100 for place, name in enumerate(names)}, days=2, weather=0)
    found = fleet(subfolder(tmp_path, "inner"), farm)
    assert sorted(found.results.turbine.values) == sorted(names)
    folders = [found.folder / folder for folder in found.results.turbine_folder.values]
    assert {folder.resolve().parent for folder in folders} == {found.folder / "turbines"}
    assert len({str(folder).lower() for folder in folders}) == len(names)
    assert {path.name for path in tmp_path.glob("*/*")} == {"campaign.yaml", "data.csv", "out"}
    for name, folder in zip(found.results.turbine.values, folders, strict=True):
        own = binned(farm[farm.turbine == name])
        np.testing.assert_allclose(pd.read_csv(folder / "power_curve.csv").power_kw, own.power, atol=1e-6)
    assert (found.folder / "turbines/Høvsøre 풍력/report.html").exists()
    assert "'=1+1" in list(ranking(found).turbine)
    assert "<b>x" not in (found.folder / "report.html").read_text()
    assert "\x1b" not in found.summary + found.warnings
    assert "differ only in letter case" in found.warnings


def test_rows_without_a_name_are_left_out_and_too_many_names_are_refused(tmp_path):
    columns = {"turbine": "name", "time": "time", "spinner_speed": "u"}
    rows = [f"{name},2026-03-01 00:{minute}0,8" for minute in range(3) for name in ("A", "", " B ")]
    found = fleet(tmp_path, saved_source(tmp_path, "\n".join(["name,time,u", *rows, ""]), columns))
    assert list(ranking(found).turbine) == ["A", "B"]
    assert "data.csv:3: the row has no turbine name, and is left out (3 such rows)" in found.warnings
    rows = [f"{number},2026-03-01 00:00,8" for number in range(2001)]
    assert "more than 2000 different names" in refused(
        tmp_path, saved_source(tmp_path, "\n".join(["name,time,u", *rows]), columns)
    )


@pytest.mark.parametrize("column", ["turbine", "Unit"])
def test_a_filter_picks_turbines(column, tmp_path):
    data = source(tmp_path, simulated_farm(GAINS, days=2).rename(columns={"turbine": "Unit"}))
    data["columns"]["turbine"] = data["columns"].pop("Unit")
    found = fleet(tmp_path, data, filters=[{"column": column, "not_equals": ["t2", "T7"]}])
    assert list(ranking(found).turbine) == ["T1", "T10"]
    assert 'no turbine is named "T7"' in found.warnings
    assert "no turbine is left" in refused(tmp_path, data, filters=[{"column": column, "equals": ["A", "B"]}])


@pytest.mark.parametrize(
    "rule", [{"equals": "T2"}, {"not_equals": ["T1", "T10"]}, {"equals": ["T2", "renamed"]}]
)
def test_a_filter_on_the_key_that_leaves_one_turbine_gives_its_campaign_as_it_always_did(rule, tmp_path):
    farm = simulated_farm(GAINS, days=4)
    if "renamed" in str(rule):
        farm.loc[(farm.turbine == "T2") & (farm.time > "2026-03-03"), "turbine"] = "renamed"
    found = fleet(tmp_path, farm, filters=[{"column": "turbine"} | rule])
    assert found.results.attrs["kind"] == "campaign"
    assert found.results.records_used == 576


def test_each_turbine_takes_its_own_rows_of_a_stop_log(tmp_path):
    (tmp_path / "stops.csv").write_text("Unit,From,To\nT2,2026-03-01 00:00,2026-03-01 02:00\n")
    log = {"file": "stops.csv", "columns": ["From", "To"], "column": "Unit"}
    found = fleet(tmp_path, simulated_farm(GAINS, days=1), filters=[{"exclude_period": log}])
    assert list(ranking(found).records) == [144, 132, 144]
    assert "stops.csv" not in found.warnings
    found = fleet(tmp_path, simulated_farm({"2": 1}, days=1), filters=[{"exclude_period": log}])
    assert 'Check that its column "Unit" holds the turbine names' in found.warnings


def test_the_sites_density_is_one_for_all_turbines(tmp_path):
    farm = simulated_farm({"low": 1, "high": 1}, days=3)
    farm["density"] = np.where(farm.turbine == "low", 1.2, 1.1)
    found = fleet(tmp_path, farm, power_curve={"reference_density_kg_m3": "site"})
    for name in ("low", "high"):
        assert pd.read_csv(found.folder / f"turbines/{name}/summary.csv").reference_density_kg_m3[0] == 1.15


def test_a_warning_that_all_turbines_have_is_given_once_and_stored_with_each(tmp_path):
    found = fleet(tmp_path, simulated_farm(GAINS, days=2).drop(columns="density"))
    assert found.warnings.count("the records have neither the air density") == 1
    assert (
        "the records have neither the air density" in (found.folder / "turbines/T10/report.html").read_text()
    )


def test_a_later_run_removes_only_its_own_files_of_turbines_that_are_gone(tmp_path):
    farm = simulated_farm(GAINS | {"T4": 1}, days=2)
    out = fleet(tmp_path, farm).folder
    (out / "turbines/T2/aep.csv").write_text("edited")
    shutil.copytree(out / "turbines/T1", out / "turbines/my copy")
    fleet(tmp_path, farm.query("turbine in ['T1', 'T10']"))
    assert sorted(path.name for path in (out / "turbines").iterdir()) == ["T1", "T10", "T2", "my copy"]
    assert contents(out / "turbines/T2", "[!.]*") == {"aep.csv": b"edited"}
    assert (out / "turbines/my copy/results.h5").exists()
    fleet(tmp_path, farm.query("turbine == 'T1'").drop(columns="turbine"))
    assert not {"fleet.csv", "pooled_curve.csv"} & {path.name for path in out.iterdir()}
    assert not (out / "turbines/T1").exists()
    assert not list(out.rglob("*.kept"))


def test_a_run_that_fails_leaves_every_turbines_earlier_results(tmp_path):
    farm = simulated_farm({"small": 1, "large": 1}, days=120)
    arguments = campaign(
        tmp_path, farm[(farm.turbine == "large") | (farm.time < "2026-03-03")], **NO_FUNCTION
    )
    run(*arguments)
    before = all_files(tmp_path / "out")
    limit = len(before["turbines/large/results.h5"]) - 100_000
    assert max(len(text) for name, text in before.items() if "small" in name) < limit
    run(*arguments, *settings("power_curve.min_records=4"), status=1, **limit_file_size(limit))
    assert all_files(tmp_path / "out") == before


def test_a_link_in_the_place_of_a_turbines_folder_is_refused(tmp_path):
    arguments = campaign(tmp_path, simulated_farm(GAINS, days=1), **NO_FUNCTION)
    (tmp_path / "out/turbines").mkdir(parents=True)
    (tmp_path / "out/turbines/T2").symlink_to(subfolder(tmp_path, "mine"))
    assert "this is a link" in refusal(*arguments)
    assert not list((tmp_path / "mine").iterdir())


def test_a_campaign_leaves_the_users_files_with_a_fleets_names_alone(tmp_path):
    data = source(tmp_path, simulated_farm({"T1": 1}, days=1).drop(columns="turbine"), "fleet")
    (tmp_path / "warranty.csv").write_text("my own")
    log = run(*campaign(tmp_path, data, **NO_FUNCTION)[:2], "-o", tmp_path).stderr
    assert "warranty.csv" not in log
    assert (tmp_path / "warranty.csv").read_text() == "my own"


def test_the_example_farm_shows_what_was_put_into_it(tmp_path):
    run("init", "fleet", cwd=tmp_path)
    for name, period in {
        "before": ["2026-03-01", "2026-04-30"],
        "after": ["2026-05-01", "2026-06-30"],
    }.items():
        run(
            "measure",
            "fleet.yaml",
            "-o",
            name,
            *settings(f"filters.Period.period={json.dumps(period)}"),
            cwd=tmp_path,
        )
    before, after = (pd.read_csv(tmp_path / name / "fleet.csv", index_col=0) for name in ("before", "after"))
    assert list(before["rank"].nlargest(2).index) == ["T3", "T4"]
    assert (round(before.yaw_deg["T3"]), round(after.yaw_deg["T3"]), after["rank"]["T4"]) == (12, 0, 5)
    pair = [[f"{period}/turbines/{name}" for period in ("before", "after")] for name in ("T3", "T1")]
    run("compare", *pair[0], "--same", "turbine", "--control", *pair[1], "-o", "gain", cwd=tmp_path)
    gain = pd.read_csv(tmp_path / "gain/site_comparison.csv").iloc[0]
    assert gain["name"] == "T3 (after)"
    assert gain.difference_percent == pytest.approx(before.yaw_loss_percent["T3"], abs=0.4)


@pytest.mark.parametrize("fault", [{"spinner_speed": 3.0}, {"power": 0.0}])
def test_a_broken_turbine_does_not_move_the_others(fault, tmp_path):
    farm = simulated_farm(GAINS, days=10)
    sound = ranking(fleet(tmp_path, farm)).difference_percent
    found = fleet(tmp_path, pd.concat([farm, farm[farm.turbine == "T1"].assign(turbine="X", **fault)]))
    np.testing.assert_allclose(ranking(found).difference_percent[:3], sound)
    assert "left out of the pooled curve" in ranking(found).remark[3]


@pytest.mark.parametrize(
    ("rule", "kept"),
    [
        ({"not_equals": "1.10"}, ["1.1", "A"]),
        ({"equals": ["1.1", "a"]}, ["1.1", "A"]),
        ({"not_equals": "a"}, ["1.1", "1.10"]),
    ],
)
def test_a_filter_tells_names_apart_that_are_the_same_number(rule, kept, tmp_path):
    found = fleet(
        tmp_path,
        simulated_farm({"1.1": 1, "1.10": 1, "A": 1}, days=1),
        filters=[{"column": "turbine"} | rule],
    )
    assert list(ranking(found).turbine) == kept


def test_records_without_times_get_a_warning_as_a_fleet_and_as_one_turbine(tmp_path):
    farm = simulated_farm(GAINS, days=1).drop(columns="time")
    assert "the blocks of days are formed from the order of the records" in fleet(tmp_path, farm).warnings
    found = fleet(tmp_path, farm, filters=[{"column": "turbine", "not_equals": "T1"}])
    assert "They are measured together as one turbine" in found.warnings


def test_only_the_turbine_that_measured_a_stored_function_is_its_reference(tmp_path):
    made = simulated_records(2000)[["time", "reference_speed", "spinner_speed", "power"]]
    own = measure(
        subfolder(tmp_path), made, turbine={"rated_power_kw": 2000, "rotor_diameter_m": 90, "name": "A"}
    )
    farm = pd.concat(made.drop(columns="reference_speed").assign(turbine=name) for name in "AB")
    function = {"file": str(own.folder / "transfer_function.csv"), "turbine": "reference"}
    found = measure(tmp_path, farm, transfer_function=function)
    columns = {name: pd.read_csv(found.folder / f"turbines/{name}/power_curve.csv").columns for name in "AB"}
    assert ["u_mounting_m_s" in columns[name] for name in "AB"] == [False, True]
    assert "set transfer_function.turbine" not in found.warnings
    own.table("transfer_function")[["spinner_m_s", "reference_m_s"]].to_csv(
        tmp_path / "bare.csv", index=False
    )
    assert "the reference turbine in the fleet is unknown" in refused(
        tmp_path, farm, transfer_function=function | {"file": "bare.csv"}
    )
