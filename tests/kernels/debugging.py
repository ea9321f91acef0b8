"""Runs the debugger's tests, which are written for our own kernel, on a xeus kernel."""

import shutil
from contextlib import contextmanager

from jupyterlab_cppscope.kernelspecs import wrap

from ..debugger import (
    test_breakpoints,
    test_lifecycle,
    test_recording,
    test_stepping,
    test_variables,
)
from ..debugger.conftest import BEFORE_ATTACHING
from ..debugger.driver import Debuggee
from ..values import test_values
from ..values.cases import CASES, CASES_FOLDER, SHARED
from . import cutting
from .installed import EIGEN

#: These start a kernel of their own, which is ours.
OWN_KERNEL = {
    "test_without_an_adapter_cells_run_and_breakpoints_say_why_once",
    "test_a_first_cell_that_does_not_compile_is_not_blamed_on_optimization",
}
TESTS = {
    name: value
    for module in (test_breakpoints, test_stepping, test_variables, test_recording, test_lifecycle)
    for name, value in vars(module).items()
    if (name.startswith("test_") or name == "page") and name not in OWN_KERNEL
}


@contextmanager
def debugged(spec, folder, adapter):
    shutil.copy(CASES_FOLDER / "mathwrist.gde.spec.json", folder)
    spec = wrap(spec)
    python, _, _, *arguments = spec["argv"]
    argv = [python, cutting.__file__, *arguments, f"-I{EIGEN}"]
    with Debuggee(argv, cwd=folder, env={**spec["env"], "CPPSCOPE_ADAPTER": adapter}) as client:
        client.ok(BEFORE_ATTACHING)
        client.attach()
        yield client


def check_shared_cases(kernel):
    """As the locals of a paused function."""
    kernel.ok((CASES_FOLDER / "prelude.hpp").read_text().replace("#include <span>\n", ""))
    for types in dict.fromkeys(case["types"] for case in SHARED if "types" in case):
        kernel.ok(types)
    body = "\n".join(test_values.renamed(case["declare"], CASES.index(case)) for case in SHARED)
    stack = kernel.stop_in(f"void cases() {{\n{body}\nvolatile int stop = 0; // stop\n}}\ncases();")
    assert [name for name, _ in stack] == ["cases", "cell"]
    for case in SHARED:
        test_values.check_case(kernel, CASES.index(case), paused=True)
