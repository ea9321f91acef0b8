"""The debugger hangs or may not attach. tests/debugger has one that is missing or killed."""

import ctypes
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor
from unittest.mock import AsyncMock, Mock

import psutil
import pytest

from jupyterlab_cppscope.bridge.moments import Moments
from jupyterlab_cppscope.debugger.adapter import AdapterError
from jupyterlab_cppscope.debugger.controller import Controller
from jupyterlab_cppscope.debugger.dap import DapClient
from jupyterlab_cppscope.inspection import InspectionError

from ..bridge.test_lifetime import assert_all_gone, family
from ..client import Refused
from ..debugger.driver import Debuggee
from ..debugger.test_lifecycle import LOOP, adapter_of, wait_for
from ..debugger.test_recording import Page
from .parts import bridge_of, kernel_of, scratch_of

PTRACE_SEIZE = 0x4206
GAVE_UP = r"did not answer in \d s and was ended"


@pytest.fixture(scope="module")
def impatient(tmp_path_factory):
    env = {"TMPDIR": str(tmp_path_factory.mktemp("tmp"))}
    with Debuggee(env=env) as client:
        yield client


@pytest.fixture
def client(impatient):
    impatient.debug("disconnect")
    impatient.attach()
    return impatient


def freeze_adapter(client):
    (adapter,) = adapter_of(client)
    adapter.suspend()
    wait_for(adapter, psutil.STATUS_STOPPED)


def assert_ran_on(client, laps):
    notice = client.event("cppscope/notice")["message"]
    assert re.search(GAVE_UP, notice)
    assert "off and on again" in notice
    assert client.stopped() is None
    assert client.value("laps") == laps
    assert adapter_of(client) == []


def test_one_that_may_not_attach_says_why_and_idle_reading_works(impatient):
    impatient.debug("disconnect")
    # A process takes one tracer, and is free again when that thread ends.
    with ThreadPoolExecutor(1) as tracer:
        seize = (ctypes.CDLL(None).ptrace, PTRACE_SEIZE, kernel_of(impatient).pid, None, None)
        assert tracer.submit(*seize).result() == 0
        impatient.attach()
    assert impatient.stop_in(LOOP) is None
    notice = impatient.event("cppscope/notice")["message"]
    assert "could not attach" in notice
    assert "Close any other debugger" in notice
    assert impatient.value("laps") == 3
    assert adapter_of(impatient) == []


def test_one_that_hangs_at_a_stop_is_ended_and_the_cell_runs_on(client):
    assert client.stop_in(LOOP) == [("cell", 3)]
    freeze_adapter(client)
    with pytest.raises(Refused, match=GAVE_UP):
        client.debug("next", threadId=1)
    assert_ran_on(client, 3)


@pytest.mark.parametrize("mark", ["stop", "record"])
def test_one_that_hangs_while_nobody_asks_does_not_hold_the_program(client, tmp_path, mark):
    code = f"""#include <unistd.h>
    int laps = 0;
    for (int i = 0; i < 5; ++i) {{
      if (i == {2 if mark == "record" else 0}) {{
        puts("waiting"); fflush(stdout);
        while (access("{tmp_path}/gate", F_OK)) usleep(1000);
      }}
      laps += 1; // {mark}
    }}"""
    page = Page(client)
    page.plot("laps")
    page.record(code)
    client.launch(code)
    client.take("iopub", lambda message: message["content"].get("text") == "waiting\n")
    freeze_adapter(client)
    (tmp_path / "gate").touch()
    assert_ran_on(client, 5)
    assert page.frames()["laps"] == ([(1, 0), (2, 1)] if mark == "record" else [])


async def test_one_that_works_and_never_answers_has_the_time_that_the_user_gave(monkeypatch):
    monkeypatch.setenv("CPPSCOPE_ADAPTER_TIMEOUT", "6")
    process = await DapClient.spawn(["sh", "-c", "while :; do :; done"])
    client = DapClient("gdb", process, Mock(), Mock(), AsyncMock())
    with pytest.raises(AdapterError, match="did not answer in 6 s"):
        await client.request("threads")
    await client.close()


def test_one_that_hangs_ends_with_a_killed_bridge(client):
    client.stop_in(LOOP)
    processes, temporary = family(bridge_of(client).pid), scratch_of(client).parent
    freeze_adapter(client)
    bridge_of(client).kill()
    assert_all_gone(processes, temporary)


async def test_a_stop_is_over_when_the_program_runs_even_before_the_bridge_hears_of_it():
    """As it does when its debugger dies. A copy that ended in that gap would mix two states."""
    moments = Moments()
    with subprocess.Popen(["cat"], stdin=subprocess.PIPE) as child:
        program = psutil.Process(child.pid)
        host = Mock(pid=child.pid, paused=moments.pause, cannot_stop=None)
        control = Controller(host, AsyncMock(), Mock())
        await control.attach()
        program.suspend()
        try:
            wait_for(program, psutil.STATUS_STOPPED)
            frames = [{"path": "cell", "line": 1}]
            control.halted({"reason": "step", "thread": 1, "signal": None, "frames": frames})
            moments.check(moments.epoch)
        finally:
            program.resume()
        with pytest.raises(InspectionError, match="ran on"):
            moments.check(moments.epoch)
        await control.detach()
