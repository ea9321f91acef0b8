"""Every test of the debugger on each kernel of xeus-cling, and what only that kernel needs."""

import pytest

from ..reading import read
from .debugging import TESTS, check_shared_cases, debugged
from .installed import xeus_cling

globals().update(TESTS)


@pytest.fixture(scope="module", params=[17, 14, 11])
def attached(request, tmp_path_factory):
    with debugged(xeus_cling(request.param), tmp_path_factory.mktemp("cling"), "gdb") as client:
        yield client


@pytest.fixture
def kernel(attached):
    yield attached
    attached.reset()


@pytest.mark.parametrize("adapter", ["gdb", "lldb"])
def test_the_shared_cases_read_as_they_were_declared(adapter, tmp_path):
    with debugged(xeus_cling(), tmp_path, adapter) as client:
        check_shared_cases(client)


def test_a_stop_has_the_editors_line_after_blank_lines_and_includes(kernel):
    code = """

#include <map>

int spaced(int x)
{

  const char* text = R"(a

  b)";

  return x + 1; // stop
}

#include <set>


int spaced_out = 1;

spaced_out = spaced(2); // stop
#include <list>
spaced_out += 1; // stop
"""
    assert kernel.stop_in(code) == [("cell", 20)]
    assert kernel.go() == [("spaced", 12), ("cell", 20)]
    assert kernel.go() == [("cell", 22)]
    assert kernel.value("spaced_out") == 3
    assert kernel.go() is None


def test_an_edited_cell_stops_in_its_new_code_alone(kernel):
    old = "int edited() {\n  return 1; // stop\n}\nedited();"
    new = "int edited() {\n  int more = 2;\n  return more; // stop\n}\nedited();"
    for code, line in [(old, 2), (new, 3), (old, 2)]:
        assert kernel.stop_in(code) == [("edited", line), ("cell", line + 2)]
        assert kernel.debug("source", source=kernel.frames[0]["source"])["content"] == code
        assert kernel.go() is None


def test_code_that_cling_has_unloaded_keeps_no_breakpoint(kernel):
    """Cling emits a cell that does not link, then unloads it, and reuses its memory."""
    kernel.ok('extern "C" int never_defined();')
    lines = "\n".join(["  x += 1; // stop"] * 30)
    for call in ("int unlinked = ", ""):
        broken = (
            f"int broken(int x) {{\n{lines}\n  return x + never_defined();\n}}\n{call}broken(1);"
        )
        kernel.mark(broken)
        assert "unresolved" in kernel.run(broken).stderr
        assert kernel.run("int typo = ; // stop").reply["status"] == "error"
        for count in range(1, 6):
            kernel.launch(f"int sum = 0;\n{'sum += 2;' * 10 * count}\nsum")
            assert kernel.stopped() is None
            assert kernel.result.value == str(20 * count)
        assert kernel.stop_in("sum = 1;\nsum = 2; // stop") == [("cell", 2)]
        assert kernel.value("sum") == 1
        assert kernel.go() is None


def test_a_variable_that_no_code_has_used_hides_its_older_namesake(kernel):
    kernel.ok("double unused[2] = {1, 2};\nunused[0] += 0;")
    kernel.ok("double unused[3] = {3, 4, 5};")
    kernel.stop_in("early(0); // stop")
    assert read(kernel, "unused")["values"] == [3, 4, 5]


def test_a_function_may_still_call_one_that_a_later_cell_defines(kernel):
    declared = 'extern "C" int late();\nint waits = 5;\nint calls_late() { return late(); }'
    kernel.ok(f"namespace eager {{\n{declared}\n}}")
    kernel.ok('extern "C" int late() { return 6; }')
    kernel.stop_in("early(0); // stop")
    assert kernel.value("eager::waits") == 5
    kernel.go()
    assert kernel.ok("eager::calls_late()").value == "6"


def test_a_null_pointer_stops_once_when_exceptions_stop_too(kernel):
    kernel.debug("setExceptionBreakpoints", filters=["throw"])
    kernel.launch("int* nowhere = nullptr;\n*nowhere = 1;")
    assert kernel.stopped() == [("cell", 2)]
    kernel.debug("continue", threadId=1)
    stop = kernel.next_stop()
    kernel.debug("setExceptionBreakpoints", filters=[])
    assert stop is None
    assert kernel.finish(kernel.running).reply["ename"] == "Crash"
