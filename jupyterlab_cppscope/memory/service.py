"""The memory requests of docs/protocol.md."""

from __future__ import annotations

import asyncio
from collections.abc import Callable
from functools import cached_property

import numpy as np

from .. import protocol
from ..arguments import integer, natural, text
from ..inspection import InspectionError
from ..protocol import Empty, Reply
from .held import HeldCopies
from .races import checked_copy
from .reader import ProcessMemory

LARGEST_BUFFER = 8 * 2**20
#: The unit in which the core reads pointers and sizes.
PAGE = 4096


class MemoryService:
    def __init__(self, pid: Callable[[], int]) -> None:
        self.held = HeldCopies()
        self._pid = pid

    def of(self, pid: int) -> MemoryService:
        """Reads another process, and holds its copies with these."""
        other = MemoryService(lambda: pid)
        other.held = self.held
        return other

    @cached_property
    def _memory(self) -> ProcessMemory:
        return ProcessMemory(self._pid())

    async def bytes(self, arguments: protocol.BytesInput) -> Reply[Empty]:
        data = np.empty(_limited(natural(arguments, "length")), np.uint8)
        self._memory.read(integer(arguments.get("address"), "address"), data)
        return {}, [data.data]

    def page(self, address: int) -> list[memoryview]:
        """The page around an address, if it can be read. If not, `bytes` will say why."""
        data = np.empty(PAGE, np.uint8)
        try:
            self._memory.read(address - address % PAGE, data)
        except InspectionError:
            return []
        return [data.data]

    async def mapped(self, arguments: protocol.MappedInput) -> Reply[protocol.MappedBody]:
        address = integer(arguments.get("address"), "address")
        return {"mapped": self._memory.mapped(address, natural(arguments, "length"))}, []

    async def copy(
        self, arguments: protocol.CopyInput, check: Callable[[], None]
    ) -> Reply[protocol.Copied]:
        made, body = await asyncio.to_thread(checked_copy, self._memory, arguments, check)
        overview = made.overview
        if not overview:
            return body, [made.data.data]
        body["handle"] = self.held.hold(made.data.data)
        body["overview"] = {"block": list(overview.block), "shape": list(overview.flags.shape)}
        arrays = (overview.minima, overview.maxima, overview.flags)
        return body, [array.data.cast("B") for array in arrays]

    async def copy_whole(
        self, arguments: protocol.CopyInput, check: Callable[[], None]
    ) -> tuple[protocol.Copied, memoryview]:
        made, body = await asyncio.to_thread(checked_copy, self._memory, arguments, check)
        if body.get("unsteady"):
            raise InspectionError("Another thread is writing to the value.", "changed")
        return body, made.data.data

    def range(self, arguments: protocol.RangeInput) -> Reply[Empty]:
        start, length = natural(arguments, "start"), _limited(natural(arguments, "length"))
        data = self.held.get(text(arguments, "handle"))
        if start + length > len(data):
            raise InspectionError(f"The range reaches past the copy's {len(data):,} bytes.")
        return {}, [data[start : start + length]]

    def release(self, arguments: protocol.ReleaseInput) -> Reply[Empty]:
        self.held.release(text(arguments, "handle"))
        return {}, []


def _limited(length: int) -> int:
    if length > LARGEST_BUFFER:
        raise InspectionError("One request reads at most 8 MiB. Ask for it in parts.", "limit")
    return length
