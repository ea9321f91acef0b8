"""Decides which of the debugger's stops the user sees."""

from __future__ import annotations

import os
import signal
from abc import ABC, abstractmethod
from typing import Literal, Protocol

from .code import addresses_of
from .hits import Hits, Line
from .messages import Breakpoint, Halt, Hit, Motion, Recorded, Report
from .program import Program
from .stack import Frame, Stacks
from .stepping import Step

FAULTS = ("SIGSEGV", "SIGBUS", "SIGFPE", "SIGILL", "SIGABRT")
# Debuggers pause with SIGINT, which is the kernel's interrupt. This one is ignored by default.
PAUSE = signal.SIGWINCH
# A kernel that has our guard ends the cell on the spot at this one, and any other ignores it.
END_CELL = signal.SIGURG
# xeus-cling checks the pointers in a cell, and throws instead of crashing. Its helper calls this.
INVALID_POINTER = "cppscope_invalid_pointer"

#: What the user has asked for: the next stop, or no more stops while an interrupt ends the cell.
Mode = Literal["normal", "pausing", "muted"]
Event = Literal["pause", "mute", "stop", "begin_cell", "end_cell"]
#: Any other event leaves the mode as it is.
_TRANSITIONS: dict[Mode, dict[Event, Mode]] = {
    "normal": {"pause": "pausing", "mute": "muted"},
    "pausing": {"mute": "muted", "stop": "normal", "end_cell": "normal"},
    "muted": {"pause": "pausing", "begin_cell": "normal", "end_cell": "normal"},
}


class Traps(Protocol):
    def move_to(self, addresses: set[int]) -> None: ...


