"""Whether the program is still, and the number of each still moment."""

from __future__ import annotations

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager

from ..contracts import Stop
from ..inspection import InspectionError
from ..protocol import Origin


def moved() -> InspectionError:
    return InspectionError("The program ran on while it was being read. Try again.", "moved")


class Moments:
    def __init__(self) -> None:
        self.epoch = 0
        self.stop: Stop | None = None
        #: The execution count of the cell that is running, or that ran last.
        self.cell: int | None = None
        #: That cell's source path.
        self.cell_path: str | None = None
        self._stops = 0
        self._activities: set[object] = set()
        self._arrived = asyncio.Event()
        #: The activity that waits for a magic, and the epoch at which the magic reads.
        self._resting: object = None
        self._interlude: int | None = None

    @property
    def at_rest(self) -> bool:
        """Whether nothing runs but a magic. For pages the program is not still then."""
        return self._activities == {self._resting} and not self.stop

    @property
    def still(self) -> bool:
        return self.stop is not None or not self._activities

    @property
    def origin(self) -> Origin:
        origin: Origin = {"paused": self.stop is not None}
        if self.cell is not None:
            origin["cell"] = self.cell
        if self.cell_path is not None:
            origin["running"] = self.cell_path
        if self.stop:
            origin |= {"path": self.stop.path, "line": self.stop.line, "stop": self._stops}
            if self.stop.hit is not None:
                origin["hit"] = self.stop.hit
        return origin

    def begin(self, activity: object) -> None:
        """Something runs the program, or waits to."""
        if activity not in self._activities:
            self._interlude = None
        self._activities.add(activity)

    def end(self, activity: object) -> None:
        if activity in self._activities:
            self._activities.remove(activity)
            if self.at_rest or not (self._activities or self.stop):
                self._advance()

    @contextmanager
    def resting(self, activity: object) -> Iterator[None]:
        self._resting = activity
        try:
            yield
        finally:
            self._resting = self._interlude = None

    async def interlude(self, after: int) -> int:
        """The epoch of a magic's own still moment, which is above `after`."""
        while not self.at_rest:
            if self._resting is None:
                raise moved()
            await self._arrived.wait()
        if self._interlude is None or self._interlude <= after:
            # `epoch` skips it, so no page can come by it and read half a cell's work.
            self._interlude = self.epoch + 1
            self.epoch += 2
        return self._interlude

    def pause(self, stop: Stop) -> None:
        self.stop = stop
        self._interlude = None
        self._stops += 1
        self._advance()

    def resume(self) -> None:
        if self.stop:
            self.stop = None
            if self.still or self.at_rest:
                self._advance()

    def lasts(self, epoch: int) -> bool:
        if self.stop and not self.stop.holds():
            return False
        return epoch == self._interlude or (self.still and epoch == self.epoch)

    def check(self, epoch: int) -> None:
        if not self.lasts(epoch):
            raise moved()

    async def wait(self, after: int) -> None:
        while not (self.still and self.epoch > after):
            await self._arrived.wait()

    def _advance(self) -> None:
        self.epoch += 1
        self._arrived.set()
        self._arrived = asyncio.Event()
