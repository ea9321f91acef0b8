"""Eigen's views and sparse matrices, against what the program prints of them."""

import os

import numpy as np
import pytest

from jupyterlab_cppscope.inspection import InspectionError

from ..reading import read
from .libraries import idle_or_paused
from .states import STATES

# $EIGEN_DIR, the folder that holds Eigen/, tests another version than the kernel's own.
PRELUDE = f"""#include <{os.path.join(os.environ.get("EIGEN_DIR", ""), "Eigen/SparseCore")}>
#include <memory>
#include <vector>
using namespace Eigen;
using Rows = Matrix<double, -1, -1, RowMajor>;
using Csc = SparseMatrix<double>;
struct Stiffness : Csc {{ using Csc::Csc; }};
template <class S> void fill(S& s) {{ s.insert(2, 0) = 1; s.insert(0, 3) = 2; s.insert(0, 1) = 3; }}
"""

DATA = """
double d[64]; for (int i = 0; i < 64; i++) d[i] = i + 1;
MatrixXd m = Map<MatrixXd>(d, 4, 5); Rows r = Map<Rows>(d, 4, 5); VectorXd v = Map<VectorXd>(d, 6);
std::vector<Vector3d, aligned_allocator<Vector3d>> points{Vector3d(1, 2, 3), Vector3d(4, 5, 6)};
auto sum = m + m; auto of_sum = (m + m).block(1, 1, 2, 2); auto turned_sum = (m + m).transpose();
auto reversed = m.reverse(); auto upper = m.triangularView<Upper>();
MatrixXd gone = m; auto orphan = gone.block(1, 1, 2, 2); MatrixXd heir = std::move(gone);
"""

DENSE = {
    "map": "Map<const MatrixXd> @(d, 2, 3);",
    "map_fixed": "Map<Array<double, 2, 3, RowMajor>> @(d);",
    "map_inner": "Map<MatrixXd, 0, InnerStride<2>> @(d, 2, 3);",
    "map_outer": "Map<Rows, 0, OuterStride<>> @(d, 2, 3, OuterStride<>(7));",
    "map_both": "Map<Matrix<double, 2, -1>, 0, Stride<-1, -1>> @(d, 2, 3, Stride<-1, -1>(9, 2));",
    "map_repeats": "Map<RowVectorXd, 0, InnerStride<>> @(d + 1, 3, InnerStride<>(0));",
    "ref": "Ref<MatrixXd> @ = m.block(1, 2, 3, 2);",
    "ref_row": "Ref<RowVectorXd, 0, InnerStride<>> @ = m.row(2);",
    "ref_owner": "Ref<const VectorXd> @ = 2 * v;",
    "block": "auto @ = m.block(1, 2, 2, 3);",
    "block_fixed": "auto @ = r.block<2, 3>(1, 2);",
    "block_empty": "auto @ = m.block(1, 2, 0, 3);",
    "row": "auto @ = m.row(2);",
    "column": "auto @ = r.col(3);",
    "segment": "auto @ = v.segment(2, 3);",
    "nested": "auto @ = m.block(1, 1, 3, 4).row(1).tail(2);",
    "of_map": "auto @ = map_both.rightCols(2);",
    "turned": "auto @ = m.block(1, 2, 2, 3).transpose();",
    "diagonal": "auto @ = m.diagonal();",
    "above": "auto @ = r.diagonal<2>();",
    "below": "auto @ = m.diagonal(-1).tail(2);",
    "as_array": "auto @ = m.array().col(1);",
}

SPARSE = {
    "loose": "Csc @(3, 4); fill(@);",
    "tight": "Csc @ = loose; @.makeCompressed();",
    "by_rows": "SparseMatrix<float, RowMajor, long> @(3, 4); fill(@);",
    "phased": "SparseMatrix<std::complex<double>, 0, short> @(3, 4); fill(@); "
    "@.coeffRef(0, 1) = std::complex<double>(1, -2);",
    "no_entries": "Csc @(3, 4);",
    "no_size": "Csc @;",
    "derived": "Stiffness @(3, 4); fill(@);",
    "mapped": "Map<const Csc> @(3, 4, 3, tight.outerIndexPtr(), tight.innerIndexPtr(), "
    "tight.valuePtr());",
    "lone": "SparseVector<double> @(5); @.insert(3) = 7; @.insert(1) = 8;",
    "one_row": "Csc @(1, 4); @.insert(0, 2) = 7;",
}

