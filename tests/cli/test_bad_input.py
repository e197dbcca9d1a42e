"""Scenarios and series that are wrong, or only saved in another way."""

import shutil

import pytest
from support import CHECK, EXAMPLES, contents, refusal, settings, simulate

SCENARIO = CHECK.read_text()
ROWS = (EXAMPLES / "check-wind.csv").read_text().splitlines()


@pytest.fixture
def scenario(tmp_path):
    shutil.copy(EXAMPLES / "check-wind.csv", tmp_path)
    return shutil.copy(CHECK, tmp_path / "s.yaml")


def refused(scenario, *options):
    message = refusal("simulate", scenario, "-o", scenario.parent / "out", *options)
    assert not (scenario.parent / "out").exists()
    return message


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("k_alpha:", "k_alfa:", 's.yaml:8: unknown key "k_alfa" in spinner. Did you mean "k_alpha"?'),
        ("  k_alpha: 1.442", "  k1: 0.7", 's.yaml:8: duplicate key "k1", first given on line 7'),
        ("  k_alpha: 1.442\n", "", 's.yaml:6: missing key "k_alpha" in spinner'),
        ("k1: 0.6019", "k1: [1, 2]", "s.yaml:7: spinner.k1 is a list of 2"),
        ("k1: 0.6019", "k1: .nan", 's.yaml:7: spinner.k1 is ".nan"'),
        ("k1: 0.6019", "k1: 0,6019", "decimal point"),
        ("k1: 0.6019", "k1: -0.6", 's.yaml:7: spinner.k1 is "-0.6"'),
        ("  k1:", "\tk1:", "s.yaml:7: the line is indented with a tab"),
        ("[4, 8, 16]", "[4, 8, 8]", "s.yaml:4: wind_speeds_m_s has 8 twice"),
        ("[4, 8, 16]", "[4, 8", "this is not valid YAML"),
        ("[4, 8, 16]", "&a [*a]", "s.yaml:4: this alias is inside the value that it refers to"),
        ("[4, 8, 16]", "[" * 50 + "]" * 50, "s.yaml:4: the nesting is deeper than the limit"),
        ("[A, B]", "[A, S]", 'missing key "S" in classification'),
        ("yaw: 3", "yaw: 1", "s.yaml:30: classification.levels.yaw is 1"),
        ("realisations: 1", "realisations: 1.5", "s.yaml:26: sampling.realisations"),
        ("lateral_m: 0.01", "lateral_m: -0.01", "s.yaml:42: budget.inputs.lateral_m"),
        ("check-wind.csv", "none.csv", "none.csv: cannot read the file"),
    ],
)
def test_a_bad_scenario_is_refused_with_file_line_and_cause(scenario, old, new, message):
    scenario.write_text(SCENARIO.replace(old, new, 1))
    assert message in refused(scenario)


def test_limits_on_size_aliases_and_memory(scenario):
    huge = settings(
        "wind_speeds_m_s={from: 1, to: 99, step: 0.1}",
        "classification.levels={turbulence: 201, inclination: 201, yaw: 201}",
    )
    assert "of memory" in refused(scenario, *huge)
    scenario.write_text(SCENARIO + "#" * 2**20)
    assert "larger than the limit of 1" in refused(scenario)
    laughs = [f"a{i + 1}: &a{i + 1} [{', '.join([f'*a{i}'] * 9)}]" for i in range(12)]
    scenario.write_text("\n".join(["a0: &a0 [1]", *laughs]))
    assert "with its aliases expanded" in refused(scenario)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--set", "spinner.k2=1"], '--set spinner.k2=1: unknown key "k2"'),
        (["--set", "seed"], "does not have the form key.path=value"),
        (["--threads", "0"], '--threads: the value is "0"'),
        (["--kernel", "avx1024"], "no kernel target"),
        (["--fast"], "--fast"),
    ],
)
def test_a_bad_option_is_refused_by_name(scenario, options, message):
    assert message in refused(scenario, *options)


def stamped(times):
    return ["time_s,u,v,w", *(f"{time:.2f},{row}" for time, row in zip(times, ROWS[1:], strict=True))]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (ROWS[:3000], "csv:3000: the series is too short"),
        (ROWS[:1], "csv:1: the series is too short"),
        ([ROWS[0], *(row.rsplit(",", 1)[0] + ",0.1" for row in ROWS[1:])], "csv:2: w is constant"),
        ([*ROWS[:9], "1,,2", *ROWS[9:]], 'csv:10: "v" is missing'),
        ([*ROWS[:9], "-9999,1,2", *ROWS[9:]], "a logger's code for a missing value"),
        (stamped(i / 10 + (5 if i >= 100 else 0) for i in range(6000)), "csv:102: there is a gap"),
        (stamped(i / 20 for i in range(6000)), "show 20 samples per second"),
    ],
    ids=["short", "empty", "constant", "missing", "code", "gap", "rate"],
)
def test_a_bad_series_is_refused_with_its_line(scenario, rows, message):
    (scenario.parent / "check-wind.csv").write_text("\n".join(rows))
    assert message in refused(scenario)


@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8-sig", "\n"), ("utf-16", "\r\n"), ("utf-16-be", "\n"), ("utf-8", "\r")]
)
def test_other_encodings_and_line_ends_give_the_same_tables(scenario, encoding, line_end, check_results):
    for file in (scenario, scenario.parent / "check-wind.csv"):
        file.write_bytes(file.read_text().replace("\n", line_end).encode(encoding))
    assert contents(simulate(scenario, scenario.parent / "out"), "*.csv") == contents(check_results, "*.csv")
