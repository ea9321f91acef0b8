"""Walks gdb's stacks."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator

import gdb

from ...inside.stack import Level, Stacks


class GdbStacks(Stacks):
    def threads(self) -> list[int]:
        return sorted(thread.global_num for thread in gdb.selected_inferior().threads())

    def focus(self, thread: int) -> None:
        for each in gdb.selected_inferior().threads():
            if each.global_num == thread:
                each.switch()

    def _levels(self, thread: int) -> Iterator[Level]:
        with contextlib.suppress(gdb.error):
            self.focus(thread)
            frame = gdb.newest_frame()
            while frame is not None:
                symtab = frame.find_sal().symtab
                yield Level(frame, frame, frame.pc(), symtab and symtab.filename)
                frame = frame.older()
