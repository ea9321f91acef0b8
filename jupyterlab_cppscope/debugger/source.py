"""The paused program's `Source`, which outlives any one adapter."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from typing import TypeVar

from ..inspection import InspectionError, Source
from ..protocol import CppType, Layout, Member, Variable
from .adapter import AdapterError

T = TypeVar("T")


class PausedSource:
    def __init__(self, current: Callable[[], Source | None]) -> None:
        """`current` gives the adapter while the program is paused, and otherwise None."""
        self._current = current

    async def _ask(self, question: Callable[[Source], Awaitable[T]]) -> T:
        source = self._current()
        if source is None:
            raise InspectionError("The program is no longer paused.", "moved")
        try:
            return await question(source)
        except AdapterError as error:
            raise InspectionError(str(error), "failed" if self._current() else "moved") from error

    async def variables(self, frame: int | None) -> list[Variable]:
        return await self._ask(lambda source: source.variables(frame))

    async def locate(self, name: str, frame: int | None) -> Variable | None:
        return await self._ask(lambda source: source.locate(name, frame))

    async def member(self, type_id: str, name: str, address: int) -> Member | None:
        return await self._ask(lambda source: source.member(type_id, name, address))

    async def layout(self, type_id: str, address: int) -> Layout:
        return await self._ask(lambda source: source.layout(type_id, address))

    async def argument(self, type_id: str, index: int) -> CppType | None:
        return await self._ask(lambda source: source.argument(type_id, index))
