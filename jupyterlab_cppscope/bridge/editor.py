"""Answers `complete_request` and `is_complete_request` where the kernel would meet a magic."""

from __future__ import annotations

import logging
from collections.abc import Callable
from contextlib import suppress
from typing import cast

from ..inspection import InspectionError, Json
from ..magic.cell import find_plots, without_plots
from ..magic.editing import complete, completeness, is_in_magic
from ..protocol import VariablesBody
from .host import BridgeHost
from .sockets import Clients
from .wire import Message

log = logging.getLogger(__name__)


def concerns_magic(message: Message, host: BridgeHost) -> bool:
    if message.type not in ("complete_request", "is_complete_request"):
        return False
    code = message.content.get("code")
    if not isinstance(code, str):
        return False
    if find_plots(code):
        return host.profile.has_magic(code)
    return message.type == "complete_request" and is_in_magic(code, _cursor(message))


async def answer_editor(
    message: Message, clients: Clients, host: BridgeHost, forward: Callable[[Message], None]
) -> None:
    code = message.content["code"]
    if message.type == "is_complete_request":
        content = completeness(code)
    else:
        content = await _complete(code, _cursor(message), host)
    if content is None:
        forward(message.changed(code=without_plots(code)))
        return
    clients.status("busy", message)
    clients.reply("shell", message, content)
    clients.status("idle", message)
    if host.busy:
        # JupyterLab shows the last status, whatever its parent.
        clients.status("busy", message)


def _cursor(message: Message) -> int:
    cursor = message.content.get("cursor_pos")
    return cursor if isinstance(cursor, int) else len(message.content["code"])


async def _complete(code: str, cursor: int, host: BridgeHost) -> Json | None:
    if not is_in_magic(code, cursor):
        return None
    try:
        return await complete(code, cursor, lambda cpp: _names(cpp, host), host.plotter.core.call)
    except Exception as error:
        log.exception("Failed to complete a magic")
        return {"status": "error", "ename": "CppScopeError", "evalue": str(error), "traceback": []}


async def _names(unrun: str, host: BridgeHost) -> list[str]:
    """The compiler confirms the names if it is free. Tab does not wait for a cell."""
    from ..probe.declarations import declared_names

    names = None
    with suppress(InspectionError):
        body, _ = await host.requests.ask("variables", {"epoch": host.state()["epoch"]})
        names = [variable["name"] for variable in cast(VariablesBody, body)["variables"]]
    if names is None:
        names = [name for cell in host.cells for name in declared_names(cell.code)]
    return sorted({*names, *declared_names(unrun)})
