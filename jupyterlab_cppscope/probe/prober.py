"""The `Source` of an idle kernel."""

from __future__ import annotations

import asyncio

from ..bridge.contracts import Host
from ..inspection import CppType, InspectionError, Layout, Member, Variable
from .arguments import Arguments
from .bases import Bases, Part
from .catalog import Catalog
from .compiling import Compiler
from .evaluator import Evaluator
from .fields import Fields
from .fork import Forks
from .members import Members
from .rehearsal import Rehearsal
from .runner import Runner
from .variables import Variables
from .vtables import Vtables


class Prober:
    """An idle kernel has no frames, so `frame` is ignored."""

    def __init__(self, host: Host) -> None:
        runner = Runner(host)
        self._host = host
        self._cells_seen = 0
        self._catalog = Catalog(runner)
        self._variables = Variables(host, runner, self._catalog)
        self._bases = Bases(runner, self._catalog, Vtables(host))
        self._members = Members(runner, self._catalog, self._bases)
        self._fields = Fields(host, runner, self._catalog)
        self._arguments = Arguments(self._catalog)
        forks = Forks(host, runner)
        rehearsal = Rehearsal(host, runner, forks)
        compiler = Compiler(host, runner, self._catalog, self._variables, rehearsal)
        self.evaluator = Evaluator(forks, compiler)

    async def variables(self, frame: int | None = None) -> list[Variable]:
        return await self._variables.all()

    async def locate(self, name: str, frame: int | None = None) -> Variable | None:
        return await self._variables.locate(name)

    async def member(self, type_id: str, name: str, address: int) -> Member | None:
        self._notice_cells()
        part = await self._members.find(type_id, name, address)
        return self._place(name, part, address) if part else None

    async def layout(self, type_id: str, address: int) -> Layout:
        type, _ = self._catalog.lookup(type_id)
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
        if self._cells_seen != len(self._host.cells):
            self._cells_seen = len(self._host.cells)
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
