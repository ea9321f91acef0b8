"""What the helper tells the bridge. `report` in helper.cpp writes it, a line for each event."""

from __future__ import annotations

import os
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple


class Incident(NamedTuple):
    """An interrupt or a crash in the kernel."""

    #: `interrupted`, `crashed`, `fatal` if the kernel must end, or `threw` for a bad pointer that
    #: Cling has turned into an exception.
    kind: str
    #: An address in each of the innermost frames that the JIT compiled.
    trace: list[int]
    description: str


class Reports:
    def __init__(self, path: Path) -> None:
        self.path = path
        os.mkfifo(path, 0o600)
        # Open for writing too, so that the pipe never reads as ended.
        self.descriptor = os.open(path, os.O_RDWR | os.O_NONBLOCK)
        self._unread = b""
        #: Whether the kernel has loaded the helper, and the helper fits it.
        self.fits = False
        #: Why the helper does not fit this build of the kernel.
        self.misfit: str | None = None
        #: The address of the JIT's list of objects, or 0.
        self.jit_list = 0
        #: Whether the kernel has started, and outlives an interrupt from now on.
        self.ready = False
        #: The latest one. Whoever tells the user clears it.
        self.incident: Incident | None = None

    def read(self) -> None:
        """Takes in all that the helper has written so far."""
        with suppress(BlockingIOError):
            while True:
                self._unread += os.read(self.descriptor, 1 << 16)
        *lines, self._unread = self._unread.split(b"\n")
        for line in lines:
            kind, trace, text = line.decode(errors="replace").split("\t", 2)
            if kind == "fits":
                self.fits, self.jit_list = True, int(text, 16)
            elif kind == "misfit":
                self.misfit = text
            elif kind == "ready":
                self.ready = True
            else:
                self.incident = Incident(kind, [int(word, 16) for word in trace.split()], text)
