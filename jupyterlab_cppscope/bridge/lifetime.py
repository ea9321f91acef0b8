"""What ends the bridge: the kernel's exit, a signal, or the death of the server."""

from __future__ import annotations

import asyncio
import os
import signal
import threading
from collections.abc import Callable

from .process import KernelProcess

#: Seconds between looks at the server and the kernel.
POLL = 0.5


class Lifetime:
    def __init__(self, process: KernelProcess, interrupt: Callable[[], None]) -> None:
        loop = asyncio.get_running_loop()
        self._process = process
        self._status: asyncio.Future[int] = loop.create_future()
        server = os.environ.get("JPY_PARENT_PID", "")
        self._server = int(server) if server.isdecimal() else None
        self._is_child = os.getppid() == self._server
        loop.add_signal_handler(signal.SIGINT, interrupt)
        for number in (signal.SIGTERM, signal.SIGHUP):
            loop.add_signal_handler(number, self._terminate)
        threading.Thread(
            target=lambda: loop.call_soon_threadsafe(self._status.set_result, process.wait()),
            daemon=True,
        ).start()

    async def ended(self) -> int:
        """The kernel's exit status, negative for a signal."""
        while not self._status.done():
            await asyncio.wait([self._status], timeout=POLL)
            if number := self._process.killed_by():
                return -number
            if self._server_is_gone():
                self._terminate()
        return self._status.result()

    def _terminate(self) -> None:
        self._process.send_signal(signal.SIGTERM)
        # A paused kernel does not see SIGTERM, and a busy one may ignore it.
        asyncio.get_running_loop().call_later(POLL, self._process.send_signal, signal.SIGKILL)

    def _server_is_gone(self) -> bool:
        if self._server is None:
            return False
        if self._is_child:
            return os.getppid() != self._server
        try:
            os.kill(self._server, 0)
        except OSError as error:
            return isinstance(error, ProcessLookupError)
        return False
