"""The debugger on any xeus-cpp that Jupyter lists.

That kernel redefines nothing and prints no values, so it runs the tests that need neither.
"""

import pytest

from ..reading import read
from .debugging import TESTS, debugged
from .installed import XEUS_CPP

SELECTION = [
    "test_stops_in_a_function_defined_before_the_debugger_was_on",
    "test_stops_in_each_instance_of_a_template_and_in_methods_and_lambdas",
    "test_breakpoints_come_and_go_while_a_cell_runs",
    "test_stops_in_a_thread",
    "test_stops_where_an_exception_is_thrown_when_asked_to",
    "test_step_over_visits_each_line_of_a_cell_once_and_then_finishes_it",
    "test_step_over_stays_in_its_own_call_of_a_recursion",
    "test_pause_shows_the_users_line_and_not_the_library",
    "test_locals_come_innermost_first_and_only_once_declared",
    "test_captures_and_members_of_this_are_in_scope",
    "test_members_of_every_kind_lie_where_the_program_put_them",
    "page",
    "test_steps_and_plain_breakpoints_lose_no_hit_and_count_none_twice",
    "test_an_interrupt_ends_a_running_cell_and_is_no_stop",
]


def check_a_global_that_starts_as_zero(kernel):
    kernel.stop_in("std::vector<double> built(2, 7);\nint zero = 0;\nzero += 1; // stop")
    assert (read(kernel, "built")["values"], kernel.value("zero")) == ([7, 7], 0)


if XEUS_CPP:
    globals().update({name: TESTS[name] for name in SELECTION})
    test_a_global_that_starts_as_zero_is_found = check_a_global_that_starts_as_zero


@pytest.fixture(scope="module", params=[(n, a) for n in XEUS_CPP for a in ("gdb", "lldb")], ids=str)
def attached(request, tmp_path_factory):
    name, adapter = request.param
    with debugged(XEUS_CPP[name], tmp_path_factory.mktemp("cpp"), adapter) as client:
        yield client


@pytest.fixture
def kernel(attached):
    yield attached
    attached.reset()
