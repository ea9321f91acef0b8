"""The requests of docs/protocol.md."""

from __future__ import annotations

import asyncio
import os
from collections.abc import Awaitable, Callable
from functools import cached_property
from typing import TYPE_CHECKING

from ..arguments import natural, optional_natural, text
from ..disk import is_full, no_temporary_room
from ..feed import Feed
from ..feed.service import FeedService
from ..inspection import Answer, InspectionError, Json, Source
from .moments import Moments, moved
from .parts import Parts

if TYPE_CHECKING:
    from ..memory.service import MemoryService
    from ..probe.evaluator import Evaluator
    from ..specfiles import SpecFiles

PROTOCOL = 1


class Requests:
    def __init__(
        self,
        moments: Moments,
        source: Callable[[], Source],
        pid: Callable[[], int],
        evaluator: Callable[[], Evaluator],
    ) -> None:
        self._id = os.urandom(8).hex()
        self._moments = moments
        self._source = source
        self._pid = pid
        self._evaluator = evaluator
        self._parts = Parts()
        self.feed = Feed()
        self.feeding = FeedService(self.feed, self._id, lambda data: self._memory.held.hold(data))
        self._at_any_time: dict[str, Callable[[Json], Awaitable[Answer]]] = {
            "state": self._state,
            "still": self._still,
            "specs": self._specs,
            "addSpec": self._add_spec,
            "saveSpec": self._save_spec,
            "part": self._part,
            "range": self._range,
            "release": self._release,
            "discard": self._discard,
            "budget": self.feeding.budget,
            "fed": self.feeding.fed,
            "frames": self.feeding.frames,
        }
        self._while_still: dict[str, Callable[[Json], Awaitable[Answer]]] = {
            "variables": self._variables,
            "locate": self._locate,
            "member": self._member,
            "layout": self._layout,
            "argument": self._argument,
            "bytes": self._bytes,
            "mapped": self._mapped,
            "copy": self._copy,
            "evaluate": self._evaluate,
            "convert": self._convert,
        }

    async def ask(self, name: str, arguments: Json) -> Answer:
        """An `inspection.Ask`."""
        if not isinstance(arguments, dict):
            raise InspectionError(f"The arguments of {name} must be an object.")
        if "parts" in arguments:
            arguments = self._parts.join(arguments["parts"])
        if name in self._at_any_time:
            return await self._at_any_time[name](arguments)
        if name not in self._while_still:
            raise InspectionError(
                f"This kernel's bridge has no request {name}. If CppScope was updated, "
                "restart the kernel and reload the page.",
                "unavailable",
            )
        epoch = natural(arguments, "epoch")
        self._moments.check(epoch)
        body: Json = {}
        try:
            body, buffers = await self._answer(name, arguments)
        except OSError as error:
            if not is_full(error):
                raise
            raise InspectionError(no_temporary_room(error.strerror), "unavailable") from error
        finally:
            # Once the program has moved, neither an answer nor a failure means anything.
            if not self._moments.lasts(epoch):
                if "handle" in body:
                    self._memory.held.release(body["handle"])
                if "evaluation" in body:
                    self._evaluator().discard(body["evaluation"])
                raise moved()
        return body, buffers

    async def copy_whole(self, request: Json, epoch: int) -> tuple[Json, memoryview]:
        """The digest and statistics of a copy, and all its bytes, for the bridge's own use."""
        self._moments.check(epoch)
        whole = await self._memory.copy_whole(request, lambda: self._moments.check(epoch))
        self._moments.check(epoch)
        return whole

    def take(self, handle: str) -> memoryview:
        """All bytes of a held copy, which is then held no more."""
        data = self._memory.held.get(handle)
        self._memory.held.release(handle)
        return data

    async def _answer(self, name: str, arguments: Json) -> Answer:
        evaluation = optional_natural(arguments, "evaluation")
        if evaluation is None:
            return await self._while_still[name](arguments)
        from ..probe.fork import reading

        token = reading.set(self._evaluator().pid(evaluation))
        try:
            return await self._while_still[name](arguments)
        finally:
            reading.reset(token)

    def _memory_of(self, arguments: Json) -> MemoryService:
        """The kernel's memory, or that of the evaluation that the request names."""
        evaluation = optional_natural(arguments, "evaluation")
        if evaluation is None:
            return self._memory
        return self._memory.of(self._evaluator().pid(evaluation))

    @cached_property
    def _memory(self) -> MemoryService:
        from ..memory.service import MemoryService

        return MemoryService(self._pid)

    @cached_property
    def _spec_files(self) -> SpecFiles:
        from ..specfiles import SpecFiles

        return SpecFiles()

    async def _state(self, _: Json) -> Answer:
        return {
            "protocol": PROTOCOL,
            "bridge": self._id,
            "busy": not self._moments.still,
            "epoch": self._moments.epoch,
            "origin": self._moments.origin,
            "frames": self.feed.newest,
            "specs": self._spec_files.stamp(),
        }, []

    async def _still(self, arguments: Json) -> Answer:
        after = arguments.get("after")
        await self._moments.wait(after if isinstance(after, int) else 0)
        return await self._state(arguments)

    async def _specs(self, _: Json) -> Answer:
        return await asyncio.to_thread(self._spec_files.read)

    async def _add_spec(self, arguments: Json) -> Answer:
        content = text(arguments, "content").encode(errors="replace")
        self._spec_files.add(text(arguments, "extension"), content)
        return {}, []

    async def _save_spec(self, arguments: Json) -> Answer:
        try:
            content = bytes.fromhex(text(arguments, "content"))
        except ValueError:
            raise InspectionError("The argument content must be hexadecimal.") from None
        # Not in a thread, so that two saves cannot both pass the check of the stamp.
        self._spec_files.save(text(arguments, "stamp"), content)
        return {}, []

    async def _variables(self, arguments: Json) -> Answer:
        frame = optional_natural(arguments, "frame")
        return {"variables": await self._source().variables(frame)}, []

    async def _locate(self, arguments: Json) -> Answer:
        name, frame = text(arguments, "name"), optional_natural(arguments, "frame")
        variable = await self._source().locate(name, frame)
        page = self._memory_of(arguments).page(variable["address"]) if variable else []
        return {"variable": variable}, page

    async def _member(self, arguments: Json) -> Answer:
        type_id, name = text(arguments, "type"), text(arguments, "name")
        address = natural(arguments, "address")
        return {"member": await self._source().member(type_id, name, address)}, []

    async def _layout(self, arguments: Json) -> Answer:
        type_id, address = text(arguments, "type"), natural(arguments, "address")
        return dict(await self._source().layout(type_id, address)), []

    async def _argument(self, arguments: Json) -> Answer:
        type_id, index = text(arguments, "type"), natural(arguments, "index")
        return {"type": await self._source().argument(type_id, index)}, []

    async def _bytes(self, arguments: Json) -> Answer:
        return await self._memory_of(arguments).bytes(arguments)

    async def _mapped(self, arguments: Json) -> Answer:
        return await self._memory_of(arguments).mapped(arguments)

    async def _copy(self, arguments: Json) -> Answer:
        epoch = arguments["epoch"]
        return await self._memory_of(arguments).copy(arguments, lambda: self._moments.check(epoch))

    async def _evaluate(self, arguments: Json) -> Answer:
        if self._moments.stop:
            raise InspectionError("C++ cannot run while paused. Let the cell finish.", "syntax")
        return await self._evaluator().evaluate(arguments), []

    async def _convert(self, arguments: Json) -> Answer:
        return await self._evaluator().convert(natural(arguments, "evaluation")), []

    async def _discard(self, arguments: Json) -> Answer:
        self._evaluator().discard(natural(arguments, "evaluation"))
        return {}, []

    async def _part(self, arguments: Json) -> Answer:
        epoch = optional_natural(arguments, "epoch")
        if epoch is not None and not self._moments.lasts(epoch):
            self._parts.discard(arguments)
            raise moved()
        self._parts.add(arguments)
        return {}, []

    async def _range(self, arguments: Json) -> Answer:
        return self._memory.range(arguments)

    async def _release(self, arguments: Json) -> Answer:
        return self._memory.release(arguments)
