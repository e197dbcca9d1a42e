"""The installed package, outside the checkout, and the manual's C++ example against it."""

import re
import shutil

import pytest
from report_support import tool
from support import REFERENCE, ROOT, SPINWIND, assert_table_close
from test_manual import examples

pytestmark = pytest.mark.heavy


def run_example(folder, *options):
    manual = ROOT / "docs/install.md"
    (folder / "example.cpp").write_text(examples(manual, "cpp")[0])
    (folder / "CMakeLists.txt").write_text(examples(manual, "cmake")[0])
    tool("cmake", "-S", folder, "-B", folder / "build", *options)
    tool("cmake", "--build", folder / "build", "--parallel", 2)
    scenario = REFERENCE.read_text().replace("{from: 4, to: 16, step: 1}", "[4]")  # it may be unoptimised
    (folder / "scenario.yaml").write_text(scenario)
    output = tool(folder / "build/example", cwd=folder)
    assert float(re.search(r"Class A: (.*)", output)[1]) == pytest.approx(0.159, rel=0.05)
    assert "Points in the box: 262144" in output
    assert (folder / "out/report.md").exists()


def test_the_installed_command_and_libraries_work_after_a_move(tmp_path):
    tool("cmake", "--install", SPINWIND.parent, "--prefix", tmp_path / "first")
    prefix = (tmp_path / "first").rename(tmp_path / "prefix")
    tool(
        prefix / "bin/spinwind",
        "simulate",
        prefix / "share/spinwind/scenarios/reference.yaml",
        "-o",
        tmp_path / "run",
    )
    assert_table_close(tmp_path / "run/classes.csv", ROOT / "results/reference/classes.csv")
    run_example(tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}")


@pytest.mark.builds
def test_the_debian_package_depends_on_every_library_that_it_loads(tmp_path):
    tool("cpack", "--config", SPINWIND.parent / "CPackConfig.cmake", "-B", tmp_path)
    (package,) = tmp_path.glob("spinwind_*.deb")
    depends = set(re.findall(r"(?:^|, |\| )([^ ,\n]+)", tool("dpkg-deb", "--field", package, "Depends")))
    tool("dpkg-deb", "--extract", package, tmp_path / "root")
    program = tmp_path / "root/usr/bin/spinwind"
    for library in re.findall(r"NEEDED +(\S+)", tool("objdump", "-p", program)):
        assert (
            set(re.findall(r"^([^:]+):", tool("dpkg-query", "--search", f"*/{library}"), re.MULTILINE))
            & depends
        )
    assert "tzdata" in depends
    assert not [name for name in depends if name.endswith("-dev")]
    assert tool(program, "--version") == tool(SPINWIND, "--version")


@pytest.mark.builds
def test_fetch_content_from_a_git_url(tmp_path):
    origin = tmp_path / "origin"
    origin.mkdir()
    shutil.copy(ROOT / "CMakeLists.txt", origin)
    for name in ("cmake", "engine", "hardware", "mann", "scenarios", "tools", "tests/data"):
        shutil.copytree(ROOT / name, origin / name)
    for words in (["init", "-b", "main"], ["add", "."], ["commit", "-m", "The working tree"]):
        tool("git", "-C", origin, "-c", "user.name=test", "-c", "user.email=test@localhost", *words)
    run_example(tmp_path, f"-DSPINWIND_URL={origin.as_uri()}")