MORE_SPARSE = """
Csc* pointer = &tight; auto turned_sparse = tight.transpose(); auto sparse_column = tight.col(1);
Csc outside = tight; outside.innerIndexPtr()[1] = 3;
Csc overlapping = tight; overlapping.outerIndexPtr()[1] = 9;
Csc huge(1000000, 1000000); huge.insert(999999, 5) = 1; huge.insert(7, 999998) = 2;
"""


@pytest.fixture(scope="module", params=STATES)
def kernel(request, with_library):
    cases = DENSE | SPARSE
    declared = "\n".join(code.replace("@", name) for name, code in cases.items())
    prints = "\n".join(
        f'show("{name}", {{{name}.rows(), {name}.cols()}}, '
        f"[&](long i, long j, long) {{ return {name}.coeff(i, j); }});"
        for name in cases
    )
    with idle_or_paused(
        with_library, request.param, DATA + declared + MORE_SPARSE, prints
    ) as kernel:
        yield kernel


@pytest.mark.parametrize("name", DENSE)
def test_a_view_reads_as_the_program_prints_it(kernel, name):
    client, printed = kernel
    result = read(client, name)
    assert (result["shape"], result["values"]) == printed[name]


def test_aligned_points_are_rows(kernel):
    result = read(kernel[0], "points")
    assert (result["shape"], result["values"]) == ([2, 3], [1, 2, 3, 4, 5, 6])


@pytest.mark.parametrize("name", SPARSE)
def test_a_sparse_matrix_gives_its_nonzeros_in_row_major_order(kernel, name):
    client, printed = kernel
    shape, values = printed[name]
    dense = np.array(values, float).view(complex if name == "phased" else float)
    dense = dense.reshape([*shape, 1][:2])
    rows, columns = dense.nonzero()
    result = read(client, name)
    assert (result["shape"], result["rows"]) == (shape, rows.tolist())
    assert result["columns"] == columns.tolist()
    assert result["values"] == dense[rows, columns].view(float).tolist()


def test_a_pointer_to_a_sparse_matrix_is_seen_through(kernel):
    assert read(kernel[0], "pointer")["values"] == [3, 2, 1]


def test_a_million_squared_is_not_made_dense(kernel):
    result = read(kernel[0], "huge")
    assert result["shape"] == [10**6, 10**6]
    assert [result[key] for key in ("rows", "columns", "values")] == [
        [7, 999999],
        [999998, 5],
        [2, 1],
    ]


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        ("outside", "an entry in row 3 of 3, so it is corrupt"),
        ("overlapping", "outside its storage"),
        ("orphan", "contradict"),
        ("tight[:, 1]", "sparse"),
        ("lone vs lone", "sparse"),
    ],
)
def test_what_cannot_be_read_is_refused(kernel, expression, message):
    with pytest.raises(InspectionError, match=message):
        read(kernel[0], expression)


@pytest.mark.parametrize(
    "name", ["sum", "of_sum", "turned_sum", "reversed", "upper", "turned_sparse", "sparse_column"]
)
def test_a_stored_expression_is_never_read_as_its_operand(kernel, name):
    client, printed = kernel
    doubled = 2 * np.arange(1, 21).reshape(5, 4).T
    expected = {
        "sum": doubled,
        "of_sum": doubled[1:3, 1:3],
        "turned_sum": doubled.T,
        "reversed": doubled[::-1, ::-1] / 2,
        "upper": np.triu(doubled / 2),
        "turned_sparse": np.reshape(printed["tight"][1], (3, 4)).T,
        "sparse_column": np.array([3, 0, 0]),
    }[name]
    try:
        result = read(client, name)
    except InspectionError as error:
        assert error.code == "unplottable"
    else:
        # Only the compiler of an idle kernel can give these.
        if "rows" in result:
            rows, columns = expected.reshape(len(expected), -1).nonzero()
            assert (result["rows"], result["columns"]) == (rows.tolist(), columns.tolist())
            expected = expected[expected != 0]
        assert result["values"] == expected.ravel().tolist()
