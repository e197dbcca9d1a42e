"""Checks that every source compiles on its own, or those in the files and folders given.

In the build a source shares a unit with others, whose includes can hide that it lacks one.
This needs a configured build, in which the target spinwind_commit has been built.
"""

import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from lint import ROOT, compiler_of, sources_of


def commands_for(chosen: list[Path]) -> dict[Path, list[str]]:
    return {
        source: [*shlex.split(compiler_of(entry["command"])), "-fsyntax-only", "-w", str(source)]
        for entry in json.loads((ROOT / "build/compile_commands.json").read_text())
        for source in sources_of(Path(entry["file"]))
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
    with ThreadPoolExecutor(min(8, len(os.sched_getaffinity(0)))) as pool:
        outcomes = dict(zip(commands, pool.map(compiles, commands.values()), strict=True))
    failed = [str(source.relative_to(ROOT)) for source, compiled in outcomes.items() if not compiled]
    if failed:
        sys.exit("\n  ".join(["These sources do not compile on their own:", *failed]))
    print(f"Each of {len(commands)} sources compiles on its own.")


if __name__ == "__main__":
    main()
