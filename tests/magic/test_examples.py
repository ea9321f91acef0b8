"""Every example notebook runs with no browser and no server."""

import base64
import re
import shutil
from pathlib import Path

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient
from nbconvert import HTMLExporter

EXAMPLES = Path(__file__).parents[2] / "examples"


def check_tour(folder):
    u = np.zeros((48, 64))
    u[10:24, 10:24] = 100
    u[30:36, 26:54] = 80
    for _ in range(120):
        neighbours = u[:-2, 1:-1] + u[2:, 1:-1] + u[1:-1, :-2] + u[1:-1, 2:]
        u[1:-1, 1:-1] += 0.2 * (neighbours - 4 * u[1:-1, 1:-1])
    np.testing.assert_allclose(np.load(folder / "plate.npy"), u, atol=1e-10, strict=True)

    laplacian = 2 * np.eye(200) - np.eye(200, k=1) - np.eye(200, k=-1)
    x = np.linalg.solve(laplacian, 1e-3 * np.sin(3e-4 * np.arange(200) ** 2))
    np.testing.assert_allclose(np.load(folder / "solution.npy"), x, atol=1e-6, strict=True)

    i, j = np.indices((150, 200))
    waves = sum(np.cos(0.4 * np.hypot(i - source, j - 40)) for source in (50, 100))
    saved = np.load(folder / "waves.npy")
    np.testing.assert_allclose(saved, waves.astype(np.float32), atol=1e-6, strict=True)


#: For each notebook that saves values, what NumPy says they are.
CHECKS = {"tour.ipynb": check_tour}


@pytest.mark.parametrize("name", sorted(path.name for path in EXAMPLES.glob("*.ipynb")))
def test_an_example_runs_headlessly(name, tmp_path):
    folder = shutil.copytree(EXAMPLES, tmp_path / "run", ignore=shutil.ignore_patterns("*.npy"))
    notebook = nbformat.read(folder / name, 4)
    NotebookClient(notebook, resources={"metadata": {"path": str(folder)}}).execute()
    nbformat.validate(notebook)

    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    code = "\n".join(cell.source for cell in cells)
    outputs = [output.get("data", {}) for cell in cells for output in cell.outputs]
    pictures = [data["image/svg+xml"] for data in outputs if "image/svg+xml" in data]
    assert len(pictures) >= len(re.findall(r"^%%?plot (?!--help)", code, re.MULTILINE))

    html, _ = HTMLExporter().from_notebook_node(notebook)
    embedded = re.findall(r'src="data:image/svg\+xml;base64,([^"]+)"', html)
    assert [base64.b64decode(picture).decode() for picture in embedded] == pictures

    if "--save" in code:
        CHECKS[name](folder)
