"""The LLDB command `cppscope`. It takes a request as JSON in hex, and prints the reply as JSON."""

from __future__ import annotations

import json

import lldb

from ...inside.messages import Report
from ...inside.program import Program
from ...inside.requests import Handler, Server, answer, handlers
from .control import LldbControl
from .scope import LldbScope
from .stack import LldbStacks
from .types import LldbTypes


class Command(Server):
    def __init__(self, debugger: lldb.SBDebugger, _: object) -> None:
        self._debugger = debugger
        self._events: list[Report] = []
        self._handlers: dict[str, Handler] = {"start": self.start}

    def __call__(
        self,
        debugger: lldb.SBDebugger,
        text: str,
        context: lldb.SBExecutionContext,
        result: lldb.SBCommandReturnObject,
    ) -> None:
        try:
            name, call = json.loads(bytes.fromhex(text))
            reply = answer(self._handlers[name], call)
        except Exception as error:
            reply = {"error": repr(error)}
        result.AppendMessage(json.dumps(reply | {"events": self._events}))
        self._events.clear()

    def start(self, attachment: int, ledger: str) -> None:
        target = self._debugger.GetSelectedTarget()
        program = Program()
        stacks = LldbStacks(program, attachment * 10_000_000, target.GetProcess())
        types = LldbTypes(f"l{attachment}.", target)
        scope = LldbScope(program, stacks, types, target)
        self._control = control = LldbControl(program, stacks, target, ledger, self._events.append)
        self._handlers = handlers(program, stacks, types, scope, control)
        self._handlers["judge_stop"] = self.judge_stop
        control.start()

    def judge_stop(self) -> None:
        self._control.judge_stop()


def register() -> None:
    # LLDB looks the class up by a name in its own session.
    lldb.CppScopeCommand = Command
