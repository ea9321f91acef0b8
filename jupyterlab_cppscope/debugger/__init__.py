"""Jupyter's debug protocol for C++ kernels, on top of a native debugger."""

from __future__ import annotations

import asyncio
from functools import partial
from typing import TYPE_CHECKING

from .adapter import AdapterError, Listener
from .dap import DapClient
from .discovery import find_adapter
from .session import Session

if TYPE_CHECKING:
    from ..contracts import Host
    from .remote import Adapter


async def launch(pid: int, listener: Listener, host: Host | None = None) -> Adapter:
    # They bring all of `inside`, which a notebook that is never debugged can do without.
    from .gdb.adapter import Gdb
    from .lldb.adapter import Lldb

    kernel, tool_path = (host.profile.name, host.tool_path) if host else (None, "")
    symbols = await asyncio.to_thread(_jit_symbols, pid, host) if host else None
    found = await asyncio.to_thread(find_adapter, "gdb" if symbols else None, kernel, tool_path)
    kind = Gdb if found.name == "gdb" else Lldb
    process = await DapClient.spawn([*found.command, *kind.arguments()])
    if host:
        # One that hangs does not notice that its input has ended.
        host.janitor.add(process.pid)
        ending = asyncio.create_task(process.wait())
        ending.add_done_callback(lambda _: host.janitor.forget(process.pid))
    adapter = kind(pid, listener, process)
    if isinstance(adapter, Gdb):
        adapter.jit_symbols = symbols
    await adapter.attach()
    return adapter


def _jit_symbols(pid: int, host: Host) -> tuple[str, str] | None:
    library = host.profile.stripped_jit
    if library is None:
        return None
    from ..debuginfo.stripped import jit_symbol_file

    symbols = jit_symbol_file(pid, library)
    if symbols is None:
        raise AdapterError(
            f"This kernel cannot stop at a breakpoint, because its build of {library} keeps no "
            "list of its code that a debugger can find."
        )
    path = host.scratch / "jit-interface.elf"
    path.write_bytes(symbols)
    return library, str(path)


def create(host: Host) -> Session:
    return Session(host, partial(launch, host=host))
