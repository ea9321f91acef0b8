"""Reads gdb's blocks and symbols."""

from __future__ import annotations

from collections.abc import Iterator

import gdb

from ...inside.scope import Block, Place, Scope, Symbol
from ...inside.stack import Frame
from .types import REFERENCES, at, bare


class GdbScope(Scope):
    def _blocks(self, frame: Frame) -> Iterator[Block]:
        return _blocks_at(frame.address)

    def _visible_at(self, address: int) -> Iterator[tuple[str, int]]:
        return ((s.name, s.line) for block in _blocks_at(address) for s in block.symbols)

    def _place_of(self, symbol: gdb.Symbol, frame: Frame) -> Place | None:
        try:
            value = symbol.value(frame.native) if symbol.needs_frame else symbol.value()
            if bare(value.type).code in REFERENCES:
                value = value.referenced_value()
            if value.address is None:
                return None
            return Place(self._types.describe(value.type), int(value.address))
        except gdb.error:
            return None

    def _pointer_at(self, address: int) -> int | None:
        try:
            return int(at(gdb.lookup_type("void").pointer(), address))
        except gdb.error:
            return None


def _blocks_at(address: int) -> Iterator[Block]:
    block = gdb.block_for_pc(address)
    while block is not None and not block.is_static:
        variables = (s for s in block if s.is_variable or s.is_argument)
        symbols = [Symbol(s, s.name, s.line, s.is_argument) for s in variables]
        yield Block(symbols, block.start if block.function is None else None)
        block = block.superblock if block.function is None else None
