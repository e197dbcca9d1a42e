"""The manual's Python runs, and the package explains itself."""

import inspect
import re

import nbformat
import pytest
import spinwind
from nbclient import NotebookClient
from python_support import run_python
from support import ROOT
from test_manual import examples


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_of_a_page_run_one_after_the_other(page, tmp_path):
    (tmp_path / "scenarios").symlink_to(ROOT / "scenarios")
    assert "A  0.1" in run_python("".join(examples(ROOT / page, "python")), cwd=tmp_path).stdout
    assert list((tmp_path / "out").glob("*/report.html"))


def executed(notebook, folder):
    """The kernel talks through files in the folder, and opens no port."""
    client = NotebookClient(notebook, timeout=600, resources={"metadata": {"path": folder}})
    client.km = client.create_kernel_manager()
    client.km.transport, client.km.ip = "ipc", str(folder / "k")
    client.execute(cleanup_kc=True)
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def test_the_notebook_runs_and_shows_results_as_tables(tmp_path_factory):
    folder = tmp_path_factory.mktemp("n")
    outputs = executed(nbformat.read(ROOT / "docs/example.ipynb", 4), folder)
    pages = [output.data.get("text/html", "") for output in outputs if output.output_type == "execute_result"]
    assert re.search("Example turbine.*<th>index</th>.*<th>u_uhor</th>", pages[0], re.DOTALL)
    assert any(re.search("Example campaign.*<th>measured_mwh</th>", page, re.DOTALL) for page in pages)
    assert (folder / "out/example/report.xlsx").exists()


def test_a_notebook_shows_progress_and_can_be_interrupted(tmp_path_factory):
    code = f"""
import os, signal, spinwind
shown = []
def hook(message):
    shown.append(message["content"].get("data", {{}}).get("text/html"))
    if len(shown) == 3:
        os.kill(os.getpid(), signal.SIGINT)
    return message
get_ipython().display_pub.register_hook(hook)
try:
    spinwind.simulate({str(ROOT / "scenarios/minimal.yaml")!r}, set={{"monte_carlo.trials": 10**7}})
except KeyboardInterrupt:
    print(shown)
"""
    outputs = executed(
        nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)]), tmp_path_factory.mktemp("n")
    )
    (printed,) = (output.text for output in outputs if output.get("name") == "stdout")
    assert re.search(r"<progress max=.1.*</progress> Simulating: .*, ''\]", printed)
    assert [output.output_type for output in outputs].count("display_data") == 1


def test_all_that_is_public_has_a_docstring_that_names_its_arguments():
    found = [
        getattr(module, name)
        for module in (spinwind, spinwind.mann, spinwind.calibrate)
        for name in module.__all__
    ]
    for item in [*found, spinwind.open]:
        assert item.__doc__
        if (inspect.isfunction(item) and item is not spinwind.to_paths) or item is spinwind.mann.Generator:
            assert [name for name in inspect.signature(item).parameters if name not in item.__doc__] == []
