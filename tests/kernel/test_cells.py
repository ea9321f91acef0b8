import json
from pathlib import Path

import pytest

CASES = Path(__file__).parents[1] / "cases"

# With N as 1 and then as 2, each has the value N.
REDEFINITIONS = [
    "int x = N; x",
    "int down(int n) { return n ? down(n - 1) : N; } down(3)",
    "int b1(); int a1() { return b1(); } int b1() { return N; } a1()",
    "struct B; struct A { B* b; }; struct B { int f(); }; int B::f() { return N; } B().f()",
    "template <class T> T deep(T n) { return n ? deep(n - 1) : N; } deep(2)",
    "namespace space { int f() { return N; } } space::f()",
    "auto [s, t] = std::pair{N, 0.5}; s",
    "auto lambda = [&](int i) { return i * N; }; lambda(1)",
    "#if N > 1\nint pick() { return 2; }\n#else\nint pick() { return 1; }\n#endif\npick()",
]


@pytest.mark.parametrize("code", REDEFINITIONS)
def test_a_cell_can_be_run_again_and_edited(kernel, code):
    for n in "112":
        assert kernel.ok(code.replace("N", n)).value == n


def test_every_shared_declaration_compiles_in_one_session(kernel):
    kernel.ok((CASES / "prelude.hpp").read_text())
    for case in json.loads((CASES / "values.json").read_text()):
        kernel.ok(f"{case.get('types', '')}\n{case['declare']}")


def test_statements_and_initializers_run_in_order(kernel):
    code = """printf("a"); int one = (std::cout << "b", 1); one++;
    int twice(int n) { return 2 * n; }
    int four = twice(one); std::cerr << "c"; four"""
    run = kernel.ok(code)
    assert (run.stdout, run.stderr, run.value) == ("ab", "c", "4")


@pytest.mark.parametrize(
    ("code", "shown"),
    [
        ("0.1f", "0.1"),
        ("1 + 1;", ""),
        ("(void)0", ""),
        ('std::string("hi")', '"hi"'),
        ("std::vector<bool>{true, false}", "{true, false}"),
        ("std::vector<int>(1000)", "{" + "0, " * 100 + "... (1000 elements)}"),
        ("Eigen::Matrix2d e; e << 1, 2, 3, 4; e * e", " 7 10\n15 22"),
    ],
)
def test_the_last_expression_is_shown(kernel, code, shown):
    assert kernel.ok(code).value == shown


@pytest.mark.parametrize("fault", ["std::cout << nope;", "nope = 3;", "nope", "if (true) {"])
def test_an_error_names_the_line_in_the_cell(kernel, fault):
    run = kernel.run(f'#line 1 "/a b/c.cpp"\nint fine() {{ return 1; }}\n\n// note\n{fault}')
    assert run.reply["evalue"].startswith("/a b/c.cpp:4:")
    assert "undeclared identifier 'nope'" in run.error or "never closed" in run.error


def test_a_failed_redefinition_keeps_the_variable(kernel):
    kernel.ok("int precious = 7;")
    assert kernel.run("double precious = nope;").reply["status"] == "error"
    assert kernel.ok("precious").value == "7"


def test_a_failed_silent_request_leaves_the_count_alone(kernel):
    count = kernel.ok("1").reply["execution_count"]
    run = kernel.run("nope();", silent=True, store_history=False)
    assert "nope" in run.reply["evalue"]
    assert kernel.ok("1").reply["execution_count"] == count + 1


def test_cin_asks_the_user(kernel):
    request = kernel.start("int typed; std::cin >> typed; typed + 1", allow_stdin=True)
    kernel.kc.get_stdin_msg(timeout=60)
    kernel.kc.input("41")
    assert kernel.finish(request).value == "42"


def test_completion_knows_the_users_names(kernel):
    kernel.ok("int residual_norm = 0;")
    reply = kernel.child("shell", kernel.kc.complete("1 + resid"))["content"]
    assert "residual_norm" in reply["matches"]
    assert reply["cursor_start"] == 4


def test_an_open_brace_is_incomplete(kernel):
    for code, status in {"f() {": "incomplete", 'f("{");': "complete", "}": "invalid"}.items():
        assert kernel.child("shell", kernel.kc.is_complete(code))["content"]["status"] == status


def test_constants_and_references_see_the_statements_before_them(kernel):
    code = """std::vector<int> w; w.resize(4); const int n = w.size(); w.resize(9, 1);
    auto& last = w.back(); int* const end = &last; w.back() = 5; static int copy = *end;
    std::tuple{n, last, copy}"""
    assert kernel.ok(code).value == "(4, 5, 5)"


def test_a_typo_leaves_the_templates_beside_it_usable(kernel):
    code = "Eigen::Vector4f side(1, 1, 1, 1); float length = side.norm();"
    assert kernel.run(f"{code} nope;").reply["status"] == "error"
    assert kernel.ok(f"{code} length").value == "2"


@pytest.mark.parametrize(
    ("definition", "value"),
    [
        ("auto fn = [](double x) { return x * x; };", "9"),
        ("const auto fn = [&](double x) { return [&] { return x + gain; }(); };", "8"),
        ("auto fn = [gain](double x) { return x * gain; }; gain = 0;", "15"),
        (
            "auto fn = [=, &gain, two = table[1]](double x) { return x * gain * two; }; gain = 1;",
            "6",
        ),
        ("auto fn = std::bind_front([&](double a, double x) { return a + x; }, table[0]);", "4"),
    ],
)
def test_a_lambda_stays_whole_for_later_cells(kernel, definition, value):
    kernel.ok(f"#include <functional>\nint gain = 5, table[2] = {{1, 2}};\n{definition}")
    assert kernel.ok("std::function<double(double)> held = fn; held(3)").value == value


def test_watch_does_nothing_without_the_bridge(kernel):
    kernel.ok("#include <cppscope.hpp>")
    run = kernel.ok('for (int i = 0; i < 999; ++i) cppscope::watch("i", i, cppscope::keep_all);')
    assert run.stdout + run.stderr == ""
