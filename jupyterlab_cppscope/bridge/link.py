"""The connection between the bridge and the inner kernel."""

from __future__ import annotations

import os
import socket
import sys
from contextlib import ExitStack
from pathlib import Path

from ..inspection import Json
from ..system import descriptor_path

PORTS = ("shell_port", "iopub_port", "stdin_port", "control_port", "hb_port")


def private_link(scratch: Path, longest_path: int) -> Json:
    """Unix sockets in the private folder, if their path can be made short enough."""
    stem = str(scratch / "k")
    if len(os.fsencode(stem)) > longest_path:
        if sys.platform != "linux":
            return loopback_link()
        # The same folder by a short name, which lasts as long as the bridge.
        stem = f"{descriptor_path(os.open(scratch, os.O_RDONLY))}/k"
    return _link("ipc", stem, {name: number for number, name in enumerate(PORTS, 1)})


def loopback_link() -> Json:
    """Any local user can subscribe to the output on this one."""
    with ExitStack() as held:
        ports = {}
        for name in PORTS:
            probe = held.enter_context(socket.socket())
            probe.bind(("127.0.0.1", 0))
            ports[name] = probe.getsockname()[1]
    return _link("tcp", "127.0.0.1", ports)


def _link(transport: str, ip: str, ports: dict[str, int]) -> Json:
    secret = {"key": os.urandom(32).hex(), "signature_scheme": "hmac-sha256"}
    return {"transport": transport, "ip": ip, **ports, **secret}
