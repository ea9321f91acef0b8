"""The requests of docs/protocol.md."""

from __future__ import annotations

import asyncio
import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING, Any, cast

from .. import protocol
from ..arguments import natural, optional_natural, text
from ..disk import is_full, no_temporary_room
from ..feed import Feed
from ..feed.service import FeedService
from ..inspection import Answer, InspectionError, Json, Source, handler_of
from ..protocol import Empty, Reply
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
        self._at_any_time: protocol.Handlers = {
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
        self._while_still: protocol.Handlers = {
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
        if handler := handler_of(self._at_any_time, name):
            return await handler(arguments)
        if not (handler := handler_of(self._while_still, name)):
            raise InspectionError(
                f"This kernel's bridge has no request {name}. If CppScope was updated, "
                "restart the kernel and reload the page.",
                "unavailable",
            )
        epoch = natural(arguments, "epoch")
        self._moments.check(epoch)
        body: Mapping[str, Any] = {}
        try:
            with self._reading(optional_natural(arguments, "evaluation")):
                body, buffers = await handler(arguments)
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

    async def copy_whole(
        self, request: protocol.SentCopyRequest, epoch: int
    ) -> tuple[protocol.Copied, memoryview]:
        """The digest and statistics of a copy, and all its bytes, for the bridge's own use."""
        self._moments.check(epoch)
        arguments = cast(protocol.CopyInput, request)
        whole = await self._memory.copy_whole(arguments, lambda: self._moments.check(epoch))
        self._moments.check(epoch)
        return whole

    def take(self, handle: str) -> memoryview:
        """All bytes of a held copy, which is then held no more."""
        data = self._memory.held.get(handle)
        self._memory.held.release(handle)
        return data

    @contextmanager
    def _reading(self, evaluation: int | None) -> Iterator[None]:
        if evaluation is None:
            yield
            return
        from ..probe.fork import reading

        token = reading.set(self._evaluator().pid(evaluation))
        try:
            yield
        finally:
            reading.reset(token)

    def _memory_of(self, arguments: Mapping[Any, object]) -> MemoryService:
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

    def state(self) -> protocol.Moment:
        return {
            "protocol": PROTOCOL,
            "bridge": self._id,
            "busy": not self._moments.still,
            "epoch": self._moments.epoch,
            "origin": self._moments.origin,
            "frames": self.feed.newest,
            "specs": self._spec_files.stamp(),
        }

    async def _state(self, _: protocol.StateInput) -> Reply[protocol.Moment]:
        return self.state(), []

    async def _still(self, arguments: protocol.StillInput) -> Reply[protocol.Moment]:
        after = arguments.get("after")
        await self._moments.wait(after if isinstance(after, int) else 0)
        return self.state(), []

    async def _specs(self, _: protocol.SpecsInput) -> Reply[protocol.SpecsBody]:
        return await asyncio.to_thread(self._spec_files.read)

    async def _add_spec(self, arguments: protocol.AddSpecInput) -> Reply[Empty]:
        content = text(arguments, "content").encode(errors="replace")
        self._spec_files.add(text(arguments, "extension"), content)
        return {}, []

    async def _save_spec(self, arguments: protocol.SaveSpecInput) -> Reply[Empty]:
        try:
            content = bytes.fromhex(text(arguments, "content"))
        except ValueError:
            raise InspectionError("The argument content must be hexadecimal.") from None
        # Not in a thread, so that two saves cannot both pass the check of the stamp.
        self._spec_files.save(text(arguments, "stamp"), content)
        return {}, []

    async def _variables(self, arguments: protocol.VariablesInput) -> Reply[protocol.VariablesBody]:
        frame = optional_natural(arguments, "frame")
        return {"variables": await self._source().variables(frame)}, []

    async def _locate(self, arguments: protocol.LocateInput) -> Reply[protocol.LocateBody]:
        name, frame = text(arguments, "name"), optional_natural(arguments, "frame")
        variable = await self._source().locate(name, frame)
        page = self._memory_of(arguments).page(variable["address"]) if variable else []
        return {"variable": variable}, page

    async def _member(self, arguments: protocol.MemberInput) -> Reply[protocol.MemberBody]:
        type_id, name = text(arguments, "type"), text(arguments, "name")
        address = natural(arguments, "address")
        return {"member": await self._source().member(type_id, name, address)}, []

    async def _layout(self, arguments: protocol.LayoutInput) -> Reply[protocol.Layout]:
        type_id, address = text(arguments, "type"), natural(arguments, "address")
        return await self._source().layout(type_id, address), []

    async def _argument(self, arguments: protocol.ArgumentInput) -> Reply[protocol.ArgumentBody]:
        type_id, index = text(arguments, "type"), natural(arguments, "index")
        return {"type": await self._source().argument(type_id, index)}, []

    async def _bytes(self, arguments: protocol.BytesInput) -> Reply[Empty]:
        return await self._memory_of(arguments).bytes(arguments)

    async def _mapped(self, arguments: protocol.MappedInput) -> Reply[protocol.MappedBody]:
        return await self._memory_of(arguments).mapped(arguments)

    async def _copy(self, arguments: protocol.CopyInput) -> Reply[protocol.Copied]:
        epoch = natural(arguments, "epoch")
        return await self._memory_of(arguments).copy(arguments, lambda: self._moments.check(epoch))

    async def _evaluate(self, arguments: protocol.EvaluateInput) -> Reply[protocol.Evaluated]:
        if self._moments.stop:
            raise InspectionError("C++ cannot run while paused. Let the cell finish.", "syntax")
        return await self._evaluator().evaluate(arguments), []

    async def _convert(self, arguments: protocol.ConvertInput) -> Reply[protocol.Conversion]:
        return await self._evaluator().convert(natural(arguments, "evaluation")), []

    async def _discard(self, arguments: protocol.DiscardInput) -> Reply[Empty]:
        self._evaluator().discard(natural(arguments, "evaluation"))
        return {}, []

    async def _part(self, arguments: protocol.PartInput) -> Reply[Empty]:
        epoch = optional_natural(arguments, "epoch")
        if epoch is not None and not self._moments.lasts(epoch):
            self._parts.discard(arguments)
            raise moved()
        self._parts.add(arguments)
        return {}, []

    async def _range(self, arguments: protocol.RangeInput) -> Reply[Empty]:
        return self._memory.range(arguments)

    async def _release(self, arguments: protocol.ReleaseInput) -> Reply[Empty]:
        return self._memory.release(arguments)
