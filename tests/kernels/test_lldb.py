"""lldb-dap on our own kernel: the shared cases at a stop, and the main debugger tests."""

import asyncio
import shutil
import subprocess
import sys
from unittest.mock import Mock

import pytest

from jupyterlab_cppscope.debugger import launch
from jupyterlab_cppscope.debugger.discovery import find_adapter
from jupyterlab_cppscope.debugger.lldb.adapter import Lldb

from ..debugger import (
    test_adapters,
    test_breakpoints,
    test_lifecycle,
    test_recording,
    test_stepping,
    test_variables,
)
from ..debugger.conftest import BEFORE_ATTACHING
from ..debugger.driver import Debuggee
from ..faults.privacy import assert_private
from ..values.cases import CASES_FOLDER
from .debugging import check_shared_cases

SELECTION = {
    test_adapters: ["test_a_refused_attach_names_the_cause_and_leaves_the_program_alive"],
    test_breakpoints: [
        "test_stops_in_a_function_defined_before_the_debugger_was_on",
        "test_stops_in_each_instance_of_a_template_and_in_methods_and_lambdas",
        "test_stops_in_a_thread",
        "test_stops_where_an_exception_is_thrown_when_asked_to",
    ],
    test_stepping: [
        "test_step_in_enters_the_users_functions_and_no_library",
        "test_step_out_returns_to_the_caller",
        "test_step_over_stays_in_its_own_call_of_a_recursion",
        "test_pause_shows_the_users_line_and_not_the_library",
    ],
    test_variables: [
        "test_locals_come_innermost_first_and_only_once_declared",
        "test_captures_and_members_of_this_are_in_scope",
        "test_each_namesake_has_its_own_declaration_and_is_found_by_it_while_hidden",
        "test_a_function_sees_the_definition_of_its_time",
        "test_members_of_every_kind_lie_where_the_program_put_them",
    ],
    test_recording: [
        "page",
        "test_each_hit_is_recorded_and_no_client_sees_a_stop",
        "test_it_stops_once_for_the_first_non_finite_value_and_not_for_ragged_rows",
        "test_an_interrupt_ends_a_function_that_records_at_its_last_hit",
        "test_a_pause_among_skipped_hits_counts_none_twice",
        "test_a_signal_that_the_program_handles_counts_no_hit_twice",
    ],
    test_lifecycle: [
        "test_an_interrupt_ends_a_paused_cell_where_it_is",
        "test_an_interrupt_ends_a_paused_function_before_its_next_statement",
        "test_the_program_outlives_a_killed_adapter",
        "test_the_program_outlives_a_debugger_that_dies_with_a_trap_unhandled",
        "test_a_fault_stops_at_its_line_and_continuing_passes_it_on",
    ],
}
globals().update(
    {name: getattr(module, name) for module, names in SELECTION.items() for name in names}
)


@pytest.fixture(scope="module", autouse=True)
def lldb():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CPPSCOPE_ADAPTER", find_adapter("lldb").path)
        yield


@pytest.fixture(scope="module")
def attached(lldb, tmp_path_factory):
    folder = tmp_path_factory.mktemp("lldb")
    shutil.copy(CASES_FOLDER / "mathwrist.gde.spec.json", folder)
    with Debuggee(cwd=folder) as client:
        client.ok(BEFORE_ATTACHING)
        client.attach()
        assert ["lldb-dap" in p.cmdline()[0] for p in test_lifecycle.adapter_of(client)] == [True]
        yield client


@pytest.fixture
def kernel(attached):
    yield attached
    attached.reset()


def test_the_shared_cases_read_as_they_were_declared(kernel):
    check_shared_cases(kernel)


async def test_each_stop_is_judged_once_however_many_threads_there_are(monkeypatch):
    """A second judgement could resume a fork that LLDB is handling, and hang the program."""
    script = (
        "import signal, threading\n"
        "for _ in range(8): threading.Thread(target=threading.Event().wait, daemon=True).start()\n"
        "print(flush=True); input(); signal.raise_signal(signal.SIGWINCH)\n"
        "print(flush=True); input()"
    )
    requests, send = [], Lldb._send
    monkeypatch.setattr(Lldb, "_send", lambda *given: requests.append(given[1]) or send(*given))
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    with subprocess.Popen([sys.executable, "-c", script], **pipes) as program:
        program.stdout.readline()
        adapter = await launch(program.pid, Mock())
        try:
            program.stdin.write(b"\n")
            await asyncio.wait_for(asyncio.to_thread(program.stdout.readline), 60)
        finally:
            await adapter.close()
            program.kill()
    assert requests == ["start", "judge_stop"]


def test_lldb_server_opens_no_port(kernel):
    assert_private(kernel)
