"""Finds a class's bases, and where they lie."""

from __future__ import annotations

import asyncio
from dataclasses import dataclass

from ..inspection import InspectionError
from ..protocol import CppType
from .catalog import Catalog
from .declarations import is_name
from .memo import Memo
from .runner import Answer, Runner, instantiate
from .spelling import as_source, own_name
from .vtables import Vtables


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
    def __init__(self, runner: Runner, catalog: Catalog, vtables: Vtables) -> None:
        self._runner = runner
        self._catalog = catalog
        self._vtables = vtables
        self._recorded: Memo[Answer | None] = Memo()
        self._direct: Memo[list[Part]] = Memo()

    async def direct(self, type_id: str, address: int) -> list[Part]:
        """A polymorphic class is learned from an object, and is refused if that is garbage."""
        _, route = self._catalog.lookup(type_id)
        question = instantiate(f"Bases<@, {route} >")
        answer = await self._recorded.get(type_id, lambda: self._runner.ask(question))
        rows = answer.rows if answer else []
        if rows and rows[0].label == "polymorphic":
            return await self._direct.get(type_id, lambda: self._from_object(type_id, address))
        return await self._direct.get(type_id, lambda: self._all(route, [row.y for row in rows]))

    def offset(self, part: Part, address: int) -> int:
        """Where the part lies in the object at this address."""
        shift = 0
        for at, slot in part.hops:
            shift += self._vtables.slot(address + shift + at, slot)
        return shift + part.offset

    async def cast(self, route: str, base: str) -> Part | None:
        question = instantiate(f"Base<@, {route}, {base} >")
        answer = await self._runner.ask(question, doubtful=True)
        if not (answer and answer.rows):
            return None
        at = answer.rows[0]
        return Part(self._catalog.add(answer, base), at.a, ((0, at.b),) if at.b else ())

    async def _from_object(self, type_id: str, address: int) -> list[Part]:
        type, route = self._catalog.lookup(type_id)
        classes = self._vtables.hierarchy(address)
        calls = " + ".join(f'::__cppscope::named(@, "class", 0, 0, "{name}")' for name in classes)
        answer = await self._runner.ask(f"static int __cppscope_n@ = {calls};")
        names = {row.x: row.y for row in answer.rows} if answer else {}
        for mangled, bases in classes.items():
            if names.get(mangled) == type["name"]:
                return await self._all(route, [names.get(base, "") for base in bases])
        raise InspectionError(
            f"This object is not a {type['name']}, so it is probably not initialized.", "unmapped"
        )

    async def _all(self, route: str, names: list[str]) -> list[Part]:
        parts = await asyncio.gather(*(self._named(route, name) for name in names))
        return [part for part in parts if part]

    async def _named(self, route: str, name: str) -> Part | None:
        # A class has its bases' names as members, which reaches a base that was since redefined.
        spellings = [f"{route}::{own_name(name)}"] if is_name(own_name(name)) else []
        if source := as_source(name):
            spellings.append(f"::{source}")
        for spelling in spellings:
            part = await self.cast(route, spelling)
            if part and part.type["name"] == name:
                return part
        return None
