"""Runs a cell with magics step by step, while clients see one execution."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from ..contracts import Cell
from ..cpp.paths import cell_path
from ..inspection import InspectionError, Json
from ..magic.cell import Part, Plot, steps
from ..profiles import Profile
from .counts import Counts
from .executor import KernelDied
from .moments import Moments
from .plotter import Plotter
from .running import Running, guarded
from .sockets import Clients
from .wire import Message
from .witness import Witness

if TYPE_CHECKING:
    from ..debugger.session import Session


class _Shell(Protocol):
    plotter: Plotter
    debugger: Session | None
    scratch: Path

    async def run_part(
        self, running: Running, cell: Cell, code: str, output: Callable[[Message], None]
    ) -> Message | None: ...


class _Failure(Exception):
    def __init__(self, name: str, text: str) -> None:
        self.content: Json = {"ename": name, "evalue": text, "traceback": [text]}


class MagicRun:
    def __init__(
        self,
        running: Running,
        shell: _Shell,
        clients: Clients,
        moments: Moments,
        profile: Profile,
        counts: Counts,
    ) -> None:
        self._running = running
        self._shell = shell
        self._clients = clients
        self._moments = moments
        self._profile = profile
        self._counts = counts
        code = running.request.content["code"]
        count = counts.shown if running.counts else None
        self._cell = Cell(code, cell_path(code), count, id=running.cell_id)
        self._reply: Json = {"status": "ok", "user_expressions": {}, "payload": []}
        self._witness: Witness | None = None

    async def execute(self) -> Json:
        """The content of the reply. All on iopub but the last `idle` has been sent by then."""
        count = {"execution_count": self._counts.shown}
        self._clients.status("busy", self._running.request)
        self._running.announced = True
        self._publish("execute_input", {"code": self._cell.code, **count})
        try:
            await self._run(await self._checked_steps())
        except _Failure as failure:
            self._publish("error", failure.content)
            self._reply = {"status": "error", **failure.content}
        return {**self._reply, **count}

    async def _checked_steps(self) -> list[Plot | Part]:
        """A mistake in the last line must not cost the time of the C++ above it."""
        with self._reporting():
            found = steps(self._cell.code)
        for step in found:
            if isinstance(step, Plot):
                with self._reporting(step):
                    await self._shell.plotter.check(step.words)
        return found

    async def _run(self, found: list[Plot | Part]) -> None:
        # To the debugger the parts are one cell, so that a step goes on past a magic.
        has_code = any(isinstance(step, Part) for step in found)
        if has_code and self._shell.debugger:
            await guarded(self._shell.debugger.before_cell(self._cell))
        try:
            for step in found:
                self._heed_interrupt()
                await (self._draw(step) if isinstance(step, Plot) else self._run_part(step))
                if self._reply["status"] != "ok":
                    return
        finally:
            if has_code and self._shell.debugger:
                await guarded(self._shell.debugger.after_cell(self._cell))

    async def _run_part(self, part: Part) -> None:
        cell = replace(self._cell, code=part.code, whole=self._cell.code)
        code = part.code
        if self._profile.hides_failure:
            self._witness = Witness(code, self._shell.scratch)
            code = self._witness.code
        with self._reporting():
            reply = await self._shell.run_part(self._running, cell, code, self._output)
        if reply is None:
            raise _interrupted()
        payload = [*self._reply["payload"], *(reply.content.get("payload") or [])]
        self._reply = {"status": "ok", **self._counts.of_part(reply).content, "payload": payload}
        if self._reply["status"] == "ok" and self._witness and self._witness.saw_failure():
            self._heed_interrupt()
            raise _Failure(
                "CellError", "The C++ threw or did not compile, so the rest was skipped."
            )

    def _output(self, message: Message) -> None:
        if message.type == "execute_result":
            message = self._counts.of_part(message)
        elif self._witness and message.content.get("name") == "stderr":
            self._witness.stderr.append(str(message.content.get("text")))
        if message.type not in ("status", "execute_input"):
            self._clients.broadcast(message)

    async def _draw(self, plot: Plot) -> None:
        with self._reporting(plot), self._moments.resting(self._shell):
            drawn = await self._shell.plotter.draw(plot.words)
        self._heed_interrupt()
        if text := drawn.get("text"):
            self._publish("stream", {"name": "stdout", "text": text.removesuffix("\n") + "\n"})
        if bundle := drawn.get("bundle"):
            metadata = drawn.get("metadata") or {}
            self._publish("display_data", {"data": bundle, "metadata": metadata, "transient": {}})

    @contextmanager
    def _reporting(self, plot: Plot | None = None) -> Iterator[None]:
        try:
            yield
        except KernelDied as death:
            raise _Failure("KernelDied", str(death)) from death
        except InspectionError as error:
            self._heed_interrupt()
            place = f"Line {plot.line}: " if plot and "\n" in self._cell.code.strip() else ""
            raise _Failure("PlotError", f"{place}{error}") from error

    def _heed_interrupt(self) -> None:
        if self._running.interrupted:
            raise _interrupted()

    def _publish(self, kind: str, content: Json) -> None:
        if not self._running.silent:
            self._clients.publish(kind, content, self._running.request)


def _interrupted() -> _Failure:
    return _Failure("KeyboardInterrupt", "The cell was interrupted, and the rest was skipped.")
