"""Waits for changes in the debugged process of which the system sends no word."""

from __future__ import annotations

import asyncio
import signal
from collections.abc import Callable

from ..system import awaits_signal, is_traced


async def await_interrupt(pid: int) -> None:
    """Returns once a stopped process has a SIGINT waiting, or after a second."""
    await _poll(lambda: awaits_signal(pid, signal.SIGINT), interval=0.005, timeout=1)


async def await_untraced(pid: int) -> None:
    await _poll(lambda: is_traced(pid), interval=0.01, timeout=5)


async def _poll(waiting: Callable[[], bool], interval: float, timeout: float) -> None:
    for _ in range(round(timeout / interval)):
        if not waiting():
            return
        await asyncio.sleep(interval)
