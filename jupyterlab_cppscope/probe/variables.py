"""Finds the notebook's variables."""

from __future__ import annotations

import asyncio
import re

from ..contracts import Target
from ..inspection import InspectionError
from ..protocol import CppType, Variable
from .catalog import Catalog, incomplete_class
from .declarations import declared_names, is_name
from .memo import Memo
from .runner import Runner, instantiate

# After `::` these would begin an expression or leave the parser astray.
_KEYWORDS = {"new", "delete", "operator", "template", "decltype", "_Pragma"}
_MAX_NAME = 4096
_WORD = re.compile(r"\w+")
_THREAD_LOCAL = re.compile(r"\bthread_local\b[^;]*;")
_DEFINE = re.compile(r"#\s*define\s+(\w+)")
# A cell that can declare a name without spelling it: it loads a file or calls a header's macro.
_UNPREDICTABLE = re.compile(
    r"^\s*(#\s*(include|pragma)|\.[a-zA-Z]|%(?!%?plot))|^[A-Z][A-Z_0-9]{2,}\s*[(;]", re.MULTILINE
)


class Variables:
    def __init__(self, target: Target, runner: Runner, catalog: Catalog) -> None:
        self._target = target
        self._runner = runner
        self._catalog = catalog
        self._cells_seen = 0
        self._macros: set[str] = set()
        #: Whether each is thread-local.
        self._candidates: dict[str, bool] = {}
        #: Answers since the last cell.
        self._fresh: Memo[Variable | None] = Memo()
        #: Answers that no later cell appears to have changed, which is good enough for a list.
        self._listed: dict[str, Variable | None] = {}
        #: The typedef of what each variable was last declared as, and the type that it gave.
        self._declared: dict[str, tuple[str, CppType]] = {}

    async def all(self) -> list[Variable]:
        self._read_cells()
        known = dict(self._listed)
        names = [name for name, is_local in self._candidates.items() if not is_local]
        unknown = [name for name in names if name not in known]
        known.update(zip(unknown, await asyncio.gather(*map(self.locate, unknown)), strict=True))
        return [v for name in names if (v := known[name]) and v["type"]["kind"] != "function"]

    async def locate(self, name: str) -> Variable | None:
        name = name.removeprefix("::")
        if len(name) > _MAX_NAME or not is_name(name) or name.startswith("__cppscope"):
            return None
        if _KEYWORDS.intersection(name.split("::")):
            return None
        self._read_cells()
        if self._candidates.get(name):
            raise InspectionError(
                f"{name} is thread_local, and looking at it could run its initializer. "
                "Plot a reference to it instead."
            )
        cells = self._cells_seen
        variable = await self._fresh.get(name, lambda: self._probe(name))
        if cells == self._cells_seen:
            self._listed[name] = variable
        return variable

    def _read_cells(self) -> None:
        for cell in self._target.cells[self._cells_seen :]:
            self._cells_seen += 1
            self._fresh = Memo()
            local = declared_names("\n".join(_THREAD_LOCAL.findall(cell.code)))
            for name in declared_names(cell.code):
                self._candidates[name] = name.split("::")[-1] in local
            self._macros.update(_DEFINE.findall(cell.code))
            words = set(_WORD.findall(cell.code))
            if words & self._macros or _UNPREDICTABLE.search(cell.code):
                self._listed = {}
            self._listed = {
                name: variable
                for name, variable in self._listed.items()
                if words.isdisjoint(name.split("::"))
                and not (variable and incomplete_class(variable["type"]) in words)
            }

    async def _probe(self, name: str) -> Variable | None:
        return await self._confirm(name) or await self._discover(name)

    async def _confirm(self, name: str) -> Variable | None:
        """A variable that still has its type. This instantiates nothing, and so is much quicker."""
        if name not in self._declared:
            return None
        typedef, type = self._declared[name]
        answer = await self._runner.ask(
            f'static int __cppscope_a@ = ::__cppscope::row(@, "address", '
            f"__is_same(decltype(::{name}), {typedef}) ? "
            f"(long long)__builtin_addressof(::{name}) : 0);",
            doubtful=True,
        )
        if answer and answer.rows and answer.rows[0].a:
            return _variable(name, type, answer.rows[0].a)
        self._declared.pop(name, None)
        return None

    async def _discover(self, name: str) -> Variable | None:
        # A qualified name never falls into ROOT's dynamic scopes.
        entity = f"::{name}"
        ask = self._runner.ask
        declare = f"typedef decltype({entity}) __cppscope_d@;"
        declared = await ask(declare, doubtful=True)
        if declared is None:
            use = f"template <class F> void __cppscope_f@(F f) {{ f({entity}); }}"
            if await ask(use, doubtful=True) is None:
                return None
            # After a cell that did not link, Cling fails the next input whatever it is.
            declared = await ask(declare, doubtful=True)
        if declared is None:
            overloads = self._catalog.opaque("overloaded function", function=True)
            return _variable(name, overloads, 0)

        typedef = f"__cppscope_d{declared.number}"
        route = f"::__cppscope::Value<{typedef}>::type"
        # A function's address would have to be linked, and it may have no body. The address of a
        # reference is the pointer that it holds, which is null until its initializer has run.
        address = (
            f'static int __cppscope_a@ = ::__cppscope::row(@, "address", '
            f"::__cppscope::IsFunction< {route} >::value ? 0 : "
            f"(long long)__builtin_addressof({entity}));"
        )
        answer = await ask(address + instantiate(f"Report<@, false, {route}>"))
        place = next((r for r in answer.rows if r.label == "address"), None) if answer else None
        if answer is None or place is None:
            return None
        answer.rows.remove(place)
        type = await self._catalog.add_sized(answer, route)
        if place.a and not incomplete_class(type):
            self._declared[name] = typedef, type
        return _variable(name, type, place.a)


def _variable(name: str, type: CppType, address: int) -> Variable:
    return {"name": name, "scope": "global", "type": type, "address": address % 2**64}
