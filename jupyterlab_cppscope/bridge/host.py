"""The bridge as the debugger, the probes and the core see it. Each is made when first needed."""

from __future__ import annotations

import os
from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING

from ..contracts import Cell
from ..inspection import Answer, InspectionError, Json, Source, handler_of
from ..profiles import Profile
from ..protocol import DebugVariablesArgs, Empty, PlottedInput, RecordBody, RecordInput, Reply
from ..system import PR_SET_PTRACER, tracers_need_permission
from ..watch.watcher import Watcher
from .loaded import LoadedFiles
from .moments import Moments
from .plotter import Plotter
from .process import KernelProcess
from .requests import Requests
from .shell import Shell
from .sockets import Clients

if TYPE_CHECKING:
    from ..debugger.session import Session
    from ..debuginfo.objects import JitObjects
    from ..probe import Prober


class BridgeHost:
    """Implements `contracts.Host`."""

    def __init__(
        self,
        profile: Profile,
        process: KernelProcess,
        clients: Clients,
        shell: Shell,
        moments: Moments,
    ) -> None:
        self.profile = profile
        self.scratch = process.scratch
        self.janitor = process.janitor
        self.cannot_stop = process.cannot_stop
        self.tool_path = process.tool_path
        self.requests = Requests(
            moments, self._source, lambda: self.pid, lambda: self._prober.evaluator
        )
        self.feed = self.requests.feed
        self.plotter = shell.plotter = Plotter(self.requests, moments, lambda: self.pid)
        shell.watcher = Watcher(self.scratch, self.feed, lambda: moments.cell, self.warn)
        shell.loaded = LoadedFiles(self.scratch, lambda: self.pid, self.warn)
        self.run_silent = shell.run_silent
        self.state = self.requests.state
        self.warm_core = self.plotter.warm
        self.read_at_hit = self.plotter.read_at_hit
        self.paused = moments.pause
        self.resumed = moments.resume
        self._process = process
        self._clients = clients
        self._shell = shell
        self._moments = moments
        self._events = 0

    @cached_property
    def pid(self) -> int:
        return self._process.find_pid()

    @cached_property
    def jit_objects(self) -> JitObjects | None:
        helper = self._process.helper
        if not (helper and helper.reports.jit_list):
            return None
        from ..debuginfo.objects import JitObjects

        return JitObjects(self.pid, helper.reports.jit_list)

    @property
    def cells(self) -> list[Cell]:
        return self._shell.cells

    @property
    def busy(self) -> bool:
        return self._shell.busy or self._moments.stop is not None

    @property
    def debugger(self) -> Session:
        if not self._shell.debugger:
            from ..debugger import create

            self._shell.debugger = create(self)
        return self._shell.debugger

    async def variables_request(self, command: str, arguments: Json) -> Json:
        # A cell has ended for its client, but counts as running until its watches have been read.
        async with self.requests.feeding.finishing:
            pass
        request: DebugVariablesArgs = {"command": command, "arguments": arguments}
        return await self.plotter.core.call("debugVariables", request)

    async def ask(self, name: str, arguments: Json) -> Answer:
        handler = handler_of({"record": self._record, "plotted": self._plotted}, name)
        return await (handler(arguments) if handler else self.requests.ask(name, arguments))

    async def _record(self, arguments: RecordInput) -> Reply[RecordBody]:
        return await self.debugger.record(arguments), []

    async def _plotted(self, arguments: PlottedInput) -> Reply[Empty]:
        self.debugger.follow(arguments)
        return {}, []

    def publish(self, event: str, body: Mapping[str, object]) -> None:
        self._events += 1
        content = {"seq": self._events, "type": "event", "event": event, "body": body}
        self._clients.publish("debug_event", content)

    async def allow_tracing(self) -> None:
        """A launcher's child does not inherit Yama's permission, so it must give its own."""
        with suppress(OSError, InspectionError):
            if tracers_need_permission() and self.pid != self._process.launched_pid:
                await self.run_silent("#include <sys/prctl.h>")
                await self.run_silent(f"(void)::prctl({PR_SET_PTRACER}, {os.getpid()}L, 0, 0, 0);")

    async def close_debugger(self) -> None:
        debugger, self._shell.debugger = self._shell.debugger, None
        if debugger:
            await debugger.close()

    async def close(self) -> None:
        await self.close_debugger()
        self.plotter.close()
        self._shell.watcher.close()

    def warn(self, text: str) -> None:
        if self._shell.latest:
            self._clients.publish("stream", {"name": "stderr", "text": text}, self._shell.latest)

    @cached_property
    def _prober(self) -> Prober:
        from ..probe import Prober

        return Prober(self)

    def _source(self) -> Source:
        return self.debugger.source if self._moments.stop else self._prober
