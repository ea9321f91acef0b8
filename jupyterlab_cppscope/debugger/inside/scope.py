"""What the names mean in a frame."""

from __future__ import annotations

import itertools
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, NamedTuple

from ...debuginfo import names
from ...protocol import CppType, Variable
from . import declarations
from .code import Global
from .declarations import Declaration
from .members import all_fields, describe, own_fields
from .program import Program
from .stack import Frame, Stacks
from .types import Part, Types


class Place(NamedTuple):
    type: CppType
    address: int


class Symbol(NamedTuple):
    native: Any
    name: str
    line: int
    is_argument: bool


class Block(NamedTuple):
    symbols: list[Symbol]
    #: None for the function's own block.
    start: int | None


class Binding(NamedTuple):
    name: str
    declaration: Declaration
    #: A `Place`, or a debugger's symbol, which is read only once its name is wanted.
    value: Any


class Scope(ABC):
    def __init__(self, program: Program, stacks: Stacks, types: Types) -> None:
        self._program = program
        self._stacks = stacks
        self._types = types
        self._declared = declarations.Locals(program, self._visible_at)
        self._chosen: tuple[int, dict[str, Global]] | None = None

    @abstractmethod
    def _blocks(self, frame: Frame) -> Iterator[Block]:
        """From the innermost to the function's own."""

    @abstractmethod
    def _visible_at(self, address: int) -> Iterator[tuple[str, int]]:
        """The name and line of each argument and local in the blocks around an address."""

    @abstractmethod
    def _place_of(self, symbol: Any, frame: Frame) -> Place | None:
        """None for a value that is not in memory."""

    @abstractmethod
    def _pointer_at(self, address: int) -> int | None: ...

    def variables(self, frame: int | None) -> list[Variable]:
        chosen = self._stacks.select(frame)
        bindings: dict[str, Binding] = {}
        for binding in self._locals(chosen):
            bindings.setdefault(binding.name, binding)
        # A listed name must mean what `locate` says that it means.
        nearer = {b.name: b for b in reversed(list(self._enclosing(chosen)))}
        for name, found in self._globals(chosen).items():
            bindings.setdefault(name, nearer.get(name) or _global(name, found))
        described = (self._describe(binding, chosen) for binding in bindings.values())
        return [variable for variable in described if variable]

    def locate(self, name: str, frame: int | None) -> Variable | None:
        """`name` may be the id of a declaration."""
        chosen = self._stacks.select(frame)
        if declarations.local_name(name):
            return self._find(name, chosen)
        unreached = (self._local(s, chosen) for s, reached in self._symbols(chosen) if not reached)
        for binding in itertools.chain(self._locals(chosen), self._enclosing(chosen)):
            if binding.name == name:
                return self._describe(binding, chosen)
        if found := self._globals(chosen).get(name.removeprefix("::")):
            return self._describe(_global(name, found), chosen)
        ahead = next((self._describe(b, chosen) for b in unreached if b.name == name), None)
        return ahead | {"ahead": True} if ahead else None

    def _find(self, declaration: str, chosen: Frame) -> Variable | None:
        """In the chosen frame, or else in the innermost call that has it, even if it is hidden."""
        for frame in [chosen, *(other for other in self._stacks.stopped if other is not chosen)]:
            self._stacks.focus(frame.thread)
            for binding in itertools.chain(self._locals(frame), self._members(frame)):
                if binding.declaration.id == declaration:
                    return self._describe(binding, frame)
        return None

    def _enclosing(self, frame: Frame) -> Iterator[Binding]:
        """The members of the frame's class and namespaces, by their short names."""
        yield from self._members(frame)
        for prefix in names.scopes(frame.function.name)[:-1]:
            for name, found in self._globals(frame).items():
                if name.startswith(prefix):
                    yield _global(name.removeprefix(prefix), found)

    def _globals(self, frame: Frame) -> dict[str, Global]:
        if self._chosen is None or self._chosen[0] != frame.id:
            self._chosen = frame.id, self._choose_globals(frame)
            # That may have looked at another thread.
            self._stacks.focus(frame.thread)
        return self._chosen[1]

    def _choose_globals(self, frame: Frame) -> dict[str, Global]:
        ages = self._program.ages()
        definitions = [found for found in self._program.globals() if self._is_defined(found)]
        definitions.sort(key=lambda g: (g.generation or 0, -ages[g.path], g.line))
        chosen = {found.name: found for found in definitions}
        function = frame.function
        if not function.cell_level:
            generation = names.generation(function.name)
            for found in definitions:
                if generation is not None and found.generation is not None:
                    older = found.generation <= generation
                else:
                    position = (-ages[found.path], found.line)
                    older = position <= (-ages[function.path], function.line)
                if older:
                    chosen[found.name] = found
        return chosen

    def _is_defined(self, found: Global) -> bool:
        """False for a variable further down in the running cell, which is still all zeros."""
        program = self._program
        if (found.path, found.unit.run) != (program.running, program.run):
            return True
        # ROOT runs cells in a thread of their own.
        outermost = (f for thread in self._stacks.threads() for f in self._stacks.of(thread)[-1:])
        cell = next((frame for frame in outermost if frame.function.cell_level), None)
        return not (cell and found.line >= cell.line)

    def _describe(self, binding: Binding, frame: Frame) -> Variable | None:
        """None for a value that is not in memory, and for a reference that is not bound yet."""
        if not (place := self._place(binding, frame)):
            return None
        declaration, owner = binding.declaration
        variable: Variable = {
            "name": binding.name,
            "declaration": declaration,
            "scope": "global",
            "type": place.type,
            "address": place.address,
        }
        return variable | {"scope": "local", "owner": owner} if owner else variable

    def _place(self, binding: Binding, frame: Frame) -> Place | None:
        value = binding.value
        place = value if isinstance(value, Place) else self._place_of(value, frame)
        return self._follow(place) if place and place.type["kind"] == "reference" else place

    def _follow(self, pointer: Place) -> Place | None:
        address = self._pointer_at(pointer.address)
        return None if address is None else Place(pointer.type["target"], address)

    def _symbols(self, frame: Frame) -> Iterator[tuple[Symbol, bool]]:
        """Arguments and locals, innermost first, and whether each has been declared by now."""
        function = frame.function
        for symbols, start in self._blocks(frame):
            # On its own line a variable is still being built, unless that is a whole loop or body.
            whole = function.line == frame.line
            if start is not None:
                whole = start < frame.address and function.line_at(start) == frame.line
            for symbol in sorted(symbols, key=lambda s: (not s.is_argument, s.line)):
                if symbol.name and not names.is_internal(symbol.name):
                    reached = symbol.line < frame.line or (symbol.line == frame.line and whole)
                    yield symbol, symbol.is_argument or reached

    def _owner(self, this: Binding, frame: Frame) -> Place | None:
        place = self._place(this, frame)
        # A lambda that captures `*this` holds the object itself.
        return self._follow(place) if place and place.type["kind"] == "pointer" else place

    def _field(self, owner: Place, part: Part) -> Place:
        return Place(describe(self._types, part)["type"], owner.address + part.offset)

    def _local(self, symbol: Symbol, frame: Frame) -> Binding:
        declaration = self._declared.declaration(frame.function, symbol.name, symbol.line)
        return Binding(symbol.name, declaration, symbol.native)

    def _shared(self, binding: Binding, frame: Frame) -> Binding:
        """`this` belongs to its class, so that it is one variable in all the methods."""
        owner = self._owner(binding, frame) if binding.name == "this" else None
        if not owner:
            return binding
        return binding._replace(declaration=declarations.of_member("this", owner.type["name"]))

    def _locals(self, frame: Frame) -> Iterator[Binding]:
        closure = None
        for symbol, reached in self._symbols(frame):
            binding = self._local(symbol, frame)
            owner = self._owner(binding, frame) if symbol.name == "this" else None
            if owner and _is_closure(owner, frame.function.name):
                closure = owner
            elif reached:
                yield self._shared(binding, frame)
        if closure:
            for part in own_fields(self._types, self._types.find(closure.type["id"])):
                name = "this" if part.name == "__this" else part.name
                # The lambda's body may declare the name again.
                declared = self._declared.declaration(frame.function, name, 0)
                declared = declared._replace(id=f"{declared.id} captured")
                yield self._shared(Binding(name, declared, self._field(closure, part)), frame)

    def _members(self, frame: Frame) -> Iterator[Binding]:
        this = next((binding for binding in self._locals(frame) if binding.name == "this"), None)
        if this and (owner := self._owner(this, frame)):
            for part in all_fields(self._types, self._types.find(owner.type["id"]), owner.address):
                declared = declarations.of_member(part.name, owner.type["name"])
                yield Binding(part.name, declared, self._field(owner, part))


def _global(name: str, found: Global) -> Binding:
    return Binding(name, declarations.of_global(found.name), found.symbol)


def _is_closure(this: Place, function: str) -> bool:
    unnamed = this.type["name"] == "(unnamed)"
    return names.is_lambda(function) or (unnamed and "operator()" in function)
