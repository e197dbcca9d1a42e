"""Puts the licence notices of all that an unpacked wheel bundles into it. tools/wheel calls this.

Usage: wheel_notices.py CONDA_ENVIRONMENT UNPACKED_WHEEL
"""

import json
import re
import shutil
import sys
from dataclasses import dataclass
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

# These are compiled into our own binaries, so no file in the wheel shows them. GCC's part is its libstdc++.
COMPILED_IN = """
    asio cli11 eigen expat fast_float font-ttf-dejavu gcc_impl_linux-64 libabseil-static libboost-headers
    nlohmann_json yaml-cpp-static
""".split()  # noqa: SIM905

# These packages have no notices of their own. Another one from the same recipe has them.
NOTICES_IN = {"libfreetype6": "freetype"}

INTRODUCTION = """\
This wheel bundles the software of others that is listed below. The folder of each has its licence notices.
They say nothing about the licence of spinwind's own code.

FFTW is under the GNU General Public License, which binds these binaries when you pass them on.
All but nanobind are conda-forge's builds. The recipe of each build names its source code.

"""


@dataclass(frozen=True)
class Package:
    name: str
    version: str
    licence: str
    notices: tuple[Path, ...]


def notices_of(record: dict[str, Any], environment: Path) -> list[Path]:
    of_recipe = Path(record["extracted_package_dir"], "info/licenses").rglob("*")
    installed = [environment / file for file in record["files"] if file.startswith("share/licenses/")]
    return sorted(path for path in (*of_recipe, *installed) if path.is_file())


def conda_package(name: str, records: dict[str, dict[str, Any]], environment: Path) -> Package:
    record = records[name]
    notices = notices_of(records[NOTICES_IN.get(name, name)], environment)
    if "GCC-exception" in record["license"]:  # its notice is only the exception, and the linker's has the GPL
        notices += [
            path for path in notices_of(records["ld_impl_linux-64"], environment) if path.name == "COPYING3"
        ]
    version = f"{record['version']} (build {record['build']})"
    return Package(record["name"], version, record["license"], tuple(notices))


def nanobind() -> Package:
    installed = distribution("nanobind")
    notices = [Path(str(file.locate())) for file in installed.files or () if file.name == "LICENSE"]
    return Package("nanobind", installed.version, "BSD-3-Clause", tuple(notices[:1]))


def bundled_packages(environment: Path, wheel: Path) -> list[Package]:
    records = [json.loads(path.read_text()) for path in (environment / "conda-meta").glob("*.json")]
    owners = {file: record["name"] for record in records for file in record["files"]}
    names = set(COMPILED_IN)
    for library in (wheel / "spinwind.libs").iterdir():
        # auditwheel adds a checksum to each name, and tools/wheel has renamed libgcc.
        file = "lib/" + re.sub(r"(-private)?-[0-9a-f]{8}(?=\.)", "", library.name)
        if file not in owners:
            sys.exit(f"{library.name} does not come from {environment}, so its licence is not known.")
        names.add(owners[file])
    by_name = {record["name"]: record for record in records}
    return [*(conda_package(name, by_name, environment) for name in sorted(names)), nanobind()]


def write_notices(packages: list[Package], folder: Path) -> None:
    for package in packages:
        if not package.notices:
            sys.exit(
                f"The licence notice of {package.name} was not found. Remove build/wheel, and try again."
            )
        (folder / package.name).mkdir(parents=True)
        for notice in package.notices:
            target = folder / package.name / notice.name
            while target.exists():
                target = target.with_name(f"{notice.parent.name}-{target.name}")
            shutil.copyfile(notice, target)
    lines = [f"{package.name} {package.version}: {package.licence}\n" for package in packages]
    (folder / "README.txt").write_text(INTRODUCTION + "".join(lines))


if __name__ == "__main__":
    environment, wheel = map(Path, sys.argv[1:])
    (metadata,) = wheel.glob("*.dist-info")
    write_notices(bundled_packages(environment, wheel), metadata / "licenses/third-party")
