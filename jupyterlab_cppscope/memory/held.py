"""Large copies, kept until the page has fetched them."""

from __future__ import annotations

import asyncio
import os

from ..inspection import InspectionError

#: Seconds for which a copy that nobody asks for is kept.
LIFETIME = 600
CAPACITY = 2 * 2**30


class HeldCopies:
    def __init__(self, lifetime: float = LIFETIME, capacity: int = CAPACITY) -> None:
        self._lifetime = lifetime
        self._capacity = capacity
        #: The one that was asked for longest ago comes first.
        self._copies: dict[str, tuple[memoryview, asyncio.TimerHandle]] = {}

    def hold(self, data: memoryview) -> str:
        # Random, so that a handle from before a restart cannot name another copy.
        handle = os.urandom(8).hex()
        self._keep(handle, data)
        while len(self._copies) > 1 and self._size() > self._capacity:
            self.release(next(iter(self._copies)))
        return handle

    def get(self, handle: str) -> memoryview:
        if handle not in self._copies:
            raise InspectionError(
                "The kernel no longer holds this copy. Plot the value again.", "unavailable"
            )
        data, _ = self._copies[handle]
        self.release(handle)
        self._keep(handle, data)
        return data

    def release(self, handle: str) -> None:
        if handle in self._copies:
            self._copies.pop(handle)[1].cancel()

    def _keep(self, handle: str, data: memoryview) -> None:
        timer = asyncio.get_running_loop().call_later(self._lifetime, self.release, handle)
        self._copies[handle] = data, timer

    def _size(self) -> int:
        return sum(data.nbytes for data, _ in self._copies.values())
