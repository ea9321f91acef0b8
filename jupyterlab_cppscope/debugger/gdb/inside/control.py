"""Follows gdb's events, and resumes from the stops that the user does not see."""

from __future__ import annotations

import contextlib
import re

import gdb
from gdb.dap.server import send_event

from ...inside.control import END_CELL, FAULTS, INVALID_POINTER, PAUSE, Control
from ...inside.program import Program
from ...inside.stack import Stacks
from .traps import Ledger, TrapSet, is_back_from_signal
from .unit import GdbUnit


class GdbControl(Control):
    def __init__(self, program: Program, stacks: Stacks, ledger_path: str) -> None:
        super().__init__(program, stacks, gdb.selected_inferior().pid)
        ledger = Ledger(ledger_path)
        self._traps = {
            "breakpoint": TrapSet("breakpoints", ledger, lambda _: True),
            "exception": TrapSet("throws", ledger, lambda _: self._is_listening()),
            "fault": TrapSet("faults", ledger, lambda _: self._is_listening()),
            "step": TrapSet("steps", ledger, self._ends_step),
        }
        self._breakpoints, self._throws, self._faults, self._steps = self._traps.values()
        self._records = TrapSet("records", ledger, self._is_due)
        self._stopper: gdb.InferiorThread | None = None

    def start(self) -> None:
        gdb.execute("handle all nostop noprint pass", to_string=True)
        gdb.execute("handle SIGINT nostop noprint pass", to_string=True)
        gdb.execute(f"handle {' '.join(FAULTS)} stop print pass", to_string=True)
        # Passed to a thread that stands at a trap, it would make the thread meet that trap again.
        gdb.execute(f"handle {PAUSE.name} stop print nopass", to_string=True)
        for objfile in gdb.objfiles():
            self._load(objfile)
        self._faults.move_to(self._addresses_of(INVALID_POINTER))
        gdb.events.new_objfile.connect(self._on_load)
        gdb.events.free_objfile.connect(self._on_unload)
        gdb.events.stop.connect(self._on_stop)
        self._run()

    def _ends_step(self, address: int) -> bool:
        thread = gdb.selected_thread().global_num
        return bool(self._step and self._step.ends_at(address, thread, gdb.newest_frame()))

    def _is_due(self, address: int) -> bool:
        thread = gdb.selected_thread().global_num
        return not is_back_from_signal(address, thread) and self._hits.count(address, thread)

    def _addresses_of(self, function: str) -> set[int]:
        try:
            return {int(gdb.parse_and_eval(f"(unsigned long) &{function}"))}
        except gdb.error:
            return set()

    def _end_main_threads_cell(self) -> None:
        gdb.execute(f"queue-signal {END_CELL.name}", to_string=True)

    def _continue(self) -> None:
        # gdb takes the selected thread past its trap unseen, also one that has only just met it.
        if self._stopper and self._stopper.is_valid():
            self._stopper.switch()
        gdb.execute("continue &", to_string=True)

    def _load(self, objfile: gdb.Objfile) -> GdbUnit | None:
        match = re.match(r"<in-memory@(0x\w+)-(0x\w+)>", objfile.filename or "")
        if not match:
            return None
        start, end = int(match[1], 16), int(match[2], 16)
        image = bytes(gdb.selected_inferior().read_memory(start, end - start))
        unit = GdbUnit(self._program.path_of, objfile, image, self._program.run)
        self._program.units.append(unit)
        return unit

    def _on_load(self, event: gdb.NewObjFileEvent) -> None:
        unit = self._load(event.new_objfile)
        if unit and self._program.is_users(unit):
            self._place()

    def _on_unload(self, event: gdb.FreeObjFileEvent) -> None:
        self._program.units = [
            unit
            for unit in self._program.units
            if isinstance(unit, GdbUnit) and unit.objfile is not event.objfile
        ]
        with contextlib.suppress(gdb.error):
            self._place()

    def _on_stop(self, event: gdb.StopEvent) -> None:
        thread = self._stopper = gdb.selected_thread()
        fault = getattr(event, "stop_signal", None)
        fault = fault if fault in FAULTS else None
        try:
            trap = next((name for name, traps in self._traps.items() if traps.caused(event)), None)
            report = self._report(self._halt(thread.global_num, trap, fault))
        except gdb.error:
            report = None
        if report is None:
            gdb.post_event(lambda: self._run_on_in(thread))
            return
        send_event(*report)
        # gdb still uses the breakpoints that were hit when this returns.
        gdb.post_event(self._place_step)

    def _run_on_in(self, thread: gdb.InferiorThread) -> None:
        if thread.is_valid():
            self._run_on()
