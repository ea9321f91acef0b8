"""Whether the program is still, and the number of each still moment."""

from __future__ import annotations

import asyncio

from ..inspection import InspectionError, Json
from .contracts import Stop


def moved() -> InspectionError:
    return InspectionError("The program ran on while it was being read. Try again.", "moved")


class Moments:
    def __init__(self) -> None:
        self.epoch = 0
        self.stop: Stop | None = None
        #: The execution count of the cell that is running, or that ran last.
        self.cell: int | None = None
        self._stops = 0
        self._activities: set[object] = set()
        self._arrived = asyncio.Event()

    @property
    def still(self) -> bool:
        return self.stop is not None or not self._activities

    @property
    def origin(self) -> Json:
        origin: Json = {"paused": self.stop is not None, "cell": self.cell}
        if self.stop:
            origin |= {"path": self.stop.path, "line": self.stop.line, "stop": self._stops}
        return {key: value for key, value in origin.items() if value is not None}

    def begin(self, activity: object) -> None:
        """Something runs the program, or waits to."""
        self._activities.add(activity)

    def end(self, activity: object) -> None:
        if activity in self._activities:
            self._activities.remove(activity)
            if not self._activities and not self.stop:
                self._advance()

    def pause(self, stop: Stop) -> None:
        self.stop = stop
        self._stops += 1
        self._advance()

    def resume(self) -> None:
        if self.stop:
            self.stop = None
            if self.still:
                self._advance()

    def lasts(self, epoch: int) -> bool:
        return self.still and epoch == self.epoch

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
