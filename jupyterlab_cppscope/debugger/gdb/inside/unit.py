"""Reads one JIT object's debug information."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import cached_property

import gdb

from ....debuginfo import names
from ...inside.code import Entry, Function, Global, PathOf, Unit


def function_block(block: gdb.Block | None) -> gdb.Block | None:
    while block is not None and block.function is None:
        block = block.superblock
    return block


class GdbUnit(Unit):
    def __init__(self, path_of: PathOf, objfile: gdb.Objfile, image: bytes, run: int) -> None:
        super().__init__(image, run)
        self._path_of_file = path_of
        self.objfile = objfile

    def _path_of(self, symtab: gdb.Symtab | None) -> str | None:
        return None if symtab is None else self._path_of_file(symtab.filename)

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

    def _read_functions(self) -> Iterable[Function]:
        found: dict[int, Function] = {}
        for path, symtab in self._symtabs.items():
            for row in symtab.linetable():
                block = function_block(gdb.block_for_pc(row.pc))
                if not row.line or block is None:
                    continue
                symbol = block.function
                # A function with no prologue has a second row at its start, and clang-repl's block
                # of statements has no head.
                is_first = row.pc == block.start and block.start not in found
                is_head = is_first and not names.is_statement_block(symbol.name)
                function = found.setdefault(
                    block.start, Function(symbol.name, path, block.start, block.end, symbol.line)
                )
                if not is_head and function.path == path:
                    function.entries.append(Entry(row.pc, row.line))
        return found.values()

    def _returns(self, start: int, end: int) -> bool:
        instructions = gdb.selected_inferior().architecture().disassemble(start, end - 1)
        return any(instruction["asm"].startswith("ret") for instruction in instructions)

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

    def _read_globals(self) -> list[Global]:
        symtab = self._any_symtab()
        if symtab is None:
            return []
        return [
            Global(
                names.plain(symbol.name),
                symbol,
                path,
                symbol.line,
                names.generation(symbol.name),
                self,
            )
            for block in (symtab.global_block(), symtab.static_block())
            for symbol in block
            if symbol.is_variable
            and symbol.addr_class != gdb.SYMBOL_LOC_OPTIMIZED_OUT
            and (path := self._path_of(symbol.symtab))
        ]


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
