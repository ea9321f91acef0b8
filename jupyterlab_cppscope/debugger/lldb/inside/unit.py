"""Reads one JIT object's debug information."""

from __future__ import annotations

from collections.abc import Iterator

import lldb

from ....debuginfo import elf, names
from ...inside.code import Entry, Function, Global, PathOf, Unit
from .memory import read

_HEADER = 64


class LldbUnit(Unit):
    def __init__(
        self, path_of: PathOf, target: lldb.SBTarget, module: lldb.SBModule, start: int, run: int
    ) -> None:
        header = read(target, start, _HEADER)
        super().__init__(header and read(target, start, elf.length(header)), run)
        self._path_of = path_of
        self._target = target
        self._module = module

    def _rows(self, start: int, end: int) -> Iterator[tuple[str | None, Entry]]:
        while start < end:
            row = self._target.ResolveLoadAddress(start).GetLineEntry()
            if not row.IsValid():
                start += 1
                continue
            yield self._path_of(row.GetFileSpec().GetFilename()), Entry(start, row.GetLine())
            length = row.GetEndAddress().GetOffset() - row.GetStartAddress().GetOffset()
            start = max(start + 1, row.GetStartAddress().GetLoadAddress(self._target) + length)

    def _read_functions(self) -> Iterator[Function]:
        for last in dict.fromkeys(self.contents.function_ends):
            native = self._target.ResolveLoadAddress(last).GetFunction()
            if not native.IsValid():
                continue
            name, start = (
                (native.GetName() or "").removeprefix("::"),
                native.GetStartAddress().GetLoadAddress(self._target),
            )
            rows = list(self._rows(start, last + 1))
            path, head = rows[0] if rows else (None, Entry(start, 0))
            if native.GetPrologueByteSize():
                del rows[:1]
            # The head of a cell-level function is not in the cell.
            if path or names.is_cell_level(name):
                body = [(file, entry) for file, entry in rows if file and entry.line]
                if body:
                    path = body[0][0] if names.is_cell_level(name) or not path else path
                    entries = [entry for file, entry in body if file == path]
                    yield Function(name, path, start, last + 1, head.line, entries)

    def _returns(self, start: int, end: int) -> bool:
        code = read(self._target, start, end - start)
        instructions = self._target.GetInstructions(self._target.ResolveLoadAddress(start), code)
        return any(each.GetMnemonic(self._target).startswith("ret") for each in instructions)

    def _read_globals(self) -> Iterator[Global]:
        # By linker name and in this object alone: a bare name may find an earlier definition.
        for linker_name in self.contents.variables:
            # `_ZZ` marks a function's static variable.
            if linker_name.startswith("_ZZ"):
                continue
            for value in self._module.FindGlobalVariables(self._target, linker_name, 1):
                declaration = value.GetDeclaration()
                if path := self._path_of(declaration.GetFileSpec().GetFilename()):
                    name, line = value.GetName().removeprefix("::"), declaration.GetLine()
                    yield Global(names.plain(name), value, path, line, names.generation(name), self)
