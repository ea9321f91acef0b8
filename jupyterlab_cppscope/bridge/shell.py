"""The queue of users' cells, which the inner kernel gets one at a time."""

from __future__ import annotations

import asyncio
import logging
from collections import deque
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, replace

from ..inspection import Json
from .contracts import Cell, Debugger, Outcome
from .executor import Executor, KernelDied
from .moments import Moments, moved
from .paths import cell_path
from .profiles import Profile
from .sockets import Clients
from .wire import Message

log = logging.getLogger(__name__)


@dataclass
class _Running:
    request: Message
    #: Whether the kernel has been given the cell.
    sent: bool = False
    #: Whether clients have been told that the kernel is busy with it.
    announced: bool = False
    interrupted: bool = False


class Shell:
    def __init__(
        self,
        clients: Clients,
        executor: Executor,
        moments: Moments,
        profile: Profile,
        forward: Callable[[Message], None],
    ) -> None:
        self.cells: list[Cell] = []
        #: Set once there is one. Until then it has nothing to do for a cell.
        self.debugger: Debugger | None = None
        #: The request of the cell that is running, or that ran last.
        self.latest: Message | None = None
        self._clients = clients
        self._executor = executor
        self._moments = moments
        self._profile = profile
        self._forward = forward
        self._queue: deque[Message] = deque()
        self._running: _Running | None = None
        self._worker: asyncio.Task[None] | None = None

    @property
    def busy(self) -> bool:
        return self._running is not None

    @property
    def probing(self) -> bool:
        """Whether the kernel is at work for the bridge, and no user waits for it."""
        return self._executor.turn.locked() and not self._running

    def submit(self, message: Message) -> None:
        """Takes any shell message, so that none overtakes a cell that was sent before it."""
        if message.type == "execute_request":
            self._moments.begin(self)
        elif not self._queue and (not self._running or self._running.sent):
            self._forward(message)
            return
        self._queue.append(message)
        self._worker = self._worker or asyncio.create_task(self._work())

    def interrupt(self) -> None:
        """Stops a cell that the kernel does not have yet, and so cannot stop."""
        if self._running:
            self._running.interrupted = True

    async def run_silent(self, code: str) -> Outcome:
        # A caller that gives up must not free the turn while the kernel is still at work.
        return await asyncio.shield(self._probe(code))

    def publish_late(self, message: Message) -> None:
        """Kernels credit a thread's output to their last request, even if that was the bridge's."""
        self._clients.broadcast(message.reparented(self.latest))

    async def drained(self) -> None:
        if self._worker:
            await self._worker

    async def _probe(self, code: str) -> Outcome:
        self._require_idle()
        async with self._executor.turn:
            self._require_idle()
            return await self._executor.run_silent(code, self.publish_late)

    def _require_idle(self) -> None:
        if self._moments.stop or not self._moments.still:
            raise moved()

    async def _work(self) -> None:
        while self._queue:
            message = self._queue.popleft()
            if message.type != "execute_request":
                self._forward(message)
                continue
            self._running = _Running(message)
            try:
                await self._execute(self._running)
            except Exception as error:
                log.exception("Failed to run a cell")
                self._fail(self._running, "CppScopeError", f"CppScope failed: {error!r}")
            self._running = None
        # Nothing has yielded since the last reply, so its receiver finds the program still.
        self._worker = None
        self._moments.end(self)

    async def _execute(self, running: _Running) -> None:
        request = running.request
        cell = self._cell_of(request)
        try:
            async with self._executor.turn:
                if cell:
                    self.cells.append(cell)
                    if self.debugger:
                        await _guarded(self.debugger.before_cell(cell))
                answer = None if running.interrupted else await self._send(running, cell)
        except KernelDied as death:
            self._fail(running, "KernelDied", str(death))
            return
        if cell and self.debugger:
            await _guarded(self.debugger.after_cell(self.cells[-1]))
        if not answer:
            if cell:
                self.cells.pop()
            self._fail(running, "KeyboardInterrupt", "The cell was interrupted before it began.")
            return
        reply, idle = answer
        self._clients.send("shell", reply, request)
        if idle:
            self._clients.broadcast(idle)
        else:
            self._clients.status("idle", request)
        if reply.content.get("status") == "error":
            self._abort_after(request)

    def _cell_of(self, request: Message) -> Cell | None:
        code = request.content.get("code")
        if not isinstance(code, str) or not self._profile.is_cpp(code):
            return None
        count = (self._moments.cell or 0) + 1 if _counts(request) else None
        return Cell(code, cell_path(code), count)

    async def _send(self, running: _Running, cell: Cell | None) -> tuple[Message, Message | None]:
        request = running.request

        def output(message: Message) -> None:
            if message.type == "status":
                running.announced = True
            elif message.type == "execute_input":
                count = message.content.get("execution_count")
                if isinstance(count, int) and _counts(request):
                    self._moments.cell = count
                    if cell:
                        self.cells[-1] = replace(cell, execution_count=count)
                if cell:
                    message = message.changed(code=cell.code)
            self._clients.broadcast(message)

        # The queue is here, so aborting is too. The kernel would abort whatever came next.
        changes: Json = {"stop_on_error": False}
        if cell:
            changes["code"] = self._profile.inward(cell.code, cell.path)
        running.sent = True
        self.latest = request
        # Messages that waited only for this cell to be sent may be what it is waiting for.
        asyncio.get_running_loop().call_soon(self._forward_up_to_next_cell)
        return await self._executor.run(request.changed(**changes), output)

    def _forward_up_to_next_cell(self) -> None:
        while self._queue and self._queue[0].type != "execute_request":
            self._forward(self._queue.popleft())

    def _fail(self, running: _Running, name: str, text: str) -> None:
        request = running.request
        error = {"ename": name, "evalue": text, "traceback": [text]}
        if not running.announced:
            self._clients.status("busy", request)
        self._clients.publish("error", error, request)
        count = self._moments.cell if running.sent else None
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


def _counts(request: Message) -> bool:
    return not request.content.get("silent") and bool(request.content.get("store_history", True))


async def _guarded(step: Awaitable[None]) -> None:
    """A fault in the debugger must not cost the user a cell."""
    try:
        await step
    except Exception:
        log.exception("The debugger failed")
