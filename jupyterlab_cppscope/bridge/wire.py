"""Jupyter's wire format. jupyter_client has it too, but is slow to import and parses everything."""

from __future__ import annotations

import hmac
import json
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timezone
from functools import cached_property

from ..inspection import Json

DELIMITER = b"<IDS|MSG>"
EMPTY = b"{}"

Buffers = Sequence[bytes | memoryview]


def spoken_protocol(version: str) -> str:
    """The kernel's version of the protocol, or the bridge's if that is older.

    From 5.6 on, a client may leave the ports to the kernel and wait for it to register them.
    """
    numbers = [int(number) for number in re.findall(r"\d+", version)[:2]]
    return "5.5" if numbers > [5, 5] else version


def _pack(value: Json) -> bytes:
    return json.dumps(value, separators=(",", ":")).encode()


def _unpack(frame: bytes) -> Json:
    value = json.loads(frame.decode(errors="replace"))
    return value if isinstance(value, dict) else {}


@dataclass
class Message:
    """Its frames stay as they came, and are parsed only if something looks inside."""

    raw_header: bytes
    raw_parent: bytes
    raw_metadata: bytes
    raw_content: bytes
    buffers: Buffers = ()
    #: The sender's identities, or the topic on iopub.
    route: Sequence[bytes] = ()
    #: Whether a thread of the user's is known to have printed it.
    from_thread: bool = False

    @cached_property
    def header(self) -> Json:
        return _unpack(self.raw_header)

    @cached_property
    def parent(self) -> Json:
        return _unpack(self.raw_parent)

    @cached_property
    def metadata(self) -> Json:
        return _unpack(self.raw_metadata)

    @cached_property
    def content(self) -> Json:
        return _unpack(self.raw_content)

    @property
    def type(self) -> str:
        return str(self.header.get("msg_type"))

    @property
    def id(self) -> str:
        return str(self.header.get("msg_id"))

    @property
    def parent_id(self) -> str:
        return str(self.parent.get("msg_id"))

    @property
    def is_idle(self) -> bool:
        return self.type == "status" and self.content.get("execution_state") == "idle"

    def changed(self, **content: object) -> Message:
        return replace(self, raw_content=_pack({**self.content, **content}))

    def reparented(self, parent: Message | None) -> Message:
        return replace(self, raw_parent=parent.raw_header if parent else EMPTY)


class Session:
    """Makes, signs and checks the messages of one connection."""

    def __init__(self, connection: Json) -> None:
        self.id = os.urandom(16).hex()
        self._key = str(connection.get("key", "")).encode()
        self._digest = str(connection.get("signature_scheme", "hmac-sha256")).removeprefix("hmac-")
        self._count = 0

    def message(
        self, kind: str, content: Json, parent: Message | None = None, buffers: Buffers = ()
    ) -> Message:
        self._count += 1
        header = {
            "msg_id": f"{self.id}_{self._count}",
            "msg_type": kind,
            "session": self.id,
            "username": "cppscope",
            "date": datetime.now(timezone.utc).strftime("%Y-%m-%dT%H:%M:%S.%fZ"),
            "version": "5.3",
        }
        raw_parent = parent.raw_header if parent else EMPTY
        return Message(_pack(header), raw_parent, EMPTY, _pack(content), buffers)

    def encode(self, message: Message, route: Sequence[bytes] = ()) -> list[bytes | memoryview]:
        parts = [message.raw_header, message.raw_parent, message.raw_metadata, message.raw_content]
        return [*route, DELIMITER, self._sign(parts), *parts, *message.buffers]

    def decode(self, frames: list[bytes]) -> tuple[Message, bytes]:
        """The message and its signature. Raises ValueError unless it is whole and well signed."""
        at = frames.index(DELIMITER)
        signature, header, parent, metadata, content, *buffers = frames[at + 1 :]
        expected = self._sign([header, parent, metadata, content])
        if self._key and not hmac.compare_digest(signature, expected):
            raise ValueError("its signature is wrong")
        return Message(header, parent, metadata, content, buffers, frames[:at]), expected

    def _sign(self, parts: list[bytes]) -> bytes:
        if not self._key:
            return b""
        return hmac.digest(self._key, b"".join(parts), self._digest).hex().encode()
