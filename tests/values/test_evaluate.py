"""Expressions that have to run as C++, on the real kernel."""

import math

import numpy as np
import psutil
import pytest

from jupyterlab_cppscope.inspection import InspectionError

from ..client import Client
from ..magic.test_running import wait_for
from ..reading import read
from . import sequences
from .meanings import check_advice, check_maps, check_ranges

INCLUDES = "cmath cstdio functional iostream ranges stdexcept valarray vector unistd.h"
TYPES = """
struct Plain { int n = 1; };
struct Table { double operator()(int i, int j) const { return i + j; } };
struct Counter { int n = 0; int next() { return ++n; } };
struct Which { int get() { return 1; } int get() const { return 2; } };
struct Line { double k; double operator()(double x) { return k * x; } };
struct Run { int d[3] = {4, 5, 6}; int* begin() { return d; } int* end() { return d + 3; } };
double f(double x) { return x * x; }
template <class T> T twice(T x) { return 2 * x; }
double picky(double x) { if (x > 1) throw std::domain_error("too big"); return x; }
bool is_odd(int i) { return i % 2; }
double slope(double x, double y) { return x + 10 * y; }
double undefined(int);
"""
VARIABLES = """
Eigen::MatrixXd A(2, 2); A << 1, 2, 3, 4;
Eigen::VectorXd x(2), b(2), w(3); x << 1, 1; b << 1, 2;
Eigen::SparseMatrix<double> S(1000, 1000); S.insert(3, 7) = 2;
std::vector<int> v{1, 2, 3}; std::valarray<double> va{1, 2};
Plain plain; Table table; Counter counter; Which which; Line line{3}; Run run;
std::function<double(double, double)> g = slope;
auto odd = v | std::views::filter(is_odd);
std::function<double(double)> held = f; auto shifted = [](double t) { return t + 1; };
int* null = nullptr; int n = 5;
"""


@pytest.fixture(scope="module")
def client():
    with Client() as client:
        names = [*INCLUDES.split(), "Eigen/Core", "Eigen/SparseCore"]
        for cell in ("\n".join(f"#include <{name}>" for name in names), TYPES, VARIABLES):
            client.ok(cell)
        yield client


def numbers(result):
    return np.array([float(value) for value in result["values"]]).reshape(result["shape"])


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("A * x - b", [2, 5]),
        ("A.diagonal()", [1, 4]),
        ("A.transpose()", [[1, 3], [2, 4]]),
        ("b.asDiagonal()", [[1, 0], [0, 2]]),
        ("f(3)", 9),
        ("M_PI * 2", math.tau),
        ("va * 2.0", [2, 4]),
        ("std::vector<int>(2, 7)", [7, 7]),
        ("odd", [1, 3]),
        ("run", [4, 5, 6]),
        (
            "v | std::views::transform([](int i) { return std::views::iota(i, i + 2); })",
            [[1, 2], [2, 3], [3, 4]],
        ),
        ("A * x vs b", [[1, 3], [2, 7]]),
        ("run vs v[::-1]", [[3, 4], [2, 5], [1, 6]]),
        ("va * 2.0 vs run by v[::-1]", [[4, 2, 3], [5, 4, 2]]),
        ("which.get()", 2),
        ("v.front()", 1),
    ],
)
def test_an_expression_reads_as_cpp_computes_it(client, expression, expected):
    result = read(client, expression)
    assert numbers(result).tolist() == expected
    assert result["evaluated"]


@pytest.mark.parametrize("check", [check_ranges, check_maps, check_advice])
def test_a_value_is_read_rightly_or_refused_with_advice_that_works(client, check):
    check(client)


