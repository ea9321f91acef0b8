"""Attaches, stops and resumes the program, and tells the bridge and its clients."""

from __future__ import annotations

import asyncio
import contextlib
import logging
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from ..contracts import Host, Stop
from ..inspection import Json, notice
from ..system import is_stopped, waits_for_tracer
from .adapter import AdapterError, Listener
from .breakpoints import Breakpoints
from .inside.messages import Halt, Hit, Motion
from .process import await_interrupt
from .recording.recorder import Recorder
from .source import PausedSource

if TYPE_CHECKING:
    from .remote import Adapter

log = logging.getLogger(__name__)

#: Attaches to a process and leaves it running, or raises `AdapterError`.
Launch = Callable[[int, Listener], Awaitable["Adapter"]]

#: Seconds between looks at whether the program waits for its debugger.
_GUARD_INTERVAL = 2

_FAULTS = {
    "SIGSEGV": "Segmentation fault",
    "SIGBUS": "Bus error",
    "SIGFPE": "Arithmetic error, such as an integer division by zero",
    "SIGILL": "Illegal instruction",
    "SIGABRT": "Aborted",
}


@dataclass(frozen=True)
class Detached:
    #: Why the program cannot be stopped although the debugger is on.
    obstacle: str | None = None


@dataclass(frozen=True)
class Attached:
    adapter: Adapter
    #: None while the program runs.
    halt: Halt | None = None


class Controller:
    def __init__(self, host: Host, launch: Launch, breakpoints: Breakpoints) -> None:
        self._host = host
        self._launch = launch
        self._interrupting: asyncio.Task[None] | None = None
        self._guarding: asyncio.Task[None] | None = None
        self._recording: set[asyncio.Task[None]] = set()
        self.recorder = Recorder(host, PausedSource(lambda: self.adapter), breakpoints)
        self._announced: str | None = None
        self._state: Detached | Attached = Detached()

    @property
    def adapter(self) -> Adapter | None:
        return self._state.adapter if isinstance(self._state, Attached) else None

    @property
    def halt(self) -> Halt | None:
        return self._state.halt if isinstance(self._state, Attached) else None

    @property
    def obstacle(self) -> str | None:
        return self._state.obstacle if isinstance(self._state, Detached) else None

    def _enter(self, state: Detached | Attached) -> None:
        """Makes every transition, so that clients hear of each way out of a halt."""
        halt, self._state = self.halt, state
        if halt and not self.halt:
            self._host.resumed()
            self._host.publish(
                "continued", {"threadId": halt["thread"], "allThreadsContinued": True}
            )

    async def attach(self) -> None:
        self._enter(Detached(self._host.cannot_stop))
        if self.obstacle is None:
            try:
                adapter = await self._launch(self._host.pid, self)
            except AdapterError as error:
                self._enter(Detached(str(error)))
            else:
                self._enter(Attached(adapter))
                self._guarding = asyncio.create_task(self._guard(adapter))

    async def _guard(self, adapter: Adapter) -> None:
        """A debugger that hangs holds the program at its next trap, with no request to time out."""
        while self.adapter is adapter:
            if not self.halt and waits_for_tracer(self._host.pid):
                with contextlib.suppress(AdapterError):
                    await adapter.ping()
            await asyncio.sleep(_GUARD_INTERVAL)

    async def detach(self) -> None:
        adapter, self._announced = self.adapter, None
        self._enter(Detached())
        if adapter:
            await adapter.close()

    def announce_obstacle(self) -> None:
        if self.obstacle:
            self.announce(self.obstacle)

    def announce(self, message: str) -> None:
        if message != self._announced:
            self._announced = message
            self._host.publish(*notice(message))

    async def resume(self, motion: Motion) -> None:
        if not (self.adapter and self.halt):
            raise AdapterError("The program is not paused.")
        self._enter(Attached(self.adapter))
        await self.adapter.resume(motion)

    async def interrupt(self) -> None:
        if self.adapter and self._host.busy:
            with contextlib.suppress(AdapterError):
                await self.adapter.mute()
        if self.halt:
            self._interrupting = asyncio.create_task(self._resume_into_interrupt(self.halt))

    async def _resume_into_interrupt(self, halt: Halt) -> None:
        # Resumed any sooner, the cell would run on until the signal came.
        await await_interrupt(self._host.pid)
        if self.halt is halt:
            with contextlib.suppress(AdapterError):
                await self.resume("continue")

    def hit(self, hits: list[Hit], halt: Halt | None) -> None:
        if self.adapter:
            task = asyncio.create_task(self._record(self.adapter, hits, halt))
            self._recording.add(task)
            task.add_done_callback(self._recording.discard)

    async def _record(self, adapter: Adapter, hits: list[Hit], halt: Halt | None) -> None:
        """No client hears of this stop, unless the program stays."""
        alarms = []
        for hit in hits:
            try:
                alarm = await self.recorder.record(
                    hit, lambda: self.adapter is adapter and is_stopped(self._host.pid)
                )
            except Exception as error:
                log.exception("Could not record a hit")
                alarm = f"Stopped, because hit {hit['number']} could not be recorded: {error!r}."
            if alarm:
                alarms.append(alarm)
                halt = halt or hit["halt"] | {"reason": "data breakpoint"}
        shown = halt or hits[0]["halt"]
        with contextlib.suppress(AdapterError):
            if self.adapter is adapter and await adapter.leave_hit(bool(halt), shown["thread"]):
                here = (hit["number"] for hit in hits if hit["halt"]["thread"] == shown["thread"])
                self.halted(shown, " ".join(alarms), next(here, None))

    def halted(self, halt: Halt, why: str = "", hit: int | None = None) -> None:
        if not self.adapter:
            return
        self._enter(Attached(self.adapter, halt))
        frame = halt["frames"][0]
        holds = partial(is_stopped, self._host.pid)
        self._host.paused(Stop(frame["path"], frame["line"], holds, hit))
        body: Json = {
            "reason": halt["reason"],
            "threadId": halt["thread"],
            "allThreadsStopped": True,
        }
        if signal := halt["signal"]:
            body["description"] = f"{_FAULTS.get(signal, 'Fault')} ({signal})"
            body["text"] = signal
        elif halt["reason"] == "exception":
            body["description"] = "An exception was thrown"
        elif why:
            body["description"] = why
        self._host.publish("stopped", body)
        if why:
            # JupyterLab does not show a stop's description.
            self._host.publish(*notice(why))

    def lost(self, message: str) -> None:
        self._enter(Detached(message))
        self.announce_obstacle()
