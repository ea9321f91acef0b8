"""What the names mean in a frame."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import NamedTuple

import gdb

from . import Json, names
from .members import all_fields, at, own_fields
from .program import Program
from .stack import Frame, Stacks, threads
from .types import REFERENCES, Types, bare
from .unit import Global


class Binding(NamedTuple):
    name: str
    scope: str
    #: A symbol is read only once its name is wanted.
    value: gdb.Symbol | gdb.Value


def _symbols(frame: Frame) -> Iterator[tuple[gdb.Symbol, bool]]:
    """Arguments and locals, innermost first, and whether each has been declared by now."""
    function = frame.function
    block = gdb.block_for_pc(frame.address)
    while block is not None and not block.is_static:
        # On its own line a variable is still being built, unless that line is a whole loop or body.
        whole = function.line == frame.line
        if block.function is None:
            whole = block.start < frame.address and function.line_at(block.start) == frame.line
        symbols = [s for s in block if s.is_variable or s.is_argument]
        for symbol in sorted(symbols, key=lambda s: (not s.is_argument, s.line)):
            if symbol.name and not names.is_internal(symbol.name):
                reached = symbol.line < frame.line or (symbol.line == frame.line and whole)
                yield symbol, symbol.is_argument or reached
        if block.function is not None:
            return
        block = block.superblock


def _captures(closure: gdb.Value) -> Iterator[Binding]:
    type_ = bare(bare(closure.type).target())
    for part in own_fields(type_):
        name = "this" if part.name == "__this" else part.name
        yield Binding(name, "local", _field(part.type, int(closure) + part.offset))


def _field(type_: gdb.Type, address: int) -> gdb.Value:
    """A field's value, with a reference followed, because gdb has no pointers to references."""
    type_ = bare(type_)
    if type_.code in REFERENCES:
        return at(type_.target().pointer(), address).dereference()
    return at(type_, address)


def _is_closure(frame: Frame, this: gdb.Symbol) -> bool:
    unnamed = not bare(bare(this.type).target()).name
    return names.is_lambda(frame.function.name) or (unnamed and "operator()" in frame.function.name)


def _locals(frame: Frame) -> Iterator[Binding]:
    captures: list[Binding] = []
    for symbol, reached in _symbols(frame):
        if symbol.name == "this" and _is_closure(frame, symbol):
            try:
                captures = list(_captures(symbol.value(frame.native)))
            except gdb.error:
                continue
        elif reached:
            yield Binding(symbol.name, "local", symbol)
    yield from captures


def _value(binding: Binding, frame: Frame) -> gdb.Value:
    value = binding.value
    if isinstance(value, gdb.Symbol):
        value = value.value(frame.native) if value.needs_frame else value.value()
    return value.referenced_value() if bare(value.type).code in REFERENCES else value


def _members(frame: Frame) -> Iterator[Binding]:
    this = next((binding for binding in _locals(frame) if binding.name == "this"), None)
    if this is None:
        return
    try:
        value = _value(this, frame)
        # A lambda that captures `*this` holds the object itself.
        owner = value.dereference() if bare(value.type).code == gdb.TYPE_CODE_PTR else value
        address = int(owner.address)
    except (gdb.error, TypeError):
        return
    for part in all_fields(bare(owner.type), address):
        try:
            value = gdb.Value(0) if part.bits else _field(part.type, address + part.offset)
        except gdb.error:
            continue
        yield Binding(part.name, "local", value)


class Scope:
    def __init__(self, program: Program, stacks: Stacks, types: Types) -> None:
        self._program = program
        self._stacks = stacks
        self._types = types
        self._chosen: tuple[int, dict[str, Global]] | None = None

    def variables(self, frame: int | None) -> list[Json]:
        chosen = self._stacks.select(frame)
        bindings: dict[str, Binding] = {}
        for binding in _locals(chosen):
            bindings.setdefault(binding.name, binding)
        # A listed name must mean what `locate` says that it means.
        nearer = {b.name: b for b in reversed(list(self._enclosing(chosen)))}
        for name, found in self._globals(chosen).items():
            bindings.setdefault(name, nearer.get(name) or Binding(name, "global", found.symbol))
        described = (self._describe(binding, chosen) for binding in bindings.values())
        return [variable for variable in described if variable]

    def locate(self, name: str, frame: int | None) -> Json | None:
        chosen = self._stacks.select(frame)
        unreached = (Binding(s.name, "local", s) for s, reached in _symbols(chosen) if not reached)
        for binding in itertools.chain(_locals(chosen), self._enclosing(chosen)):
            if binding.name == name:
                return self._describe(binding, chosen)
        if found := self._globals(chosen).get(name.removeprefix("::")):
            return self._describe(Binding(name, "global", found.symbol), chosen)
        return next((self._describe(b, chosen) for b in unreached if b.name == name), None)

    def _enclosing(self, frame: Frame) -> Iterator[Binding]:
        """The members of the frame's class and namespaces, by their short names."""
        yield from _members(frame)
        for prefix in names.scopes(frame.function.name)[:-1]:
            for name, found in self._globals(frame).items():
                if name.startswith(prefix):
                    yield Binding(name.removeprefix(prefix), "global", found.symbol)

    def _globals(self, frame: Frame) -> dict[str, Global]:
        if self._chosen is None or self._chosen[0] != frame.id:
            self._chosen = frame.id, self._choose_globals(frame)
            # That may have looked at another thread.
            frame.thread.switch()
        return self._chosen[1]

    def _choose_globals(self, frame: Frame) -> dict[str, Global]:
        ages = self._program.ages()
        definitions = [found for found in self._program.globals() if self._is_defined(found)]
        definitions.sort(key=lambda g: (g.generation or 0, -ages[g.path], g.symbol.line))
        chosen = {found.name: found for found in definitions}
        function = frame.function
        if not function.cell_level:
            generation = names.generation(function.name)
            for found in definitions:
                if generation is not None and found.generation is not None:
                    older = found.generation <= generation
                else:
                    position = (-ages[found.path], found.symbol.line)
                    older = position <= (-ages[function.path], function.line)
                if older:
                    chosen[found.name] = found
        return chosen

    def _is_defined(self, found: Global) -> bool:
        """False for a variable further down in the running cell, which is still all zeros."""
        program = self._program
        if (found.path, found.unit.run) != (program.running, program.run):
            return True
        cell = self._stacks.of(threads()[0])[-1:]
        return not (cell and cell[0].function.cell_level and found.symbol.line >= cell[0].line)

    def _describe(self, binding: Binding, frame: Frame) -> Json | None:
        """None for a value that is not in memory, and for a reference that is not bound yet."""
        try:
            value = _value(binding, frame)
            if value.address is None:
                return None
            type_, address = self._types.describe(value.type), int(value.address)
        except gdb.error:
            return None
        return {"name": binding.name, "scope": binding.scope, "type": type_, "address": address}
