"""The types that were handed out, and how a later probe can refer to each."""

from __future__ import annotations

import re
from typing import cast

from ..inspection import InspectionError
from ..protocol import CppType, Scalar
from .runner import IN_FORK, Answer, Runner, instantiate
from .sender import Row
from .spelling import own_name

_SCALARS = {
    "bool",
    "float32",
    "float64",
    "longdouble",
    "complex64",
    "complex128",
    "complexlongdouble",
}
_VOID = Row("other", 0, 0, "v", "__cppscope::Tag<void, 0>", "")


def incomplete_class(type: CppType) -> str | None:
    """The name of the class that it is or leads to, if a later cell may yet define that."""
    while "target" in type:
        type = type["target"]
    return own_name(type["name"]) if type["kind"] == "class" and type["size"] == 0 else None


class Catalog:
    """A type's *route* is C++ that names it in the arguments of an explicit instantiation.

    It starts at a typedef that a probe made, so it outlasts a redefinition.
    """

    def __init__(self, runner: Runner, prefix: str = "p") -> None:
        self._runner = runner
        self._prefix = prefix
        self._by_key: dict[object, CppType] = {}
        self._by_id: dict[str, tuple[CppType, str]] = {}

    def forked(self, runner: Runner, serial: int) -> Catalog:
        """For a fork that is about to be made. The types so far keep their ids."""
        catalog = Catalog(runner, f"e{serial}.")
        catalog._by_key, catalog._by_id = dict(self._by_key), dict(self._by_id)
        return catalog

    def owns(self, type_id: str) -> bool:
        """Whether this catalog gave out the id."""
        return type_id.startswith(self._prefix)

    def lookup(self, type_id: str) -> tuple[CppType, str]:
        """The type and its route."""
        if type_id not in self._by_id:
            raise InspectionError("This type is not known to the kernel. Plot the variable again.")
        return self._by_id[type_id]

    def add(self, answer: Answer, route: str) -> CppType:
        """The type that an answer describes after its first row."""
        return self._add(answer.rows[1:], _bare(route, answer), answer.number)

    async def add_sized(self, answer: Answer, route: str) -> CppType:
        """As `add`, for an answer that lacks the sizes of classes and arrays behind pointers."""
        route, rows = _bare(route, answer), answer.rows[1:]
        if any(row.label in ("class", "array") and not row.a for row in rows[1:]):
            if "<" in _name(rows[-1]) and not await self._is_instantiated(route):
                # The kernel must not instantiate it, since a later cell may specialize it.
                route = f"{IN_FORK}< {route} >::type"
            if sized := await self._runner.ask(instantiate(f"Report<@, true, {route}>")):
                pairs = zip(rows, sized.rows[1:], strict=True)
                rows = [row._replace(a=known.a) for row, known in pairs]
        return self._add(rows, route, answer.number)

    async def describe(self, route: str, declarations: str = "") -> CppType | None:
        """The type at a route, which may lead through these declarations."""
        answer = await self._runner.ask(declarations + instantiate(f"Report<@, false, {route}>"))
        return await self.add_sized(answer, route) if answer and answer.rows else None

    async def _is_instantiated(self, route: str) -> bool:
        # The question needs the class's type_info, which may not link.
        question = instantiate(f"Instantiated<@, {IN_FORK}< {route} >::type>")
        answer = await self._runner.ask(question, doubtful=True)
        return not answer or bool(answer.rows[0].a)

    def opaque(self, name: str, *, function: bool = False) -> CppType:
        """A type of which nothing can be read."""
        row = Row("function" if function else "other", 0, 0, name, f"Tag<{name}, 0>", "")
        return self._add([row], "void", 0)

    def _add(self, rows: list[Row], route: str, number: int) -> CppType:
        row = rows[0] if rows else _VOID
        type: CppType = {"id": "", "name": _name(row), "size": row.a, "kind": "other"}
        if row.label in ("pointer", "reference", "array", "unbounded"):
            type["target"] = self._add(rows[1:], f"::__cppscope::Target< {route} >::type", number)
        if row.label in ("int", "uint"):
            type["kind"], type["scalar"] = "number", cast(Scalar, f"{row.label}{8 * row.a}")
        elif row.label == "unbounded":
            # `T[]` has no length to read by, but `unique_ptr<T[]>` names its elements through it.
            type["size"] = 0
        elif row.label in _SCALARS:
            type["kind"], type["scalar"] = "number", cast(Scalar, row.label)
        else:
            type["kind"] = row.label  # type: ignore[typeddict-item]
        if row.label == "array":
            type["length"] = row.b
        key = (
            re.sub(r"Li\d+EEE$", "", row.x),
            row.a,
            type["target"]["id"] if "target" in type else None,
            # Unnamed types are numbered `$_0`, `$_1`, ... afresh in each input.
            number if "$_" in row.x else None,
        )
        if key not in self._by_key:
            type["id"] = f"{self._prefix}{len(self._by_id)}"
            self._by_key[key] = type
            self._by_id[type["id"]] = (type, route)
        type = self._by_key[key]
        if IN_FORK in self._by_id[type["id"]][1] and IN_FORK not in route:
            self._by_id[type["id"]] = (type, route)
        return type


def _bare(route: str, answer: Answer) -> str:
    return f"::__cppscope::Bare< {route} >::type".replace("@", str(answer.number))


def _name(row: Row) -> str:
    if row.y:
        return row.y[row.y.index("<") + 1 : row.y.rindex(",")].strip()
    # The demangler gives up on very long names.
    pretty = re.search(r"\[T = (.*), Q = \d+", row.z)
    return pretty[1] if pretty else row.x
