"""What may reach the compiler."""

import pytest

from jupyterlab_cppscope.inspection import InspectionError
from jupyterlab_cppscope.probe.screening import screen

STATEMENTS = ["a; b", "a) + (b", "f(a", "a // b", "a /* b */", "a\nb", "#if 1", "a \\", "'", "a %>"]
HIDDEN = ["({ f(); 1; })", '_Pragma("x") a', 'R"(a)"', "[] { return 1; }(); b", "v[0]{ a; }"]
CHANGES = ["a = 1", "f(a += 1)", "v[i++]", "--a", "a <<= 1", "a or_eq 1", "[] { return 1; }(a = 2)"]


@pytest.mark.parametrize("text", [*STATEMENTS, *HIDDEN, *CHANGES, "delete p", ""])
def test_statements_and_assignments_are_refused(text):
    with pytest.raises(InspectionError) as refusal:
        screen(text)
    assert refusal.value.code == "syntax"


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("a <= b == (c != d.e)", ["a", "b", "c", "d"]),
        ("f(\"; // = )\", '(', 1'000, 1e-3)", []),
        ("[=, k = 2] { k++; s = 1; }", ["k", "s"]),
        ("ns::P{.x = 1, .y = a}", ["a"]),
    ],
)
def test_an_expression_passes_and_gives_its_names(text, names):
    assert screen(text) == names
