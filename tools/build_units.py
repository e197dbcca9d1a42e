"""What a configured build compiles, for the scripts that check its sources."""

import json
import os
import re
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

ROOT = Path(__file__).resolve().parents[1]
Job = TypeVar("Job")
Result = TypeVar("Result")


@dataclass
class BuildUnit:
    file: Path
    compiler: str
    sources: list[Path]


def compiler_of(command: str) -> str:
    """The command without its files, the options for GCC's assembler, and the level of cold code."""
    return re.sub(r" -Wa,\S+| -Og\b", "", command.split(" -o ")[0])


def sources_of(file: Path) -> list[Path]:
    """Those that a unit of cmake/units.cmake includes, or the file itself."""
    if file.parent.parent.name != "Unity":
        return [file]
    return [Path(name) for name in re.findall(r'#include "(.*)"', file.read_text())]


def build_units() -> list[BuildUnit]:
    return [
        BuildUnit(Path(entry["file"]), compiler_of(entry["command"]), sources_of(Path(entry["file"])))
        for entry in json.loads((ROOT / "build/compile_commands.json").read_text())
    ]


def in_parallel(work: Callable[[Job], Result], jobs: Iterable[Job], most_at_once: int = 8) -> list[Result]:
    with ThreadPoolExecutor(min(most_at_once, len(os.sched_getaffinity(0)))) as pool:
        return list(pool.map(work, jobs))
