"""Armadillo and xtensor, against what the program prints of their values."""

import pytest

from jupyterlab_cppscope.inspection import InspectionError

from ..reading import read
from .libraries import idle_or_paused
from .states import STATES

PRELUDE = """#define ARMA_DONT_USE_WRAPPER
#define ARMA_DONT_USE_LAPACK
#define ARMA_DONT_USE_BLAS
#include <armadillo>
#include <xtensor/xarray.hpp>
#include <xtensor/xfixed.hpp>
#include <xtensor/xtensor.hpp>
template <class A> void count(A& a) { int n = 0; for (auto& x : a) x = ++n; }
constexpr auto by_columns = xt::layout_type::column_major;
"""

MATRIX = "long(@.n_rows), long(@.n_cols)", "@(i, j)"
CUBE = "long(@.n_rows), long(@.n_cols), long(@.n_slices)", "@(i, j, k)"
TENSOR = "2, 3, 2", "@(i, j, k)"

CASES = {
    "small": ("arma::mat @(2, 3); count(@);", *MATRIX),
    "large": ("arma::fmat @(5, 7); count(@);", *MATRIX),
    "fixed_matrix": ("arma::mat::fixed<5, 4> @; count(@);", *MATRIX),
    "column": ("arma::vec @(3); count(@);", *MATRIX),
    "fixed_column": ("arma::vec3 @; count(@);", *MATRIX),
    "row": ("arma::cx_rowvec @(3); count(@);", *MATRIX),
    "nothing": ("arma::mat @(0, 3);", *MATRIX),
    "part": ("auto @ = large.submat(1, 2, 3, 5);", *MATRIX),
    "part_row": ("auto @ = large.row(2);", *MATRIX),
    "cube": ("arma::cube @(2, 3, 4); count(@);", *CUBE),
    "fixed_cube": ("arma::cube::fixed<2, 3, 4> @; count(@);", *CUBE),
    "xa": ("auto @ = xt::xarray<double>::from_shape({2, 3, 2}); count(@);", *TENSOR),
    "xac": ("auto @ = xt::xarray<int, by_columns>::from_shape({2, 3, 2}); count(@);", *TENSOR),
    "xt3": ("auto @ = xt::xtensor<double, 3>::from_shape({2, 3, 2}); count(@);", *TENSOR),
    "xtc": (
        "auto @ = xt::xtensor<float, 3, by_columns>::from_shape({2, 3, 2}); count(@);",
        *TENSOR,
    ),
    "xf": ("xt::xtensor_fixed<double, xt::xshape<2, 3, 2>> @; count(@);", *TENSOR),
    "xfc": ("xt::xtensor_fixed<double, xt::xshape<2, 3, 2>, by_columns> @; count(@);", *TENSOR),
    "xs": ("xt::xarray<double> @ = 2.5;", "", "@()"),
}

SPARSE = """
arma::sp_mat synced(3, 4); synced(2, 0) = 1; synced(0, 3) = 2; synced.sync();
arma::sp_mat cached(3, 4); cached(1, 1) = 5;
"""


@pytest.fixture(scope="module", params=STATES)
def kernel(request, with_library):
    declared = "\n".join(code.replace("@", name) for name, (code, _, _) in CASES.items())
    prints = "\n".join(
        f'show("@", {{{shape}}}, [&](long i, long j, long k) {{ return {at}; }});'.replace(
            "@", name
        )
        for name, (_, shape, at) in CASES.items()
    )
    with idle_or_paused(with_library, request.param, declared + SPARSE, prints) as kernel:
        yield kernel


@pytest.mark.parametrize("name", CASES)
def test_a_value_reads_as_the_program_prints_it(kernel, name):
    client, printed = kernel
    result = read(client, name)
    assert (result["shape"], result["values"]) == printed[name]


def test_the_layout_is_spelled_the_same_idle_and_paused(kernel):
    assert read(kernel[0], "xtc")["cppType"] == (
        "xt::xtensor_container<xt::uvector<float>, 3, 2, xt::xtensor_expression_tag>"
    )


def test_an_armadillo_sparse_matrix_gives_its_entries(kernel):
    result = read(kernel[0], "synced")
    assert [result[key] for key in ("shape", "rows", "columns", "values")] == [
        [3, 4],
        [0, 2],
        [3, 0],
        [2, 1],
    ]


def test_entries_that_are_still_cached_are_not_left_out(kernel):
    with pytest.raises(InspectionError, match=r"sync\(\)"):
        read(kernel[0], "cached")
