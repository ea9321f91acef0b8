"""docs/protocol.md, on the real C++ kernel."""

import numpy as np
import pytest

from jupyterlab_cppscope.cpp.paths import cell_path

from ..client import Refused
from .conftest import started
from .test_lifetime import ENDLESS

COUNT = 100_000


@pytest.fixture(scope="module")
def client(own_kernel):
    own_kernel.ok(f"double ramp[{COUNT}];\nfor (int i = 0; i < {COUNT}; ++i) ramp[i] = i * 0.5;")
    return own_kernel


def copy(client, count):
    address = client.ask("locate", name="ramp")[0]["variable"]["address"]
    blocks = [{"address": address, "shape": [count], "strides": [8], "at": 0}]
    return client.ask("copy", scalar="float64", dtype="float64", shape=[count], blocks=blocks)


def code_of(call, /, *arguments, **named):
    with pytest.raises(Refused) as caught:
        call(*arguments, **named)
    return caught.value.code


def test_a_variable_comes_with_its_page(client):
    body, (page,) = client.ask("locate", name="ramp")
    values = np.frombuffer(page)[body["variable"]["address"] % 4096 // 8 :]
    assert len(page) == 4096
    assert values.tolist() == [0.5 * i for i in range(len(values))]


def test_a_small_copy_comes_whole(client):
    body, (data,) = copy(client, 3)
    assert np.frombuffer(data).tolist() == [0, 0.5, 1]
    assert body["stats"] == {"min": 0, "max": 1, "mean": 0.5, "nan": 0, "infinite": 0}
    assert "handle" not in body
    assert [len(buffer) for buffer in copy(client, 0)[1]] == [0]


def test_a_large_copy_is_held_until_released_even_while_the_program_runs(client):
    body, (minima, maxima, flags) = copy(client, COUNT)
    expected = np.arange(COUNT) * 0.5
    assert body["overview"] == {"block": [25], "shape": [4000]}
    assert (bytes(minima), bytes(maxima)) == (expected[::25].tobytes(), expected[24::25].tobytes())
    assert bytes(flags) == bytes(4000)

    epoch = client.debug("cppscope/still")["epoch"]
    running = started(client, ENDLESS)
    part = {"handle": body["handle"], "start": 80, "length": 16}
    assert np.frombuffer(client.request("cppscope/range", part)[1][0]).tolist() == [5, 5.5]
    assert code_of(client.debug, "cppscope/locate", epoch=epoch, name="ramp") == "moved"
    client.manager.interrupt_kernel()
    client.finish(running)
    assert code_of(client.debug, "cppscope/mapped", epoch=epoch, address=8, length=1) == "moved"

    assert code_of(client.request, "cppscope/range", {**part, "start": COUNT * 8}) == "failed"
    client.debug("cppscope/release", handle=body["handle"])
    assert code_of(client.request, "cppscope/range", part) == "unavailable"


def test_probes_are_invisible_and_leave_the_epoch(client):
    count = client.ok("int fresh = 1;").reply["execution_count"]
    client.held["iopub"].clear()
    before = client.debug("cppscope/state")
    origin = {"paused": False, "cell": count, "running": cell_path("int fresh = 1;")}
    assert (before["busy"], before["origin"]) == (False, origin)
    assert "fresh" in [variable["name"] for variable in client.ask("variables")[0]["variables"]]
    assert client.debug("cppscope/state") == before
    assert client.ok("fresh;").reply["execution_count"] == count + 1
    assert client.held["iopub"] == []


def test_a_threads_output_arrives_whole_among_probes(client):
    client.ok("#include <thread>\n#include <unistd.h>\n#include <cstdio>\nint a0, a1, a2, a3;")
    run = client.ok(
        "std::thread([] { for (int i = 0; i < 100; ++i) {"
        ' usleep(5000); printf("%d\\n", i); fflush(stdout); } }).detach();'
    )
    for index in range(4):
        assert client.ask("locate", name=f"a{index}")[0]["variable"]
    text = run.stdout
    while not text.endswith("99\n"):
        message = client.take("iopub", lambda m: m["msg_type"] == "stream", timeout=20)
        assert message["parent_header"] == run.messages[0]["parent_header"]
        text += message["content"]["text"]
    assert text.split() == [str(i) for i in range(100)]


def test_bad_requests_are_refused_and_the_kernel_lives(client):
    assert code_of(client.ask, "bytes", address=8, length=8) == "unmapped"
    assert code_of(client.ask, "bytes", address=8, length=2**23 + 1) == "limit"
    assert code_of(client.ask, "locate", name=None) == "failed"
    assert code_of(client.ask, "nonsense") == "unavailable"
    assert client.ask("mapped", address=2**64 - 1, length=2**60)[0] == {"mapped": False}
    client.ok("ramp[0];")


def test_spec_files_come_from_the_notebooks_folder(client, folder):
    before = client.debug("cppscope/state")["specs"]
    (folder / "cppscope.spec.json").write_bytes(b"{}")
    body, buffers = client.request("cppscope/specs", {})
    assert body["files"][-1] == {"path": str(folder / "cppscope.spec.json")}
    assert bytes(buffers[-1]) == b"{}"
    assert before != body["stamp"] == client.debug("cppscope/state")["specs"]


@pytest.mark.parametrize("mode", ["signal", "message"])
def test_a_stop_is_a_still_moment_that_an_interrupt_ends(client, mode):
    client.manager.kernel_spec.interrupt_mode = mode
    code = f"ramp[1] = -4; // {mode}\nfor (volatile int i = 0;;) i = 1;"
    client.attach()
    client.set_breakpoints(code, 2)
    paused = client.start(code)
    client.event("stopped")
    state = client.debug("cppscope/state")
    path = client.debug("dumpCell", code=code)["sourcePath"]
    assert not state["busy"]
    assert state["origin"].items() >= {"paused": True, "path": path, "line": 2}.items()

    queued = client.start("1;")
    assert client.child("shell", client.kc.kernel_info())["content"]["debugger"]
    assert np.frombuffer(copy(client, 2)[1][0]).tolist() == [0, -4]
    assert client.debug("cppscope/state") == state

    client.manager.interrupt_kernel()
    assert [client.finish(i).reply["status"] for i in (paused, queued)] == ["error", "aborted"]
    assert not client.debug("cppscope/still", after=state["epoch"])["origin"]["paused"]
    client.debug("disconnect")
    client.ok("ramp[1] = 0.5;")
