"""Decides which of gdb's stops the user sees, and resumes from all others."""

from __future__ import annotations

import contextlib
import os
import signal

import gdb
from gdb.dap.server import send_event

from . import Json
from .program import Program
from .stack import Frame, Stacks, threads
from .stepping import Step
from .traps import Ledger, TrapSet, addresses_of

_FAULTS = ("SIGSEGV", "SIGBUS", "SIGFPE", "SIGILL", "SIGABRT")
# gdb would pause with SIGINT, which is the kernel's interrupt. This one is ignored by default.
_PAUSE = signal.SIGWINCH


class Control:
    def __init__(self, program: Program, stacks: Stacks) -> None:
        self._program = program
        self._stacks = stacks
        self._points: dict[str, list[Json]] = {}
        self._step: Step | None = None
        self._pausing = False
        self._muted = False
        self._faulted = False
        ledger = Ledger()
        self._breakpoints = TrapSet("breakpoints", ledger, lambda _: True)
        self._throws = TrapSet("throws", ledger, lambda _: self._is_listening())
        self._steps = TrapSet(
            "steps", ledger, lambda at: bool(self._step and self._step.ends_at(at))
        )

    def start(self) -> None:
        gdb.execute("handle all nostop noprint pass", to_string=True)
        gdb.execute("handle SIGINT nostop noprint pass", to_string=True)
        gdb.execute(f"handle {' '.join(_FAULTS)} {_PAUSE.name} stop print pass", to_string=True)
        for objfile in gdb.objfiles():
            self._program.load(objfile)
        gdb.events.new_objfile.connect(self._on_load)
        gdb.events.free_objfile.connect(self._on_unload)
        gdb.events.stop.connect(self._on_stop)
        self._run()

    def begin_cell(self, path: str) -> None:
        self._program.add_cells([path])
        self._program.run += 1
        self._program.running = path
        self._faulted = self._muted = False
        self._place()

    def end_cell(self) -> None:
        self._program.running = self._step = None
        self._pausing = self._muted = False
        self._place()

    def set_breakpoints(self, path: str, points: list[Json]) -> None:
        self._points[path] = points
        self._place()

    def stop_on_throw(self, enabled: bool) -> None:
        address = gdb.parse_and_eval("(unsigned long) &__cxa_throw") if enabled else None
        self._throws.move_to(set() if address is None else {int(address)})

    def resume(self, motion: str) -> None:
        frames = self._stacks.stopped
        if frames:
            frames[0].thread.switch()
            if motion != "continue" and not self._faulted:
                self._step = Step(motion, frames)
                self._place_step()
            if self._muted and not self._faulted and frames[0].thread.global_num == 1:
                # The interrupt that waits may go to any thread, while this one would run on.
                gdb.execute("queue-signal SIGINT", to_string=True)
            self._run()

    def pause(self) -> None:
        if not self._stacks.stopped:
            self._pausing = True
            self._muted = False
            self._place()
            os.kill(gdb.selected_inferior().pid, _PAUSE)

    def mute(self) -> None:
        self._muted = True
        self._pausing = False
        self._step = None
        self._place()

    def _is_listening(self) -> bool:
        return self._program.running is not None and not self._muted

    def _place(self) -> None:
        addresses: set[int] = set()
        for path, points in self._points.items():
            functions = self._program.functions(path) if points and not self._muted else []
            for point in points:
                addresses |= addresses_of(point, functions)
        self._breakpoints.move_to(addresses)
        self._place_step()

    def _place_step(self) -> None:
        self._steps.move_to(self._step.addresses(self._program) if self._step else set())

    def _run(self) -> None:
        self._stacks.clear()
        gdb.execute("continue &", to_string=True)

    def _on_load(self, event: gdb.NewObjFileEvent) -> None:
        unit = self._program.load(event.new_objfile)
        if unit and self._program.is_users(unit):
            self._place()

    def _on_unload(self, event: gdb.FreeObjFileEvent) -> None:
        self._program.unload(event.objfile)
        with contextlib.suppress(gdb.error):
            self._place()

    def _on_stop(self, event: gdb.StopEvent) -> None:
        thread = gdb.selected_thread()
        fault = getattr(event, "stop_signal", None)
        fault = fault if fault in _FAULTS else None
        try:
            reason = self._reason(event, fault)
            frames = self._stacks.of(thread) if reason else []
            if self._pausing and not frames:
                reason, frames = "pause", self._frames_to_pause_in()
        except gdb.error:
            frames = []
        if not frames:
            gdb.post_event(lambda: self._run_on(thread))
            return
        self._stacks.stopped = frames
        self._step = None
        self._pausing = False
        self._faulted |= fault is not None
        body = {"reason": reason, "thread": frames[0].thread.global_num, "signal": fault}
        send_event("cppscope/halted", {**body, "frames": [frame.describe() for frame in frames]})
        # gdb still uses the breakpoints that were hit when this returns.
        gdb.post_event(self._place_step)

    def _reason(self, event: gdb.StopEvent, fault: str | None) -> str | None:
        if fault:
            # A crash handler raises its signal again.
            return None if self._faulted else "exception"
        if self._breakpoints.caused(event):
            return "breakpoint"
        if self._throws.caused(event):
            return "exception"
        if self._steps.caused(event):
            return "pause" if self._pausing else "step"
        return None

    def _frames_to_pause_in(self) -> list[Frame]:
        # A worker says more than the cell that waits for it.
        stacks = [self._stacks.of(thread) for thread in threads()]
        return next((frames for frames in reversed(stacks) if frames), [])

    def _run_on(self, thread: gdb.InferiorThread) -> None:
        if thread.is_valid():
            thread.switch()
            if self._pausing:
                # None of the user's code is running yet, so the pause waits for its first line.
                self._step = Step("stepIn", [])
                self._place_step()
            self._run()
