"""A kernel on the real Cling 0.9 that treats cells as xeus-cling 0.15's source says it does.

It runs in the environment that `npm run test:kernels` makes for `cppyy==2.4.2`.
"""

import ctypes
import itertools
import os
import re
import signal
import sys
import tempfile
import threading
from pathlib import Path

from jupyterlab_cppscope.kernel.wire import Wire

INFO = {
    "status": "ok",
    "protocol_version": "5.3",
    "implementation": "cling09",
    "language_info": {"name": "c++"},
}


def blocks(code):
    """Empty lines vanish, and each run of `#include` lines is an input of its own."""
    lines = [line for line in code.split("\n") if line]
    runs = itertools.groupby(lines, lambda line: line.startswith("#include"))
    return ["\n".join(run) for _, run in runs]


class Compiler:
    def __init__(self):
        import cppyy

        self._process = cppyy.gbl.gInterpreter.ProcessLine
        # ROOT's lookup of undeclared names at run time, which plain Cling does not have.
        self._process(".dynamicExtensions 0")

    def run(self, block):
        """Whether it ran, and what it wrote to stdout and stderr."""
        failed = ctypes.c_int(0)
        with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
            saved = os.dup(1), os.dup(2)
            os.dup2(out.fileno(), 1)
            os.dup2(err.fileno(), 2)
            try:
                self._process(block, failed)
            except Exception:
                failed.value = 1
            ctypes.CDLL(None).fflush(None)
            for number, original in enumerate(saved, 1):
                os.dup2(original, number)
                os.close(original)
            out.seek(0)
            err.seek(0)
            return not failed.value, out.read().decode(), err.read().decode()


class Kernel:
    def __init__(self, wire):
        self.wire = wire
        self.compiler = Compiler()
        self.count = 0
        self.history = []

    def execute(self, request):
        content = request["content"]
        code, silent = content["code"], content.get("silent")

        def publish(kind, **fields):
            if not silent:
                self.wire.publish(kind, fields, request)

        self.count += not silent
        if not silent and content.get("store_history", True):
            self.history.append([0, self.count, code])
        publish("execute_input", code=code, execution_count=self.count)
        if re.match(r"%%?\w|[?!]", code):
            publish("stream", name="stdout", text=f"handled {code}")
            return {"status": "ok", "execution_count": self.count}
        value = None
        for block in blocks(code):
            ok, out, err = self.compiler.run(block)
            value = re.search(r"^\(.+?\) (.*)\n\Z", out, re.MULTILINE)
            for name, text in (("stdout", out[: value.start()] if value else out), ("stderr", err)):
                if text:
                    publish("stream", name=name, text=text)
            if not ok:
                error = {"ename": "Interpreter Error", "evalue": "", "traceback": []}
                publish("error", **error)
                return {"status": "error", "execution_count": self.count, **error}
        if value and not code.rstrip(" ").endswith(";"):
            data = {"text/plain": value[1]}
            publish("execute_result", data=data, metadata={}, execution_count=self.count)
        return {"status": "ok", "execution_count": self.count}

    def serve(self, socket):
        handlers = {
            "execute_request": self.execute,
            "kernel_info_request": lambda _: INFO,
            "history_request": lambda _: {"status": "ok", "history": self.history},
        }
        while True:
            request = self.wire.receive(socket)
            kind = request["msg_type"]
            self.wire.publish("status", {"execution_state": "busy"}, request)
            reply = handlers.get(kind, lambda _: {"status": "ok"})(request)
            self.wire.send(socket, kind.replace("_request", "_reply"), reply, request)
            self.wire.publish("status", {"execution_state": "idle"}, request)
            if kind == "shutdown_request":
                os._exit(0)


if __name__ == "__main__":
    kernel = Kernel(Wire(Path(sys.argv[1])))
    signal.signal(signal.SIGINT, lambda *_: os._exit(0))
    threading.Thread(target=kernel.serve, args=(kernel.wire.control,), daemon=True).start()
    kernel.serve(kernel.wire.shell)
