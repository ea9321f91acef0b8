"""Finds a data member by name, whatever its access."""

from __future__ import annotations

import asyncio

from .bases import Bases, Part
from .catalog import Catalog, incomplete_class
from .declarations import is_name
from .memo import Memo
from .runner import Runner, instantiate

# Names that are asked for one after another. A miss costs next to nothing, and a request may cost
# 0.2 s, so each brings the others along.
_COMPANIONS = [
    ("_M_impl", "__begin_", "__end_"),
    ("_M_start", "_M_finish"),
    ("_M_elems", "__elems_"),
    ("m_storage", "m_data", "m_rows", "m_cols", "m_stride"),
    ("m_outerSize", "m_innerSize", "m_outerIndex", "m_innerNonZeros"),
    ("mem", "n_rows", "n_cols", "n_elem"),
]


class Members:
    def __init__(self, runner: Runner, catalog: Catalog, bases: Bases) -> None:
        self._runner = runner
        self._catalog = catalog
        self._bases = bases
        self._found: Memo[Part | None] = Memo()

    def forget_incomplete(self) -> None:
        self._found.forget(lambda part: bool(part and incomplete_class(part.type)))

    async def find(self, type_id: str, name: str, address: int) -> Part | None:
        type, _ = self._catalog.lookup(type_id)
        if type["kind"] != "class" or type["size"] == 0:
            return None
        if not is_name(name) or "::" in name or name in ("operator", "template", "_Pragma"):
            return None
        names = next((group for group in _COMPANIONS if name in group), (name,))
        parts = await asyncio.gather(*(self._one(type_id, each, address) for each in names))
        return parts[names.index(name)]

    async def _one(self, type_id: str, name: str, address: int) -> Part | None:
        return await self._found.get((type_id, name), lambda: self._probe(type_id, name, address))

    async def _probe(self, type_id: str, name: str, address: int) -> Part | None:
        _, route = self._catalog.lookup(type_id)
        # Where the class lacks the name, the question is about a decoy, and so it still compiles.
        decoy = (
            f"struct __cppscope_m@ {{ ::__cppscope::Missing {name};"
            " template <class __T> static char"
            f" __cppscope_test(decltype(&__T::{name}));"
            " template <class __T> static long __cppscope_test(...); };"
        )
        holder = f"::__cppscope::Holder< {route}, __cppscope_m@>::type"
        # A container has instantiated its elements, so their size is safe to ask for at once.
        deep = any(name in group for group in _COMPANIONS)
        answer = await self._runner.ask(decoy + _field(holder, name, str(deep).lower()))
        if answer is None:
            return await self._unusual(type_id, name, address)
        if not answer.rows:
            return None
        return Part(await self._catalog.add_sized(answer, _type_of(route, name)), answer.rows[0].a)

    async def _unusual(self, type_id: str, name: str, address: int) -> Part | None:
        """What `offsetof` rejects, and classes that nothing can derive from."""
        _, route = self._catalog.lookup(type_id)
        ask = self._runner.ask
        declared = _type_of(route, name)
        value = await ask(instantiate(f"Report<@, false, {declared} >"), doubtful=True)
        if value is None:
            return None
        if answer := await ask(_field(route, name, "false"), doubtful=True):
            return Part(self._catalog.add(answer, declared), answer.rows[0].a)

        pointer = f"decltype(&{route}::{name})"
        if await ask(instantiate(f"Report<@, false, {pointer} >"), doubtful=True):
            base = await self._bases.cast(route, f"::__cppscope::Owner< {pointer} >::type")
            return (
                await self._within(base, name, address)
                if base and base.type["id"] != type_id
                else None
            )

        if value.rows[1].label == "reference":
            for base in await self._bases.direct(type_id, address):
                if part := await self._within(base, name, address):
                    return part
            return None

        # Of what is left, a bit-field is an lvalue and an enumerator is not.
        lvalue = f"decltype((::__cppscope::object< {route} >().{name}))"
        answer = await ask(instantiate(f"Report<@, false, {lvalue} >"), doubtful=True)
        if answer and answer.rows[1].label == "reference":
            return Part(self._catalog.opaque("bit-field"), 0)
        return None

    async def _within(self, base: Part, name: str, address: int) -> Part | None:
        inner = address + self._bases.offset(base, address)
        part = await self._one(base.type["id"], name, inner)
        return part and base.then(part)


def _type_of(route: str, name: str) -> str:
    return f"decltype(::__cppscope::object< {route} >().{name})"


def _field(route: str, name: str, deep: str) -> str:
    offset = f"__builtin_offsetof({route}, {name})"
    return instantiate(f"Report<@, {deep}, {_type_of(route, name)}, {offset}>")
