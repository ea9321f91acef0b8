"""Answers questions about the types that one process's compiler knows."""

from __future__ import annotations

import asyncio

from ..contracts import Target
from ..inspection import InspectionError
from ..protocol import CppType, Layout, Member
from .arguments import Arguments
from .bases import Bases, Part
from .catalog import Catalog
from .fields import Fields
from .members import Members
from .runner import Runner
from .vtables import Vtables


class Types:
    def __init__(self, target: Target, runner: Runner, catalog: Catalog) -> None:
        self.catalog = catalog
        self._target = target
        self._cells_seen = 0
        self._bases = Bases(runner, catalog, Vtables(target))
        self._members = Members(runner, catalog, self._bases)
        self._fields = Fields(target, runner, catalog)
        self._arguments = Arguments(catalog)

    async def member(self, type_id: str, name: str, address: int) -> Member | None:
        self._notice_cells()
        part = await self._members.find(type_id, name, address)
        return self._place(name, part, address) if part else None

    async def layout(self, type_id: str, address: int) -> Layout:
        type, _ = self.catalog.lookup(type_id)
        if type["kind"] != "class" or type["size"] == 0:
            return {"fields": [], "bases": []}
        names, bases = await asyncio.gather(
            self._fields.names(type_id), self._list_bases(type_id, address)
        )
        fields = await asyncio.gather(*(self.member(type_id, name, address) for name in names))
        return {
            "fields": [field for field in fields if field],
            "bases": bases,
        }

    async def argument(self, type_id: str, index: int) -> CppType | None:
        self._notice_cells()
        return await self._arguments.find(type_id, index)

    def _notice_cells(self) -> None:
        if self._cells_seen != len(self._target.cells):
            self._cells_seen = len(self._target.cells)
            self._members.forget_incomplete()
            self._arguments.forget_incomplete()

    async def _list_bases(self, type_id: str, address: int) -> list[Member]:
        try:
            bases = await self._bases.direct(type_id, address)
            return [self._place(base.type["name"], base, address) for base in bases]
        except InspectionError as error:
            if error.code != "unmapped":
                raise
            # An object that is not initialized still has fields to show.
            return []

    def _place(self, name: str, part: Part, address: int) -> Member:
        offset = self._bases.offset(part, address)
        return {"name": name, "type": part.type, "offset": offset, "fixed": not part.hops}
