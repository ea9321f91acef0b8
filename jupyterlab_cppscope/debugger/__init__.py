"""Jupyter's debug protocol for C++ kernels, on top of a native debugger."""

from __future__ import annotations

import asyncio
from functools import partial
from typing import TYPE_CHECKING

from .adapter import Adapter, Listener
from .dap import DapClient
from .discovery import find_adapter
from .gdb.adapter import Gdb
from .lldb.adapter import Lldb
from .session import Session

if TYPE_CHECKING:
    from ..bridge.contracts import Debugger, Host
    from ..bridge.janitor import Janitor


async def launch(
    pid: int,
    listener: Listener,
    kernel: str | None = None,
    janitor: Janitor | None = None,
    tool_path: str = "",
) -> Adapter:
    found = await asyncio.to_thread(find_adapter, None, kernel, tool_path)
    kind = Gdb if found.name == "gdb" else Lldb
    process = await DapClient.spawn(kind.command(found.path))
    if janitor:
        # One that hangs does not notice that its input has ended.
        janitor.add(process.pid)
        ending = asyncio.create_task(process.wait())
        ending.add_done_callback(lambda _: janitor.forget(process.pid))
    adapter = kind(pid, listener, process)
    await adapter.attach()
    return adapter


def create(host: Host) -> Debugger:
    kernel = host.profile.name
    return Session(
        host, partial(launch, kernel=kernel, janitor=host.janitor, tool_path=host.tool_path)
    )
