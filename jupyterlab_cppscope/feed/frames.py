"""The frames that wait for pages. Each page reads them from a cursor of its own."""

from __future__ import annotations

import asyncio
import time
from bisect import bisect_right
from collections import Counter, deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from heapq import merge
from itertools import count, islice
from operator import attrgetter
from typing import TypedDict

from ..protocol import ItemHead, Origin

#: Until a page tells its own.
BUDGET = 512 * 2**20
#: What an item costs besides its data, so that the budget also bounds a flood of scalars.
OVERHEAD = 1024
#: Seconds after which a silent page counts as gone. A reload takes less.
PATIENCE = 10.0

_number = attrgetter("number")


class CallSite(TypedDict, total=False):
    """What a watched value adds to its frame's origin."""

    call: int
    path: str
    line: int


@dataclass(frozen=True)
class Item:
    """One named value."""

    name: str
    head: ItemHead
    #: Bytes that nobody changes any more: the values, and then a sparse one's rows and columns.
    buffers: Sequence[memoryview] = ()
    origin: CallSite = field(default_factory=CallSite)

    @property
    def cost(self) -> int:
        return OVERHEAD + sum(buffer.nbytes for buffer in self.buffers)


@dataclass(frozen=True)
class Frame:
    """Values of one instant."""

    number: int
    origin: Origin
    items: Sequence[Item]
    kept: bool

    @property
    def cost(self) -> int:
        return sum(item.cost for item in self.items)


class Feed:
    """For the bridge's event loop only."""

    def __init__(self, patience: float = PATIENCE) -> None:
        #: The number of the newest frame.
        self.newest = 0
        # From the clock, so that no frame has the number of one from before a restart.
        self._numbers = count(time.time_ns() // 1000)
        #: By name, how many kept items have gone for lack of room.
        self.dropped: Counter[str] = Counter()
        #: By name, the newest item of each watch of the running cell, without its data.
        self.watched: dict[str, Item] = {}
        self._patience = patience
        self._budget = BUDGET
        self._kept: deque[Frame] = deque()
        self._bytes = 0
        self._latest: list[Frame] = []
        #: By page, its cursor and when it was last heard from.
        self._pages: dict[str, tuple[int, float]] = {}
        self._turn = asyncio.Lock()
        self._arrived = asyncio.Event()
        self._read = asyncio.Event()

    def latest(self, items: Sequence[Item], origin: Origin) -> None:
        """Publishes a frame that replaces the waiting values of these names. It never waits."""
        names = {item.name for item in items}

        def thinned(frame: Frame) -> Frame:
            # A cell's result outlasts the first frames of the next cell.
            if frame.origin.get("final") != origin.get("final"):
                return frame
            return replace(frame, items=[item for item in frame.items if item.name not in names])

        self._latest = [frame for frame in map(thinned, self._latest) if frame.items]
        self._latest.append(self._announce(items, origin, kept=False))

    async def keep(self, items: Sequence[Item], origin: Origin) -> None:
        """Publishes a frame for every page to get. It waits if only unread frames could make room.

        If it is cancelled, the frame is not published.
        """
        cost = sum(item.cost for item in items)
        async with self._turn:
            while patience := self._make_room(cost):
                self._read.clear()
                with suppress(asyncio.TimeoutError):
                    await asyncio.wait_for(self._read.wait(), patience)
            self._kept.append(self._announce(items, origin, kept=True))
            self._bytes += cost

    def called(self, name: str, calls: int, address: int) -> None:
        """Takes how often the cell has called a watch, and the address that it gave last.

        That call may have been skipped, and been given another object than the last frame's.
        """
        if name in self.watched:
            head = self.watched[name].head | {"calls": calls}
            if source := head.get("source"):
                head["source"] = source = source.copy()
                source["holder" if source["pointer"] else "address"] = address
            self.watched[name] = Item(name, head)

    def end_watches(self) -> list[Item]:
        watches, self.watched = list(self.watched.values()), {}
        return watches

    def limit(self, budget: int) -> None:
        self._budget = budget
        self._make_room(0)
        self._read.set()

    def heard(self, page: str, cursor: int) -> None:
        """The page is there, and has all frames up to `cursor`."""
        self._pages[page] = cursor, time.monotonic()
        self._read.set()

    async def wait(self, cursor: int) -> None:
        while self.newest <= cursor:
            await self._arrived.wait()

    def after(self, cursor: int) -> Iterator[Frame]:
        """Oldest first. It must be used up before anything is awaited."""
        kept = islice(self._kept, bisect_right(self._kept, cursor, key=_number), None)
        return merge(kept, [frame for frame in self._latest if frame.number > cursor], key=_number)

    def _announce(self, items: Sequence[Item], origin: Origin, kept: bool) -> Frame:
        for item in items:
            if item.buffers and ("call" in origin or "call" in item.origin):
                self.watched[item.name] = Item(item.name, item.head)
        self.newest = next(self._numbers)
        self._arrived.set()
        self._arrived = asyncio.Event()
        return Frame(self.newest, origin, items, kept)

    def _make_room(self, cost: int) -> float:
        """Drops old frames. Gives how long to wait for a page that has yet to read the next one."""
        now = time.monotonic()
        self._pages = {
            page: state for page, state in self._pages.items() if now - state[1] < self._patience
        }
        while self._kept and self._bytes + cost > self._budget:
            oldest = self._kept[0]
            behind = [heard for cursor, heard in self._pages.values() if cursor < oldest.number]
            if behind:
                return self._patience - (now - min(behind))
            self._kept.popleft()
            self._bytes -= oldest.cost
            self.dropped.update(item.name for item in oldest.items if item.buffers)
        return 0
