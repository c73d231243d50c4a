import html
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from sdvrp_core._files import APP_ROOT
from tests.present.days import AWKWARD_NAMES

AWKWARD_PLAN = "from tests.present.days import awkward_plans\nawkward_plans()[0]"


def test_the_example_runs_and_shows_each_kind_of_result(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(APP_ROOT))
    for folder in ("TMPDIR", "IPYTHONDIR", "JUPYTER_DATA_DIR"):
        monkeypatch.setenv(folder, str(tmp_path))
    notebook = nbformat.read(APP_ROOT / "docs" / "example.ipynb", as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell(AWKWARD_PLAN))
    NotebookClient(notebook, timeout=300).execute(cwd=APP_ROOT / "docs")

    # By each cell's last line, which is what it shows.
    shown = {
        cell.source.splitlines()[-1]: cell.outputs[-1]
        for cell in notebook.cells
        if cell.cell_type == "code"
    }
    for line, words in {
        "day": "16 orders",
        "comparison": "Different trucks per customer",
        "plan": "serves every order",
        "curve": "Time per tonne",
        "sdvrp.route_map(comparison)": "drawRoutes",
    }.items():
        assert words in shown[line].data["text/html"]
    assert "application/vnd.plotly.v1+json" in shown['sdvrp.chart(plan, "timeline")'].data
    assert Path(shown["print(report)"].text.strip()).read_bytes().startswith(b"%PDF")
    awkward = shown["awkward_plans()[0]"].data["text/html"]
    assert all(f">{html.escape(name)}<" in awkward for name in AWKWARD_NAMES)