def test_a_sparse_expression_stays_sparse(client):
    result = read(client, "S * 2 + S")
    assert (result["shape"], result["values"]) == ([1000, 1000], [6])
    assert (result["rows"], result["columns"]) == ([3], [7])


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        ("A * zz", r"^A \* zz does not compile: use of undeclared identifier 'zz'$"),
        ("Eigen::Vector2d() + Eigen::Vector3d()", "MIXED_MATRICES_OF_DIFFERENT_SIZES"),
        ("A * w", "failed an assertion.*invalid matrix product"),
        ("v.at(9)", "threw: vector::_M_range_check"),
        ("*null + 1", "crashed: a segmentation fault"),
        ("picky", "threw at x = 1.02: too big"),
        ("undefined(1)", "does not link"),
        ("std::views::iota(0) | std::views::transform([](int) { return 'a'; })", "limit"),
        ("pause()", "time limit of 10 s"),
        ("v.clear()", "no value"),
        ("v.data(), 2", "several expressions"),
        ("nothing.here", "no variable nothing"),
        ("plain", "spec"),
        ("table", "spec"),
        ("Plain()", r"^Plain\(\) is a Plain, and no spec"),
        ("n = 3", "never changes"),
    ],
)
def test_a_failure_names_its_cause_and_leaves_the_session_usable(client, expression, message):
    with pytest.raises(InspectionError, match=message):
        read(client, expression)
    assert client.ok("(int)(A * x - b).sum() + n + (int)v.size()").value.endswith("15")


def test_effects_and_output_vanish_and_no_process_stays(client):
    noisy = '(std::cout << "a" << std::endl, puts("b"), fflush(stdout), counter.next())'
    assert [read(client, noisy)["values"] for _ in range(3)] == [[1]] * 3
    assert client.ok("counter.n").value.endswith("0")
    assert not [m for m in client.held["iopub"] if m["msg_type"] == "stream"]
    kernel = psutil.Process(int(client.ok("(int)getpid()").value.split()[-1]))
    wait_for(lambda: not kernel.children())


def test_nothing_runs_unless_asked(client):
    for expression in ("f(3)", "run", "f"):
        with pytest.raises(InspectionError):
            read(client, expression, evaluate=False)
    assert "evaluated" not in read(client, "v")


def test_the_type_is_the_same_after_another_cell(client):
    expression = "v | std::views::transform([](int i) { return i; })"
    first = read(client, expression)["cppType"]
    client.ok("int later = 0;")
    assert read(client, expression)["cppType"] == first
    assert "cppscope" not in first


@pytest.mark.parametrize(
    ("expression", "function"),
    [
        ("f", np.square),
        ("std::sin", np.sin),
        ("held", np.square),
        ("shifted", lambda x: x + 1),
        ("twice", lambda x: 2 * x),
        ("line", lambda x: 3 * x),
        ("[](auto t) { return std::tanh(1000 * t); }", lambda x: np.tanh(1000 * x)),
    ],
)
def test_a_function_is_sampled_with_no_gap(client, expression, function):
    result = read(client, expression, domain={"x": [-1, 2], "samples": 20})
    x, y = numbers(result).T
    assert (result["role"], x[0], x[-1]) == ("function", -1, 2)
    assert len(x) >= 20 and (np.diff(x) > 0).all()
    np.testing.assert_allclose(y, function(x))


@pytest.mark.parametrize(
    ("expression", "breaks", "has_pole"),
    [
        ("std::tan", [-math.pi / 2, math.pi / 2], True),
        ("[](double x) { return 1 / ((x - 0.1) * (x - 0.1)); }", [0.1], True),
        ("std::floor", [-2, -1, 0, 1, 2], False),
    ],
)
def test_a_line_is_broken_at_poles_and_jumps(client, expression, breaks, has_pole):
    result = read(client, expression, domain={"x": [-2.51, 2.7]})
    x, y = numbers(result).T
    np.testing.assert_allclose(x[np.isnan(y)], breaks, atol=1e-3)
    assert ("yRange" in result) == has_pole


def test_samples_crowd_where_a_function_bends(client):
    expression = "[](double t) { return std::fabs(t - 0.3); }"
    x, _ = numbers(read(client, expression, domain={"x": [-2, 2], "samples": 5})).T
    added = x[x != x.round()]
    assert len(added) >= 5 and ((added > 0) & (added < 1)).all()


def test_a_function_of_two_numbers_has_a_row_for_each_y(client):
    result = read(client, "g", domain={"x": [0, 2], "y": [1, 3], "samples": 3})
    assert numbers(result).tolist() == [[10, 11, 12], [20, 21, 22], [30, 31, 32]]
    assert result["extent"] == {"x": [0, 2], "y": [1, 3]}


def test_no_sequence_of_expressions_changes_later_cells(client):
    sequences.check(client, seed=1, types=["float", "unsigned char", "std::complex<double>"])
