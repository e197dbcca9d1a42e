"""Finds the places where GCC destroys an object twice if an exception is thrown.

GCC 12 and 14 do that for `Outer{{"text"}, may_throw()}`, if the inner braces make an aggregate that has
both a constant member and one with a destructor. They keep the cleanup of the member beside that of the whole
inner aggregate. `Outer{Inner{"text"}, may_throw()}` is safe, and so is an inner type with a constructor.

No warning shows this, and Clang's sanitizers cannot, so the cleanups are read from GCC's intermediate code.
This needs a configured build, in which the target spinwind_commit has been built.
"""

import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from build_units import ROOT, build_units, in_parallel

PLACE = re.compile(r"\[(\S+:\d+):\d+(?: discrim \d+)?\] ")
FLAG_IS_SET = re.compile(r"(D\.\d+) = ([01]);")
FLAG_IS_TESTED = re.compile(r"if \((D\.\d+) != 0\) ")
ADDRESS_IS_TAKEN = re.compile(r"(_\d+) = (&.*);")
DESTRUCTOR = re.compile(r".*::~\w+ \((.*)\);")


@dataclass
class Statement:
    depth: int
    text: str
    place: str


@dataclass
class Cleanup:
    """It destroys `target` if a statement between `first` and `end` throws while `flag` is set."""

    first: int
    end: int
    flag: str | None
    target: str


def statements_of(function: str) -> list[Statement]:
    statements = []
    for line in function.splitlines():
        place = PLACE.search(line)
        depth = len(line) - len(line.lstrip())
        statements.append(Statement(depth, PLACE.sub("", line).strip(), place[1] if place else ""))
    return statements


def cleanups_of(statements: list[Statement]) -> Iterator[Cleanup]:
    """Each stands in the `catch` of a `try`: the test of a flag, if there is one, and then the destructor."""
    open_tries: dict[int, int] = {}
    for index, statement in enumerate(statements):
        if statement.text == "try":
            open_tries[statement.depth] = index
        if statement.text != "catch":
            continue
        flag, addresses = None, {}
        for inner in statements[index + 2 : index + 8]:
            if tested := FLAG_IS_TESTED.match(inner.text):
                flag = tested[1]
            elif taken := ADDRESS_IS_TAKEN.fullmatch(inner.text):
                addresses[taken[1]] = taken[2]
            elif destroyed := DESTRUCTOR.fullmatch(inner.text):
                target = addresses.get(destroyed[1], destroyed[1])
                yield Cleanup(open_tries[statement.depth], index, flag, target)
                break
            elif inner.text == "}":
                break


def double_cleanups_of(function: str) -> Iterator[str]:
    """The places of calls during which an object and one of its members both wait to be destroyed."""
    statements = statements_of(function)
    cleanups = list(cleanups_of(statements))
    for whole in cleanups:
        for member in cleanups:
            is_member = member.target.startswith((whole.target + ".", whole.target + "["))
            if not (is_member and member.first < whole.first < member.end):
                continue
            cleared = {f"{cleanup.flag} = 0;" for cleanup in (whole, member)}
            for index in range(member.first, whole.end):
                statement = statements[index]
                if statement.text in cleared:
                    break
                if index > whole.first and re.search(r"\S \(.*\);", statement.text):
                    yield f"{statement.place}: {member.target.lstrip('&')}"
                    break


def double_cleanups(command: list[str]) -> set[str]:
    """`command` is the compiler with its options and one source."""
    with tempfile.TemporaryDirectory() as folder:
        dump = Path(folder) / "gimple"
        options = ["-O0", "-w", "-S", "-o", f"{folder}/assembly", f"-fdump-tree-gimple-lineno={dump}"]
        subprocess.run([*command, *options], check=True)
        functions = dump.read_text(errors="replace").split("\n}\n")
    return {place for text in functions if text.count("catch") > 1 for place in double_cleanups_of(text)}


def main() -> None:
    commands = [
        [*shlex.split(unit.compiler), str(unit.file)]
        for unit in build_units()
        if not any(source.is_relative_to(ROOT / "tests") for source in unit.sources)
    ]
    if "__clang__" in subprocess.check_output([commands[0][0], "-dM", "-E", "-xc++", os.devnull], text=True):
        print("This build uses Clang, which does not have the fault.")
        return
    places = sorted(set().union(*in_parallel(double_cleanups, commands, most_at_once=4)))
    if places:
        cause = "GCC can destroy these members twice. Name their type in the braces at or before each line."
        sys.exit("\n  ".join([cause, *places]))
    print(f"None of {len(commands)} units destroys an object twice.")


if __name__ == "__main__":
    main()
