"""Reads the program's memory, with LLDB's traps taken out."""

from __future__ import annotations

import lldb


def read(target: lldb.SBTarget, address: int, length: int) -> bytes:
    """Empty if it cannot be read. Unlike the process, the target also reads while it runs."""
    error = lldb.SBError()
    data = target.ReadMemory(target.ResolveLoadAddress(address), length, error)
    return bytes(data) if error.Success() and data else b""


def pointer_at(target: lldb.SBTarget, address: int) -> int | None:
    error = lldb.SBError()
    value = target.GetProcess().ReadPointerFromMemory(address, error)
    return int(value) if error.Success() else None
