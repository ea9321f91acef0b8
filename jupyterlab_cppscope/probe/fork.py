"""The bridge's end of a fork of the kernel. evaluate_child.hpp is the other."""

from __future__ import annotations

import asyncio
import os
import re
import shutil
import signal
import tempfile
import time
from contextlib import suppress
from contextvars import ContextVar
from pathlib import Path

from ..contracts import Cell, Target
from ..disk import require_room
from ..inspection import InspectionError
from ..system import is_living_child

SECONDS = 10
#: As in evaluate_child.hpp.
_COMPILE_SECONDS = 60
ELEMENTS = 2**25

#: The fork whose memory the request under way is about, if it is not about the kernel's.
reading: ContextVar[int | None] = ContextVar("reading", default=None)

_UNHARMED = "The kernel and its variables are unchanged."
_ASSERTION = re.compile(r"Assertion [`'](.*)' failed")


class Fork:
    """It is a `Target` for probes too."""

    jit_objects = None

    def __init__(self, text: str, kernel: Target) -> None:
        self.pid = 0
        self.cells: list[Cell] = list(kernel.cells)
        self.scratch = Path(tempfile.mkdtemp(prefix="fork-", dir=kernel.scratch))
        self._text = text
        self._kernel = kernel.pid
        self._inputs = 0
        self._seconds = SECONDS
        self.files = self._said, orders, self._errors = [
            self.scratch / name for name in ("said", "orders", "errors")
        ]
        self._said.touch()
        self._errors.touch()
        os.mkfifo(orders)
        self._orders: int | None = os.open(orders, os.O_RDWR)

    def proceed(self) -> None:
        self._order("")

    async def run_silent(self, code: str) -> str:
        """Has it compile one line."""
        before = self._errors.stat().st_size
        self._inputs += 1
        self._order(code)
        await self.hear(f"input{self._inputs}", seconds=_COMPILE_SECONDS)
        return self._errors.read_bytes()[before:].decode(errors="replace")

    async def hear(self, *labels: str, seconds: int = SECONDS) -> dict[str, list[str]]:
        """All that it has said, by label, once that includes one of these."""
        self._seconds = seconds
        # Its own alarm comes first, unless the user's code turned that off.
        deadline = time.monotonic() + seconds + 2
        while self._orders is not None:
            alive = is_living_child(self.pid, self._kernel)
            lines = self._said.read_text(errors="replace").split("\n")[:-1]
            said = {words[0]: words[1:] for words in (line.split(" ") for line in lines)}
            if "failed" in said:
                raise self._failure(*said["failed"])
            if any(label in said for label in labels):
                return said
            late = time.monotonic() > deadline
            if late or not alive:
                # On a full disk it could say nothing.
                require_room(self.scratch)
            if not alive:
                raise self._failure("crash", "0", "", "", "it ran out of stack or memory, or quit")
            if late:
                raise self._failure("time", "0", "", "")
            await asyncio.sleep(0.003)
        raise InspectionError(f"The evaluation of {self._text} was ended. Try again.", "moved")

    def close(self) -> None:
        if self._orders is not None:
            if is_living_child(self.pid, self._kernel):
                with suppress(ProcessLookupError):
                    os.kill(self.pid, signal.SIGKILL)
            os.close(self._orders)
            self._orders = None
            shutil.rmtree(self.scratch, ignore_errors=True)

    def _order(self, line: str) -> None:
        if self._orders is not None:
            os.write(self._orders, os.fsencode(f"{line}\n"))

    def _failure(self, kind: str, arguments: str, x: str, y: str, *words: str) -> InspectionError:
        text, detail = self._text, " ".join(words).rstrip(".")
        point = zip("xy", (x, y)[: int(arguments)], strict=False)
        place = ", ".join(f"{name} = {float(value):.6g}" for name, value in point)
        at = f" at {place}" if place else ""
        if kind == "time":
            return InspectionError(
                f"{text} was stopped{at} at the time limit of {self._seconds} s. "
                "Compute it in a cell, and plot the variable.",
                "limit",
            )
        if kind == "shape":
            return InspectionError(
                f"{text} has a size or shape that its iterators do not give, so a plot of them "
                "would drop or misplace values. Copy it to a std::vector or a dense matrix, or add "
                "its type to cppscope.spec.json beside the notebook."
            )
        if kind == "size":
            return InspectionError(
                f"{text} is over the limit of {ELEMENTS:,} elements for an evaluation, or has no "
                "end. Take fewer, or store it in a variable.",
                "limit",
            )
        if kind == "comma":
            return InspectionError(
                f"{text} is several expressions. Plot one at a time; for p,n put the pointer in a "
                "variable first.",
                "syntax",
            )
        with self._errors.open("rb") as errors:
            errors.seek(max(0, self._errors.stat().st_size - 8192))
            if assertion := _ASSERTION.search(errors.read().decode(errors="replace")):
                kind, detail = "assertion", assertion[1][:300]
        verb = {"threw": "threw", "assertion": "failed an assertion"}.get(kind, "crashed")
        return InspectionError(f"{text} {verb}{at}: {detail}. {_UNHARMED}")
