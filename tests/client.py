"""A blocking Jupyter client that drives a real kernel the way JupyterLab does."""

import itertools
import queue
import sys
import time
from dataclasses import dataclass

from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import KernelManager

BARE = [sys.executable, "-m", "jupyterlab_cppscope.kernel", "-f", "{connection_file}"]
TIMEOUT = 120


def bridged(argv):
    bridge = [sys.executable, "-m", "jupyterlab_cppscope.bridge"]
    return [*bridge, "--connection-file", "{connection_file}", "--", *argv]


class Refused(Exception):
    def __init__(self, reply):
        super().__init__(reply.get("message"))
        self.code = (reply.get("body") or {}).get("code")


@dataclass
class Run:
    reply: dict
    messages: list

    def of(self, msg_type):
        return [m["content"] for m in self.messages if m["msg_type"] == msg_type]

    def stream(self, name):
        return "".join(c["text"] for c in self.of("stream") if c["name"] == name)

    @property
    def stdout(self):
        return self.stream("stdout")

    @property
    def stderr(self):
        return self.stream("stderr")

    @property
    def value(self):
        return "".join(c["data"]["text/plain"] for c in self.of("execute_result"))

    @property
    def error(self):
        return "\n".join(line for c in self.of("error") for line in [c["evalue"], *c["traceback"]])


class Client:
    def __init__(self, argv=None, cwd=None, env=None, manager=None, **spec):
        self.manager = manager or KernelManager()
        self.manager._kernel_spec = KernelSpec(
            argv=argv or bridged(BARE), display_name="test", language="c++", env=env or {}, **spec
        )
        self.manager.start_kernel(cwd=cwd and str(cwd))
        self.kc = self.manager.client()
        self.kc.start_channels()
        self.kc.wait_for_ready(timeout=TIMEOUT)
        self.seq = itertools.count()
        self.held = {"shell": [], "control": [], "iopub": []}

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def close(self):
        self.kc.stop_channels()
        if self.manager.has_kernel:
            self.manager.shutdown_kernel()

    def take(self, channel, wanted, timeout=TIMEOUT):
        """The first message that is wanted. Others are held for later calls."""
        held = self.held[channel]
        for index, message in enumerate(held):
            if wanted(message):
                return held.pop(index)
        deadline = time.monotonic() + timeout
        while time.monotonic() < deadline:
            try:
                message = getattr(self.kc, f"get_{channel}_msg")(timeout=0.5)
            except queue.Empty:
                continue
            if wanted(message):
                return message
            held.append(message)
        raise TimeoutError(f"no such message on {channel}")

    def child(self, channel, msg_id):
        return self.take(channel, lambda m: m["parent_header"].get("msg_id") == msg_id)

    def start(self, code, **options):
        return self.kc.execute(code, **options)

    def finish(self, msg_id):
        messages = [self.child("iopub", msg_id)]
        while messages[-1]["content"].get("execution_state") != "idle":
            messages.append(self.child("iopub", msg_id))
        return Run(self.child("shell", msg_id)["content"], messages)

    def run(self, code, **options):
        return self.finish(self.start(code, **options))

    def ok(self, code):
        run = self.run(code)
        assert run.reply["status"] == "ok", run.error + run.stderr
        return run

    def request(self, command, arguments):
        """The body and buffers of a debug request."""
        return self.answer(self.send(command, arguments))

    def send(self, command, arguments):
        content = {"type": "request", "seq": next(self.seq), "command": command}
        message = self.kc.session.msg("debug_request", {**content, "arguments": arguments})
        self.kc.control_channel.send(message)
        return message["header"]["msg_id"]

    def answer(self, msg_id):
        reply = self.child("control", msg_id)
        if not reply["content"]["success"]:
            raise Refused(reply["content"])
        return reply["content"].get("body") or {}, reply["buffers"]

    def debug(self, command, /, **arguments):
        return self.request(command, arguments)[0]

    def ask(self, name, /, **arguments):
        """A request of docs/protocol.md, at the next still moment."""
        epoch = self.debug("cppscope/still")["epoch"]
        return self.request(f"cppscope/{name}", {"epoch": epoch, **arguments})

    def event(self, name):
        def wanted(message):
            return message["msg_type"] == "debug_event" and message["content"]["event"] == name

        return self.take("iopub", wanted)["content"].get("body")

    def attach(self):
        self.debug("debugInfo")
        self.debug("initialize", clientID="jupyterlab", linesStartAt1=True, pathFormat="path")
        self.debug("attach")

    def set_breakpoints(self, code, *lines):
        path = self.debug("dumpCell", code=code)["sourcePath"]
        points = [{"line": line} for line in lines]
        return self.debug("setBreakpoints", source={"path": path}, breakpoints=points)
