"""The user's code and globals in one object that the JIT has made."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import gdb

from . import elf, names

PathOf = Callable[["gdb.Symtab | None"], "str | None"]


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
    symbol: gdb.Symbol
    path: str
    generation: int | None
    unit: Unit


def function_block(block: gdb.Block | None) -> gdb.Block | None:
    while block is not None and block.function is None:
        block = block.superblock
    return block


class Unit:
    """One JIT object. Its debug information is read only when a question needs it."""

    def __init__(self, path_of: PathOf, objfile: gdb.Objfile, image: bytes, run: int) -> None:
        self._path_of = path_of
        self.objfile = objfile
        self.contents = elf.read(image)
        #: Which run of a cell was the latest when it was loaded.
        self.run = run

    def mentions(self, path: str) -> bool:
        return os.path.basename(path) in self.contents.words

    @cached_property
    def _symtabs(self) -> dict[str, gdb.Symtab]:
        found = {}
        for address in self.contents.function_ends:
            block = function_block(gdb.block_for_pc(address))
            if block is None:
                continue
            symtab = block.function.symtab
            if names.is_cell_level(block.function.name):
                # The head of such a function is not in the cell, and its end may not be.
                inside = (gdb.find_pc_line(pc).symtab for pc in _line_starts(block))
                symtab = next(filter(self._path_of, inside), None)
            if path := self._path_of(symtab):
                found[path] = symtab
        return found

    @cached_property
    def functions(self) -> list[Function]:
        found: dict[int, Function] = {}
        for path, symtab in self._symtabs.items():
            for row in symtab.linetable():
                block = function_block(gdb.block_for_pc(row.pc))
                if not row.line or block is None or names.is_startup(block.function.name):
                    continue
                symbol = block.function
                function = found.setdefault(
                    block.start, Function(symbol.name, path, block.start, block.end, symbol.line)
                )
                if row.pc != block.start and function.path == path:
                    function.entries.append(Entry(row.pc, row.line))
        for function in found.values():
            function.entries.sort()
            if function.entries and names.is_wrapper(function.name):
                _drop_closing_brace(function)
        kept = [function for function in found.values() if function.entries]
        kept = [function for function in kept if not _only_forwards(function, kept)]
        # A wrapper runs after the initializers of its input.
        return sorted(kept, key=lambda function: (names.is_wrapper(function.name), function.start))

    def _any_symtab(self) -> gdb.Symtab | None:
        for address in self.contents.function_ends:
            if block := function_block(gdb.block_for_pc(address)):
                return block.function.symtab
        for name in map(_demangle, self.contents.variables):
            objfile = self.objfile
            symbol = objfile.lookup_global_symbol(name) or objfile.lookup_static_symbol(name)
            if symbol is None and "::" in name:
                # gdb's index lacks a static member, but has its class.
                owner = name.rpartition("::")[0]
                symbol = objfile.lookup_global_symbol(owner, gdb.SYMBOL_STRUCT_DOMAIN)
            if symbol is not None:
                return symbol.symtab
        return None

    @cached_property
    def globals(self) -> list[Global]:
        symtab = self._any_symtab()
        if symtab is None:
            return []
        return [
            Global(names.plain(symbol.name), symbol, path, names.generation(symbol.name), self)
            for block in (symtab.global_block(), symtab.static_block())
            for symbol in block
            if symbol.is_variable
            and symbol.addr_class != gdb.SYMBOL_LOC_OPTIMIZED_OUT
            and (path := self._path_of(symbol.symtab))
            and not names.is_internal(symbol.name)
        ]


def _only_forwards(function: Function, others: list[Function]) -> bool:
    twins = filter(function.is_twin_of, others)
    return any({e.line for e in function.entries} < {e.line for e in f.entries} for f in twins)


def _drop_closing_brace(wrapper: Function) -> None:
    """The brace that Cling adds gets the number of some line further down the cell."""
    last = max(entry.line for entry in wrapper.entries)
    disassemble = gdb.selected_inferior().architecture().disassemble
    ends = [entry.address for entry in wrapper.entries[1:]] + [wrapper.end]
    # After an endless loop or a throw the brace has no code, and the last line is the user's.
    returns = any(
        instruction["asm"].startswith("ret")
        for entry, end in zip(wrapper.entries, ends, strict=True)
        if entry.line == last and end > entry.address
        for instruction in disassemble(entry.address, end - 1)
    )
    if returns:
        wrapper.entries = [entry for entry in wrapper.entries if entry.line != last]


def _line_starts(block: gdb.Block) -> Iterator[int]:
    address = block.start
    while address < block.end:
        yield address
        address = max(address, gdb.find_pc_line(address).last or address) + 1


def _demangle(name: str) -> str:
    if not re.fullmatch(r"_Z\w+", name):
        return name
    try:
        return str(gdb.execute(f"demangle -l c++ {name}", to_string=True)).strip()
    except gdb.error:
        return name
