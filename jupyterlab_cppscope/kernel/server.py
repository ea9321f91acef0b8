"""Answers Jupyter's requests. Cells run on the main thread."""

import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable
from typing import Any, NoReturn

from ..cpp.tokens import is_opening, tokenize, unbalanced
from .cling import Cling
from .completion import Completer
from .errors import CellError
from .interpreter import Interpreter
from .options import read_options
from .output import Output
from .wire import Message, Socket, Wire

Content = dict[str, Any]

#: "Run All" may still be sending cells when the first one fails.
QUEUE_WAIT_MS = 30

KERNEL_INFO = {
    "protocol_version": "5.3",
    "implementation": "cppscope",
    "implementation_version": "1",
    "banner": "C++20 on Cling",
    "help_links": [],
    "debugger": False,
    "language_info": {
        "name": "c++",
        "version": "20",
        "mimetype": "text/x-c++src",
        "file_extension": ".cpp",
        "codemirror_mode": "text/x-c++src",
        "pygments_lexer": "cpp",
    },
}


class Server:
    def __init__(self, wire: Wire, flags: list[str]) -> None:
        self._wire = wire
        self._count = 0
        self._running: Message | None = None
        #: Output of a thread that outlives its cell goes to the last cell that was not silent.
        self._shown: Message = {}
        #: Requests that were already waiting when a cell failed.
        self._behind_failure: deque[Message] = deque()
        self._aborting = False
        self._completer = Completer()
        self._handlers: dict[str, Callable[[Message], Content]] = {
            "kernel_info_request": lambda _: KERNEL_INFO,
            "execute_request": self._execute,
            "complete_request": lambda request: self._completer.complete(request["content"]),
            "is_complete_request": _is_complete,
            "inspect_request": lambda _: {"found": False, "data": {}, "metadata": {}},
            "history_request": lambda _: {"history": []},
            "comm_info_request": lambda _: {"comms": {}},
            "interrupt_request": _interrupt,
            "shutdown_request": lambda request: request["content"],
        }
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        threading.Thread(target=self._serve_control, args=(os.getppid(),), daemon=True).start()
        self._interpreter: Interpreter | CellError
        try:
            cling = Cling(read_options(flags), self._read_line, self._on_fatal)
            self._interpreter = Interpreter(cling, self._warn)
        except CellError as error:
            # A kernel that died would show nothing but a spinner.
            self._interpreter = error
        self._output = Output(self._stream)

    def serve(self) -> NoReturn:
        while True:
            self._aborting = bool(self._behind_failure)
            if self._aborting:
                self._answer(self._wire.shell, self._behind_failure.popleft())
            elif request := self._wire.receive(self._wire.shell):
                self._answer(self._wire.shell, request)

    def _serve_control(self, parent: int) -> None:
        while os.getppid() == parent or "JPY_PARENT_PID" not in os.environ:
            request = self._wire.receive(self._wire.control, 1000)
            if request and request["msg_type"] != "execute_request":
                self._answer(self._wire.control, request)
        os._exit(1)

    def _answer(self, socket: Socket, request: Message) -> None:
        self._wire.publish("status", {"execution_state": "busy"}, request)
        content = None
        if handler := self._handlers.get(request["msg_type"]):
            try:
                content = handler(request)
            except Exception as error:
                content = {"status": "error", **CellError("KernelError", repr(error)).content()}
        self._finish(socket, request, content)
        if request["msg_type"] == "shutdown_request":
            _end(0)

    def _finish(self, socket: Socket, request: Message, content: Content | None) -> None:
        if content is not None:
            kind = request["msg_type"].replace("_request", "_reply")
            self._wire.send(socket, kind, {"status": "ok", **content}, request)
        self._wire.publish("status", {"execution_state": "idle"}, request)

    def _execute(self, request: Message) -> Content:
        content = request["content"]
        code, silent = content["code"], content.get("silent", False)
        if self._aborting and not silent:
            return {"status": "aborted", "execution_count": self._count}
        if not silent:
            self._count += content.get("store_history", True)
            self._shown = request
            self._publish("execute_input", {"code": code}, request)
        self._running = request
        try:
            if isinstance(self._interpreter, CellError):
                raise self._interpreter
            value = self._interpreter.execute(code)
        except CellError as error:
            if not silent and content.get("stop_on_error", True):
                while waiting := self._wire.receive(self._wire.shell, QUEUE_WAIT_MS):
                    self._behind_failure.append(waiting)
            return self._failed(error, request)
        finally:
            self._output.drain()
            self._running = None
        if not silent:
            self._completer.learn(code)
            if value:
                result = {"data": {"text/plain": value}, "metadata": {}}
                self._publish("execute_result", result, request)
        return {"execution_count": self._count, "user_expressions": {}, "payload": []}

    def _publish(self, kind: str, content: Content, request: Message) -> None:
        self._wire.publish(kind, {**content, "execution_count": self._count}, request)

    def _failed(self, error: CellError, request: Message) -> Content:
        self._output.drain()
        if not request["content"].get("silent"):
            self._wire.publish("error", error.content(), request)
        return {"status": "error", "execution_count": self._count, **error.content()}

    def _stream(self, name: str, text: str) -> None:
        self._wire.publish("stream", {"name": name, "text": text}, self._running or self._shown)

    def _warn(self, text: str) -> None:
        self._output.drain()
        self._stream("stderr", text)

    def _read_line(self) -> str:
        request, wire = self._running, self._wire
        if not request or not request["content"].get("allow_stdin"):
            return ""
        assert isinstance(self._interpreter, Interpreter)
        self._output.drain()
        while wire.receive(wire.stdin, 0):
            pass  # A late answer to an interrupted question.
        wire.send(wire.stdin, "input_request", {"prompt": "", "password": False}, request)
        while not self._interpreter.cling.interrupted:
            if reply := wire.receive(wire.stdin, 50):
                line = reply["content"].get("value", "")
                return "" if line == "\x04" else f"{line}\n"
        return ""

    def _on_fatal(self, description: str) -> None:
        error = CellError(
            "Crash", f"{description}\nThe kernel restarts, and its variables are lost."
        )
        if request := self._running:
            self._finish(self._wire.shell, request, self._failed(error, request))
        else:
            self._warn(f"{error.message}\n")
        # As a shell would, so that the bridge can name the cause to pages too.
        named = (number for number in signal.Signals if number.name in description)
        _end(next((128 + number for number in named), 1))


def _is_complete(request: Message) -> Content:
    token = unbalanced(tokenize(request["content"]["code"]))
    if token is None:
        return {"status": "complete"}
    return {"status": "incomplete", "indent": "  "} if is_opening(token) else {"status": "invalid"}


def _interrupt(_: Message) -> Content:
    os.kill(os.getpid(), signal.SIGINT)
    return {}


def _end(status: int) -> NoReturn:
    time.sleep(0.2)  # For ZeroMQ's thread to send the last messages.
    # Not sys.exit: a cell may still be running, and destructors may meet damaged objects.
    os._exit(status)
