"""Drives lldb-dap. It takes no new requests, so ours travel as the LLDB command `cppscope`."""

from __future__ import annotations

import asyncio
import contextlib
import json

from ...inspection import Json
from ..adapter import AdapterError
from ..inside.messages import Call, Outcome
from ..inside.requests import Server
from ..remote import LOADER, Adapter

_SETTINGS = [
    # Without these two, attaching takes 11 s.
    "target.preload-symbols false",
    "symbols.enable-external-lookup false",
    "target.load-script-from-symbol-file false",
    "target.prefer-dynamic-value no-dynamic-values",
    "target.enable-synthetic-value false",
    "plugin.jit-loader.gdb.enable on",
]
# lldb-dap sends `stopped` once for each thread. Acting on a late one would resume the next stop
# while LLDB still handles it, as when it lets go of a forked child. It echoes this comment once.
_STOP_MARK = "# cppscope: stopped"


class Lldb(Adapter):
    name = "lldb-dap"
    _judging: asyncio.Task[None] | None = None
    _stops = 0

    @staticmethod
    def arguments() -> list[str]:
        return ["--repl-mode", "command"]

    def _attach_arguments(self) -> Json:
        # As hex, so that no character of the path means anything to LLDB.
        path = f"__import__('os').fsdecode(bytes.fromhex('{bytes(LOADER).hex()}'))"
        commands = [f"settings set {setting}" for setting in _SETTINGS]
        commands.append(f"script _ = __import__('runpy').run_path({path}, run_name='__main__')")
        commands.append("script import lldb")
        commands.append("command script add -s asynchronous -c lldb.CppScopeCommand cppscope")
        return {
            "pid": self._pid,
            "stopOnEntry": True,
            "initCommands": commands,
            "stopCommands": [_STOP_MARK],
        }

    async def _send(self, request: str, call: Call) -> Outcome:
        line = f"cppscope {json.dumps([request, call]).encode().hex()}"
        body = await self._dap.request("evaluate", {"expression": line, "context": "repl"})
        output = body.get("result", "").strip().rpartition("\n")[2]
        try:
            reply: Outcome = json.loads(output)
        except ValueError:
            raise AdapterError(output or f"{self.name} gave no answer to {request}.") from None
        for event in reply["events"]:
            self._on_stop(event)
        if "error" in reply:
            raise AdapterError(f"{self.name} failed on {request}: {reply['error']}")
        return reply

    def _on_event(self, event: str, body: Json) -> None:
        if event == "output" and _STOP_MARK in body.get("output", ""):
            self._stops += 1
            # The first is the stop of attaching, from which `start` resumes.
            if self._stops > 1:
                self._judging = asyncio.create_task(self._judge(self._judging))
        else:
            super()._on_event(event, body)

    async def _judge(self, earlier: asyncio.Task[None] | None) -> None:
        """Has the stop either reported or resumed from."""
        if earlier:
            await earlier
        with contextlib.suppress(AdapterError):
            await self._call(Server.judge_stop)
