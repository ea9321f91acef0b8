"""Judges LLDB's stops, and resumes from those that the user does not see."""

from __future__ import annotations

import ctypes
import re
from collections.abc import Callable

import lldb

from ...inside.control import END_CELL, FAULTS, INVALID_POINTER, PAUSE, Control
from ...inside.messages import Halt, Report
from ...inside.program import Program
from ...inside.stack import Stacks
from .repeats import Repeats
from .traps import Ledger, TrapSet
from .unit import LldbUnit

Send = Callable[[Report], None]


class LldbControl(Control):
    _breakpoints: TrapSet
    _throws: TrapSet
    _steps: TrapSet
    _records: TrapSet
    _faults: TrapSet

    def __init__(
        self, program: Program, stacks: Stacks, target: lldb.SBTarget, ledger: str, send: Send
    ) -> None:
        self._process = target.GetProcess()
        super().__init__(program, stacks, self._process.GetProcessID())
        self._target = target
        self._send = send
        self._ledger = Ledger(target, ledger)
        self._breakpoints, self._throws, self._steps = (TrapSet(self._lay) for _ in range(3))
        self._records, self._faults = TrapSet(self._lay), TrapSet(self._lay)
        self._repeats = Repeats()
        self._hears_every_signal: bool | None = None
        # LLDB looks a callback up by a name in its own session.
        lldb.cppscope_on_trap = lambda frame, location, session: self._on_trap(frame)
        self._units: dict[int, LldbUnit] = {}
        # LLDB's own notice of new code comes only after the program has run on.
        self._jit = self._addresses_of("__jit_debug_register_code")

    def start(self) -> None:
        self._hear_signals(False)
        self._faults.move_to(self._addresses_of(INVALID_POINTER))
        self._load()
        self._run()

    def _hear_signals(self, every: bool) -> None:
        """A recording must hear of every signal, to know a repeated hit."""
        if every == self._hears_every_signal:
            return
        self._hears_every_signal = every
        signals = self._process.GetUnixSignals()
        for number in map(signals.GetSignalAtIndex, range(signals.GetNumSignals())):
            name = signals.GetSignalAsCString(number)
            if name not in ("SIGSTOP", "SIGTRAP"):
                wanted = name in (*FAULTS, PAUSE.name) or (every and name != "SIGINT")
                signals.SetShouldStop(number, wanted)
                signals.SetShouldNotify(number, wanted)
                signals.SetShouldSuppress(number, False)

    def judge_stop(self) -> None:
        # A running thread has no frames.
        threads = list(self._process)
        if self._stacks.stopped or not threads or not threads[0].GetFrameAtIndex(0).IsValid():
            return
        report = None
        try:
            stopped = [t for t in threads if t.GetStopReason() != lldb.eStopReasonNone]
            report = self._report(self._judge(stopped))
        finally:
            if report:
                self._place_step()
                self._lay()
                self._send(report)
            else:
                self._run_on()

    def _stay(self) -> None:
        super()._stay()
        self._lay()

    def _on_trap(self, frame: lldb.SBFrame) -> bool:
        """LLDB calls this once a hit, whereas a thread's reason to stop may outlast the stop."""
        address = frame.GetPC()
        thread = frame.GetThread().GetIndexID()
        due = not self._repeats.is_repeat(frame) and self._hits.count(address, thread)
        return due or any(address in t.addresses for t in (self._breakpoints, self._steps))

    def _judge(self, threads: list[lldb.SBThread]) -> Halt | None:
        for thread in threads:
            self._repeats.note(thread)
        if any(thread.GetFrameAtIndex(0).GetPC() in self._jit for thread in threads):
            self._load()
            self._place()
        for thread in threads:
            if halt := self._halt(thread.GetIndexID(), self._trap(thread), self._fault(thread)):
                return halt
        return None

    def _trap(self, thread: lldb.SBThread) -> str | None:
        if thread.GetStopReason() != lldb.eStopReasonBreakpoint:
            return None
        frame = thread.GetFrameAtIndex(0)
        if frame.GetPC() in self._breakpoints.addresses:
            return "breakpoint"
        if frame.GetPC() in self._throws.addresses and self._is_listening():
            return "exception"
        if frame.GetPC() in self._faults.addresses and self._is_listening():
            return "fault"
        if self._step and self._step.ends_at(frame.GetPC(), thread.GetIndexID(), frame.GetCFA()):
            return "step"
        return None

    def _fault(self, thread: lldb.SBThread) -> str | None:
        if thread.GetStopReason() != lldb.eStopReasonSignal:
            return None
        name = self._process.GetUnixSignals().GetSignalAsCString(thread.GetStopReasonDataAtIndex(0))
        return name if name in FAULTS else None

    def _load(self) -> None:
        units = {}
        for module in self._target.module_iter():
            if match := re.fullmatch(r"JIT\((0x\w+)\)", module.GetFileSpec().GetFilename() or ""):
                start = int(match[1], 16)
                units[start] = self._units.get(start) or LldbUnit(
                    self._program.path_of, self._target, module, start, self._program.run
                )
        if not self._units:
            # On attaching, LLDB follows the JIT's list, which has the newest first.
            units = dict(reversed(units.items()))
        self._units = {**{at: u for at, u in self._units.items() if at in units}, **units}
        self._program.units = list(self._units.values())

    def _lay(self) -> None:
        # If lldb-dap is killed at a stop, the program runs on before the bridge can mend it.
        paused = self._stacks.stopped and not self._holding
        sets = () if paused else (self._breakpoints, self._throws, self._faults, self._steps)
        # Those that record stay: LLDB knows by them which threads have yet to be counted.
        self._ledger.lay(self._jit.union(*(traps.addresses for traps in (*sets, self._records))))
        self._ledger.call_back(self._records.addresses, "lldb.cppscope_on_trap")
        self._hear_signals(bool(self._records.addresses))

    def _addresses_of(self, function: str) -> set[int]:
        found = self._target.FindSymbols(function, lldb.eSymbolTypeCode)
        return {each.GetSymbol().GetStartAddress().GetLoadAddress(self._target) for each in found}

    def _end_main_threads_cell(self) -> None:
        ctypes.CDLL(None).tgkill(self._pid, self._pid, int(END_CELL))

    def _continue(self) -> None:
        self._lay()
        self._target.GetDebugger().SetAsync(True)
        self._process.Continue()
