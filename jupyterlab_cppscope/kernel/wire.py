"""The kernel's five Jupyter sockets."""

import json
import threading
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import zmq
from jupyter_client.session import Session

Message = dict[str, Any]
Socket = zmq.Socket[bytes]


class Wire:
    def __init__(self, connection_file: Path) -> None:
        self._info = json.loads(connection_file.read_text(encoding="utf-8"))
        self._context = zmq.Context()
        self._session = Session(
            key=self._info["key"].encode(),
            signature_scheme=self._info.get("signature_scheme", "hmac-sha256"),
        )
        self._sending = threading.Lock()
        self.shell = self._bind(zmq.ROUTER, "shell")
        self.control = self._bind(zmq.ROUTER, "control")
        self.stdin = self._bind(zmq.ROUTER, "stdin")
        self._iopub = self._bind(zmq.PUB, "iopub")
        heart = self._bind(zmq.ROUTER, "hb")
        threading.Thread(target=zmq.proxy, args=(heart, heart), daemon=True).start()

    def _bind(self, kind: int, channel: str) -> Socket:
        socket = self._context.socket(kind)
        socket.sndhwm = 0  # At the default mark, a slow client would lose output.
        if kind == zmq.ROUTER:
            socket.router_handover = 1
        if secret := self._info.get("curve_secretkey"):
            socket.curve_secretkey = secret.encode()
            socket.curve_publickey = self._info["curve_publickey"].encode()
            socket.curve_server = True
        transport = self._info.get("transport", "tcp")
        separator = ":" if transport == "tcp" else "-"
        socket.bind(f"{transport}://{self._info['ip']}{separator}{self._info[f'{channel}_port']}")
        return socket

    def receive(self, socket: Socket, timeout_ms: int | None = None) -> Message | None:
        """The next message, or None if none came in time or it was not properly signed."""
        if not socket.poll(timeout_ms):
            return None
        try:
            identities, frames = self._session.feed_identities(socket.recv_multipart())
            return {**self._session.deserialize(frames), "identities": identities}
        except (ValueError, TypeError, KeyError):
            return None

    def send(self, socket: Socket, kind: str, content: Mapping[str, Any], parent: Message) -> None:
        route = kind.encode() if socket is self._iopub else parent["identities"]
        with self._sending:
            self._session.send(socket, kind, dict(content), parent.get("header"), ident=route)

    def publish(self, kind: str, content: Mapping[str, Any], parent: Message) -> None:
        self.send(self._iopub, kind, content, parent)
