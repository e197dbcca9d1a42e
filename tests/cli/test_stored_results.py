"""Result files of earlier releases, and those that cannot be reported."""

import shutil

import h5py
import pytest
from report_support import markdown, page, written
from support import FORMAT_1, contents, limit_file_size, refusal, run


@pytest.mark.parametrize(
    ("kind", "answer"),
    [
        ("simulation", "The simulated class index is 0.1"),
        ("campaign", "The reference curve gives"),
        ("angle", "The calibrated k_alpha is 1."),
    ],
)
def test_files_of_format_1_open_and_report(kind, answer, tmp_path):
    shutil.copy(FORMAT_1 / f"{kind}.h5", tmp_path / "results.h5")
    for form in ("html", "latex", "xlsx"):
        written(tmp_path, form)
    assert any(text.startswith(answer) for text in page(tmp_path).texts["p"])
    assert markdown(tmp_path).tables == page(tmp_path).tables


def newer(file):
    with h5py.File(file, "r+") as results:
        results.attrs["format_version"] = 2


def thinned(file):
    with h5py.File(file, "r+") as results:
        del results["deviation"]


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (newer, "Use a newer version"),
        (thinned, "no variable deviation"),
        (lambda file: h5py.File(file, "w").close(), "spinwind did not write it"),
        (lambda file: file.write_text("a,b\n1,2\n"), "spinwind did not write it"),
        (lambda file: file.write_bytes(file.read_bytes()[:30_000]), "cut off"),
        (lambda file: file.unlink(), "cannot read the file"),
    ],
)
def test_a_file_that_cannot_be_reported_is_named(spoil, words, tmp_path):
    shutil.copy(FORMAT_1 / "simulation.h5", tmp_path / "results.h5")
    spoil(tmp_path / "results.h5")
    message = refusal("report", tmp_path)
    assert message.startswith(f"{tmp_path}/results.h5: ")
    assert words in message


@pytest.mark.parametrize("form", ["html", "xlsx"])
def test_a_full_disk_leaves_the_earlier_report(form, tmp_path):
    shutil.copy(FORMAT_1 / "campaign.h5", tmp_path / "results.h5")
    written(tmp_path, form)
    before = contents(tmp_path)
    assert (
        "cannot write the file"
        in run("report", tmp_path, "--format", form, status=1, **limit_file_size(3000)).stderr
    )
    assert contents(tmp_path) == before
