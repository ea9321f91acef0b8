"""The queue of users' cells, which the inner kernel gets one at a time."""

from __future__ import annotations

import asyncio
import logging
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from ..contracts import Cell
from ..cpp.paths import cell_path
from ..profiles import Profile
from ..watch.watcher import Watcher
from .counts import Counts
from .executor import Executor, KernelDied
from .loaded import LoadedFiles
from .magic_run import MagicRun
from .moments import Moments, moved
from .plotter import Plotter
from .running import Running, guarded
from .sockets import Clients
from .survival import Survival
from .wire import Message

if TYPE_CHECKING:
    from ..debugger.session import Session

log = logging.getLogger(__name__)

#: Seconds without a cell, after which V8 is started.
QUIET = 2


class Shell:
    #: The host sets these, since they work through this shell.
    plotter: Plotter
    watcher: Watcher
    loaded: LoadedFiles

    def __init__(
        self,
        clients: Clients,
        executor: Executor,
        moments: Moments,
        profile: Profile,
        forward: Callable[[Message], None],
        scratch: Path,
    ) -> None:
        self.scratch = scratch
        self.cells: list[Cell] = []
        #: Set once there is one. Until then it has nothing to do for a cell.
        self.debugger: Session | None = None
        #: Set if the kernel has a helper.
        self.survival: Survival | None = None
        #: The request of the cell that is running, or that ran last.
        self.latest: Message | None = None
        self._clients = clients
        self._executor = executor
        self._moments = moments
        self._profile = profile
        self._forward = forward
        self._queue: deque[Message] = deque()
        self._running: Running | None = None
        self._worker: asyncio.Task[None] | None = None
        self._counts = Counts()
        self._warming: asyncio.TimerHandle | None = None

    @property
    def busy(self) -> bool:
        return self._running is not None

    @property
    def in_kernel(self) -> bool:
        """Whether the kernel is at work on a user's code."""
        return self._running is not None and self._running.sent

    @property
    def probing(self) -> bool:
        """Whether an interrupt would meet the bridge's work in the kernel, and not a user's."""
        if self._running:
            return self._running.has_magic and not self._running.sent
        return self._executor.turn.locked()

    def warm_when_quiet(self) -> None:
        """Starts V8 while the user reads or types, so that it slows neither start nor cell."""
        self._warming = asyncio.get_running_loop().call_later(QUIET, self.plotter.warm)

    def submit(self, message: Message) -> None:
        """Takes any shell message, so that none overtakes a cell that was sent before it."""
        if message.type == "execute_request":
            self._moments.begin(self)
            if self._warming:
                self._warming.cancel()
            if self._has_magic(message):
                self.plotter.warm()
        elif not self._queue and (not self._running or self._running.sent):
            self._forward(message)
            return
        self._queue.append(message)
        self._worker = self._worker or asyncio.create_task(self._work())

    def interrupt(self) -> None:
        """Stops a cell that the kernel does not have yet, and so cannot stop."""
        if self._running:
            self._running.interrupted = True
            self.watcher.interrupt()
        self.plotter.interrupt()

    async def run_silent(self, code: str) -> str:
        # A caller that gives up must not free the turn while the kernel is still at work.
        return await asyncio.shield(self._probe(code))

    def publish_late(self, message: Message) -> None:
        """Kernels credit a thread's output to their last request, even if that was the bridge's."""
        self._clients.broadcast(message.reparented(self.latest))

    async def drained(self) -> None:
        if self._worker:
            await self._worker

    async def _probe(self, code: str) -> str:
        self._require_idle()
        async with self._executor.turn:
            self._require_idle()
            silent = not self._profile.mutes_threads
            printed, reply = await self._executor.run_unseen(code, silent, self.publish_late)
            if not silent:
                self._counts.of_part(reply)
            return printed

    def _require_idle(self) -> None:
        if self._moments.stop or not (self._moments.still or self._moments.at_rest):
            raise moved()

    async def _work(self) -> None:
        while self._queue:
            message = self._queue.popleft()
            if message.type != "execute_request":
                self._forward(message)
                continue
            self._running = Running(message, self._has_magic(message))
            execute = self._execute_with_magic if self._running.has_magic else self._execute
            try:
                await self.watcher.before_cell()
                await execute(self._running)
            except Exception as error:
                log.exception("Failed to run a cell")
                self._fail(self._running, "CppScopeError", f"CppScope failed: {error!r}")
            self._running = None
            await guarded(self.plotter.end_watches(self))
        # Unless the cell watched something, nothing has yielded since the last reply, so its
        # receiver finds the program still.
        self._worker = None
        self._moments.end(self)
        self.warm_when_quiet()

    def _has_magic(self, request: Message) -> bool:
        code = request.content.get("code")
        return isinstance(code, str) and self._profile.has_magic(code)

    async def _execute_with_magic(self, running: Running) -> None:
        request = self.latest = running.request
        if running.counts:
            self._counts.advance()
            self._moments.cell = self._counts.shown
            self._moments.cell_path = cell_path(request.content["code"])
        run = MagicRun(running, self, self._clients, self._moments, self._profile, self._counts)
        reply = await run.execute()
        self._clients.reply("shell", request, reply)
        self._clients.status("idle", request)
        if reply["status"] != "ok":
            self._abort_after(request)

    async def run_part(
        self, running: Running, cell: Cell, code: str, output: Callable[[Message], None]
    ) -> Message | None:
        """The kernel's reply to C++ between magics, or None if an interrupt came first."""
        async with self._executor.turn:
            if running.interrupted:
                return None
            self.cells.append(cell)
            try:
                reply, _ = await self._hand_over(
                    running, replace(cell, code=code), output, store_history=False
                )
            finally:
                running.sent = False
            return reply

    async def _execute(self, running: Running) -> None:
        request = running.request
        cell = self._cell_of(running)
        try:
            async with self._executor.turn:
                if cell:
                    self.cells.append(cell)
                    if self.debugger:
                        await guarded(self.debugger.before_cell(cell))
                answer = None if running.interrupted else await self._send(running, cell)
        except KernelDied as death:
            self._fail(running, "KernelDied", str(death))
            return
        if cell and self.debugger:
            await guarded(self.debugger.after_cell(self.cells[-1]))
        if not answer:
            if cell:
                self.cells.pop()
            self._fail(running, "KeyboardInterrupt", "The cell was interrupted before it began.")
            return
        reply, idle = answer
        self._clients.send("shell", self._counts.of_cell(reply), request)
        if idle:
            self._clients.broadcast(idle)
        else:
            self._clients.status("idle", request)
        if reply.content.get("status") == "error":
            self._abort_after(request)

    def _cell_of(self, running: Running) -> Cell | None:
        code = running.request.content.get("code")
        if not isinstance(code, str) or not self._profile.is_cpp(code):
            return None
        count = (self._moments.cell or 0) + 1 if running.counts else None
        return Cell(code, cell_path(code), count, id=running.cell_id)

    async def _send(self, running: Running, cell: Cell | None) -> tuple[Message, Message | None]:
        def output(message: Message) -> None:
            if message.type in ("execute_input", "execute_result"):
                message = self._counts.of_cell(message)
            if message.type == "status":
                running.announced = True
            elif message.type == "execute_input":
                count = message.content.get("execution_count")
                if isinstance(count, int) and running.counts:
                    self._moments.cell = count
                    self._moments.cell_path = cell.path if cell else None
                    if cell:
                        self.cells[-1] = replace(cell, execution_count=count)
                if cell:
                    message = message.changed(code=cell.code)
            self._clients.broadcast(message)

        return await self._hand_over(running, cell, output)

    async def _hand_over(
        self,
        running: Running,
        cell: Cell | None,
        output: Callable[[Message], None],
        **changes: object,
    ) -> tuple[Message, Message | None]:
        request = running.request
        # The queue is here, so aborting is too. The kernel would abort whatever came next.
        changes["stop_on_error"] = False
        if cell:
            changes["code"] = self._profile.inward(cell.code, cell.path)
        running.sent = True
        self.latest = request
        # Messages that waited only for this cell to be sent may be what it is waiting for.
        asyncio.get_running_loop().call_soon(self._forward_up_to_next_cell)
        with self.loaded.watching(cell.code if cell else "") as attempt:
            answer = await self._run_explained(request.changed(**changes), output)
            attempt.failed = answer[0].content.get("status") != "ok"
        await self.watcher.after_code()
        return answer

    async def _run_explained(
        self, request: Message, output: Callable[[Message], None]
    ) -> tuple[Message, Message | None]:
        """To a xeus kernel, an input that the helper abandoned has only failed to compile."""
        if not self.survival:
            return await self._executor.run(request, output)
        errors: list[Message] = []
        self.survival.forget()
        reply, idle = await self._executor.run(
            request, lambda m: errors.append(m) if m.type == "error" else output(m)
        )
        if error := await self.survival.error(reply.content):
            reply, errors = reply.changed(status="error", **error), []
            if not request.content.get("silent"):
                self._clients.publish("error", error, request)
        for message in errors:
            output(message)
        return reply, idle

    def _forward_up_to_next_cell(self) -> None:
        while self._queue and self._queue[0].type != "execute_request":
            self._forward(self._queue.popleft())

    def _fail(self, running: Running, name: str, text: str) -> None:
        request = running.request
        error = {"ename": name, "evalue": text, "traceback": [text]}
        if not running.announced:
            self._clients.status("busy", request)
        self._clients.publish("error", error, request)
        count = self._moments.cell if running.sent or running.has_magic else None
        self._clients.reply(
            "shell", request, {"status": "error", "execution_count": count, **error}
        )
        self._clients.status("idle", request)
        self._abort_queue()

    def _abort_after(self, failed: Message) -> None:
        if failed.content.get("stop_on_error", True) and not failed.content.get("silent"):
            self._abort_queue()

    def _abort_queue(self) -> None:
        waiting, self._queue = self._queue, deque()
        for message in waiting:
            if message.type == "execute_request":
                self._clients.status("busy", message)
                self._clients.reply("shell", message, {"status": "aborted"})
                self._clients.status("idle", message)
            else:
                self._forward(message)
