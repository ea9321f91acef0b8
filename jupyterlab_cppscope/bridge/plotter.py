"""Runs the magic's calls into the core, and answers what only that core may ask."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING, Any, cast

from .. import protocol
from ..arguments import natural, text
from ..inspection import Answer, Ask, InspectionError, Json, handler_of
from ..memory.pages import MOVED
from ..protocol import Empty, Reply
from .moments import Moments
from .requests import Requests
from .results import publish_results

if TYPE_CHECKING:
    from ..core import Core

#: An interrupted magic must still give back what it holds.
_TIDYING = ("release", "discard")


class Plotter:
    def __init__(self, requests: Requests, moments: Moments, pid: Callable[[], int]) -> None:
        self._requests = requests
        self._moments = moments
        self._pid = pid
        self._core: Core | None = None
        #: There while a magic draws, and done once it is interrupted.
        self._interrupted: asyncio.Future[None] | None = None
        #: Answers the core while it reads at a breakpoint that records.
        self._at_hit: Ask | None = None

    @property
    def core(self) -> Core:
        if not self._core:
            from ..core import Core

            self._core = Core(self._ask)
        return self._core

    def warm(self) -> None:
        self.core.warm()

    async def check(self, words: str) -> None:
        await self.core.call("checkMagic", {"line": words})

    async def draw(self, words: str) -> protocol.MagicResult:
        with self._interruptible():
            return await self.core.call("magic", {"line": words})

    async def _find_watched(self, watches: list[protocol.Watched]) -> protocol.FindWatchedResult:
        with self._interruptible():
            return await self.core.call("findWatched", {"watches": watches})

    @contextmanager
    def _interruptible(self) -> Iterator[None]:
        """For a resting shell. An interrupt fails the core's requests, and so ends its call."""
        self._interrupted = asyncio.get_running_loop().create_future()
        try:
            yield
        finally:
            self._interrupted = None

    async def end_watches(self, shell: object) -> None:
        """For the end of each cell. It does not yield unless the cell has watched something."""
        if self._requests.feed.watched:
            with self._moments.resting(shell):
                await publish_results(self._requests, self._find_watched, self._moments.origin)

    async def read_at_hit(self, arguments: protocol.ReadAtHitArgs, ask: Ask) -> protocol.HitReading:
        self._at_hit = ask
        try:
            return await self.core.call("readAtHit", arguments)
        finally:
            self._at_hit = None

    def interrupt(self) -> None:
        if self._interrupted and not self._interrupted.done():
            self._interrupted.set_result(None)

    def close(self) -> None:
        if self._core:
            self._core.close()

    async def _ask(self, name: str, arguments: Json) -> Answer:
        if name == "atHit" and self._at_hit:
            return await self._at_hit(arguments["name"], arguments["args"])
        interrupted = self._interrupted
        if interrupted is None or name in _TIDYING:
            return await self._requests.ask(name, arguments)
        if not interrupted.done():
            work = asyncio.create_task(self._ask_while_drawing(name, arguments))
            either: list[asyncio.Future[Any]] = [work, interrupted]
            await asyncio.wait(either, return_when=asyncio.FIRST_COMPLETED)
            if work.done():
                return work.result()
            work.cancel()
            await asyncio.wait([work])
            if not work.cancelled():
                work.exception()
        raise InspectionError("The plot was interrupted.", "unavailable")

    async def _ask_while_drawing(self, name: str, arguments: Json) -> Answer:
        if handler := handler_of({"save": self._save, "load": self._load}, name):
            return await handler(arguments)
        if name in ("state", "still") and not self._moments.stop:
            epoch = await self._moments.interlude(arguments.get("after") or 0)
            moment: protocol.Moment = {**self._requests.state(), "busy": False, "epoch": epoch}
            return moment, []
        body, buffers = await self._requests.ask(name, arguments)
        if name == "copy" and "handle" in body:
            # A magic needs all the numbers, and no websocket asks for them in ranges.
            held = cast(protocol.Copied, body)
            whole: protocol.Copied = {"digest": held["digest"], "stats": held["stats"]}
            return {**whole, MOVED: True}, [self._requests.take(held["handle"])]
        return body, buffers

    async def _save(self, arguments: protocol.SaveInput) -> Reply[Empty]:
        from ..magic.saving import save

        pull = partial(self.core.pull, natural(arguments, "file"))
        await save(text(arguments, "path"), self._pid(), pull)
        return {}, []

    async def _load(self, arguments: protocol.LoadInput) -> Reply[Empty]:
        from ..magic.loading import load

        return {}, [memoryview(await asyncio.to_thread(load, text(arguments, "path"), self._pid()))]
