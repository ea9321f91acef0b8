"""Walks LLDB's stacks."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

import lldb

from ...inside.program import Program
from ...inside.stack import Level, Stacks


class LldbStacks(Stacks):
    def __init__(self, program: Program, first_id: int, process: lldb.SBProcess) -> None:
        super().__init__(program, first_id)
        self._process = process

    def threads(self) -> list[int]:
        return sorted(thread.GetIndexID() for thread in self._process)

    def focus(self, thread: int) -> None:
        self._process.SetSelectedThreadByIndexID(thread)

    def _levels(self, thread: int) -> Iterator[Level]:
        native = self._process.GetThreadByIndexID(thread)
        # Asking for the number of frames would unwind all of them.
        for frame in map(native.GetFrameAtIndex, itertools.count()):
            if not frame.IsValid():
                return
            # The folder of a JIT frame's file can hold a NUL.
            file = frame.GetLineEntry().GetFileSpec().GetFilename()
            yield Level(frame, frame.GetCFA(), frame.GetPC(), file)
