"""A thread that gets a signal as it leaves a trap meets that trap again, without having moved."""

from __future__ import annotations

import lldb


class Repeats:
    def __init__(self) -> None:
        #: By thread, the trap that it met last.
        self._met: dict[int, int] = {}
        #: By thread, its registers when a signal held it back there.
        self._held: dict[int, list[int]] = {}

    def note(self, thread: lldb.SBThread) -> None:
        """Takes each thread that has a reason to stop."""
        frame, number = thread.GetFrameAtIndex(0), thread.GetIndexID()
        reason = thread.GetStopReason()
        if reason == lldb.eStopReasonBreakpoint:
            self._met[number] = frame.GetPC()
        elif reason == lldb.eStopReasonSignal and self._met.get(number) == frame.GetPC():
            self._held[number] = _registers(frame)

    def is_repeat(self, frame: lldb.SBFrame) -> bool:
        """Takes each hit."""
        number = frame.GetThread().GetIndexID()
        self._met[number] = frame.GetPC()
        held = self._held.pop(number, None)
        return held is not None and held == _registers(frame)


def _registers(frame: lldb.SBFrame) -> list[int]:
    general = frame.GetRegisters().GetValueAtIndex(0)
    # A single step leaves its own flag behind.
    return [one.GetValueAsUnsigned() for one in general if "flags" not in one.GetName()]
