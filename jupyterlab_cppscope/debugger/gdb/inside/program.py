"""An index of the user's code and globals, over all the objects that the JIT has made."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import gdb

from . import elf, names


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

    def __init__(self, program: Program, objfile: gdb.Objfile, start: int, end: int) -> None:
        self._program = program
        self.objfile = objfile
        self.contents = elf.read(bytes(gdb.selected_inferior().read_memory(start, end - start)))
        #: Which run of a cell was the latest when it was loaded.
        self.run = program.run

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
                symtab = next(filter(self._program.path_of, inside), None)
            if path := self._program.path_of(symtab):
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
        # A wrapper runs after the initializers of its input.
        kept = (function for function in found.values() if function.entries)
        return sorted(kept, key=lambda function: (names.is_wrapper(function.name), function.start))

    def _any_symtab(self) -> gdb.Symtab | None:
        for address in self.contents.function_ends:
            if block := function_block(gdb.block_for_pc(address)):
                return block.function.symtab
        for name in map(_demangle, self.contents.variables):
            objfile = self.objfile
            symbol = objfile.lookup_global_symbol(name) or objfile.lookup_static_symbol(name)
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
            and (path := self._program.path_of(symbol.symtab))
            and not names.is_internal(symbol.name)
        ]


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


class Program:
    def __init__(self) -> None:
        self.units: list[Unit] = []
        #: Rises with each cell that begins.
        self.run = 0
        self.running: str | None = None
        # By base name, because compilers shorten a path that lies near the working folder.
        self._paths: dict[str, str] = {}
        self._history: list[str] = []

    def adopt(self, paths: list[str], running: str | None) -> None:
        """Takes the cells that began before gdb attached."""
        self.add_cells(paths)
        self.running = running
        self.run += 1
        if running:
            # Only the newest input of the running cell can still be running.
            for unit in reversed(self.units):
                unit.run = self.run
                if unit.mentions(running) and any(f.cell_level for f in unit.functions):
                    break

    def add_cells(self, paths: list[str]) -> None:
        self._paths.update((os.path.basename(path), path) for path in paths)
        self._history += paths

    def ages(self) -> dict[str, int]:
        """For each cell, how many have begun since it last did."""
        return {path: len(self._history) - 1 - index for index, path in enumerate(self._history)}

    def path_of(self, symtab: gdb.Symtab | None) -> str | None:
        """The cell that a source file is, if it is one."""
        return None if symtab is None else self._paths.get(os.path.basename(symtab.filename))

    def load(self, objfile: gdb.Objfile) -> Unit | None:
        match = re.match(r"<in-memory@(0x\w+)-(0x\w+)>", objfile.filename or "")
        if not match:
            return None
        self.units.append(Unit(self, objfile, int(match[1], 16), int(match[2], 16)))
        return self.units[-1]

    def unload(self, objfile: gdb.Objfile) -> None:
        self.units = [unit for unit in self.units if unit.objfile is not objfile]

    def lacks_debug_info(self) -> bool:
        latest = [unit.contents for unit in self.units if unit.run == self.run]
        return any(c.function_ends for c in latest) and not any(c.words for c in latest)

    def is_users(self, unit: Unit) -> bool:
        return not unit.contents.words.isdisjoint(self._paths.keys())

    def functions(self, path: str | None = None) -> list[Function]:
        """What can still run, in one cell or in all: top-level code runs only once."""
        if path is not None and path not in self._history:
            return []
        return [
            function
            for unit in self.units
            if (unit.mentions(path) if path else self.is_users(unit))
            for function in unit.functions
            if path in (None, function.path)
            and (not function.cell_level or (unit.run, function.path) == (self.run, self.running))
        ]

    def function_at(self, path: str, address: int) -> Function | None:
        functions = (f for unit in self.units[::-1] if unit.mentions(path) for f in unit.functions)
        return next((f for f in functions if f.start <= address < f.end), None)

    def globals(self) -> list[Global]:
        return [found for unit in self.units if self.is_users(unit) for found in unit.globals]
