"""The user's frames of a paused thread."""

from __future__ import annotations

import itertools
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, NamedTuple

from ...debuginfo import names
from ...inspection import InspectionError
from .code import Function
from .messages import StackFrame
from .program import Program

# An endless recursion has hundreds of thousands of frames.
_MOST_SHOWN = 200
_MOST_WALKED = 2000


class Frame(NamedTuple):
    id: int
    thread: int
    native: Any
    #: Equal for as long as the same call runs.
    call: object
    function: Function
    #: In the instruction that runs, which for a caller is the call.
    address: int
    line: int
    #: Whether it waits for no call, not even one into a library.
    innermost: bool

    def describe(self) -> StackFrame:
        name = names.frame_name(self.function.name)
        return {"id": self.id, "name": name, "path": self.function.path, "line": self.line}


class Level(NamedTuple):
    """Any frame, the user's or not."""

    native: Any
    call: object
    pc: int
    file: str | None


class Stacks(ABC):
    def __init__(self, program: Program, first_id: int) -> None:
        self._program = program
        self._ids = itertools.count(first_id)
        self._stacks: dict[int, list[Frame]] = {}
        #: The frames of the thread that stopped; empty while the program runs.
        self.stopped: list[Frame] = []

    def clear(self) -> None:
        self._stacks = {}
        self.stopped = []

    @abstractmethod
    def threads(self) -> list[int]:
        """In order. The main thread is 1."""

    @abstractmethod
    def _levels(self, thread: int) -> Iterator[Level]:
        """Innermost first. A stack that was overwritten ends where it stops making sense."""

    @abstractmethod
    def focus(self, thread: int) -> None:
        """Makes it the debugger's current thread."""

    def of(self, thread: int) -> list[Frame]:
        if thread not in self._stacks:
            self._stacks[thread] = self._walk(thread) if thread in self.threads() else []
        return self._stacks[thread]

    def _walk(self, thread: int) -> list[Frame]:
        frames: list[Frame] = []
        for depth, level in enumerate(itertools.islice(self._levels(thread), _MOST_WALKED)):
            address = level.pc - (1 if depth else 0)
            path = self._program.path_of(level.file)
            function = self._program.function_at(path, address) if path else None
            if function and not (frames and function.is_twin_of(frames[-1].function)):
                place = function, address, function.line_at(address), depth == 0
                frames.append(Frame(next(self._ids), thread, level.native, level.call, *place))
                if function.cell_level or len(frames) == _MOST_SHOWN:
                    break
        return frames

    def select(self, frame_id: int | None) -> Frame:
        if self.stopped:
            wanted = self.stopped[0].id if frame_id is None else frame_id
            for frame in itertools.chain(*self._stacks.values()):
                if frame.id == wanted:
                    self.focus(frame.thread)
                    return frame
        message = "The program has left that frame. Choose one in the call stack."
        raise InspectionError(message, "moved")
