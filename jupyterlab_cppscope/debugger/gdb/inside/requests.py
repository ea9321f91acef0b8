"""The requests that the bridge adds to gdb's DAP server."""

from __future__ import annotations

import os
from typing import Any, cast

import gdb
from gdb.dap.server import request

from ...inside.messages import Call, Outcome
from ...inside.program import Program
from ...inside.requests import Handler, Server, answer, handlers
from .control import GdbControl
from .scope import GdbScope
from .stack import GdbStacks
from .types import GdbTypes


def _serve(name: str, function: Handler) -> None:
    def handler(**arguments: Any) -> Outcome:
        return answer(function, cast(Call, arguments))

    # gdb's type check wants no annotation on `**arguments`.
    handler.__annotations__ = {}
    request(f"cppscope/{name}", expect_stopped=False)(handler)


class GdbServer(Server):
    def start(self, attachment: int, ledger: str) -> None:
        program = Program()
        stacks = GdbStacks(program, first_id=attachment * 10_000_000)
        types = GdbTypes(f"g{attachment}.")
        scope = GdbScope(program, stacks, types)
        control = GdbControl(program, stacks, ledger)
        for name, handler in handlers(program, stacks, types, scope, control).items():
            _serve(name, handler)
        control.start()

    def add_symbols(self, library: str, path: str) -> None:
        """gdb reads a JIT's list as it attaches, so they must come just as the library does."""

        def on_load(event: gdb.NewObjFileEvent) -> None:
            if os.path.basename(event.new_objfile.filename or "").startswith(library):
                event.new_objfile.add_separate_debug_file(path)

        gdb.events.new_objfile.connect(on_load)


def register() -> None:
    for setting in (
        "confirm off",
        # If gdb died in a displaced step, the thread would run on in a scratch copy of its code.
        "displaced-stepping off",
        "may-call-functions off",
        "language c++",
        "max-value-size unlimited",
        "print frame-arguments none",
        "print frame-info short-location",
        "print thread-events off",
    ):
        gdb.execute(f"set {setting}")
    server = GdbServer()
    for method in server.add_symbols, server.start:
        _serve(method.__name__, method)
