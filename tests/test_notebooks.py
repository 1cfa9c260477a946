"""The notebooks are stored clean, and run from top to bottom without an error or a warning."""

import re
import shutil
from pathlib import Path

import pytest

nbclient = pytest.importorskip("nbclient", reason="nbclient is not installed")
nbformat = pytest.importorskip("nbformat", reason="nbformat is not installed")
pytest.importorskip("ipywidgets", reason="ipywidgets is not installed")

ROOT = Path(__file__).parents[1]
FOLDER = ROOT / "notebooks"
METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}
STRICT = "import warnings; warnings.simplefilter('error')"
LENIENT = "warnings.resetwarnings()"  # The kernel's own shutdown warns.
# Moves each control of each function under @interact to both its ends, and back.
MOVE_CONTROLS = """
import ipywidgets

for panel in [getattr(value, "widget", None) for value in list(globals().values())]:
    for control in panel.kwargs_widgets if isinstance(panel, ipywidgets.interactive) else ():
        panel.clear_output = False  # A later picture must not wipe out an error.
        if hasattr(control, "options"):
            trait, ends = "index", (0, len(control.options) - 1)
        else:
            trait, ends = "value", (control.min, control.max)
        first = getattr(control, trait)
        for value in ends:
            setattr(control, trait, value)
        control.unobserve(panel.update, names="value")  # The first picture has been drawn.
        setattr(control, trait, first)
"""
# All that may go to standard error: the notice of compilation, and progress bars.
WAITING = re.compile(r"pfjit is compiling .*|.*\d+% \|.*|\s*")

each_notebook = pytest.mark.parametrize(
    "path", sorted(FOLDER.glob("*.ipynb")), ids=lambda path: path.stem
)


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Execute cells in a new kernel, and return all outputs, those inside widgets too."""
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.setenv("PFJIT_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    monkeypatch.delenv("PFJIT_DATA", raising=False)  # As on a fresh install.
    monkeypatch.delenv("MPLBACKEND", raising=False)

    def execute(cells):
        first, *last = map(nbformat.v4.new_code_cell, (STRICT, MOVE_CONTROLS, LENIENT))
        notebook = nbformat.v4.new_notebook(cells=[first, *cells, *last], metadata=METADATA)
        client = nbclient.NotebookClient(notebook, timeout=180)
        # Without nbclient's mimic of widgets, their outputs go to the cells, and nothing is sent
        # to a kernel that is busy.
        client.comm_open_handlers.clear()
        client.execute(cwd=FOLDER)
        return [output for cell in notebook.cells for output in cell.get("outputs", ())]

    return execute


def faults(outputs):
    """Yield the errors that widgets caught, and what was logged or warned of."""
    for output in outputs:
        if output["output_type"] == "error":
            yield f"{output['ename']}: {output['evalue']}"
        for line in output.get("text", "").splitlines():
            if "Warning" in line or (output["name"] == "stderr" and not WAITING.fullmatch(line)):
                yield line


@each_notebook
def test_is_stored_without_outputs_or_traces_of_a_machine(path):
    notebook = nbformat.read(path, nbformat.NO_CONVERT)
    assert notebook.metadata == METADATA
    for cell in notebook.cells:
        assert re.fullmatch(r"[a-z]+(-[a-z]+)*", cell.id), "give the cell a name as its id"
        assert not cell.metadata
        assert not cell.get("outputs")
        assert cell.get("execution_count") is None


@each_notebook
def test_is_listed_and_its_links_lead_to_files(path):
    assert f"({path.name})" in (FOLDER / "README.md").read_text("utf-8")
    targets = re.findall(r"\]\(([\w./-]+)[#)]", path.read_text("utf-8"))
    assert targets
    assert [target for target in targets if not (FOLDER / target).is_file()] == []


@each_notebook
def test_runs_draws_and_leaves_no_file(path, run):
    if "papers" in path.stem:
        pytest.importorskip("asv", reason="asv is not installed")
        if not (shutil.which("git") and (ROOT / ".git").exists()):
            pytest.skip("asv needs git, and a clone")
    before = {*ROOT.iterdir(), *FOLDER.rglob("*")}
    outputs = run(nbformat.read(path, nbformat.NO_CONVERT).cells)
    assert list(faults(outputs)) == []
    assert any("image/png" in output.get("data", ()) for output in outputs)
    assert {*ROOT.iterdir(), *FOLDER.rglob("*")} == before


def test_faults_inside_widgets_are_seen(run):
    source = """
import logging, warnings
from ipywidgets import interact

@interact(fault=["error", "none", "warning"])
def misbehave(fault="none"):
    if fault == "error":
        logging.warning("logged")
        raise ValueError("raised")
    if fault == "warning":
        warnings.warn("warned")
"""
    found = "\n".join(faults(run([nbformat.v4.new_code_cell(source)])))
    for expected in "logged", "ValueError: raised", "UserWarning: warned":
        assert expected in found
