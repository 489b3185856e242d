import os
import re

import nbclient
import nbformat
import pytest
from PIL import Image
from support import ROOT

NOTEBOOKS = sorted((ROOT / "examples").glob("*.ipynb"))
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PEAK_MEMORY = "import psutil; assert psutil.Process().memory_info().rss < 1e9, 'over the memory that Binder gives'"


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_holds_no_output_and_runs(path):
    notebook = nbformat.read(path, 4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    assert "widgets" not in notebook.metadata
    notebook.cells.append(nbformat.v4.new_code_cell(PEAK_MEMORY))
    nbclient.NotebookClient(notebook, timeout=180, resources={"metadata": {"path": path.parent}}).execute()
    answers = [cell.outputs[-1].data["text/html"] for cell in notebook.cells if cell.source.startswith("# Answer")]
    assert len(answers) == (2 if path.stem[0].isdigit() else 0)
    assert all(answer.startswith("<details>") for answer in answers)


@pytest.mark.parametrize("path", NOTEBOOKS[:-1], ids=lambda path: path.stem)
def test_a_lesson_opens_with_its_aim_its_length_and_a_picture(path):
    opening = nbformat.read(path, 4).cells[0].source
    assert re.search(r"You will learn.*\d+ minutes", opening)
    assert (path.parent / re.search(r"!\[.+\]\((.+)\)", opening)[1]).exists()


def test_the_first_picture_is_a_short_animation():
    path = ROOT / re.search(r"!\[.+\]\((.+)\)", (ROOT / "README.md").read_text(encoding="utf-8"))[1]
    with Image.open(path) as picture:
        assert picture.n_frames > 20
    assert path.stat().st_size < 2e6


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.stem)
def test_a_pages_code_runs_and_its_links_lead_somewhere(path, tmp_path, monkeypatch):
    text, names = path.read_text(encoding="utf-8"), {}
    for target in re.findall(r"\]\((?!http)([^)#]+)", text):
        assert (path.parent / target).exists(), target
    os.symlink(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    for code in re.findall(r"```python\n(.*?)```", text, re.S):
        exec(code, names)
    for value in names.values():
        if hasattr(value, "to_html") and hasattr(value, "comm"):
            value.close()
