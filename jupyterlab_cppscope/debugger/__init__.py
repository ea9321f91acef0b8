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


async def launch(pid: int, listener: Listener, kernel: str | None = None) -> Adapter:
    found = await asyncio.to_thread(find_adapter, None, kernel)
    kind = Gdb if found.name == "gdb" else Lldb
    adapter = kind(pid, listener, await DapClient.spawn(kind.command(found.path)))
    await adapter.attach()
    return adapter


def create(host: Host) -> Debugger:
    return Session(host, partial(launch, kernel=host.profile.name))
