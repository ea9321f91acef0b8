"""Runs one input at a time in the inner kernel, and sorts out what the kernel says about it."""

from __future__ import annotations

import asyncio
from collections.abc import Callable
from dataclasses import dataclass, field

from ..inspection import InspectionError
from .sockets import Kernel
from .wire import Message

#: Seconds of silence after a reply, after which the kernel's `idle` counts as lost.
IDLE_PATIENCE = 2
#: What a silent input causes by itself, apart from diagnostics on stderr.
OF_THE_INPUT = {"status", "execute_input", "execute_result", "error"}


class KernelDied(InspectionError):
    def __init__(self, message: str) -> None:
        super().__init__(message, "unavailable")


@dataclass
class _Execution:
    id: str
    output: Callable[[Message], None]
    reply: asyncio.Future[Message] = field(default_factory=asyncio.Future)
    idle: asyncio.Future[Message | None] = field(default_factory=asyncio.Future)
    heard: int = 0


class Executor:
    def __init__(self, kernel: Kernel) -> None:
        #: Whoever calls `run` or `run_unseen` holds this.
        self.turn = asyncio.Lock()
        self._kernel = kernel
        self._current: _Execution | None = None
        self._death: str | None = None

    async def run(
        self, request: Message, output: Callable[[Message], None]
    ) -> tuple[Message, Message | None]:
        """The kernel's reply and its `idle` status. The rest of iopub goes to `output`."""
        if self._death:
            raise KernelDied(self._death)
        execution = self._current = _Execution(request.id, output)
        try:
            self._kernel.send("shell", request)
            reply = await execution.reply
            heard = -1
            while not execution.idle.done() and heard != execution.heard:
                heard = execution.heard
                await asyncio.wait([execution.idle], timeout=IDLE_PATIENCE)
            return reply, execution.idle.result() if execution.idle.done() else None
        finally:
            self._current = None

    async def run_unseen(
        self, code: str, silent: bool, stray: Callable[[Message], None]
    ) -> tuple[str, Message]:
        """Diagnostics and reply. `stray` gets what the user's threads print or display."""
        content = {
            "code": code,
            "silent": silent,
            "store_history": False,
            "user_expressions": {},
            "allow_stdin": False,
            "stop_on_error": False,
        }
        messages: list[Message] = []

        def output(message: Message) -> None:
            is_diagnostic = message.content.get("name") == "stderr" and not message.from_thread
            if message.type in OF_THE_INPUT or is_diagnostic:
                messages.append(message)
            else:
                stray(message)

        request = self._kernel.session.message("execute_request", content)
        reply, _ = await self.run(request, output)
        printed = [str(m.content.get("text", "")) for m in messages if m.type == "stream"]
        ok = reply.content.get("status") == "ok"
        # For a silent request some kernels publish no error, and only the reply has it.
        errors = [m for m in messages if m.type == "error"] or ([] if ok else [reply])
        for error in errors:
            lines = [error.content.get("evalue", ""), *error.content.get("traceback", [])]
            printed += [f"{line}\n" for line in dict.fromkeys(map(str, lines))]
        return "".join(printed), reply

    def take_reply(self, message: Message) -> bool:
        """Whether the message was the reply to the running input."""
        execution = self._current
        if not execution or message.parent_id != execution.id or execution.reply.done():
            return False
        execution.reply.set_result(message)
        return True

    def take_output(self, message: Message) -> bool:
        """Whether the message belonged to the running input."""
        execution = self._current
        if not execution:
            return False
        execution.heard += 1
        if message.parent_id != execution.id or execution.idle.done():
            return False
        if message.is_idle:
            execution.idle.set_result(message)
        else:
            execution.output(message)
        return True

    def kernel_died(self, message: str) -> None:
        self._death = message
        if execution := self._current:
            if not execution.reply.done():
                execution.reply.set_exception(KernelDied(message))
            if not execution.idle.done():
                execution.idle.set_result(None)
