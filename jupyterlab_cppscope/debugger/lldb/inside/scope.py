"""Reads LLDB's blocks and variables."""

from __future__ import annotations

from collections.abc import Iterator

import lldb

from ...inside.program import Program
from ...inside.scope import Block, Place, Scope, Symbol
from ...inside.stack import Frame, Stacks
from ...inside.types import Types
from .memory import pointer_at
from .types import is_unsized


class LldbScope(Scope):
    def __init__(
        self, program: Program, stacks: Stacks, types: Types, target: lldb.SBTarget
    ) -> None:
        super().__init__(program, stacks, types)
        self._target = target

    def _blocks(self, frame: Frame) -> Iterator[Block]:
        block = frame.native.GetBlock()
        while block.IsValid():
            values = block.GetVariables(frame.native, True, True, True, lldb.eNoDynamicValues)
            outermost = block.IsInlined() or not block.GetParent().IsValid()
            start = block.GetRangeStartAddress(0).GetLoadAddress(self._target)
            yield Block([_symbol(value) for value in values], None if outermost else start)
            block = lldb.SBBlock() if outermost else block.GetParent()

    def _visible_at(self, address: int) -> Iterator[tuple[str, int]]:
        block = self._target.ResolveLoadAddress(address).GetBlock()
        while block.IsValid():
            for symbol in map(_symbol, block.GetVariables(self._target, True, True, True)):
                yield symbol.name, symbol.line
            block = lldb.SBBlock() if block.IsInlined() else block.GetParent()

    def _place_of(self, symbol: lldb.SBValue, frame: Frame) -> Place | None:
        address = symbol.GetLoadAddress()
        if address == lldb.LLDB_INVALID_ADDRESS:
            return None
        type_ = symbol.GetType().GetCanonicalType()
        if is_unsized(type_):
            # Only the value of a variable-length array knows its length, and only the outermost.
            if is_unsized(type_.GetArrayElementType()):
                return None
            type_ = type_.GetArrayElementType().GetArrayType(symbol.GetNumChildren())
        return Place(self._types.describe(type_), address)

    def _pointer_at(self, address: int) -> int | None:
        return pointer_at(self._target, address)


def _symbol(value: lldb.SBValue) -> Symbol:
    is_argument = value.GetValueType() == lldb.eValueTypeVariableArgument
    return Symbol(value, value.GetName() or "", value.GetDeclaration().GetLine(), is_argument)
