import random

import pytest

from jupyterlab_cppscope.probe.declarations import declared_names, field_names, is_name


@pytest.mark.parametrize(
    ("code", "names"),
    [
        ("int a = 1, *b, c[3], &d = a;", "a b c d"),
        ("Eigen::MatrixXd A(2, 2); A << 1, 2, 3, 4; Eigen::VectorXd b(2);", "A b"),
        ("A << 1, 2,\n 3, 4;\nstd::vector<int> v{1};\nB << 1, 2;\nint n;", "v n"),
        ("Eigen::MatrixXd m(rows, cols); std::vector<double> v(n * k), w(v.size());", "m v w"),
        ("auto [q, r] = f(); const auto& [s, t] = g();", "q r s t"),
        (
            "namespace a { int v; namespace b::c { int w; } } namespace { int u; }",
            "a::v a::b::c::w u",
        ),
        ("%plot u --log y\nint n;\n%plot n\nint k;", "n k"),
        ("double f(double x); void g(); int h(int) { int local; } for (int i;;) { int j; }", ""),
        ("struct P { int x; } p; double (*fp)(double); auto f = [](int a) { int b; };", "p fp f"),
        ('#include <vector>\n#if 1\nint a;\n#endif\nextern "C" { int b; }', "a b"),
        ('// int a;\nconst char* s = "; int b;"; int last = 3', "s last"),
        ("extern int a; extern const int b = 1; _Complex double z;", "b z"),
        ("int Solver::count = 0; using T = int; typedef int U;", "Solver::count"),
    ],
)
def test_finds_the_variables_of_a_cell(code, names):
    assert declared_names(code) == names.split()


def test_finds_the_fields_of_each_class():
    code = """template <class T> class A { T x, *y; static int s; int f(T); int& r;
        union { int u; float w; }; struct B { int bits : 3; } b; };"""
    assert field_names(code)["A"] == ["x", "y", "r", "u", "w", "b"]
    assert field_names(code)["B"] == ["bits"]


def test_any_text_gives_only_names():
    words = "int a b :: namespace struct auto { } ( ) [ ] < > << ; , = * & \" ' /* #if %x é \ud800"
    tokens = [*words.split(), "\n", "\0"]
    generator = random.Random(1)
    texts = [" ".join(generator.choices(tokens, k=generator.randrange(40))) for _ in range(1000)]
    for text in [*texts, "namespace a {" * 1100 + "}" * 1100, "int " + "*" * 5000 + "p;"]:
        assert all(map(is_name, declared_names(text)))
        assert all(is_name(name) for names in field_names(text).values() for name in names)
