"""Answers a `debug_request`: the bridge's own protocol, or Jupyter's through the debugger."""

from __future__ import annotations

import asyncio
import logging
from collections.abc import Mapping

from ..inspection import InspectionError, Json
from ..protocol import Refusal
from ..system import has_ended
from .executor import KernelDied
from .host import BridgeHost
from .sockets import Clients
from .wire import Buffers, Message

log = logging.getLogger(__name__)

PREFIX = "cppscope/"
#: Seconds within which the bridge learns how a kernel that is gone has ended.
DEATH_PATIENCE = 3


class DebugAnswers:
    """Each request gets exactly one reply, even if the kernel ends first."""

    def __init__(self, clients: Clients, host: BridgeHost, ready: asyncio.Event) -> None:
        self._clients = clients
        self._host = host
        self._ready = ready
        self._open: dict[int, Message] = {}
        self._death: KernelDied | None = None

    async def answer(self, message: Message) -> None:
        self._open[id(message)] = message
        command = str(message.content.get("command"))
        if self._death:
            self._reply(message, _refusal(message.content, self._death))
        elif command.startswith(PREFIX):
            await self._answer_own(message, command.removeprefix(PREFIX))
        else:
            await self._answer_jupyters(message, command)

    def kernel_died(self, death: str) -> None:
        self._death = KernelDied(death)
        for message in list(self._open.values()):
            self._reply(message, _refusal(message.content, self._death))

    async def _answer_own(self, message: Message, name: str) -> None:
        request = message.content
        try:
            body, buffers = await self._host.ask(name, request.get("arguments") or {})
            self._reply(message, _response(request, True, body), buffers)
        except Exception as error:
            if self._ready.is_set() and has_ended(self._host.pid):
                # Whatever failed is only a symptom. `kernel_died` is about to give the cause.
                await asyncio.sleep(DEATH_PATIENCE)
            self._reply(message, _refusal(request, error))

    async def _answer_jupyters(self, message: Message, command: str) -> None:
        clients, host = self._clients, self._host
        await self._ready.wait()
        clients.status("busy", message)
        try:
            if command == "attach":
                await host.allow_tracing()
            self._reply(message, await host.debugger.handle(message.content))
        except Exception as error:
            self._reply(message, _refusal(message.content, error))
        clients.status("idle", message)
        if host.busy:
            # JupyterLab shows the last status, whatever its parent. The parent is not the cell,
            # because JupyterLab answers each of a cell's messages with another debug request.
            clients.status("busy", message)

    def _reply(self, message: Message, content: Json, buffers: Buffers = ()) -> None:
        if id(message) in self._open:
            self._clients.reply("control", message, content, buffers)
            del self._open[id(message)]


def _response(request: Json, success: bool, body: Mapping[str, object]) -> Json:
    return {
        "type": "response",
        "seq": 0,
        "request_seq": request.get("seq", 0),
        "command": request.get("command"),
        "success": success,
        "body": body,
    }


def _refusal(request: Json, error: Exception) -> Json:
    if not isinstance(error, InspectionError):
        log.error("Failed on %s", request.get("command"), exc_info=error)
        error = InspectionError(f"CppScope failed with {error!r}. The server's log has more.")
    body: Refusal = {"code": error.code}
    return {**_response(request, False, body), "message": str(error)}
