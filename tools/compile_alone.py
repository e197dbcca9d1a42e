"""Checks that every source compiles on its own, or those in the files and folders given.

In the build a source shares a unit with others, whose includes can hide that it lacks one.
This needs a configured build, in which the target spinwind_commit has been built.
"""

import shlex
import subprocess
import sys
from pathlib import Path

from build_units import ROOT, build_units, in_parallel


def commands_for(chosen: list[Path]) -> dict[Path, list[str]]:
    return {
        source: [*shlex.split(unit.compiler), "-fsyntax-only", "-w", str(source)]
        for unit in build_units()
        for source in unit.sources
        if any(source.is_relative_to(path) for path in chosen)
    }


def compiles(command: list[str]) -> bool:
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode != 0:
        print(done.stderr, flush=True)
    return done.returncode == 0


def main() -> None:
    chosen = [Path(name).resolve() for name in sys.argv[1:]] or [ROOT]
    commands = commands_for(chosen)
    for path in chosen:
        if not any(source.is_relative_to(path) for source in commands):
            sys.exit(f"The build has no source at {path}. If the source is new, run CMake again.")
    outcomes = dict(zip(commands, in_parallel(compiles, commands.values()), strict=True))
    failed = [str(source.relative_to(ROOT)) for source, compiled in outcomes.items() if not compiled]
    if failed:
        sys.exit("\n  ".join(["These sources do not compile on their own:", *failed]))
    print(f"Each of {len(commands)} sources compiles on its own.")


if __name__ == "__main__":
    main()
