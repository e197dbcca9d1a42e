"""The wheel and the source, installed as a user would: in a clean environment outside the checkout."""

import os
import re
import shutil
import signal
import subprocess
import sys
import zipfile

import pytest
from report_support import tool
from support import CHECK, EXPECTED, REFERENCE, ROOT, assert_table_close, contents, kernel_targets

pytestmark = [pytest.mark.thorough, pytest.mark.builds]
CLEAN = {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "SPINWIND")}
FOR_THE_TESTS = (
    "h5netcdf|h5py|ipykernel|markdown-it-py|mypy|nbclient|netCDF4|openpyxl|pandas-stubs|pytest|PyYAML|scipy"
)


def installed(requirement, folder):
    """The new environment's folder of programs."""
    tool(sys.executable, "-m", "venv", folder / "with space")
    programs = folder / "with space/bin"
    tool(programs / "python", "-m", "pip", "install", "--quiet", "--no-compile", requirement, env=CLEAN)
    return programs


def check_the_main_job(programs, folder):
    shutil.copy(REFERENCE, folder / "turbine.yaml")
    script = "import spinwind; spinwind.simulate('turbine.yaml').save('python'); print(spinwind.__file__)"
    assert tool(programs / "python", "-c", script, cwd=folder, env=CLEAN).startswith(str(programs.parent))
    tool(programs / "spinwind", "simulate", "turbine.yaml", "-o", "command", cwd=folder, env=CLEAN)
    assert contents(folder / "python") == contents(folder / "command")
    assert_table_close(folder / "command/budget.csv", ROOT / "results/reference/budget.csv")
    assert_table_close(folder / "command/classes.csv", ROOT / "results/reference/classes.csv")


@pytest.fixture(scope="module")
def wheel():
    return ROOT / tool(ROOT / "tools/wheel", env=CLEAN).splitlines()[-1]


@pytest.fixture(scope="module")
def programs(wheel, tmp_path_factory):
    return installed(wheel, tmp_path_factory.mktemp("wheel"))


def test_the_wheel_is_small_and_for_every_python(wheel):
    assert re.fullmatch(r"spinwind-[\d.]+-cp310-abi3-manylinux_2_28_x86_64\.whl", wheel.name)
    assert wheel.stat().st_size < 30e6


def test_the_wheel_has_the_notices_of_others_and_no_licence_of_its_own(wheel):
    archive = zipfile.ZipFile(wheel)
    notices = {
        name.partition("/licenses/")[2]: archive.read(name)
        for name in archive.namelist()
        if "/licenses/" in name and name[-1] != "/"
    }
    assert all(name.startswith("third-party/") for name in notices)
    assert {"eigen", "fftw", "hdf5", "libhwy", "libgcc", "nanobind", "openssl", "tbb"} <= {
        name.split("/")[1] for name in notices
    }
    assert any(b"GNU GENERAL PUBLIC LICENSE" in text for name, text in notices.items() if "/fftw/" in name)
    (metadata,) = (name for name in archive.namelist() if name.endswith("/METADATA"))
    assert not re.search(b"^License", archive.read(metadata).partition(b"\n\n")[0], re.MULTILINE)


def test_the_main_job_runs_from_python_and_from_the_command(programs, tmp_path):
    check_the_main_job(programs, tmp_path)


def test_it_loads_nothing_of_the_machine_but_the_oldest_system_libraries(programs):
    (package,) = programs.parent.glob("lib/*/site-packages/spinwind")
    for binary in (package / "bin/spinwind", package / "_core.abi3.so"):
        loaded = re.findall(r"(\S+) => (.*) \(", tool("ldd", binary, env=CLEAN))
        outside = {
            name.partition(".")[0] for name, path in loaded if not path.startswith(str(programs.parent))
        }
        assert outside <= {"libc", "libdl", "libgcc_s", "libm", "libpthread", "librt", "libstdc++", "libz"}
        assert len(loaded) > len(outside)


@pytest.mark.parametrize("place", range(3))
def test_the_kernel_is_chosen_at_run_time(place, programs, tmp_path):
    targets = kernel_targets()
    target = targets[min(place, len(targets) - 1)]
    tool(programs / "spinwind", "simulate", CHECK, "-o", tmp_path, "--kernel", target, env=CLEAN)
    assert_table_close(tmp_path / "budget.csv", EXPECTED / "check-budget.csv")
    assert tool(programs / "spinwind", "--version", env=CLEAN).endswith(f"kernel {targets[0]}\n")


def test_the_command_saves_its_work_on_a_signal(programs, tmp_path):
    words = [
        programs / "spinwind",
        "simulate",
        REFERENCE,
        "-o",
        tmp_path,
        "--set",
        "monte_carlo.trials=10000000",
    ]
    with subprocess.Popen(words, stderr=subprocess.PIPE, text=True, env=CLEAN) as process:
        try:
            next(line for line in process.stderr if line.startswith("Running"))
            process.send_signal(signal.SIGTERM)
            assert process.wait(60) == 3
        finally:
            process.kill()


def test_the_packages_tests_and_type_hints_hold_for_the_wheel(programs, tmp_path):
    wanted = re.findall(
        rf"^(?:{FOR_THE_TESTS})==.*", (ROOT / "tools/requirements.txt").read_text(), re.MULTILINE
    )
    python = programs / "python"
    tool(python, "-m", "pip", "install", "--quiet", "--no-compile", *wanted, env=CLEAN)
    words = ["-m", "pytest", ROOT / "tests/python", "-p", "no:cacheprovider", "--basetemp", tmp_path / "t"]
    tool(
        python, *words, "-k", "not manual", cwd=tmp_path, env=CLEAN | {"SPINWIND": str(programs / "spinwind")}
    )

    (tmp_path / "user.py").write_text('import spinwind\nreveal_type(spinwind.open("out").tables["budget"])\n')
    assert "DataFrame" in tool(python, "-m", "mypy", "--strict", "user.py", cwd=tmp_path, env=CLEAN)


@pytest.mark.heavy
def test_pip_installs_from_a_git_address(tmp_path):
    origin = tmp_path / "origin"
    for name in tool("git", "-C", ROOT, "ls-files", "-z", "--cached", "--others", "--exclude-standard").split(
        "\0"
    ):
        if (ROOT / name).is_file():
            (origin / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, origin / name)
    for words in (["init", "-b", "main"], ["add", "."], ["commit", "-m", "The working tree"]):
        tool("git", "-C", origin, "-c", "user.name=test", "-c", "user.email=test@localhost", *words)
    check_the_main_job(installed(f"git+{origin.as_uri()}", tmp_path), tmp_path)
