"""What `%plot --save` writes, as NumPy reads it."""

import csv
import json
from xml.etree import ElementTree

import numpy as np
import pytest

NAN, INF = float("nan"), float("inf")

CODE = """
#include <cmath>
#include <complex>
#include <cstdint>
#include <vector>
int8_t i8[] = {-128, 127};
uint16_t u16[] = {0, 65535};
int64_t i64[] = {INT64_MIN, 9007199254740993};
uint64_t u64[] = {UINT64_MAX, 1};
float f32[] = {0.1f, 16777216.f, 1e-45f};
double f64[] = {0.1 + 0.2, -0.0, NAN, INFINITY, -INFINITY, 5e-324};
bool flags[] = {true, false};
std::complex<float> z[] = {{0.1f, -2}, {3, 4}};
double m[2][3] = {{1, 2, 3}, {4, 5, 6}};
int cube[2][2][2] = {{{0, 1}, {2, 3}}, {{4, 5}, {6, 7}}};
double one = 2.5;
std::vector<double> none, large(140000);
for (int i = 0; i < 140000; i++) large[i] = i / 7.0;
auto square = [](double x) { return x * x; };
"""

VALUES = {
    "i8": np.array([-128, 127], "int8"),
    "u16": np.array([0, 65535], "uint16"),
    "i64": np.array([-(2**63), 2**53 + 1], "int64"),
    "u64": np.array([2**64 - 1, 1], "uint64"),
    "f32": np.array([0.1, 2**24, 1e-45], "float32"),
    "f64": np.array([0.1 + 0.2, -0.0, NAN, INF, -INF, 5e-324]),
    "flags": np.array([True, False]),
    "z": np.array([0.1 - 2j, 3 + 4j], "complex64"),
    "m": np.array([[1.0, 2, 3], [4, 5, 6]]),
    "m[1, :] vs m[0, :]": np.array([[1.0, 4], [2, 5], [3, 6]]),
    "cube": np.arange(8, dtype="int32").reshape(2, 2, 2),
    "one": np.array(2.5),
    "large": np.arange(140000) / 7,
}


@pytest.fixture(scope="module")
def kernel(own_kernel):
    own_kernel.ok(CODE)
    return own_kernel


def rows_of(path):
    return list(csv.reader(path.read_text().splitlines()))


@pytest.mark.parametrize("expression", VALUES)
def test_numpy_reads_the_exact_values(kernel, folder, expression):
    expected = VALUES[expression]
    kernel.ok(f"%plot {expression} --save a.npy --save a.csv")
    np.testing.assert_array_equal(np.load(folder / "a.npy"), expected, strict=True)
    real = expected.real.dtype
    table = np.loadtxt(folder / "a.csv", real, delimiter=",", skiprows=1, ndmin=2)
    assert table.tobytes() == expected.tobytes()
    assert table.shape[1] == len(rows_of(folder / "a.csv")[0])


def test_an_empty_vector_has_a_header_and_no_values(kernel, folder):
    kernel.ok("%plot none --save a.npy --save a.csv")
    assert np.load(folder / "a.npy").shape == (0,)
    assert (folder / "a.csv").read_text() == "none\n"


def test_a_csv_has_short_numbers_and_no_formula(kernel, folder):
    kernel.ok("%plot -f32[0] --save a.csv")
    assert rows_of(folder / "a.csv") == [["'-f32[0]"], ["-0.1"]]


def test_a_function_is_saved_over_its_domain(kernel, folder):
    kernel.ok("%plot square --x -1:3 --save a.csv")
    header, *rows = rows_of(folder / "a.csv")
    x, y = np.array(rows, float).T
    assert (header, x[0], x[-1]) == (["x", "square"], -1, 3)
    np.testing.assert_array_equal(y, x * x)


def test_the_text_form_keeps_y_and_x_apart(kernel):
    text = kernel.ok("%plot m[1, :] vs m[0, :]").of("display_data")[0]["data"]["text/plain"]
    assert "min 4, max 6, mean 5 (of y; x has min 1, max 3, mean 2)" in text


@pytest.mark.parametrize("kind", ["heatmap", "grid"])
def test_the_figure_is_saved_with_its_title(kernel, folder, kind):
    kernel.ok(f"%plot m --type {kind} --title 'π < 😀' --save a.svg --save a.json")
    assert "π < 😀" in ElementTree.parse(folder / "a.svg").getroot().itertext()
    assert json.loads((folder / "a.json").read_text())["figure"]["title"] == "π < 😀"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("lrage", "no variable lrage. Did you mean large?"),
        ("f64 --type heatmap", "cannot be drawn as heatmap"),
        ("f64 --x 0:1", "Did you mean --xlim?"),
        ("f64 --set slice=1", "does not apply to f64 as series"),
    ],
)
def test_a_refused_plot_leaves_the_file_alone(kernel, folder, line, message):
    (folder / "kept.csv").write_text("kept")
    assert message in kernel.run(f"%plot {line} --save kept.csv").error
    assert (folder / "kept.csv").read_text() == "kept"
