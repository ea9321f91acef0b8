"""Through the bridge, a kernel behaves as it does bare."""

import pytest

from ..client import Client, bridged
from .conftest import IPYKERNEL, started

SLEEP = "import time; print('on', flush=True); time.sleep(100)"

#: A traceback counts the `#line`, which Python ignores, and an engine has a random id.
VARYING = ("traceback", "engine_info")

SCRIPT = [
    ("x = 6 * 7\nx", {}),
    ("import sys; print('é😀', flush=True); print('b', file=sys.stderr)", {}),
    ("from IPython.display import *; display(HTML('<b>a</b>')); clear_output()", {}),
    ("%%capture\nprint(1)", {}),
    ("!echo shell", {}),
    ("", {}),
    ("x += 1", {"silent": True}),
    ("x", {"store_history": False, "user_expressions": {"y": "x + 1"}}),
    ("1 / 0", {}),
    ("x", {}),
]


def transcript(client):
    def plain(content):
        return {key: value for key, value in content.items() if key not in VARYING}

    runs = [client.run(code, **options) for code, options in SCRIPT]
    asked = [
        client.kc.complete("import zmq.asyn"),
        client.kc.is_complete("if x:"),
        client.kc.inspect("len"),
        client.kc.history(hist_access_type="range", raw=True),
    ]
    return [
        *[
            (plain(r.reply), [(m["msg_type"], plain(m["content"])) for m in r.messages])
            for r in runs
        ],
        *[client.child("shell", msg_id)["content"] for msg_id in asked],
    ]


def test_a_session_gives_the_same_messages_as_on_the_bare_kernel(tmp_path):
    with Client(IPYKERNEL, env={"IPYTHONDIR": str(tmp_path / "bare")}) as bare:
        expected = transcript(bare)
    with Client(bridged(IPYKERNEL), env={"IPYTHONDIR": str(tmp_path / "bridged")}) as client:
        assert transcript(client) == expected
        assert client.kc.is_alive()


def test_stdin_reaches_the_client_that_ran_the_cell(python):
    msg_id = python.start("input('name? ') * 2", allow_stdin=True)
    assert python.kc.get_stdin_msg(timeout=60)["content"]["prompt"] == "name? "
    python.kc.input("ab")
    assert python.finish(msg_id).value == "'abab'"


def test_a_comm_carries_buffers_both_ways_and_moves_the_epoch(python):
    opened = python.ok(
        "import comm; c = comm.create_comm(target_name='t')\n"
        "c.on_msg(lambda m: c.send({}, buffers=[bytes(m['buffers'][0])[::-1]]))"
    ).of("comm_open")[0]
    epoch = python.debug("cppscope/still")["epoch"]
    message = python.kc.session.msg("comm_msg", {"comm_id": opened["comm_id"], "data": {}})
    python.kc.session.send(python.kc.shell_channel.socket, message, buffers=[b"\0\1\xff"])
    echo = python.take("iopub", lambda m: m["msg_type"] == "comm_msg")
    assert bytes(echo["buffers"][0]) == b"\xff\1\0"
    assert python.debug("cppscope/still", after=epoch)["epoch"] == epoch + 1


@pytest.mark.parametrize(("stop", "second"), [(True, "aborted"), (False, "ok")])
def test_an_error_aborts_only_the_cells_that_wait_behind_it(python, stop, second):
    first = python.start("import time; time.sleep(0.5); 1 / 0", stop_on_error=stop)
    queued, question = python.start("1"), python.kc.is_complete("1")
    assert [python.finish(i).reply["status"] for i in (first, queued)] == ["error", second]
    assert python.child("shell", question)["content"]["status"] == "complete"
    assert python.ok("2").value == "2"


def test_a_question_does_not_overtake_the_cells_before_it(python):
    python.start("import time; time.sleep(0.2)")
    python.start("defined_later = 1")
    reply = python.child("shell", python.kc.complete("defined_la"))
    assert reply["content"]["matches"] == ["defined_later"]


def test_a_flood_of_output_arrives_whole_and_in_order(python):
    run = python.ok("for i in range(1500): display(i)")
    assert [c["data"]["text/plain"] for c in run.of("display_data")] == list(map(str, range(1500)))


@pytest.mark.parametrize("mode", ["signal", "message"])
def test_an_interrupt_ends_the_cell_and_aborts_the_queue(python, mode):
    python.manager.kernel_spec.interrupt_mode = mode
    msg_id = started(python, SLEEP)
    queued = python.start("1")
    assert python.debug("cppscope/state")["busy"]
    python.manager.interrupt_kernel()
    assert python.finish(msg_id).reply["ename"] == "KeyboardInterrupt"
    assert python.finish(queued).reply["status"] == "aborted"
    assert python.ok("3").value == "3"


def test_a_debug_request_leaves_a_running_kernel_busy(python):
    msg_id = started(python, SLEEP)
    python.held["iopub"].clear()
    assert python.debug("debugInfo")["hashSeed"] == 3339675911
    statuses = [python.take("iopub", lambda m: m["msg_type"] == "status") for _ in range(3)]
    assert [m["content"]["execution_state"] for m in statuses] == ["busy", "idle", "busy"]
    python.manager.interrupt_kernel()
    python.finish(msg_id)


def test_a_message_with_the_wrong_key_runs_nothing(python):
    python.ok("runs = 0")
    other = python.kc.session.clone()
    other.key = b"another kernel's key"
    other.send(python.kc.shell_channel.socket, "execute_request", {"code": "runs += 1"})
    python.kc.shell_channel.socket.send_multipart([b"not a message"])
    assert python.ok("runs").value == "0"
