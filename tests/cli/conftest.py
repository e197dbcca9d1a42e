import pytest
from campaign_support import EXAMPLE_CAMPAIGN, Measured
from cluster_support import LONG_STUDY, STUDY
from report_samples import write_samples
from support import CHECK, contents, simulate


def pytest_addoption(parser):
    parser.addoption(
        "--heavy", action="store_true", help="also run the tests that need large tools or servers"
    )


def pytest_runtest_setup(item):
    if item.get_closest_marker("heavy") and not item.config.getoption("--heavy"):
        pytest.skip("needs --heavy")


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
