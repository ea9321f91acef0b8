"""Answers the requests of Jupyter's debug protocol."""

from __future__ import annotations

import asyncio
import contextlib
import itertools
import logging
from collections.abc import Awaitable, Callable
from functools import partial

from ..arguments import text
from ..contracts import Cell, Host
from ..cpp.paths import HASH_INFO, cell_path
from ..inspection import InspectionError, Json
from ..protocol import PlottedInput, RecordBody, RecordInput
from .adapter import AdapterError
from .breakpoints import Breakpoints
from .controller import Controller, Launch
from .inside.messages import Motion
from .lines import place
from .marks import marks_in
from .source import PausedSource

log = logging.getLogger(__name__)

_CAPABILITIES: Json = {
    "supportsConfigurationDoneRequest": True,
    "exceptionBreakpointFilters": [{"filter": "throw", "label": "Thrown exceptions"}],
}
_NO_CODE = "No code follows this line. Set the breakpoint on a statement."
_WATCH = 'To follow a loop without one, include <cppscope.hpp> and call cppscope::watch("u", u).'
_OPTIMIZED = (
    "The cell passed its breakpoints because it was compiled without debug information. "
    "Remove any -O flag from the kernel's compiler flags and restart the kernel."
)


class Session:
    def __init__(self, host: Host, launch: Launch) -> None:
        self._host = host
        self._breakpoints = Breakpoints()
        self._control = control = Controller(host, launch, self._breakpoints)
        #: Answers while the program is paused.
        self.source = PausedSource(lambda: control.adapter if control.halt else None)
        self._seq = itertools.count(1)
        self._started = False
        self._running: Cell | None = None
        self._dumped: dict[str, str] = {}
        self._begun: Cell | None = None
        # A cell that is run right after a click must find the debugger attached and set up.
        self._setup = asyncio.Lock()
        self._handlers: dict[str, Callable[[Json], Awaitable[Json]]] = {
            "debugInfo": self._debug_info,
            "initialize": self._initialize,
            "configurationDone": partial(_constant, {}),
            "modules": partial(_constant, {"modules": [], "totalModules": 0}),
            "attach": self._attach,
            "disconnect": self._disconnect,
            "dumpCell": self._dump_cell,
            "source": self._source,
            "setBreakpoints": self._set_breakpoints,
            "setExceptionBreakpoints": self._set_exception_breakpoints,
            "pause": self._pause,
            "threads": self._threads,
            "stackTrace": self._stack_trace,
        }
        motions: list[Motion] = ["continue", "next", "stepIn", "stepOut"]
        for motion in motions:
            self._handlers[motion] = partial(self._resume, motion)
        for command in ("scopes", "variables", "evaluate", "inspectVariables"):
            self._handlers[command] = partial(host.variables_request, command)

    async def handle(self, request: Json) -> Json:
        """The whole DAP response. It never raises."""
        command = str(request.get("command"))
        outcome: Json = {"success": False, "body": {}}
        try:
            if command not in self._handlers:
                raise AdapterError(f"The C++ debugger does not support the request {command}.")
            body = await self._handlers[command](request.get("arguments") or {})
            outcome = {"success": True, "body": body}
        except InspectionError as error:
            outcome.update(message=str(error), body={"code": error.code})
        except AdapterError as error:
            outcome["message"] = str(error)
        except Exception as error:
            log.exception("The debug request %s failed", command)
            outcome["message"] = f"The request {command} failed: {error!r}. Check its arguments."
        head = {"type": "response", "seq": next(self._seq), "request_seq": request.get("seq", 0)}
        return {**head, "command": command, **outcome}

    async def before_cell(self, cell: Cell) -> None:
        """Awaited before the kernel gets a user's cell."""
        async with self._setup:
            continued = _continues(cell, self._begun)
            self._running = self._begun = cell
            if not continued:
                self._control.recorder.restart()
            if self._control.adapter:
                with contextlib.suppress(AdapterError):
                    await self._control.adapter.begin_cell(cell.path, continued, cell.id)

    async def after_cell(self, cell: Cell) -> None:
        """Awaited when the kernel has replied, before the client gets the reply."""
        self._running = None
        if adapter := self._control.adapter:
            with contextlib.suppress(AdapterError):
                await adapter.end_cell()
                if self._breakpoints.of(cell.path) and await adapter.lacks_debug_info():
                    self._control.announce(_OPTIMIZED)

    async def record(self, arguments: RecordInput) -> RecordBody:
        """The request `record` of docs/protocol.md."""
        path, marks = text(arguments, "path"), marks_in(arguments)
        placed = place(self._code(path), [mark["line"] for mark in marks])
        async with self._setup:
            if marks and (obstacle := self._control.obstacle or self._host.cannot_stop):
                message = f"Recording needs a breakpoint. {_WATCH} {obstacle}"
                raise InspectionError(message, "unavailable")
            if None in placed:
                raise InspectionError(_NO_CODE, "syntax")
            made = self._breakpoints.mark(path, zip(filter(None, placed), marks, strict=True))
            with contextlib.suppress(AdapterError):
                await self._send_breakpoints(path)
        return {"marks": made}

    def follow(self, arguments: PlottedInput) -> None:
        """The request `plotted`."""
        self._control.recorder.follow(arguments)

    async def interrupt(self) -> None:
        """Awaited before the kernel is interrupted, so that a paused cell can end."""
        await self._control.interrupt()

    async def close(self) -> None:
        await self._disconnect({})

    async def _debug_info(self, _: Json) -> Json:
        halt = self._control.halt
        return {
            **HASH_INFO,
            "isStarted": self._started,
            **self._breakpoints.describe(),
            "stoppedThreads": [halt["thread"]] if halt else [],
            "richRendering": False,
            "copyToGlobals": False,
            "exceptionPaths": [],
        }

    async def _initialize(self, _: Json) -> Json:
        # JupyterLab counts from here, and would believe a `debugInfo` that came before the attach.
        self._started = True
        return _CAPABILITIES

    async def _attach(self, _: Json) -> Json:
        self._started = True
        async with self._setup:
            if self._control.adapter is None:
                await self._control.attach()
                with contextlib.suppress(AdapterError):
                    await self._brief_adapter()
        return {}

    async def _brief_adapter(self) -> None:
        adapter = self._control.adapter
        if adapter:
            running = self._running.path if self._running else None
            cells = self._host.cells
            ids = {cell.path: cell.id for cell in cells if cell.id}
            await adapter.adopt([cell.path for cell in cells], running, ids)
            for path in self._breakpoints.paths:
                await self._send_breakpoints(path)

    async def _send_breakpoints(self, path: str) -> None:
        if self._control.adapter:
            await self._control.adapter.set_breakpoints(path, self._breakpoints.of(path))

    async def _disconnect(self, _: Json) -> Json:
        self._started = False
        async with self._setup:
            self._breakpoints.clear()
            await self._control.detach()
        return {}

    def _code(self, path: str) -> str | None:
        ran = (cell.whole or cell.code for cell in self._host.cells if cell.path == path)
        return next(ran, self._dumped.get(path))

    async def _dump_cell(self, arguments: Json) -> Json:
        path = cell_path(arguments["code"])
        self._dumped[path] = arguments["code"]
        return {"sourcePath": path}

    async def _source(self, arguments: Json) -> Json:
        path = arguments["source"]["path"]
        code = self._code(path)
        if code is None:
            raise AdapterError(f"{path} is not a cell of this kernel.")
        return {"content": code, "mimeType": "text/x-c++src"}

    async def _set_breakpoints(self, arguments: Json) -> Json:
        path = str(arguments["source"]["path"])
        lines = [int(point["line"]) for point in arguments.get("breakpoints") or []]
        placed = place(self._code(path), lines)
        async with self._setup:
            self._breakpoints.replace(path, filter(None, placed))
            await self._send_breakpoints(path)
        obstacle = self._control.obstacle
        if obstacle and lines:
            self._control.announce_obstacle()
        replies = []
        for line, point in zip(lines, placed, strict=True):
            message = obstacle or (None if point else _NO_CODE)
            reply = {"line": point["line"] if point else line, "source": {"path": path}}
            verdict = {"verified": False, "message": message} if message else {"verified": True}
            replies.append({**reply, **verdict})
        return {"breakpoints": replies}

    async def _set_exception_breakpoints(self, arguments: Json) -> Json:
        async with self._setup:
            if self._control.adapter:
                await self._control.adapter.stop_on_throw("throw" in arguments.get("filters", []))
        return {}

    async def _resume(self, motion: Motion, _: Json) -> Json:
        # JupyterLab names thread 1 whichever has stopped, so the request's thread is ignored.
        await self._control.resume(motion)
        return {"allThreadsContinued": True}

    async def _pause(self, _: Json) -> Json:
        async with self._setup:
            control = self._control
            if control.adapter is None:
                control.announce_obstacle()
                raise AdapterError(control.obstacle or "Switch the debugger on first.")
            if self._running and not control.halt:
                await control.adapter.pause()
        return {}

    async def _threads(self, _: Json) -> Json:
        adapter = self._control.adapter
        if adapter and self._control.halt:
            return {"threads": await adapter.threads()}
        return {"threads": [{"id": 1, "name": "main"}]}

    async def _stack_trace(self, arguments: Json) -> Json:
        adapter, halt = self._control.adapter, self._control.halt
        frames = []
        if adapter and halt:
            thread = arguments.get("threadId", halt["thread"])
            frames = halt["frames"] if thread == halt["thread"] else await adapter.frames(thread)
        wanted = frames[arguments.get("startFrame", 0) :][: arguments.get("levels") or None]
        shown = [
            {
                "id": frame["id"],
                "name": frame["name"],
                "line": frame["line"],
                "column": 1,
                "source": {"path": frame["path"], "sourceReference": 0},
            }
            for frame in wanted
        ]
        return {"stackFrames": shown, "totalFrames": len(frames)}


def _continues(cell: Cell, earlier: Cell | None) -> bool:
    """Whether this is more C++ of the same run of a cell, after one of its magics."""
    if not (earlier and cell.whole):
        return False
    return (earlier.path, earlier.execution_count) == (cell.path, cell.execution_count)


async def _constant(body: Json, _: Json) -> Json:
    return body
