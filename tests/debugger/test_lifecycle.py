import re
import time
from pathlib import Path

import psutil
import pytest

from ..client import TIMEOUT, Refused
from .driver import Debuggee

LOOP = "int laps = 0;\nfor (int i = 0; i < 3; ++i) {\n  laps += 1; // stop\n}\nlaps"


def adapter_of(client):
    family = psutil.Process(client.manager.provisioner.pid).children(recursive=True)
    return [process for process in family if {"-i=dap", "--repl-mode"} & set(process.cmdline())]


def test_an_interrupt_ends_a_running_cell_and_is_no_stop(kernel):
    kernel.launch('std::cout << "go" << std::endl;\nfor (volatile int i = 0;;) i = 1;')
    kernel.take("iopub", lambda message: message["msg_type"] == "stream")
    kernel.manager.interrupt_kernel()
    assert kernel.next_stop() is None
    assert kernel.finish(kernel.running).reply["status"] == "error"


def test_an_interrupt_ends_a_paused_cell_where_it_is(kernel):
    kernel.stop_in(LOOP)
    kernel.manager.interrupt_kernel()
    assert kernel.next_stop() is None
    assert kernel.finish(kernel.running).reply["status"] == "error"
    assert kernel.ok("laps").value.split()[-1] == "0"
    assert kernel.stop_in(LOOP) == [("cell", 3)]


def test_an_interrupt_ends_a_paused_function_before_its_next_statement(kernel):
    kernel.ok("volatile long strides = 0;")
    kernel.stop_in("void stride() {\n  for (;;)\n    strides = strides + 1; // stop\n}\nstride();")
    kernel.go()
    kernel.manager.interrupt_kernel()
    assert kernel.next_stop() is None
    assert kernel.finish(kernel.running).reply["ename"] == "Interrupted"
    assert kernel.value("strides") == 1


def test_a_reloaded_page_finds_the_stop_and_disconnecting_lets_the_cell_run_on(kernel):
    kernel.stop_in(LOOP)
    first_id = kernel.locate("laps")["type"]["id"]
    kernel.attach()
    info = kernel.debug("debugInfo")
    assert (info["isStarted"], info["stoppedThreads"]) == (True, [1])
    path = kernel.frames[0]["source"]["path"]
    assert info["breakpoints"] == [{"source": path, "breakpoints": [{"line": 3}]}]

    kernel.debug("disconnect", terminateDebuggee=False)
    assert kernel.stopped() is None
    assert kernel.result.value.split()[-1] == "3"
    info = kernel.debug("debugInfo")
    assert (info["isStarted"], info["stoppedThreads"], info["breakpoints"]) == (False, [], [])
    assert adapter_of(kernel) == []

    # JupyterLab may ask between the two steps of switching on, and then believes the answer.
    kernel.debug("initialize")
    assert kernel.debug("debugInfo")["isStarted"]
    kernel.attach()
    assert kernel.stop_in(LOOP) == [("cell", 3)]
    assert kernel.locate("laps")["type"]["id"] != first_id


def test_switching_off_and_on_in_a_running_cell_allows_a_pause(kernel):
    kernel.launch('std::cout << "go" << std::endl; for (volatile int i = 0;;) i = 1;')
    kernel.take("iopub", lambda message: message["msg_type"] == "stream")
    kernel.debug("disconnect")
    kernel.attach()
    kernel.debug("pause", threadId=1)
    assert kernel.stopped() == [("cell", 1)]


@pytest.mark.parametrize("paused", [False, True])
def test_the_program_outlives_a_killed_adapter(kernel, paused):
    code = "int survivor() {\n  return 7; // stop\n}\nsurvivor()"
    kernel.stop_in(code)
    if not paused:
        kernel.go()
    adapter_of(kernel)[0].kill()
    assert "ended unexpectedly" in kernel.event("cppscope/notice")["message"]
    if paused:
        assert kernel.stopped() is None
    assert "8" in kernel.ok("survivor() + 1").value
    assert kernel.value("early_global") == 41
    assert not kernel.mark(code)["breakpoints"][0]["verified"]
    kernel.debug("disconnect")
    kernel.attach()


def kill_the_tracer_at_a_trap(kernel, gate):
    """The tracer is gdb itself, or the lldb-server of lldb-dap."""
    code = f"""#include <unistd.h>
    int gated() {{
      std::cout << getpid() << std::endl;
      while (access("{gate}", F_OK)) usleep(1000);
      return 7; // stop
    }}
    gated()"""
    kernel.mark(code)
    kernel.launch(code)
    said = kernel.take("iopub", lambda message: message["msg_type"] == "stream")
    program = psutil.Process(int(said["content"]["text"]))
    status = Path(f"/proc/{program.pid}/status").read_text()
    tracer = psutil.Process(int(re.search(r"TracerPid:\s*(\d+)", status)[1]))
    tracer.suspend()
    wait_for(tracer, psutil.STATUS_STOPPED)
    gate.touch()
    wait_for(program, psutil.STATUS_TRACING_STOP)
    tracer.kill()


def wait_for(process, status):
    deadline = time.monotonic() + TIMEOUT
    while process.status() != status:
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_the_program_outlives_a_debugger_that_dies_with_a_trap_unhandled(kernel, tmp_path):
    kill_the_tracer_at_a_trap(kernel, tmp_path / "gate")
    assert kernel.stopped() is None
    assert kernel.result.value.split()[-1] == "7"
    assert "ended unexpectedly" in kernel.event("cppscope/notice")["message"]
    assert "8" in kernel.ok("4 + 4").value
    kernel.debug("disconnect")
    kernel.attach()


def test_bad_requests_are_refused_with_a_reason(kernel):
    for command, reason in [("next", "not paused"), ("goto", "not support"), ("source", "source")]:
        with pytest.raises(Refused, match=reason):
            kernel.debug(command)
    assert kernel.debug("modules")["modules"] == []


@pytest.mark.parametrize(
    ("statement", "description"),
    [
        ("*wild = 1;", "Segmentation fault"),
        ("kept = kept / zero;", "division by zero"),
        ("abort();", "Aborted"),
    ],
)
def test_a_fault_stops_at_its_line_and_continuing_passes_it_on(kernel, statement, description):
    head = "void crash(int* wild, int zero) {\n  int kept = 12;"
    kernel.launch(f"{head}\n  {statement}\n}}\ncrash(nullptr, 0);")
    assert kernel.stopped() == [("crash", 3), ("cell", 5)]
    assert description in kernel.stop["description"]
    assert kernel.value("kept") == 12
    kernel.debug("continue", threadId=1)
    assert kernel.next_stop() is None
    assert kernel.finish(kernel.running).reply["status"] == "error"


def test_without_an_adapter_cells_run_and_breakpoints_say_why_once(tmp_path):
    with Debuggee(env={"CPPSCOPE_ADAPTER": str(tmp_path / "gdb")}) as client:
        client.attach()
        for _ in range(2):
            point = client.mark(LOOP)["breakpoints"][0]
            assert not point["verified"]
            assert "Breakpoints need gdb" in point["message"]
        assert "3" in client.ok(LOOP).value
        assert client.value("laps") == 3
        assert client.event("cppscope/notice") == {"message": point["message"]}
        assert not [m for m in client.held["iopub"] if m["msg_type"] == "debug_event"]


def test_a_first_cell_that_does_not_compile_is_not_blamed_on_optimization():
    with Debuggee() as client:
        client.attach()
        client.mark("nonsense(); // stop")
        assert client.run("nonsense(); // stop").reply["status"] == "error"
        assert not [m for m in client.held["iopub"] if m["msg_type"] == "debug_event"]
