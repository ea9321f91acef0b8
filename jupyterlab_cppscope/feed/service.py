"""The feed's requests of docs/protocol.md."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Mapping
from typing import Any

from .. import protocol
from ..arguments import natural, text
from ..protocol import Empty, Reply
from .frames import Feed, Frame

#: All channels share one websocket, so a larger reply would hold up a cell's output.
BATCH = 2 * 2**20


class FeedService:
    def __init__(self, feed: Feed, bridge: str, hold: Callable[[memoryview], str]) -> None:
        #: Held from a cell's reply until its watched variables have been read.
        self.finishing = asyncio.Lock()
        self._feed = feed
        self._bridge = bridge
        self._hold = hold

    async def budget(self, arguments: protocol.BudgetInput) -> Reply[Empty]:
        self._feed.limit(natural(arguments, "bytes"))
        return {}, []

    async def fed(self, arguments: protocol.FedInput) -> Reply[protocol.FedBody]:
        cursor = self._cursor(arguments)
        if arguments.get("now"):
            async with self.finishing:
                return {"pending": self._feed.newest > cursor}, []
        await self._feed.wait(cursor)
        return {"pending": True}, []

    async def frames(self, arguments: protocol.FramesInput) -> Reply[protocol.SentBatch]:
        page, cursor = text(arguments, "page"), self._cursor(arguments)
        self._feed.heard(page, cursor)
        if arguments.get("wait"):
            await self._feed.wait(cursor)
            # It may have waited for longer than a silent page counts.
            self._feed.heard(page, cursor)
        frames: list[protocol.SentFrame] = []
        data = bytearray()
        room = BATCH
        for frame in self._feed.after(cursor):
            if frames and frame.cost > room:
                break
            room -= frame.cost
            frames.append(self._packed(frame, data))
        return {
            "bridge": self._bridge,
            "frames": frames,
            "newest": self._feed.newest,
            "dropped": list(self._feed.dropped.items()),
        }, [memoryview(data)]

    def _cursor(self, arguments: Mapping[Any, object]) -> int:
        """A cursor from before a restart counts for nothing."""
        return natural(arguments, "after") if arguments.get("bridge") == self._bridge else 0

    def _packed(self, frame: Frame, data: bytearray) -> protocol.SentFrame:
        def part(buffer: memoryview) -> protocol.ItemPart:
            if len(data) + buffer.nbytes > BATCH:
                return {"handle": self._hold(buffer.cast("B")), "length": buffer.nbytes}
            data.extend(buffer)
            return {"start": len(data) - buffer.nbytes, "length": buffer.nbytes}

        items: list[protocol.SentItem] = [
            {
                **item.head,
                "name": item.name,
                "origin": {**frame.origin, **item.origin},
                "parts": [part(buffer) for buffer in item.buffers],
            }
            for item in frame.items
        ]
        return {"number": frame.number, "origin": frame.origin, "kept": frame.kept, "items": items}
