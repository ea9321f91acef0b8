"""The user's code and globals in one object that the JIT has made."""

from __future__ import annotations

import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from ...debuginfo import elf, names
from .messages import Breakpoint

#: The cell that a source file is, if it is one.
PathOf = Callable[["str | None"], "str | None"]


class Entry(NamedTuple):
    """A place where the code of a line begins or carries on."""

    address: int
    line: int


@dataclass(eq=False)
class Function:
    name: str
    path: str
    start: int
    end: int
    #: The line of its head.
    line: int
    #: In order of address, and without the prologue, where arguments cannot be read yet.
    entries: list[Entry] = field(default_factory=list)

    @cached_property
    def cell_level(self) -> bool:
        return names.is_cell_level(self.name)

    def is_twin_of(self, other: Function) -> bool:
        """A constructor or destructor is compiled twice, and often one only calls the other."""
        return self is not other and (self.name, self.line) == (other.name, other.line)

    def line_at(self, address: int) -> int:
        passed = [entry for entry in self.entries if entry.address <= address]
        return (passed[-1] if passed else self.entries[0]).line


class Global(NamedTuple):
    name: str
    symbol: Any
    path: str
    line: int
    generation: int | None
    unit: Unit


class Unit(ABC):
    """One JIT object. Its debug information is read only when a question needs it."""

    def __init__(self, image: bytes, run: int) -> None:
        self.contents = elf.read(image)
        #: Which run of a cell was the latest when it was loaded.
        self.run = run

    def mentions(self, path: str) -> bool:
        return os.path.basename(path) in self.contents.words

    @abstractmethod
    def _read_functions(self) -> Iterable[Function]: ...

    @abstractmethod
    def _read_globals(self) -> Iterable[Global]: ...

    @abstractmethod
    def _returns(self, start: int, end: int) -> bool:
        """Whether there is a return instruction in this range."""

    @cached_property
    def globals(self) -> list[Global]:
        return [found for found in self._read_globals() if not names.is_internal(found.name)]

    @cached_property
    def functions(self) -> list[Function]:
        found = [f for f in self._read_functions() if not names.is_startup(f.name)]
        for function in found:
            function.entries.sort()
            if function.entries and names.is_wrapper(function.name):
                self._drop_closing_brace(function)
            elif len(function.entries) > 1 and names.is_statement_block(function.name):
                self._drop_return(function)
        kept = [function for function in found if function.entries]
        kept = [function for function in kept if not _only_forwards(function, kept)]
        # A wrapper runs after the initializers of its input.
        return sorted(kept, key=lambda function: (names.is_wrapper(function.name), function.start))

    def _drop_return(self, block: Function) -> None:
        """clang-repl gives the return the line of the cell's last statement."""
        if self._returns(block.entries[-1].address, block.end):
            block.entries.pop()

    def _drop_closing_brace(self, wrapper: Function) -> None:
        """The brace that Cling adds gets the number of some line further down the cell."""
        last = max(entry.line for entry in wrapper.entries)
        ends = [entry.address for entry in wrapper.entries[1:]] + [wrapper.end]
        # After an endless loop or a throw the brace has no code, and the last line is the user's.
        if any(
            entry.line == last and end > entry.address and self._returns(entry.address, end)
            for entry, end in zip(wrapper.entries, ends, strict=True)
        ):
            wrapper.entries = [entry for entry in wrapper.entries if entry.line != last]


def _only_forwards(function: Function, others: list[Function]) -> bool:
    twins = filter(function.is_twin_of, others)
    return any({e.line for e in function.entries} < {e.line for e in f.entries} for f in twins)


def _first_from(function: Function, line: int) -> tuple[int, int] | None:
    """The nearest line with code from `line` on, and its first address."""
    return min(((e.line, e.address) for e in function.entries if e.line >= line), default=None)


def addresses_of(point: Breakpoint, functions: list[Function]) -> set[int]:
    """Where a breakpoint goes: once in each function, instance or lambda that has its line."""
    line = point["line"]
    nearest = [(f, *found) for f in functions if (found := _first_from(f, line))]
    # Several functions may share a top-level line, and it must stop only the first to run.
    top = min((n for n in nearest if n[0].cell_level), key=lambda n: n[1], default=None)
    nearest = [n for n in nearest if not n[0].cell_level]
    exact = {address for _, found, address in nearest if found == line}
    if top and (top[1] == line or point["top_level"]):
        return exact | {top[2]}
    if exact or point["top_level"]:
        return exact
    around = [n for n in nearest if n[0].line <= line]
    innermost = max((function.line for function, _, _ in around), default=None)
    return {
        function.entries[0].address if function.line == line else address
        for function, _, address in around
        if function.line == innermost
    }
