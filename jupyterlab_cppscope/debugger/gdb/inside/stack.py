"""The user's frames of a paused thread."""

from __future__ import annotations

import contextlib
import itertools
from typing import NamedTuple

import gdb

from . import Json, Refusal, names
from .program import Program
from .unit import Function

# An endless recursion has hundreds of thousands of frames.
_MOST_SHOWN = 200
_MOST_WALKED = 2000


class Frame(NamedTuple):
    id: int
    thread: gdb.InferiorThread
    native: gdb.Frame
    function: Function
    #: In the instruction that runs, which for a caller is the call.
    address: int
    line: int

    def describe(self) -> Json:
        name = names.frame_name(self.function.name)
        return {"id": self.id, "name": name, "path": self.function.path, "line": self.line}


class Stacks:
    def __init__(self, program: Program, first_id: int) -> None:
        self._program = program
        self._ids = itertools.count(first_id)
        self._stacks: dict[int, list[Frame]] = {}
        #: The frames of the thread that stopped; empty while the program runs.
        self.stopped: list[Frame] = []

    def clear(self) -> None:
        self._stacks = {}
        self.stopped = []

    def of(self, thread: gdb.InferiorThread) -> list[Frame]:
        if thread.global_num not in self._stacks:
            frames = self._stacks[thread.global_num] = []
            # A stack that the program has overwritten ends where it stops making sense.
            with contextlib.suppress(gdb.error):
                self._walk(thread, frames)
        return self._stacks[thread.global_num]

    def _walk(self, thread: gdb.InferiorThread, frames: list[Frame]) -> None:
        thread.switch()
        native = gdb.newest_frame()
        for depth in range(_MOST_WALKED):
            address = native.pc() - (1 if depth else 0)
            path = self._program.path_of(native.find_sal().symtab)
            function = self._program.function_at(path, address) if path else None
            if function and not (frames and function.is_twin_of(frames[-1].function)):
                line = function.line_at(address)
                frames.append(Frame(next(self._ids), thread, native, function, address, line))
                if function.cell_level or len(frames) == _MOST_SHOWN:
                    return
            native = native.older()
            if native is None:
                return

    def select(self, frame_id: int | None) -> Frame:
        if self.stopped:
            wanted = self.stopped[0].id if frame_id is None else frame_id
            for frame in itertools.chain(*self._stacks.values()):
                if frame.id == wanted:
                    frame.thread.switch()
                    return frame
        raise Refusal("The program has left that frame. Choose one in the call stack.", "moved")


def threads() -> list[gdb.InferiorThread]:
    return sorted(gdb.selected_inferior().threads(), key=lambda thread: thread.global_num)
