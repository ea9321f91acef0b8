"""Carries messages between clients and the inner kernel, and keeps back those for the bridge."""

from __future__ import annotations

import asyncio
import logging
import signal
from collections.abc import Coroutine
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from zmq.asyncio import Context

from ..cpp.paths import without_line_marks
from ..inspection import Json, notice
from ..profiles import Profile
from .debugging import DebugAnswers
from .editor import answer_editor, concerns_magic
from .executor import Executor
from .host import BridgeHost
from .interrupts import Interrupts
from .lifetime import Lifetime
from .moments import Moments
from .process import KernelProcess, describe_exit
from .shell import Shell
from .sockets import Clients, Kernel
from .survival import Survival
from .wire import Message, spoken_protocol

log = logging.getLogger(__name__)

#: Besides cells, these can run the user's code.
RUNS_CODE = {"comm_open", "comm_msg", "comm_close", "execute_request"}
#: The name that the xeus helper gives to stderr when any thread but the main one writes to it.
THREAD_STDERR = b"stderr of a thread"


async def serve(connection: Json, process: KernelProcess, profile: Profile) -> int:
    """Relays until the kernel ends, and gives the status with which to exit."""
    context = Context()
    relay = Relay(
        Clients(context, connection), Kernel(context, process.connection), process, profile
    )
    try:
        return await relay.run()
    finally:
        # This waits until the last messages have left.
        context.destroy()


