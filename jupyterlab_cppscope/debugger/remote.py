"""Drives a debugger through the requests that the package `inside` serves within it."""

from __future__ import annotations

import asyncio
import contextlib
import itertools
from abc import ABC, abstractmethod
from collections.abc import Callable, Coroutine
from pathlib import Path
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

from ..inspection import InspectionError, Json
from ..system import has_ended, is_traced
from .adapter import AdapterError, Listener
from .dap import DapClient
from .inside import members, requests
from .inside.control import Control
from .inside.messages import Call, Outcome, Report
from .inside.program import Program
from .inside.requests import Server
from .inside.scope import Scope
from .inside.types import Types
from .mending import Mender

LOADER = Path(__file__).with_name("load.py")
_LOST = "so breakpoints are off. Switch the debugger off and on again."
_FORBIDDEN = (
    "Close any other debugger of this kernel. Otherwise allow ptrace: set "
    "kernel.yama.ptrace_scope to 1 or 0, or start the container with --cap-add=SYS_PTRACE."
)
_attachments = itertools.count(1)

P = ParamSpec("P")
T = TypeVar("T")


def _remote(
    request: Callable[Concatenate[Any, P], T],
) -> Callable[Concatenate[Adapter, P], Coroutine[Any, Any, T]]:
    """A method of `Adapter` that has the debugger run this function, and has its signature."""
    return lambda adapter, /, *args, **kwargs: adapter._call(request, *args, **kwargs)


class Adapter(ABC):
    """A debugger that is attached to the program. It stops only in the cells it was told of."""

    name: str

    adopt = _remote(Program.adopt)
    begin_cell = _remote(Control.begin_cell)
    end_cell = _remote(Control.end_cell)
    lacks_debug_info = _remote(Program.lacks_debug_info)
    set_breakpoints = _remote(Control.set_breakpoints)
    stop_on_throw = _remote(Control.stop_on_throw)
    resume = _remote(Control.resume)
    leave_hit = _remote(Control.leave_hit)
    pause = _remote(Control.pause)
    ping = _remote(requests.ping)
    mute = _remote(Control.mute)
    threads = _remote(requests.threads)
    frames = _remote(requests.frames)
    variables = _remote(Scope.variables)
    locate = _remote(Scope.locate)
    member = _remote(members.member)
    layout = _remote(members.layout)
    argument = _remote(Types.argument)

    def __init__(self, pid: int, listener: Listener, process: asyncio.subprocess.Process) -> None:
        self._pid = pid
        self._listener = listener
        self._attached = False
        self._mender = Mender(pid)
        # The traps of another debugger are not ours to remove.
        self._has_traps = not is_traced(pid)
        # The program runs on the moment its debugger dies, so it is mended before that too.
        self._dap = DapClient(self.name, process, self._on_event, self._mend, self._on_end)

    @abstractmethod
    def _attach_arguments(self) -> Json: ...

    @abstractmethod
    async def _send(self, request: str, call: Call) -> Outcome:
        """Carries one request to the package `inside`."""

    async def attach(self) -> None:
        try:
            await self._attach()
        except AdapterError as error:
            await self.close()
            cause = "; ".join(str(error).strip().splitlines()).removeprefix("warning: ").rstrip(".")
            forbidden = "ptrace" in cause or "not permitted" in cause
            fix = _FORBIDDEN if forbidden else f"Check that {self.name} has its Python support."
            message = f"{self.name} could not attach to the kernel: {cause}. {fix}"
            raise AdapterError(message) from error

    async def _prepare(self) -> None:  # noqa: B027
        """What a debugger needs to know before it attaches."""

    async def _attach(self) -> None:
        await self._dap.request("initialize", {"adapterID": self.name, "linesStartAt1": True})
        await self._prepare()
        # The reply to `attach` is held back until `configurationDone` has come.
        replies = await asyncio.gather(
            self._dap.request("attach", self._attach_arguments()),
            self._dap.request("configurationDone"),
            return_exceptions=True,
        )
        if isinstance(replies[0], BaseException):
            raise replies[0]
        self._has_traps = True
        await self._call(Server.start, next(_attachments), self._mender.ledger_path)
        self._attached = True

    async def close(self) -> None:
        """Lets the program run on. It never raises."""
        self._attached = False
        with contextlib.suppress(AdapterError):
            await self._dap.request("disconnect", {"terminateDebuggee": False}, timeout=5)
            self._has_traps = False
        await self._dap.close()

    def _on_event(self, event: str, body: Json) -> None:
        if event in ("cppscope/halted", "cppscope/hit"):
            self._on_stop(cast(Report, (event, body)))
        elif event == "cppscope/slow":
            self._listener.announce(
                f"{self.name} has been busy for {body['waited']} s. "
                f"After {body['timeout']:g} s it is ended, and the program runs on."
            )
        elif event == "exited" and not has_ended(self._pid):
            # lldb-dap says the same when it has only lost its lldb-server.
            self._dap.kill()
        elif event == "exited":
            self._has_traps = False

    def _on_stop(self, event: Report) -> None:
        if event[0] == "cppscope/halted":
            self._listener.halted(event[1])
        else:
            self._listener.hit(**event[1])

    def _mend(self) -> None:
        if self._has_traps:
            self._mender.mend()

    async def _on_end(self) -> None:
        if self._has_traps:
            await self._mender.release()
        self._has_traps = False
        self._mender.close()
        if self._attached:
            self._attached = False
            self._listener.lost(f"{self.name} {self._dap.fate}, {_LOST}")

    async def _call(
        self, request: Callable[Concatenate[Any, P], T], /, *args: P.args, **kwargs: P.kwargs
    ) -> T:
        """Has the debugger run this function, for which it has the first argument itself."""
        outcome = await self._send(request.__name__, {"positional": args, "named": kwargs})
        if "refusal" in outcome:
            raise InspectionError(outcome["refusal"], outcome["code"])
        return cast(T, outcome.get("result"))
