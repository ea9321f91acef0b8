"""Finds a class's bases, and where they lie."""

from __future__ import annotations

import asyncio
from dataclasses import dataclass

from ..inspection import CppType
from .catalog import Catalog, instantiate
from .declarations import is_name
from .memo import Memo
from .runner import Runner
from .spelling import as_source, own_name


@dataclass(frozen=True)
class Part:
    """A member or base, as it lies in every object of a class."""

    type: CppType
    offset: int
    #: The virtual bases on the way, which add to the offset. Each is the offset so far of a vtable
    #: pointer, and how many bytes before that pointer's target the base's offset is stored.
    hops: tuple[tuple[int, int], ...] = ()

    def then(self, inner: Part) -> Part:
        hops = tuple((self.offset + at, slot) for at, slot in inner.hops)
        return Part(inner.type, self.offset + inner.offset, self.hops + hops)


class Bases:
    def __init__(self, runner: Runner, catalog: Catalog) -> None:
        self._runner = runner
        self._catalog = catalog
        self._direct: Memo[list[Part]] = Memo()

    async def direct(self, type_id: str) -> list[Part]:
        return await self._direct.get(type_id, lambda: self._list(type_id))

    async def cast(self, route: str, base: str) -> Part | None:
        question = instantiate(f"Base<@, {route}, {base} >")
        answer = await self._runner.ask(question, doubtful=True)
        if not (answer and answer.rows):
            return None
        at = answer.rows[0]
        return Part(self._catalog.add(answer, base), at.a, ((0, at.b),) if at.b else ())

    async def _list(self, type_id: str) -> list[Part]:
        _, route = self._catalog.lookup(type_id)
        answer = await self._runner.ask(instantiate(f"Bases<@, {route} >"))
        names = [row.y for row in answer.rows] if answer else []
        parts = await asyncio.gather(*(self._named(route, name) for name in names))
        return [part for part in parts if part]

    async def _named(self, route: str, name: str) -> Part | None:
        # A class has its bases' names as members, which reaches a base that was since redefined.
        spellings = [f"{route}::{own_name(name)}"] if is_name(own_name(name)) else []
        if source := as_source(name):
            spellings.append(f"::{source}")
        for spelling in spellings:
            part = await self.cast(route, spelling)
            if part and part.type["name"].rstrip() == name:
                return part
        return None