class Relay:
    def __init__(
        self, clients: Clients, kernel: Kernel, process: KernelProcess, profile: Profile
    ) -> None:
        self._clients = clients
        self._kernel = kernel
        self._process = process
        self._moments = Moments()
        self._executor = Executor(kernel)
        self._shell = Shell(
            clients, self._executor, self._moments, profile, self._pass_on, process.scratch
        )
        self._host = BridgeHost(profile, process, clients, self._shell, self._moments)
        self._tasks: set[asyncio.Task[None]] = set()
        #: Clients' requests that the kernel has yet to answer, by id, with their channels.
        self._asked: dict[str, tuple[str, Message]] = {}
        self._last_sender: Message | None = None
        self._info: Json = {}
        self._replied = asyncio.Event()
        self._subscribed = asyncio.Event()
        self._ready = asyncio.Event()
        self._answers = DebugAnswers(clients, self._host, self._ready)
        self._interrupts = Interrupts(profile, process, self._shell, self._host)
        self._heard = 0
        self._shutting_down = False

    async def run(self) -> int:
        lifetime = Lifetime(self._process, lambda: self._spawn(self._interrupt(None)))
        if helper := self._process.helper:
            self._shell.survival = Survival(helper.reports, self._host)
            self._shell.survival.listen(lambda: self._process.send_signal(signal.SIGKILL))
        self._moments.begin(self)
        self._spawn(self._clients.echo_heartbeats())
        for channel in ("shell", "control", "stdin"):
            self._spawn(self._kernel.listen(channel, self._from_kernel))
        self._spawn(self._kernel.listen("iopub", self._from_iopub))
        self._spawn(self._clients.listen("control", self._from_control))
        self._spawn(self._clients.listen("stdin", self._kernel.send))
        self._spawn(self._connect())

        status = await lifetime.ended()
        await self._wind_up(status)
        return 128 - status if status < 0 else status

    def _spawn(self, work: Coroutine[Any, Any, None]) -> None:
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)

    async def _connect(self) -> None:
        """Clients wait until the kernel's iopub is heard, since it drops what nobody listens to."""
        while not (self._info and self._subscribed.is_set()):
            self._replied.clear()
            self._kernel.send("shell", self._kernel.session.message("kernel_info_request", {}))
            await self._replied.wait()
            with suppress(asyncio.TimeoutError):
                await asyncio.wait_for(self._subscribed.wait(), 0.02)
        await self._kernel.stdin_connected()
        self._ready.set()
        self._moments.end(self)
        self._shell.warm_when_quiet()
        await self._clients.listen("shell", self._from_shell)

    async def _wind_up(self, status: int) -> None:
        # The kernel's last words may still be on their way.
        heard = -1
        while heard != self._heard:
            heard = self._heard
            await asyncio.sleep(0.03)
        cause = "was shut down" if self._shutting_down else describe_exit(status)
        last_words = self._shell.survival and self._shell.survival.last_words
        if last_words:
            cause = "crashed"
        elif self._interrupts.has_ended_kernel and not self._shutting_down:
            cause = "was ended by an interrupt"
        death = (
            f"The kernel {cause}. Its variables are lost: "
            "run the cells again once it has restarted."
        )
        if last_words:
            death = f"{last_words}\n{death}"
        if not self._shutting_down:
            log.warning("The kernel %s", cause)
            if not self._shell.busy:
                self._host.publish(*notice(death))
        self._executor.kernel_died(death)
        self._answers.kernel_died(death)
        self._refuse_asked(death)
        for step in (self._shell.drained, self._host.close):
            try:
                await asyncio.wait_for(step(), 2)
            except Exception as error:
                log.warning("Did not end cleanly: %r", error)
        for task in self._tasks:
            task.cancel()

    def _refuse_asked(self, death: str) -> None:
        error = {"status": "error", "ename": "KernelDied", "evalue": death, "traceback": [death]}
        for channel, request in self._asked.values():
            if request.type != "shutdown_request":
                self._clients.reply(channel, request, error)
                self._clients.status("idle", request)
        self._asked.clear()

    def _pass_on(self, message: Message) -> None:
        forward = partial(self._forward, "shell")
        if concerns_magic(message, self._host):
            self._spawn(answer_editor(message, self._clients, self._host, forward))
        else:
            forward(message)

    def _forward(self, channel: str, message: Message) -> None:
        if message.type.endswith("_request"):
            self._asked[message.id] = channel, message
        if channel == "shell":
            self._last_sender = message
        self._kernel.send(channel, message)

    def _from_shell(self, channel: str, message: Message) -> None:
        if self._answered_for_paused_kernel(channel, message):
            return
        if message.header.get("subshell_id"):
            self._forward(channel, message)
        else:
            self._shell.submit(message)

    def _from_control(self, channel: str, message: Message) -> None:
        if message.type == "debug_request":
            self._spawn(self._answers.answer(message))
        elif message.type == "interrupt_request":
            self._spawn(self._interrupt(message))
        elif message.type == "shutdown_request":
            self._spawn(self._shut_down(message))
        elif not self._answered_for_paused_kernel(channel, message):
            self._forward(channel, message)

    def _answered_for_paused_kernel(self, channel: str, message: Message) -> bool:
        """A page that is reloaded at a stop asks this first, and a paused kernel cannot answer."""
        if message.type != "kernel_info_request" or not self._moments.stop:
            return False
        self._clients.reply(channel, message, self._info)
        self._clients.status("idle", message)
        self._clients.status("busy", message)
        return True

    async def _interrupt(self, request: Message | None) -> None:
        """Passes an interrupt on in the way that it came, if the kernel can take it that way."""
        passes = self._interrupts.admit()
        self._shell.interrupt()
        try:
            if passes and self._shell.debugger:
                await self._shell.debugger.interrupt()
        except Exception:
            log.exception("The debugger failed")
        passes = passes and self._ready.is_set() and not self._shell.probing
        if passes and request and not self._interrupts.need_signal:
            self._forward("control", request)
            return
        if passes:
            self._process.send_signal(signal.SIGINT)
        if request:
            self._clients.reply("control", request, {"status": "ok"})

    async def _shut_down(self, request: Message) -> None:
        self._shutting_down = True
        try:
            await asyncio.wait_for(self._host.close_debugger(), 2)
        except asyncio.TimeoutError:
            log.info("The debugger did not close in time, and ends with the bridge")
        finally:
            self._forward("control", request)
            if self._interrupts.need_signal and self._shell.busy:
                # The kernel reads no message while a cell runs.
                self._process.send_signal(signal.SIGINT)

    def _from_kernel(self, channel: str, message: Message) -> None:
        self._heard += 1
        if channel == "stdin":
            _, request = self._asked.get(message.parent_id, (None, None))
            if not request and self._shell.busy:
                request = self._shell.latest
            if request := request or self._last_sender:
                self._clients.send(channel, message, request)
        elif not (channel == "shell" and self._executor.take_reply(message)):
            message = _amended(message)
            if asked := self._asked.pop(message.parent_id, None):
                self._clients.send(channel, message, asked[1])
            elif message.type == "kernel_info_reply":
                self._info = message.content
                self._replied.set()

    def _from_iopub(self, _: str, message: Message) -> None:
        self._heard += 1
        self._subscribed.set()
        if THREAD_STDERR in message.raw_content:
            message = _from_thread(message)
        if self._executor.take_output(message):
            return
        if message.type == "iopub_welcome":
            self._spawn(self._clients.welcome_subscribers())
        elif message.parent.get("session") != self._kernel.session.id:
            if message.type == "status" and message.parent.get("msg_type") in RUNS_CODE:
                track = self._moments.end if message.is_idle else self._moments.begin
                track(message.parent_id)
            self._clients.broadcast(message)
        elif message.type != "status":
            self._shell.publish_late(message)


def _from_thread(message: Message) -> Message:
    if message.type != "stream" or message.content.get("name") != THREAD_STDERR.decode():
        return message
    return replace(message.changed(name="stderr"), from_thread=True)


def _amended(reply: Message) -> Message:
    if reply.type == "kernel_info_reply":
        features = dict.fromkeys([*reply.content.get("supported_features", []), "debugger"])
        version = spoken_protocol(str(reply.content.get("protocol_version", "5.3")))
        return reply.changed(
            debugger=True, supported_features=list(features), protocol_version=version
        )
    if reply.type == "history_reply":
        return reply.changed(history=_unmarked(reply.content.get("history", [])))
    return reply


def _unmarked(value: object) -> object:
    if isinstance(value, list):
        return [_unmarked(item) for item in value]
    return without_line_marks(value) if isinstance(value, str) else value
