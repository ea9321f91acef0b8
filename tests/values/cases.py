"""The values to read: the shared cases, and every built-in type in every dtype."""

import json
from pathlib import Path

CASES_FOLDER = Path(__file__).parent.parent / "cases"

ELEMENTS = [
    ("std::int8_t", "signed char", "int8", ["-128", "127"], [-128, 127]),
    ("std::int16_t", "short", "int16", ["-32768", "7"], [-32768, 7]),
    ("int", "int", "int32", ["INT32_MIN", "7"], [-(2**31), 7]),
    ("long", "long", "int64", ["INT64_MIN", "INT64_MAX"], [-(2**63), 2**63 - 1]),
    ("std::uint8_t", "unsigned char", "uint8", ["255", "7"], [255, 7]),
    ("std::uint16_t", "unsigned short", "uint16", ["65535", "7"], [65535, 7]),
    ("unsigned", "unsigned int", "uint32", ["UINT32_MAX", "7"], [2**32 - 1, 7]),
    ("std::size_t", "unsigned long", "uint64", ["UINT64_MAX", "7"], [2**64 - 1, 7]),
    ("float", "float", "float32", ["0.1f", "-2"], [0.1, -2]),
    ("double", "double", "float64", ["0.1", "-2"], [0.1, -2]),
    ("long double", "long double", "float64", ["0.1L", "-2"], [0.1, -2]),
    ("bool", "bool", "bool", ["true", "false"], [1, 0]),
    *[
        (name, name, dtype, [f"{name}(1, 2)", f"{name}(0.5, -4)"], [1, 2, 0.5, -4])
        for name, dtype in [
            ("std::complex<float>", "complex64"),
            ("std::complex<double>", "complex128"),
            ("std::complex<long double>", "complex128"),
        ]
    ],
]


def case(name, declare, expression="v", **expected):
    return {"id": name, "declare": declare, "expression": expression, **expected}


def of_every_dtype():
    for written, name, dtype, (a, b), values in ELEMENTS:
        kinds = {
            f"{name}[2]": f"{written} v[2] = {{{a}, {b}}};",
            f"std::array<{name}, 2>": f"std::array<{written}, 2> v{{{{{a}, {b}}}}};",
            f"std::vector<{name}>": f"std::vector<{written}> v{{{a}, {b}}};",
            f"Eigen::Matrix<{name}, -1, 1, 0, -1, 1>": (
                f"Eigen::Matrix<{written}, -1, 1> v(2); v.data()[0] = {a}; v.data()[1] = {b};"
            ),
        }
        for cpp_type, declare in kinds.items():
            yield case(cpp_type, declare, cppType=cpp_type, dtype=dtype, shape=[2], values=values)


def of_every_eigen_storage():
    for storage in [
        "Matrix<double, 2, 3>",
        "Matrix<double, -1, 3>",
        "Matrix<double, 2, -1, Eigen::RowMajor>",
        "Matrix<double, -1, -1, Eigen::RowMajor>",
        "Matrix<double, -1, -1, Eigen::DontAlign, 4, 4>",
        "Matrix<double, 2, -1, 0, 2, 5>",
        "Array<double, -1, -1>",
        "Array<double, 2, 3, Eigen::RowMajor>",
    ]:
        fill = "for (int i = 0; i < 6; i++) v(i / 3, i % 3) = i + 1;"
        yield doubles(storage, f"Eigen::{storage} v; v.resize(2, 3); {fill}", [2, 3], range(1, 7))


def doubles(name, declare, shape, values, expression="v", **more):
    return case(
        name, declare, expression, dtype="float64", shape=shape, values=list(values), **more
    )


def forged(name, words, refuses, as_type="std::vector<double>"):
    declare = f"""double store[4] = {{}}; auto at = reinterpret_cast<unsigned long>(store);
        unsigned long raw[3] = {{{words}}}; auto& v = *reinterpret_cast<{as_type}*>(raw);"""
    return case(name, declare, refuses=refuses)


OTHERS = [
    doubles("row-vector", "Eigen::RowVector3d v(1, 2, 3);", [3], [1, 2, 3]),
    doubles("empty-matrix", "Eigen::MatrixXd v(0, 3);", [0, 3], []),
    doubles("no-storage", "Eigen::Matrix<double, 0, 3> v;", [0, 3], []),
    doubles("empty-array", "std::array<double, 0> v{};", [0], []),
    doubles("scalar", "const double v = 2.5;", [], [2.5], cppType="double"),
    doubles("cube", "double v[2][2][2] = {1, 2, 3, 4, 5, 6, 7, 8};", [2, 2, 2], range(1, 9)),
    doubles("points", "std::vector<Eigen::Vector2d> v{{1, 2}, {3, 4}};", [2, 2], [1, 2, 3, 4]),
    doubles("no-points", "std::vector<Eigen::Vector3d> v;", [0, 3], []),
    doubles("pointer", "std::vector<double> store{1, 2}; auto* v = &store;", [2], [1, 2]),
    doubles(
        "base-class",
        "Samples v; v.push_back(4);",
        [1],
        [4],
        types="struct Tag { int id = 1; };\nstruct Samples : Tag, std::vector<double> {};",
        cppType="Samples",
    ),
    doubles(
        "reference-member",
        "std::vector<double> store{5, 6}; Holder v{store};",
        [2],
        [5, 6],
        "v.held",
        types="struct Holder { const std::vector<double>& held; };",
    ),
    doubles("versus", "double x[2] = {1, 2}; int y[2] = {7, 8};", [2, 2], [1, 7, 2, 8], "y vs x"),
    *[
        doubles(
            f"restrict-{member}",
            "double store[2] = {5, 6}; Restricted v{store, store};",
            [2],
            [5, 6],
            f"v.{member},2",
            types="struct Restricted { double* __restrict plain; double* const __restrict held; };",
        )
        for member in ["plain", "held"]
    ],
    case("void-pointer", "int n = 1; void* v = &n;", refuses=r"is a void\*"),
    forged("reversed", "at + 16, at, at + 16", "initiali"),
    forged("misaligned", "at, at + 13, at + 16", "initiali"),
    forged("past-capacity", "at, at + 16, at + 8", "initiali"),
    forged("negative-rows", "at, -2UL, 2", "initiali", "Eigen::MatrixXd"),
    case("wild", "auto* v = reinterpret_cast<std::vector<double>*>(0x10000);", refuses="unmapped"),
    case("wild-data", "auto* v = reinterpret_cast<double*>(0x10000);", "v,3", refuses="unmapped"),
    case(
        "oversized",
        "auto* v = static_cast<char*>(malloc(1200000000));",
        "v,1200000000",
        refuses="limit",
    ),
]

SHARED = json.loads((CASES_FOLDER / "values.json").read_text())

CASES = [
    *SHARED,
    *of_every_dtype(),
    *of_every_eigen_storage(),
    *OTHERS,
]
