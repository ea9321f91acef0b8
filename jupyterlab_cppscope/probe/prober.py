"""The `Source` of an idle kernel."""

from __future__ import annotations

from ..contracts import Target
from ..protocol import CppType, Layout, Member, Variable
from .catalog import Catalog
from .compiling import Compiler
from .evaluator import Evaluator
from .forks import Forks
from .runner import Runner
from .types import Types
from .variables import Variables


class Prober:
    """An idle kernel has no frames, so `frame` is ignored."""

    def __init__(self, kernel: Target) -> None:
        runner = Runner(kernel)
        forks = Forks(kernel, runner)
        runner.ask_fork = forks.ask
        catalog = Catalog(runner)
        self._variables = Variables(kernel, runner, catalog)
        self._types = Types(kernel, runner, catalog)
        self.evaluator = Evaluator(Compiler(forks, runner, catalog, self._variables))

    async def variables(self, frame: int | None = None) -> list[Variable]:
        return await self._variables.all()

    async def locate(self, name: str, frame: int | None = None) -> Variable | None:
        return await self._variables.locate(name)

    async def member(self, type_id: str, name: str, address: int) -> Member | None:
        return await self._types_with(type_id).member(type_id, name, address)

    async def layout(self, type_id: str, address: int) -> Layout:
        return await self._types_with(type_id).layout(type_id, address)

    async def argument(self, type_id: str, index: int) -> CppType | None:
        return await self._types_with(type_id).argument(type_id, index)

    def _types_with(self, type_id: str) -> Types:
        """A type that an expression first brought about is known to its fork alone."""
        return self.evaluator.types_with(type_id) or self._types
