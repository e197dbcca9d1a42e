"""The manual's examples, and the files that `init` starts a user with."""

import os
import re
import sys

import pytest
from report_support import tool
from support import EXAMPLES, REFERENCE, ROOT, SPINWIND, contents, refusal, run, simulate

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


@pytest.mark.heavy
def test_the_manuals_commands_and_python_run(tmp_path):
    for name in ("hardware", "scenarios", "tests"):
        (tmp_path / name).symlink_to(ROOT / name)
    (tmp_path / "build").symlink_to(SPINWIND.parent)
    simulate(REFERENCE, tmp_path / "out/reference")  # as tools/quickstart leaves it
    environment = os.environ | {"PATH": f"{SPINWIND.parent}:{os.environ['PATH']}"}
    for text in (text for page in PAGES for text in examples(page, "sh")):
        tool("sh", "-ec", text, cwd=tmp_path, env=environment)
    for page in PAGES:
        tool(sys.executable, "-c", "".join(examples(page, "python")), cwd=tmp_path, env=environment)
    assert "with an illustrative spinner" in tool(
        "pdftotext", "-raw", tmp_path / "out/walk/final/report.pdf", "-"
    ).replace("\n", " ")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)
    for path, anchor in re.findall(r'(?:\]\(|src=")([^)#"]*)#?([^)"]*)', prose):
        target = page.parent / path if path else page
        assert target.exists()
        headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE) if anchor else [""]
        assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def test_each_starting_file_runs(tmp_path):
    for kind in ("scenario", "campaign", "box"):
        run("init", kind, cwd=tmp_path)
        assert (tmp_path / f"{kind}.yaml").read_text().startswith("# ")
    assert "the scenario is valid" in run("simulate", "scenario.yaml", "--dry-run", cwd=tmp_path).stdout
    assert "Measured AEP" in run("measure", "campaign.yaml", "-o", "out", cwd=tmp_path).stdout
    wind = ["--wind", EXAMPLES / "check-wind.csv", "--rpm", 14]
    run("sensor", "emulate", "--box", "box.yaml", *wind, "-o", "box.log", cwd=tmp_path)
    run("sensor", "replay", "box.log", "--box", "box.yaml", "-o", "replay", cwd=tmp_path)
    assert len((tmp_path / "replay/statistics.csv").read_text().splitlines()) > 1


@pytest.mark.parametrize("name", ["campaign.yaml", "simulated-turbine.csv"])
def test_init_overwrites_nothing(name, tmp_path):
    (tmp_path / name).write_text("mine")
    assert f"{name}: this file exists" in refusal("init", "campaign", cwd=tmp_path)
    assert contents(tmp_path) == {name: b"mine"}
