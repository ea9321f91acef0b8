"""The bridge's end of a fork of the kernel. evaluate_child.hpp is the other."""

from __future__ import annotations

import asyncio
import itertools
import os
import re
import shutil
import signal
import tempfile
import time
from contextlib import suppress
from contextvars import ContextVar
from pathlib import Path

from ..bridge.contracts import Host
from ..disk import require_room
from ..inspection import InspectionError
from .runner import Runner
from .sender import literal

SECONDS = 10
ELEMENTS = 2**25

#: The fork whose memory the request under way is about, if it is not about the kernel's.
reading: ContextVar[int | None] = ContextVar("reading", default=None)

_UNHARMED = "The kernel and its variables are unchanged."
_ASSERTION = re.compile(r"Assertion [`'](.*)' failed")


class Fork:
    def __init__(self, text: str, scratch: Path, kernel: int, seconds: int) -> None:
        self._seconds = seconds
        self.pid = 0
        self._text = text
        self._kernel = kernel
        self._folder = Path(tempfile.mkdtemp(prefix="fork-", dir=scratch))
        self.files = self._said, orders, self._errors = [
            self._folder / name for name in ("said", "orders", "errors")
        ]
        self._said.touch()
        self._errors.touch()
        os.mkfifo(orders)
        self._orders: int | None = os.open(orders, os.O_RDWR)

    def proceed(self) -> None:
        if self._orders is not None:
            os.write(self._orders, b".")

    async def hear(self, *labels: str) -> dict[str, list[str]]:
        """All that it has said, by label, once that includes one of these."""
        # Its own alarm comes first, unless the user's code turned that off.
        deadline = time.monotonic() + self._seconds + 2
        while self._orders is not None:
            alive = self._alive()
            lines = self._said.read_text(errors="replace").split("\n")[:-1]
            said = {words[0]: words[1:] for words in (line.split(" ") for line in lines)}
            if "failed" in said:
                raise self._failure(*said["failed"])
            if any(label in said for label in labels):
                return said
            late = time.monotonic() > deadline
            if late or not alive:
                # On a full disk it could say nothing.
                require_room(self._folder)
            if not alive:
                raise self._failure("crash", "0", "", "", "it ran out of stack or memory, or quit")
            if late:
                raise self._failure("time", "0", "", "")
            await asyncio.sleep(0.003)
        raise InspectionError(f"The evaluation of {self._text} was ended. Try again.", "moved")

    def diagnostics(self) -> str:
        return self._errors.read_text(errors="replace")

    def close(self) -> None:
        if self._orders is not None:
            if self._alive():
                with suppress(ProcessLookupError):
                    os.kill(self.pid, signal.SIGKILL)
            os.close(self._orders)
            self._orders = None
            shutil.rmtree(self._folder, ignore_errors=True)

    def _alive(self) -> bool:
        try:
            state, parent = Path(f"/proc/{self.pid}/stat").read_text().rsplit(")")[-1].split()[:2]
        except (OSError, ValueError):
            return False
        return state not in "ZX" and int(parent) == self._kernel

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


class Forks:
    def __init__(self, host: Host, runner: Runner) -> None:
        self._host = host
        self._runner = runner
        self._serials = itertools.count(1)
        self._launching = asyncio.Lock()

    async def launch(self, text: str, function: str, rest: str, seconds: int = SECONDS) -> Fork:
        """Calls a function in a new fork. `rest` is the members of a `Job` from `x` on."""
        fork = Fork(text, self._host.scratch, self._host.pid, seconds)
        try:
            files = ", ".join(literal(bytes(file)) for file in fork.files)
            job = f"{{{files}, {os.getpid()}, {seconds}, {ELEMENTS}, {rest}}}"
            async with self._launching:
                answer = await self._runner.ask(
                    "static int __cppscope_l@ = ::__cppscope::child::launch"
                    f"(@, {next(self._serials)}, {function}, {job});"
                )
            if not (answer and answer.rows):
                raise InspectionError(
                    f"{text} does not link. Define or load the functions that it calls."
                )
            if answer.rows[0].a <= 0:
                raise InspectionError(
                    f"The system has no room for a copy of the kernel in which to run {text}. "
                    "Assign it to a variable and plot that.",
                    "limit",
                )
        except BaseException:
            fork.close()
            raise
        fork.pid = answer.rows[0].a
        return fork
