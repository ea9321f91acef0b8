"""What the bridge does to the debugged process from outside, on Linux."""

from __future__ import annotations

import asyncio
import contextlib
import os
import signal
from pathlib import Path


def _has_pending(pid: int, number: int) -> bool:
    lines = Path(f"/proc/{pid}/status").read_text(errors="replace").splitlines()
    masks = [int(line.split()[1], 16) for line in lines if line.startswith(("SigPnd", "ShdPnd"))]
    return any(mask >> (number - 1) & 1 for mask in masks)


async def await_interrupt(pid: int, timeout: float = 1.0) -> None:
    """Returns once a stopped process has a SIGINT waiting, or after the timeout."""
    interval = 0.005
    with contextlib.suppress(OSError):
        for _ in range(round(timeout / interval)):
            if _has_pending(pid, signal.SIGINT):
                return
            await asyncio.sleep(interval)


def restore_code(pid: int, originals: dict[int, bytes]) -> None:
    """Removes the traps that a killed debugger left behind, any of which would end the program."""
    with contextlib.suppress(OSError), open(f"/proc/{pid}/mem", "r+b", buffering=0) as memory:
        for address, code in originals.items():
            with contextlib.suppress(OSError):
                os.pwrite(memory.fileno(), code, address)
