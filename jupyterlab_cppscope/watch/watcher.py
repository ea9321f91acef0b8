"""Takes the program's frames as they come, and hands them to the feed."""

from __future__ import annotations

import asyncio
import logging
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import cast

from ..disk import no_temporary_room
from ..feed import Feed, Item
from ..inspection import InspectionError
from ..protocol import Origin
from . import folder_in
from .board import Board, Notice
from .faults import explain

log = logging.getLogger(__name__)

#: Seconds for which a frame waits for the other names of its step.
LINGER = 0.01


@dataclass(frozen=True)
class _Taken:
    notice: Notice
    name: str
    #: Or why there is none.
    item: Item | str


class Watcher:
    def __init__(
        self,
        scratch: Path,
        feed: Feed,
        cell: Callable[[], int | None],
        warn: Callable[[str], None],
    ) -> None:
        self._board = Board(folder_in(scratch))
        self._feed = feed
        self._cell = cell
        self._warn = warn
        self._turn = asyncio.Lock()
        self._rung = asyncio.Event()
        #: Frames of one call number, which become one instant.
        self._step: list[tuple[Notice, Item]] = []
        #: Of this cell: the latest call of each name that was sent, and what was warned of.
        self._sent: dict[str, Notice] = {}
        self._warned: set[tuple[str, int]] = set()
        self._interrupted = False
        self._keeping: asyncio.Task[None] | None = None
        self._listener = asyncio.create_task(self._listen())

    async def before_cell(self) -> None:
        await self._drain()
        self._sent.clear()
        self._warned.clear()
        self._interrupted = False
        self._board.clear()

    async def after_code(self) -> None:
        """Returns when the feed has every frame so far, the last calls, and their number."""
        if failure := self._board.failure:
            self._board.failure = None
            cause = no_temporary_room(failure.strerror)
            self._warn(f"cppscope::watch does nothing until the kernel is restarted. {cause}\n")
        await self._drain()
        if self._sent:
            async with self._turn:
                await self._take_backups()
            for name, notice in self._sent.items():
                self._feed.called(name, *self._board.tally(notice.slot))

    def interrupt(self) -> None:
        """Neither the program nor the end of its cell waits for a page any longer."""
        self._interrupted = True
        self._board.release()
        if self._keeping:
            self._keeping.cancel()

    def close(self) -> None:
        self._listener.cancel()

    async def _listen(self) -> None:
        loop = asyncio.get_running_loop()
        while True:
            self._rung.clear()
            loop.add_reader(self._board.bell, self._rung.set)
            timer = loop.call_later(LINGER, self._rung.set) if self._step else None
            try:
                await self._rung.wait()
            finally:
                loop.remove_reader(self._board.bell)
                if timer:
                    timer.cancel()
            async with self._turn:
                if not await self._take():
                    await self._publish()

    async def _drain(self) -> None:
        async with self._turn:
            await self._take()
            await self._publish()

    async def _take(self) -> bool:
        """Whether any notice was waiting."""
        notices = self._board.notices()
        for taken in await asyncio.to_thread(list, map(self._load, notices)) if notices else ():
            # Threads may finish their frames out of order.
            if taken.name and taken.notice.call >= self._sent.get(taken.name, taken.notice).call:
                self._sent[taken.name] = taken.notice
            if isinstance(taken.item, str):
                self._refuse(taken.notice, taken.name, taken.item)
                continue
            if not self._joins(taken):
                await self._publish()
            self._step.append((taken.notice, taken.item))
        return bool(notices)

    async def _take_backups(self) -> None:
        """Publishes the latest skipped call of each name, where no frame came after it."""
        steps: dict[int, list[Item]] = {}
        for item in await asyncio.to_thread(self._load_backups):
            call = item.origin["call"]
            steps.setdefault(call, []).append(item)
            self._sent[item.name] = self._sent[item.name]._replace(call=call)
        for call in sorted(steps):
            self._feed.latest(steps[call], self._origin_of(steps[call][0]))

    def _load_backups(self) -> list[Item]:
        from .items import item_of

        items = []
        for name, notice in self._sent.items():
            try:
                if backup := self._board.backup(notice.slot, notice.call):
                    call, content = backup
                    items.append(item_of(content, call))
            except (InspectionError, MemoryError, OSError) as error:
                # The page then says which call it shows.
                log.info("The last call of %s was not read: %s", name, error)
        self._board.drop_backups()
        return [item for item in items if item.name in self._sent]

    def _origin_of(self, item: Item) -> Origin:
        origin = cast(Origin, {"paused": False, **item.origin})
        return origin | {"cell": cell} if (cell := self._cell()) else origin

    def _joins(self, taken: _Taken) -> bool:
        return all(
            (notice.call, notice.keep) == (taken.notice.call, taken.notice.keep)
            and item.name != taken.name
            for notice, item in self._step
        )

    async def _publish(self) -> None:
        step, self._step = self._step, []
        if not step:
            return
        items = [item for _, item in step]
        origin = self._origin_of(items[0])
        if not (step[0][0].keep and await self._keep(items, origin)):
            self._feed.latest(items, origin)
        for notice, _ in step:
            self._board.acknowledge(notice)

    async def _keep(self, items: list[Item], origin: Origin) -> bool:
        keeping = self._keeping = asyncio.create_task(self._feed.keep(items, origin))
        await asyncio.wait([keeping], timeout=0 if self._interrupted else None)
        return not (keeping.cancel() or keeping.cancelled())

    def _refuse(self, notice: Notice, name: str, reason: str) -> None:
        if (name, notice.fault) not in self._warned:
            self._warned.add((name, notice.fault))
            call = f'("{name}"), call {notice.call:,}' if name else ""
            self._warn(f"cppscope::watch{call}: {reason}\n")
        self._board.acknowledge(notice)

    def _load(self, notice: Notice) -> _Taken:
        """For a thread, since a frame may be large and NumPy has yet to be imported."""
        from .items import item_of

        file, name = self._board.file(notice), self._board.name(notice)
        try:
            if notice.fault:
                return _Taken(notice, name, explain(notice.fault, notice.detail))
            item = item_of(file.read_bytes(), notice.call)
            return _Taken(notice, item.name, item)
        except InspectionError as error:
            return _Taken(notice, name, str(error))
        except MemoryError:
            return _Taken(notice, name, "There is no memory for a copy. Watch a part of the value.")
        except Exception as error:
            log.exception("Failed to read a frame")
            return _Taken(notice, name, f"CppScope failed with {error!r}.")
        finally:
            file.unlink(missing_ok=True)
