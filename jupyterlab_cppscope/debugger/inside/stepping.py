"""A step, as a run to whichever of the user's lines comes next.

Unlike a debugger's own stepping, this passes through libraries and the interpreter at full speed,
and so reaches a callback, a catch block or the cell's next input.
"""

from __future__ import annotations

from .program import Program
from .stack import Frame


class Step:
    def __init__(self, motion: str, frames: list[Frame]) -> None:
        """With no frames, it ends in any of the user's code, in any thread."""
        self._motion = motion
        self._frames = frames
        self._thread = frames[0].thread if frames else None
        self._cell_line = next((f.line for f in frames if f.function.cell_level), 0)
        self._anywhere: set[int] = set()
        #: Addresses that count only in a given call, so that a recursion is stepped over.
        self._within: dict[int, list[object]] = {}
        for index, frame in enumerate(frames):
            if index == 0 and motion == "stepOut":
                continue
            targets = [e.address for e in frame.function.entries if e.line != frame.line]
            if index == 1:
                targets.append(frame.address + 1)
            for address in targets:
                self._within.setdefault(address, []).append(frame.call)

    def addresses(self, program: Program) -> set[int]:
        """To be asked again whenever more code has been compiled."""
        if not self._frames:
            self._anywhere = {e.address for f in program.functions() for e in f.entries}
            return self._anywhere
        entering = self._motion == "stepIn"
        self._anywhere = set()
        for function in program.functions(None if entering else self._frames[-1].function.path):
            if function.cell_level:
                later = (e.address for e in function.entries if e.line > self._cell_line)
                if function is not self._frames[-1].function and not self.leaves_cell:
                    self._anywhere.update(later)
            elif entering:
                self._anywhere.add(function.entries[0].address)
        return self._anywhere | self._within.keys()

    @property
    def leaves_cell(self) -> bool:
        return self._motion == "stepOut" and self._frames[0].function.cell_level

    def ends_at(self, address: int, thread: int, call: object) -> bool:
        if self._thread not in (None, thread):
            return False
        return address in self._anywhere or call in self._within.get(address, [])
