"""The folders of the source use one another in one direction only."""

import re

from support import ROOT

# Each folder may include those before it. The sources directly in a folder stand after its subfolders.
LAYOUT = """
    mann/include/spinwind mann/simd mann/fft mann/model mann/generate mann/box mann
    engine/include/spinwind engine/core
    engine/io/files engine/io/table engine/io/yaml engine/io/hdf5 engine/io/boxes engine/io/images
    engine/spinner engine/uncertainty engine/uncertainty/surface engine/laboratory
    engine/simulate/scenario engine/simulate/wind engine/simulate/model engine/simulate/jobs
    engine/simulate/surface engine/simulate/reduce engine/simulate
    engine/calibrate
    engine/measure/campaign engine/measure/records engine/measure/transfer engine/measure/curve
    engine/measure/checks engine/measure/budget engine/measure/dataset engine/measure/warranty
    engine/measure/compare engine/measure/fleet engine/measure
    engine/validate
    engine/report/contents engine/report/formats engine/report/terminal engine/report
    engine/run/folder engine/run/jobs engine/run/cluster engine/run engine
    hardware/telegram hardware/link hardware/log hardware/samples hardware
    python/extension tools/spinwind
""".split()  # noqa: SIM905

UNKNOWN_TO = {
    "engine/report/": ("engine/simulate/", "engine/measure/", "engine/calibrate/", "engine/validate/"),
    "engine/uncertainty/": ("engine/spinner/", "engine/io/"),
}
WORK = (
    "engine/simulate/",
    "engine/calibrate/",
    "engine/measure/",
    "engine/validate/",
    "engine/uncertainty/",
    "engine/spinner/",
)


def sources():
    paths = [
        path
        for top in ("mann", "engine", "hardware", "python", "tools")
        for path in (ROOT / top).rglob("*.[ch]pp")
    ]
    assert len(paths) > 300
    return {str(path.relative_to(ROOT)): path.read_text() for path in paths}


def includes(text):
    """The project's headers, by their paths. Generated ones have no folder."""
    public = [
        f"{'mann' if name == 'mann.hpp' else 'engine'}/include/spinwind/{name}"
        for name in re.findall(r"#include <spinwind/(.*)>", text)
    ]
    return public + re.findall(r'#include "(.*/.*)"', text)


def rank(path):
    return LAYOUT.index(path.rpartition("/")[0])


def breaches(files):
    found = []
    for path, text in files.items():
        unknown = tuple(
            one for start, others in UNKNOWN_TO.items() if path.startswith(start) for one in others
        )
        found += [
            f"{path} includes {header}"
            for header in includes(text)
            if rank(header) > rank(path) or header.startswith(unknown)
        ]
    return found


def test_no_folder_includes_one_that_stands_below_it():
    assert breaches(sources()) == []


def test_a_breach_is_found():
    files = {
        "mann/box/a.cpp": "#include <spinwind/engine.hpp>",
        "engine/core/b.hpp": '#include "engine/io/table/csv.hpp"',
        "engine/report/c.cpp": '#include "engine/simulate/simulate.hpp"\n#include "engine/core/dataset.hpp"',
    }
    assert len(breaches(files)) == 3


def test_the_work_neither_prints_nor_writes_files_nor_touches_the_process():
    pattern = re.compile(r"fmt::print|std::c(out|err)|\bstd(out|err)\b|ofstream|write_(file|hdf5)|O_WRONLY")
    of_process = re.compile(r"sigaction|std::signal|setlocale|setenv|global_control [a-z]|H5dont_atexit")
    for path, text in sources().items():
        assert not (path.startswith(("mann/", *WORK)) and pattern.search(text)), path
        assert path.startswith("tools/") or not of_process.search(text), path
