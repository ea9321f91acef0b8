"""Reads expressions at a hit, through the core. `src/embedded/record.ts` is the other half."""

from __future__ import annotations

import asyncio
import base64
import math
from collections import defaultdict, deque
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple, cast

from ... import protocol
from ...arguments import integer, natural, text
from ...contracts import Host
from ...feed import Item
from ...inspection import Ask, InspectionError, Source, handler_of
from ...memory.copying import SMALL, Copy, copy
from ...memory.plan import Plan, plan
from ...memory.reader import ProcessMemory
from ...memory.service import MemoryService
from ...protocol import Bindings, Empty, Moment, Reply

#: For each expression. Two vectors that are swapped at each step need two.
_RECIPES = 4


class Reading(NamedTuple):
    item: Item
    #: How many of its NaNs only fill up ragged rows.
    padding: int = 0


@dataclass(frozen=True)
class _Recipe:
    """A copy that the core asked for, which it would ask for again on the same evidence."""

    variables: dict[str, protocol.Variable | None]
    #: The pointers, sizes and indices that it followed, by address and in that order.
    words: list[tuple[int, bytes]]
    plan: Plan
    head: protocol.ItemHead


@dataclass
class _Trace:
    """What the core learned during one read."""

    variables: dict[str, protocol.Variable | None] = field(default_factory=dict)
    copies: list[tuple[Plan, Copy]] = field(default_factory=list)
    #: An offset through a virtual base depends on memory that only the debugger has seen.
    repeatable: bool = True


class HitReader:
    """A call into the core takes many times as long as a small copy, so reads are replayed."""

    def __init__(self, host: Host, source: Source) -> None:
        self._host = host
        self._source = source
        self._memory = ProcessMemory(host.pid)
        self._service = MemoryService(lambda: host.pid)
        self._recipes: dict[str, deque[_Recipe]] = defaultdict(partial(deque, maxlen=_RECIPES))
        self._rules: object = None
        self._located: dict[str, protocol.Variable | None] = {}

    async def read(
        self, names: dict[str, Bindings | None], frame: int, state: Moment, limit: int | None
    ) -> list[Reading]:
        """One that cannot be read gives its reason.

        `names` has the bindings of each expression, and `limit` is the bytes of one snapshot.
        """
        if self._rules != (rules := (names, state["specs"], limit)):
            self._rules = rules
            self._recipes.clear()
        self._located = {}
        readings = []
        for name, bound in names.items():
            try:
                reading = await self._replay(name, frame)
                readings.append(reading or await self._read(name, bound, frame, state, limit))
            except InspectionError as error:
                readings.append(Reading(Item(name, {"problem": str(error)})))
        return readings

    async def _replay(self, name: str, frame: int) -> Reading | None:
        for recipe in self._recipes[name]:
            try:
                if await self._holds(recipe, frame):
                    return _reading(name, recipe.head, recipe.plan, await self._copy(recipe.plan))
            except InspectionError:
                # The core has the words for what is wrong.
                return None
        return None

    async def _holds(self, recipe: _Recipe, frame: int) -> bool:
        for name, variable in recipe.variables.items():
            if await self._locate(name, frame) != variable:
                return False
        return all(self._memory.bytes_at(at, len(word)) == word for at, word in recipe.words)

    async def _read(
        self, name: str, bound: Bindings | None, frame: int, state: Moment, limit: int | None
    ) -> Reading:
        trace = _Trace()
        result = await self._host.read_at_hit(
            {"expression": name, "bound": bound, "moment": state, "maxBytes": limit},
            self._answers(trace, frame),
        )
        head = cast(protocol.ItemHead, result["head"])
        if "parts" in result:
            parts = [memoryview(base64.b64decode(part)) for part in result["parts"]]
            return Reading(Item(name, head, parts))
        planned, made = trace.copies[result["copy"]]
        if trace.repeatable and len(trace.copies) == 1 and result["words"] is not None:
            words = [(at, self._memory.bytes_at(at, length)) for at, length in result["words"]]
            self._recipes[name].appendleft(_Recipe(trace.variables, words, planned, head))
        return _reading(name, head, planned, made)

    def _answers(self, trace: _Trace, frame: int) -> Ask:
        """The requests of docs/protocol.md, for a moment that no page knows of."""
        source = self._source

        async def locate(arguments: protocol.LocateInput) -> Reply[protocol.LocateBody]:
            name = text(arguments, "name")
            trace.variables[name] = await self._locate(name, frame)
            return {"variable": trace.variables[name]}, []

        async def member(arguments: protocol.MemberInput) -> Reply[protocol.MemberBody]:
            type_id, name = text(arguments, "type"), text(arguments, "name")
            found = await source.member(type_id, name, integer(arguments["address"], "address"))
            trace.repeatable &= not found or found["fixed"]
            return {"member": found}, []

        async def layout(arguments: protocol.LayoutInput) -> Reply[protocol.Layout]:
            address = integer(arguments["address"], "address")
            found = await source.layout(text(arguments, "type"), address)
            trace.repeatable &= all(m["fixed"] for m in found["fields"] + found["bases"])
            return found, []

        async def argument(arguments: protocol.ArgumentInput) -> Reply[protocol.ArgumentBody]:
            index = integer(arguments["index"], "index")
            return {"type": await source.argument(text(arguments, "type"), index)}, []

        async def variables(_: protocol.VariablesInput) -> Reply[protocol.VariablesBody]:
            trace.repeatable = False
            return {"variables": await source.variables(frame)}, []

        async def copied(arguments: protocol.CopyInput) -> Reply[protocol.Copied]:
            planned = plan(arguments)
            made = await self._copy(planned)
            trace.copies.append((planned, made))
            return {"digest": made.digest, "stats": made.stats}, []

        async def data(arguments: protocol.DataInput) -> Reply[Empty]:
            return {}, [trace.copies[natural(arguments, "handle")][1].data.data]

        handlers: protocol.Handlers = {
            "locate": locate,
            "member": member,
            "layout": layout,
            "argument": argument,
            "variables": variables,
            "bytes": self._service.bytes,
            "mapped": self._service.mapped,
            "copy": copied,
            "data": data,
        }
        return lambda name, arguments: (
            handler_of(handlers, name) or partial(self._host.ask, name)
        )(arguments)

    async def _locate(self, name: str, frame: int) -> protocol.Variable | None:
        if name not in self._located:
            self._located[name] = await self._source.locate(name, frame)
        return self._located[name]

    async def _copy(self, planned: Plan) -> Copy:
        if planned.nbytes <= SMALL:
            return copy(self._memory, planned)
        return await asyncio.to_thread(copy, self._memory, planned)


def _reading(name: str, head: protocol.ItemHead, planned: Plan, made: Copy) -> Reading:
    filled = sum(len(group.starts) * math.prod(group.shape) for group in planned.groups)
    head = head | {"stats": made.stats, "digest": made.digest}
    return Reading(Item(name, head, [made.data.data]), math.prod(planned.shape) - filled)
