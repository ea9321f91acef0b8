"""Outputs in the PDF that nbconvert makes with Inkscape and LaTeX, as Poppler draws it."""

import base64
import re
import subprocess

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient
from nbconvert import PDFExporter
from nbconvert.preprocessors import SVG2PDFPreprocessor

SETUP = """#include <vector>
std::vector<std::vector<double>> m(20, std::vector<double>(30));
for (int i = 0; i < 20; ++i) for (int j = 0; j < 30; ++j) m[i][j] = j < 15 ? 0 : 1;
std::vector<double> zigzag{0, 9, -9, 9, -9, 9, 0};"""
PLOTS = {
    "heatmap": "%plot m",
    "surface": "%plot m --type surface",
    "clipped": "%plot zigzag --ylim -1:1 --set color=#ff0000",
}
#: The ends of the colour map viridis.
PURPLE, YELLOW = (68, 1, 84), (253, 231, 37)


@pytest.fixture(scope="module")
def notebook():
    cells = [nbformat.v4.new_code_cell(code) for code in (SETUP, *PLOTS.values())]
    return NotebookClient(nbformat.v4.new_notebook(cells=cells), kernel_name="cppscope").execute()


def pages(pdf, folder):
    """RGB, at one pixel to an SVG pixel."""
    subprocess.run(["pdftoppm", "-r", "96", "-", folder / "page"], input=pdf, check=True)
    found = []
    for path in sorted(folder.glob("page*.ppm")):
        _, size, _, data = path.read_bytes().split(b"\n", 3)
        width, height = map(int, size.split())
        found.append(np.frombuffer(data, np.uint8).reshape(height, width, 3).astype(int))
    return found


def near(image, colour, tolerance=6):
    return (abs(image - colour) <= tolerance).all(axis=-1)


def converted(notebook, name, folder):
    """An output as Inkscape draws it, and the slices of its plot areas from left to right."""
    svg = notebook.cells[1 + list(PLOTS).index(name)].outputs[0].data["image/svg+xml"]
    [image] = pages(base64.b64decode(SVG2PDFPreprocessor().convert_figure("svg", svg)), folder)
    inner = re.findall(r'<svg x="(\S+)" y="(\S+)" width="(\S+)" height="(\S+)"', svg)
    boxes = sorted([round(float(number)) for number in box] for box in inner)
    return image, [np.s_[y : y + height, x : x + width] for x, y, width, height in boxes]


def test_a_heatmap_and_its_colour_bar_are_drawn(notebook, tmp_path):
    image, (plot, bar) = converted(notebook, "heatmap", tmp_path)
    middle = image[plot][image[plot].shape[0] // 2]
    assert near(middle[2 : len(middle) // 2 - 2], PURPLE).all()
    assert near(middle[len(middle) // 2 + 2 : -2], YELLOW).all()
    ramp = image[bar][:, image[bar].shape[1] // 2]
    assert near(ramp[2], YELLOW, 16)
    assert near(ramp[-3], PURPLE, 16)


def test_a_surface_is_drawn(notebook, tmp_path):
    image, (plot, *_) = converted(notebook, "surface", tmp_path)
    # It is shaded.
    assert near(image[plot], PURPLE, 40).mean() > 0.02
    assert near(image[plot], YELLOW, 60).mean() > 0.02


def test_a_line_stays_inside_its_axes(notebook, tmp_path):
    image, [(rows, columns)] = converted(notebook, "clipped", tmp_path)
    red = near(image, (255, 0, 0), 110)[:, columns]
    assert red[rows].any(axis=1)[2:-2].all()
    # The legend's swatch lies farther out.
    assert not red[rows.stop + 2 :].any()
    assert not red[rows.start - 4 : rows.start - 2].any()


def test_the_whole_notebook_has_its_pictures(notebook, tmp_path):
    pdf, _ = PDFExporter().from_notebook_node(notebook)
    drawn = pages(pdf, tmp_path)
    assert all(
        sum(near(page, colour).sum() for page in drawn) > 20_000 for colour in (PURPLE, YELLOW)
    )
