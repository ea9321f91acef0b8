"""Names each declaration in a way that outlasts a call, an edit of its cell and a restart.

A declaration reads `name@owner@rank`, where the rank counts the owner's earlier declarations of
that name. A global's is `::name`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

from ...debuginfo import names
from .code import Function
from .program import Program


class Declaration(NamedTuple):
    id: str
    #: For messages: the function or class that it lies in. None for a global.
    owner: str | None = None


def of_global(name: str) -> Declaration:
    return Declaration(f"::{name}")


def of_member(name: str, type_name: str) -> Declaration:
    """All methods of a class share its members, and `this`."""
    owner = names.plain(type_name)
    return Declaration(f"{name}@{owner}@0", owner)


def local_name(declaration: str) -> str | None:
    """The variable's name, if this is the id of a local or a member."""
    name, at, _ = declaration.partition("@")
    return name if at else None


class Locals:
    def __init__(
        self, program: Program, visible_at: Callable[[int], Iterable[tuple[str, int]]]
    ) -> None:
        """`visible_at` gives the name and line of each local in the blocks around an address."""
        self._program = program
        self._visible_at = visible_at
        self._declared: dict[Function, set[tuple[str, int]]] = {}

    def declaration(self, function: Function, name: str, line: int) -> Declaration:
        shown = names.frame_name(function.name)
        peers = [function]
        if function.cell_level:
            # The interpreter spreads a cell's statements over several functions.
            peers = [f for f in self._program.functions(function.path) if f.cell_level]
            owner, shown = self._cell(function), "a cell"
        elif names.is_lambda(function.name):
            lambdas = (f for f in self._program.functions(function.path) if names.is_lambda(f.name))
            before = {f.line for f in lambdas if f.line < function.line}
            owner, shown = f"lambda {len(before)} of {self._cell(function)}", "a lambda"
        else:
            owner, shown = names.plain(function.name), f"{shown}()"
        earlier = {at for f in peers for found, at in self._in(f) if found == name and at < line}
        return Declaration(f"{name}@{owner}@{len(earlier)}", shown)

    def _cell(self, function: Function) -> str:
        return f"cell {self._program.cell_ids.get(function.path, function.path)}"

    def _in(self, function: Function) -> set[tuple[str, int]]:
        if function not in self._declared:
            found = (self._visible_at(entry.address) for entry in function.entries)
            self._declared[function] = set().union(*found)
        return self._declared[function]
