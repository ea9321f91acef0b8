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
from scipy.integrate import solve_ivp
from scipy.optimize import rosen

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


def check_gallery(folder):
    def lorenz(_, p):
        return 10 * (p[1] - p[0]), p[0] * (28 - p[2]) - p[1], p[0] * p[1] - 8 / 3 * p[2]

    # The orbit is chaotic, so two methods agree only on its start.
    times = np.arange(101) / 100
    orbit = solve_ivp(lorenz, (0, 1), (-8, -8, 20), t_eval=times, rtol=1e-10, atol=1e-10).y.T
    np.testing.assert_allclose(np.load(folder / "orbit.npy")[:101], orbit, atol=2e-3, strict=True)

    path = np.load(folder / "path.npy")
    np.testing.assert_allclose(path[:, 2], rosen(path[:, :2].T), atol=1e-12)
    np.testing.assert_allclose(path[-1], (1, 1, 0), atol=1e-8)

    # On this mesh, linear triangles give the five-point Laplacian.
    line = 2 * np.eye(19) - np.eye(19, k=1) - np.eye(19, k=-1)
    inside = np.indices((19, 19)).min(axis=0) < 9
    square = np.kron(line, np.eye(19)) + np.kron(np.eye(19), line)
    stiffness = square[np.ix_(inside.ravel(), inside.ravel())]
    np.testing.assert_array_equal(np.load(folder / "stiffness.npy"), stiffness, strict=True)
    solution = np.linalg.solve(stiffness, np.full(len(stiffness), 1 / 400))
    plate = np.load(folder / "plate.npy")
    np.testing.assert_allclose(plate[1:-1, 1:-1][inside], solution, atol=1e-10, strict=True)

    manual = EXAMPLES.parent / "docs"
    shown = re.findall(r"images/(gallery-.*?\.svg)", (manual / "gallery.md").read_text("utf-8"))
    assert sorted(shown) == sorted(path.name for path in manual.glob("images/gallery-*"))


def check_instability(folder):
    diffusivity = np.full(59, 23.0)
    diffusivity[30:36] = 34
    u = 20 + 80 * np.exp(-(np.arange(60) ** 2) / 400)
    for _ in range(4000):
        u[1:-1] += 0.0125 * np.diff(diffusivity * np.diff(u))
    saved = np.load(folder / "rod.npy")
    np.testing.assert_allclose(saved, u.astype(np.float32), atol=5e-3, strict=True)


#: For each notebook that saves values, what NumPy says they are.
CHECKS = {
    "gallery.ipynb": check_gallery,
    "instability.ipynb": check_instability,
    "tour.ipynb": check_tour,
}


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
