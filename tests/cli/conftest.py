import re
from collections import Counter

import pytest
from campaign_support import EXAMPLE_CAMPAIGN, Measured
from cluster_support import LONG_STUDY, STUDY
from report_samples import write_samples
from support import CHECK, contents, simulate

# The sanitizers learn nothing from code that runs again, or from other programs. These patterns are searched
# for in "test_file.py::test_name", so they also apply to new tests.
OTHER_PROGRAMS = re.compile("slurm[.]py|array_script|cleanups|package|printing|manual[.]py::test_links")
LONG_RUNS = re.compile("_are_the_models|between_seeds|shipped_tables|reference_scenario|random_moments")
# Of a parametrised test only the first case runs, unless each case has its own fault, format or kernel.
DISTINCT_CASES = re.compile("refused|bad_|damaged|foreign|however|every_(target|layout|format)|each_method")
MOST_DISTINCT_CASES = 20


def pytest_collection_modifyitems(config, items):
    if not config.getoption("--sanitized"):
        return
    kept, left_out, seen = [], [], Counter()
    for item in items:
        name = f"{item.path.name}::{item.originalname}"
        marked = any(item.get_closest_marker(marker) for marker in ("heavy", "builds", "statistical"))
        long_run = LONG_RUNS.search(name) or "long_study_files" in item.fixturenames
        seen[name] += 1
        repeat = seen[name] > (MOST_DISTINCT_CASES if DISTINCT_CASES.search(name) else 1)
        (left_out if marked or long_run or repeat or OTHER_PROGRAMS.search(name) else kept).append(item)
    config.hook.pytest_deselected(items=left_out)
    items[:] = kept


@pytest.fixture(scope="session")
def check_results(tmp_path_factory):
    return simulate(CHECK, tmp_path_factory.mktemp("check"))


@pytest.fixture(scope="session")
def study_files(tmp_path_factory):
    return contents(simulate(STUDY[0], tmp_path_factory.mktemp("study"), *STUDY[1:], "--threads", 1))


@pytest.fixture(scope="session")
def long_study_files(tmp_path_factory):
    return contents(simulate(STUDY[0], tmp_path_factory.mktemp("long"), *LONG_STUDY[1:]))


@pytest.fixture(scope="session")
def example_campaign(tmp_path_factory):
    return Measured("measure", EXAMPLE_CAMPAIGN, "-o", tmp_path_factory.mktemp("campaign"))


@pytest.fixture(scope="session")
def folders(tmp_path_factory):
    return write_samples(tmp_path_factory)
