"""Answers a `debug_request`: the bridge's own protocol, or Jupyter's through the debugger."""

from __future__ import annotations

import asyncio
import logging

from ..inspection import InspectionError, Json
from .host import BridgeHost
from .sockets import Clients
from .wire import Message

log = logging.getLogger(__name__)

PREFIX = "cppscope/"


async def answer_debug_request(
    message: Message, clients: Clients, host: BridgeHost, ready: asyncio.Event
) -> None:
    request = message.content
    command = str(request.get("command"))
    if command.startswith(PREFIX):
        try:
            arguments = request.get("arguments") or {}
            body, buffers = await host.ask(command.removeprefix(PREFIX), arguments)
            clients.reply("control", message, _response(request, True, body), buffers)
        except Exception as error:
            clients.reply("control", message, _refusal(request, error))
        return

    await ready.wait()
    clients.status("busy", message)
    try:
        if command == "attach":
            await host.allow_tracing()
        clients.reply("control", message, await host.debugger.handle(request))
    except Exception as error:
        clients.reply("control", message, _refusal(request, error))
    clients.status("idle", message)
    if host.busy:
        # JupyterLab shows the last status, whatever its parent. The parent is not the cell,
        # because JupyterLab answers each of a cell's messages with another debug request.
        clients.status("busy", message)


def _response(request: Json, success: bool, body: Json) -> Json:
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
    return {**_response(request, False, {"code": error.code}), "message": str(error)}
