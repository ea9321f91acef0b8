"""The bridge's two sets of sockets: a kernel's towards clients, a client's towards the kernel."""

from __future__ import annotations

import asyncio
import logging
from collections import OrderedDict
from collections.abc import Callable

import zmq
from zmq.asyncio import Context, Poller, Socket

from ..inspection import Json
from .wire import Buffers, Message, Session

log = logging.getLogger(__name__)

#: How many messages may wait for a client that has stopped reading, before it loses some.
BACKLOG = 100_000
#: How many signatures are remembered, so that a recorded message cannot be sent again.
REMEMBERED = 2**16


def _address(connection: Json, channel: str) -> str:
    transport, port = connection.get("transport", "tcp"), connection[f"{channel}_port"]
    return f"{transport}://{connection['ip']}{':' if transport == 'tcp' else '-'}{port}"


class _Side:
    def __init__(self, connection: Json) -> None:
        self.session = Session(connection)
        self._sockets: dict[str, Socket] = {}

    async def listen(self, channel: str, handle: Callable[[str, Message], None]) -> None:
        socket = self._sockets[channel]
        while True:
            for _ in range(32):
                frames = await socket.recv_multipart()
                try:
                    handle(channel, self._accept(frames))
                except ValueError as error:
                    log.warning("Dropped a message on %s: %s", channel, error)
                except Exception:
                    log.exception("Failed on a message on %s", channel)
            # A socket that always has a message never yields, and would starve the interrupt.
            await asyncio.sleep(0)

    def _accept(self, frames: list[bytes]) -> Message:
        return self.session.decode(frames)[0]

    def _send(self, channel: str, frames: list[bytes | memoryview]) -> None:
        self._sockets[channel].send_multipart(frames, copy=False)


class Clients(_Side):
    def __init__(self, context: Context, connection: Json) -> None:
        super().__init__(connection)
        self._seen: OrderedDict[bytes, None] = OrderedDict()
        for channel in ("shell", "control", "stdin", "iopub", "hb"):
            socket = context.socket(zmq.XPUB if channel == "iopub" else zmq.ROUTER)
            socket.setsockopt(zmq.XPUB_VERBOSE if channel == "iopub" else zmq.ROUTER_HANDOVER, 1)
            socket.sndhwm = BACKLOG
            socket.linger = 1000
            if secret := connection.get("curve_secretkey"):
                socket.curve_secretkey = secret.encode()
                socket.curve_server = True
            socket.bind(_address(connection, channel))
            self._sockets[channel] = socket

    def send(self, channel: str, message: Message, request: Message) -> None:
        """Sends to the client that made the request."""
        self._send(channel, self.session.encode(message, request.route))

    def reply(self, channel: str, request: Message, content: Json, buffers: Buffers = ()) -> None:
        kind = request.type.removesuffix("_request") + "_reply"
        self.send(channel, self.session.message(kind, content, request, buffers), request)

    def broadcast(self, message: Message) -> None:
        self._send("iopub", self.session.encode(message, message.route or [message.type.encode()]))

    def publish(self, kind: str, content: Json, parent: Message | None = None) -> None:
        self.broadcast(self.session.message(kind, content, parent))

    def status(self, state: str, parent: Message) -> None:
        self.publish("status", {"execution_state": state}, parent)

    async def echo_heartbeats(self) -> None:
        socket = self._sockets["hb"]
        while True:
            await socket.send_multipart(await socket.recv_multipart())

    async def welcome_subscribers(self) -> None:
        while True:
            event = await self._sockets["iopub"].recv()
            if event.startswith(b"\x01"):
                topic = event[1:]
                content = {"subscription": topic.decode(errors="replace")}
                welcome = self.session.message("iopub_welcome", content)
                self._send("iopub", self.session.encode(welcome, [topic] if topic else []))

    def _accept(self, frames: list[bytes]) -> Message:
        message, signature = self.session.decode(frames)
        if signature:
            if signature in self._seen:
                raise ValueError("it was sent before")
            self._seen[signature] = None
            if len(self._seen) > REMEMBERED:
                self._seen.popitem(last=False)
        return message


class Kernel(_Side):
    def __init__(self, context: Context, connection: Json) -> None:
        super().__init__(connection)
        for channel in ("shell", "control", "stdin", "iopub"):
            socket = context.socket(zmq.SUB if channel == "iopub" else zmq.DEALER)
            if channel == "iopub":
                socket.subscribe(b"")
            else:
                # A kernel asks for input at the identity that sent the cell.
                socket.identity = self.session.id.encode()
            socket.immediate = channel == "stdin"
            socket.rcvhwm = socket.sndhwm = socket.linger = 0
            socket.reconnect_ivl = 10
            socket.connect(_address(connection, channel))
            self._sockets[channel] = socket

    def send(self, channel: str, message: Message) -> None:
        self._send(channel, self.session.encode(message))

    async def stdin_connected(self) -> None:
        """A kernel's request for input is lost if it comes before this."""
        poller = Poller()
        poller.register(self._sockets["stdin"], zmq.POLLOUT)
        await poller.poll(1000)
