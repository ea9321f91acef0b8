"""The kernel crashes, is killed, interrupted or restarted: idle, paused, or during a transfer."""

import signal

import numpy as np
import pytest

from ..bridge.test_lifetime import assert_all_gone, family
from ..client import TIMEOUT, Refused
from ..debugger.driver import Debuggee
from .parts import bridge_of, copy_request, held_bytes, kernel_of, scratch_of

STATES = ["idle", "paused", "transfer"]
COUNT = 2**20
DATA = f"double ramp[{COUNT}];\nfor (int i = 0; i < {COUNT}; ++i) ramp[i] = i;"
ENDLESS = "for (volatile int i = 0;;) i = 1; // stop"
# Our kernel recovers from a fault in the cell's own thread.
DOOMED = """#include <thread>
std::thread([] {
  int* volatile wild = nullptr;
  *wild = 1; // stop
}).join();"""


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    temporary = tmp_path_factory.mktemp("tmp")
    with Debuggee(env={"TMPDIR": str(temporary)}) as client:
        yield client
    assert_all_gone([], temporary)


@pytest.fixture
def client(shared):
    # One failure must not become that of all the tests after it.
    if not shared.manager.is_alive():
        shared.manager.restart_kernel(now=True)
        shared.kc.wait_for_ready(TIMEOUT)
    shared.ok(DATA)
    return shared


def enter(client, state, code):
    """The ids of the requests that a page would have open."""
    if state == "paused":
        client.attach()
        assert client.stop_in(code)
    waits = [client.send("cppscope/frames", {"page": "test", "after": 0, "wait": True})]
    if state != "paused":
        epoch = client.debug("cppscope/still")["epoch"]
        waits.append(client.send("cppscope/still", {"after": epoch}))
    return waits


def start_copy(client):
    return client.send("cppscope/copy", copy_request(client, "ramp", "float64", [COUNT], [8]))


def start_endless_copy(client):
    """Scattered bytes, each read by itself, which takes many seconds and little memory."""
    request = copy_request(client, "ramp", "int8", [500, 500, 500], [4096, 4096, 4096])
    copying = client.send("cppscope/copy", request)
    client.debug("cppscope/state")
    return copying


def crash(client, state):
    if state == "paused":
        client.go()
        assert "Segmentation fault" in client.stop["description"]
        client.debug("continue", threadId=1)
    else:
        kernel_of(client).send_signal(signal.SIGSEGV)


def restart(client, state):
    client.manager.restart_kernel()


ENDINGS = {
    "crash": (crash, "Segmentation fault"),
    "kill": (lambda client, state: kernel_of(client).kill(), "SIGKILL"),
    "restart": (restart, "shut down"),
}


@pytest.mark.parametrize("state", STATES)
@pytest.mark.parametrize("ending", ENDINGS)
def test_an_ending_is_named_to_all_who_wait_and_leaves_nothing(client, ending, state):
    end, cause = ENDINGS[ending]
    waits = enter(client, state, DOOMED if ending == "crash" else ENDLESS)
    if state == "transfer":
        waits.append(start_endless_copy(client))
    if state == "paused" and ending != "restart":
        completion = client.kc.complete("ra")
        # The bridge answers this itself, and by then has passed on the request before it.
        client.child("shell", client.kc.kernel_info())
    before = client.debug("cppscope/state")["bridge"]
    processes, scratch = family(bridge_of(client).pid), scratch_of(client)

    end(client, state)
    for waiting in waits:
        with pytest.raises(Refused, match=cause) as refusal:
            client.answer(waiting)
        assert refusal.value.code == "unavailable"
    if state == "paused":
        error = client.finish(client.running).error
        # Jupyter interrupts a kernel before it restarts it, and either may come first.
        assert cause in error or (ending == "restart" and "nterrupt" in error)
    elif ending != "restart":
        assert cause in client.event("cppscope/notice")["message"]
    if ending != "restart":
        if state == "paused":
            assert cause in client.child("shell", completion)["content"]["evalue"]
        client.manager.provisioner.process.wait(TIMEOUT)
        assert_all_gone(processes, scratch.parent)
        client.manager.restart_kernel(now=True)

    client.kc.wait_for_ready(TIMEOUT)
    client.held["iopub"].clear()
    assert not scratch.exists()
    assert_all_gone(processes)
    assert client.debug("cppscope/state")["bridge"] != before
    assert client.ask("locate", name="ramp")[0]["variable"] is None


@pytest.mark.parametrize("state", STATES)
def test_an_interrupt_costs_no_variable_and_no_copy(client, state):
    if state == "paused":
        client.attach()
        client.stop_in("ramp[1] = -1; // stop")
    copying = start_copy(client)
    if state == "transfer":
        client.manager.interrupt_kernel()
    body, _ = client.answer(copying)
    client.manager.interrupt_kernel()
    if state == "paused":
        assert "nterrupt" in client.finish(client.running).error
    assert held_bytes(client, body, COUNT * 8) == np.arange(float(COUNT)).tobytes()
    assert float(client.ok("ramp[1]").value) == 1


LAPS = f"""for (int lap = 0; lap < 6; ++lap) {{
  for (int i = 0; i < {COUNT}; ++i) ramp[i] = lap;
  ramp[0] = lap; // stop
}}"""


def test_a_copy_that_races_a_continue_is_of_one_stop_or_is_refused(client):
    client.attach()
    client.stop_in(LAPS)
    for lap in range(5):
        copying = start_copy(client)
        client.go()
        try:
            body, _ = client.answer(copying)
        except Refused as refusal:
            assert refusal.code == "moved"
        else:
            assert set(np.frombuffer(held_bytes(client, body, COUNT * 8))) == {lap}
    copying = start_endless_copy(client)
    assert client.go() is None
    with pytest.raises(Refused, match="ran on"):
        client.answer(copying)
