"""Finds the type arguments of a class template."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..protocol import CppType
from .catalog import Catalog, incomplete_class
from .memo import Memo
from .spelling import as_source, split_template

_INTEGER = re.compile(r"-?\d+(u?l{0,2})")
_SUFFIXES = {
    "": "int",
    "u": "unsigned",
    "l": "long",
    "ul": "unsigned long",
    "ll": "long long",
    "ull": "unsigned long long",
}
_CAST = re.compile(r"\((.+)\)-?\d+")


class Arguments:
    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog
        self._found: Memo[CppType | None] = Memo()

    def forget_incomplete(self) -> None:
        self._found.forget(lambda type: bool(type and incomplete_class(type)))

    async def find(self, type_id: str, index: int) -> CppType | None:
        return await self._found.get((type_id, index), lambda: self._probe(type_id, index))

    async def _probe(self, type_id: str, index: int) -> CppType | None:
        type, route = self._catalog.lookup(type_id)
        template, arguments = split_template(type["name"])
        if type["kind"] != "class" or not 0 <= index < len(arguments):
            return None
        if _value_type(arguments[index]):
            return None
        for pattern, found in _patterns(template, arguments, index, route):
            if argument := await self._catalog.describe(found, pattern):
                return argument
        return None


def _value_type(argument: str) -> str | None:
    """The type of an argument that is a value."""
    if argument in ("true", "false"):
        return "bool"
    if integer := _INTEGER.fullmatch(argument):
        return _SUFFIXES[integer[1]]
    cast = _CAST.fullmatch(argument)
    return as_source(cast[1]) if cast else None


def _patterns(
    template: str, arguments: list[str], index: int, route: str
) -> Iterator[tuple[str, str]]:
    """Declarations, and the argument's route. C++11 has no one pattern for types and values."""
    kinds = [_value_type(argument) or "class" for argument in arguments]
    if set(kinds) == {"class"}:
        yield "", f"::__cppscope::Argument< {route}, {index}>::type"

    def specialize(parameters: list[str], pattern: str) -> tuple[str, str]:
        return (
            "template <class> struct __cppscope_t@ { typedef ::__cppscope::Missing type; };"
            f"template <{', '.join(parameters)}> struct __cppscope_t@< {pattern} >"
            f" {{ typedef __A{index} type; }};",
            f"__cppscope_t@< {route} >::type",
        )

    names = [f"__A{i}" for i in range(len(arguments))]
    parameters = [f"{kind} {name}" for kind, name in zip(kinds, names, strict=True)]
    any_template = f"template <{', '.join(kinds)}> class __C"
    yield specialize([any_template, *parameters], f"__C<{', '.join(names)}>")

    # Packs of values and templates as arguments match only when the rest is spelled out.
    spelled = [names[i] if i == index else argument for i, argument in enumerate(arguments)]
    if source := as_source(f"{template}<{', '.join(spelled)} >"):
        yield specialize([parameters[index]], f"::{source}")
