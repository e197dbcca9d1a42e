"""Runs clang-tidy on every source of a build, or on those in the folders given.

Most of its time goes into the standard headers, so the sources of a folder are checked as one unit.
"""

import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

from build_units import ROOT, build_units, in_parallel

UNITS = ROOT / "build/lint"
# Deeper, the analyser spends most of its time inside fmt and the standard library.
OPTIONS = "-Wno-unknown-warning-option -Xclang -analyzer-config -Xclang mode=shallow"


def write_units(folders: list[Path]) -> list[Path]:
    groups: dict[tuple[Path, str], list[Path]] = defaultdict(list)
    for built in build_units():
        for source in built.sources:
            if any(source.is_relative_to(folder) for folder in folders):
                stands_alone = re.search("foreach_target.h|LLVMFuzzerTestOneInput", source.read_text())
                groups[source if stands_alone else source.parent, built.compiler].append(source)
    UNITS.mkdir(exist_ok=True)
    commands = []
    for index, ((_, compiler), sources) in enumerate(
        sorted(groups.items(), key=lambda group: -len(group[1]))
    ):
        unit = UNITS / f"UnifiedSource{index}.cpp"  # the analyser follows includes only under this name
        unit.write_text(
            "".join(f'#include "{path}"  // NOLINT(bugprone-suspicious-include)\n' for path in sources)
        )
        command = f'{compiler} {OPTIONS} -c "{unit}"'
        commands.append({"directory": str(UNITS), "file": str(unit), "command": command})
    (UNITS / "compile_commands.json").write_text(json.dumps(commands))
    return [Path(command["file"]) for command in commands]


def is_clean(unit: Path) -> bool:
    done = subprocess.run(["clang-tidy", "-p", UNITS, "--quiet", unit], capture_output=True, text=True)
    if done.returncode != 0:
        print(done.stdout or done.stderr, flush=True)
    return done.returncode == 0


if __name__ == "__main__":
    units = write_units([Path(folder).resolve() for folder in sys.argv[1:]] or [ROOT])
    sys.exit(not all(in_parallel(is_clean, units)))