class Control(ABC):
    _breakpoints: Traps
    _throws: Traps
    _steps: Traps
    _records: Traps
    _faults: Traps

    def __init__(self, program: Program, stacks: Stacks, pid: int) -> None:
        self._pid = pid
        self._program = program
        self._stacks = stacks
        self._points: dict[str, list[Breakpoint]] = {}
        self._hits = Hits()
        #: Whether the program stands at a hit that the bridge records, unseen by the user.
        self._holding = False
        self._step: Step | None = None
        self._mode: Mode = "normal"
        self._faulted = False
        self._throws_for_fault = False
        #: Where an interrupted cell has come to a line, and is about to end.
        self._ending: Frame | None = None

    @abstractmethod
    def _addresses_of(self, function: str) -> set[int]: ...

    @abstractmethod
    def _end_main_threads_cell(self) -> None:
        """Has `END_CELL` delivered to the main thread, which is in focus, as it resumes."""

    @abstractmethod
    def _continue(self) -> None: ...

    def _advance(self, event: Event) -> None:
        self._mode = _TRANSITIONS[self._mode].get(event, self._mode)

    def _stay(self) -> None:
        """A stop becomes one that the user sees."""
        self._step = None
        self._advance("stop")

    def begin_cell(self, path: str, continued: bool, cell_id: str | None) -> None:
        """`continued` marks the C++ that follows a magic in one run of a cell."""
        if not continued:
            self._hits.restart()
        self._program.add_cells([path], {path: cell_id} if cell_id else {})
        self._program.run += 1
        self._program.running = path
        self._faulted = self._throws_for_fault = False
        self._advance("begin_cell")
        self._place()

    def end_cell(self) -> None:
        """Forgets a step or pause that is under way."""
        self._program.running = self._step = None
        self._advance("end_cell")
        self._place()

    def set_breakpoints(self, path: str, points: list[Breakpoint]) -> None:
        self._points[path] = points
        self._place()

    def stop_on_throw(self, enabled: bool) -> None:
        self._throws.move_to(self._addresses_of("__cxa_throw") if enabled else set())

    def resume(self, motion: Motion) -> None:
        frames = self._stacks.stopped
        if frames:
            self._stacks.focus(frames[0].thread)
            if motion != "continue" and not self._faulted:
                self._step = Step(motion, frames)
                self._place_step()
            if self._mode == "muted" and not self._faulted:
                self._end_cell_in(frames[0])
            self._run()

    def _end_cell_in(self, frame: Frame) -> None:
        """Left to itself, the kernel would let a function run on for a while, or to its end."""
        if frame.innermost or frame.thread != 1:
            self._step = None
            self._place_step()
        if frame.innermost and frame.thread == 1:
            self._stacks.focus(1)
            self._end_main_threads_cell()

    def leave_hit(self, stay: bool, thread: int) -> bool:
        """Runs on, still stepping if it was, or else stays in that thread and says so.

        A pause keeps the program here too, and an interrupt never lets it stay.
        """
        self._holding = False
        stays = self._mode == "pausing" or (stay and self._mode == "normal")
        if stays:
            self._stacks.stopped = self._stacks.of(thread)
            self._stay()
            self._place()
        else:
            self._stacks.focus(self._stacks.stopped[0].thread)
            if self._mode == "muted":
                self._end_cell_in(self._stacks.stopped[0])
            self._run()
        return stays

    def pause(self) -> None:
        if self._holding:
            self._advance("pause")
        elif not self._stacks.stopped:
            self._advance("pause")
            self._place()
            os.kill(self._pid, PAUSE)

    def mute(self) -> None:
        """Lets the running cell pass all breakpoints until it ends."""
        is_watched = bool(self._stacks.stopped or self._hits.lines) and not self._faulted
        self._advance("mute")
        # The cell ends at the next of the user's lines, if it does not stand at one.
        self._step = Step("stepIn", []) if is_watched else None
        # These traps come first, because the program may be running while the others go.
        self._place_step()
        self._place()

    def _is_listening(self) -> bool:
        return self._program.running is not None and self._mode != "muted"

    def _place(self) -> None:
        addresses: set[int] = set()
        recording: dict[int, Line] = {}
        for path, points in self._points.items():
            functions = self._program.functions(path) if points and self._mode != "muted" else []
            for point in points:
                found = addresses_of(point, functions)
                if every := point.get("every"):
                    recording |= dict.fromkeys(found, Line(path, point["line"], every))
                else:
                    addresses |= found
        self._hits.lines = recording
        self._records.move_to(set(recording))
        self._breakpoints.move_to(addresses)
        self._place_step()

    def _place_step(self) -> None:
        self._steps.move_to(self._step.addresses(self._program) if self._step else set())

    def _run(self) -> None:
        self._stacks.clear()
        self._continue()

    def _halt(self, thread: int, trap: str | None, fault: str | None) -> Halt | None:
        """What to tell the bridge of a stop, or None if the program is to run on.

        `trap` is `breakpoint`, `exception`, `fault` or `step`, if one of those was met.
        """
        if self._mode == "muted" and trap == "step":
            self._ending = next(iter(self._stacks.of(thread)), None)
            return None
        # The exception that follows such a fault is not worth a second stop.
        if trap == "exception" and self._throws_for_fault:
            trap = None
        self._throws_for_fault = trap == "fault"
        reason = "pause" if trap == "step" and self._mode == "pausing" else trap
        if trap == "fault":
            reason = "exception"
        elif fault:
            # A crash handler raises its signal again.
            reason = None if self._faulted else "exception"
        frames = self._stacks.of(thread) if reason else []
        if self._mode == "pausing" and not frames:
            reason, frames = "pause", self._frames_to_pause_in()
        if not (reason and frames):
            return None
        self._stacks.stopped = frames
        self._faulted |= fault is not None
        return _describe(reason, frames, "SIGSEGV" if trap == "fault" else fault)

    def _report(self, halt: Halt | None) -> Report | None:
        """The event for a stop: the hits to record come first, and bring `halt` with them."""
        due = [
            (hit, frames) for hit in self._hits.take() if (frames := self._stacks.of(hit.thread))
        ]
        if due:
            self._holding = True
            self._stacks.stopped = self._stacks.stopped or due[0][1]
            hits: list[Hit] = [
                {"path": path, "line": line, "number": number, "halt": _describe("pause", frames)}
                for (path, line, number, _), frames in due
            ]
            recorded: Recorded = {"hits": hits, "halt": halt}
            return "cppscope/hit", recorded
        if halt:
            self._stay()
            return "cppscope/halted", halt
        return None

    def _frames_to_pause_in(self) -> list[Frame]:
        # A worker says more than the cell that waits for it.
        stacks = [self._stacks.of(thread) for thread in self._stacks.threads()]
        return next((frames for frames in reversed(stacks) if frames), [])

    def _run_on(self) -> None:
        frame, self._ending = self._ending, None
        if frame:
            self._end_cell_in(frame)
        if self._mode == "pausing":
            # None of the user's code is running yet, so the pause waits for its first line.
            self._step = Step("stepIn", [])
            self._place_step()
        self._run()


def _describe(reason: str, frames: list[Frame], fault: str | None = None) -> Halt:
    described = [frame.describe() for frame in frames]
    return {"reason": reason, "thread": frames[0].thread, "signal": fault, "frames": described}
