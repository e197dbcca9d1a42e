import pytest
from support import CHECK, simulate


def pytest_addoption(parser):
    parser.addoption("--heavy", action="store_true", help="also run the tests that start servers")


def pytest_runtest_setup(item):
    if item.get_closest_marker("heavy") and not item.config.getoption("--heavy"):
        pytest.skip("needs --heavy")


@pytest.fixture(scope="session")
def check_results(tmp_path_factory):
    return simulate(CHECK, tmp_path_factory.mktemp("check"))
