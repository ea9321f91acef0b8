"""What the bridge does to the debugged process from outside, on Linux."""

from __future__ import annotations

import asyncio
import contextlib
import signal
from pathlib import Path

import psutil

from ..procfs import is_working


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


def processor_time(pid: int) -> float | None:
    """That of the process and its children. None if one waits for a processor or for a disk."""
    with contextlib.suppress(OSError, psutil.Error):
        family = [psutil.Process(pid), *psutil.Process(pid).children(recursive=True)]
        if not any(is_working(member.pid) for member in family):
            return sum(sum(member.cpu_times()[:2]) for member in family)
    return None


def is_traced(pid: int) -> bool:
    with contextlib.suppress(OSError):
        return b"\nTracerPid:\t0\n" not in Path(f"/proc/{pid}/status").read_bytes()
    return False


async def await_untraced(pid: int, timeout: float = 5.0) -> None:
    interval = 0.01
    for _ in range(round(timeout / interval)):
        if not is_traced(pid):
            return
        await asyncio.sleep(interval)


def forks_of(pid: int) -> list[int]:
    """The children that are still copies of the process: `exec` renews the auxiliary vector."""
    forks = []
    with contextlib.suppress(OSError):
        vector = Path(f"/proc/{pid}/auxv").read_bytes()
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            with contextlib.suppress(OSError):
                for child in children.read_text().split():
                    with contextlib.suppress(OSError):
                        if Path(f"/proc/{child}/auxv").read_bytes() == vector:
                            forks.append(int(child))
    return forks
