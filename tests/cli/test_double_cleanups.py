"""The search for objects that GCC destroys twice agrees with what a compiled program really does."""

import itertools
import subprocess

from double_cleanups import double_cleanups

START = """#include <cstdio>
int alive = 0;
struct Counted { Counted(const char* = "") { ++alive; } ~Counted() { --alive; } };
Counted fail() { throw 1; }
int main() {"""
MEMBERS = [("Counted", '"text"'), ("int", "1"), ("int", "alive")]
FORMS = [
    "Outer outer{{%s}, fail()}",
    "Outer outer{Inner{%s}, fail()}",
    "(void)Outer{{%s}, fail()}",
    "Last last{fail(), {%s}}",
    'Deep deep{{"text", {%s}}, fail()}',
    'Deep deep{Last{"text", {%s}}, fail()}',
]


def cases():
    """Each is a function on one line, which prints its number if it destroys too much."""
    for members, form in itertools.product(itertools.product(MEMBERS, repeat=2), FORMS):
        inner = " ".join(f"{kind} member{index};" for index, (kind, _) in enumerate(members))
        statement = form % ", ".join(value for _, value in members)
        yield (
            f"[] {{ struct Inner {{ {inner} }}; struct Outer {{ Inner inner; Counted after; }}; "
            "struct Last { Counted before; Inner inner; }; struct Deep { Last last; Counted after; }; "
            f"alive = 0; try {{ {statement}; }} catch (int) {{}} "
            'if (alive < 0) std::printf("%d ", __LINE__); }();'
        )


def test_the_search_finds_exactly_the_lines_that_destroy_an_object_twice(tmp_path):
    source, program = tmp_path / "cases.cpp", tmp_path / "cases"
    source.write_text("\n".join([START, *cases(), "}"]))
    command = ["g++", "-std=c++20", str(source)]
    subprocess.run([*command, "-w", "-o", program], check=True)
    faulty_lines = set(subprocess.check_output([program], text=True).split())
    assert {place.split(":")[1] for place in double_cleanups(command)} == faulty_lines
