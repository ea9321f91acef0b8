"""Where a magic is, and where `%plot` is something else."""

import pytest

from jupyterlab_cppscope.inspection import InspectionError
from jupyterlab_cppscope.magic.cell import Part, steps
from jupyterlab_cppscope.profiles import PROFILES


def outline(code):
    return [step.code if isinstance(step, Part) else (step.words,) for step in steps(code)]


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("f();\n  %plot a b\ng()", ["f();", ("a b",), "\n\ng()"]),
        ("\n%%plot y vs x\nf();\n%plot z\n// end", ["\n\nf();", ("z",), ("y vs x",)]),
        ("f();\r\n%plot a\r\n", ["f();", ("a",)]),
        ("%plot a \\\n b\nf();", [("a   b",), "\n\nf();"]),
        ('%plot a --title "/* {"\n%plot b', [('a --title "/* {"',), ("b",)]),
        ("#include <x>\n%plot *p", ["#include <x>", ("*p",)]),
        ("#define OPEN {\n%plot a", ["#define OPEN {", ("a",)]),
        ("v.size()\n%plot v", ["v.size()", ("v",)]),
        ("for (;;) {}\n%plot", ["for (;;) {}", ("",)]),
    ],
)
def test_a_cell_is_cut_at_its_magics_and_keeps_its_line_numbers(code, expected):
    assert outline(code) == expected


@pytest.mark.parametrize(
    "code",
    [
        "/*\n%plot a\n*/ f();",
        "// \\\n%plot a\nf();",
        'auto s = R"x(\n%plot a\n)x";',
        "int r = a\n%plot;",
        "int r = a\n%plot\n;",
        "int f() { return a\n%plot + 1; }",
        "bool r = a\n%plot and b;",
        "#define M a \\\n%plot b",
        "%plotter a",
        "%%python\nx = 1;\n%plot a",
        "!echo;\n%plot a",
    ],
)
def test_other_text_is_left_to_the_kernel(code):
    assert not any(profile.has_magic(code) for profile in PROFILES.values())


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("for (;;) {\n%plot a\n}", "Line 2.*cppscope::watch"),
        ("for (;;) { %plot a }", "cppscope::watch"),
        ("while (f(x))\n%plot a", "cppscope::watch"),
        ("if (x) f(); else\n%plot a", "cppscope::watch"),
        ("void f() {\n g();\n %plot a\n}", "Line 3.*cppscope::watch"),
        ("#if 1\n%plot a\n#endif", "#endif"),
        ("f(); %plot a", "alone on its line"),
        ("f();\n%%plot a", "first line"),
    ],
)
def test_a_magic_out_of_place_is_refused(code, message):
    with pytest.raises(InspectionError, match=message):
        steps(code)
