"""What the bridge offers to the probes and the debugger."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from .inspection import Answer, Ask, Json
from .protocol import HitReading, Moment, ReadAtHitArgs

if TYPE_CHECKING:
    from .debuginfo.objects import JitObjects
    from .feed import Feed
    from .janitor import Janitor
    from .profiles import Profile


@dataclass(frozen=True)
class Cell:
    """Code that the user ran."""

    code: str
    #: The name under which the compiler and JupyterLab's debugger know this code.
    path: str
    execution_count: int | None
    #: The cell's text, if `code` is only the C++ between two of its magics.
    whole: str | None = None
    #: The notebook's id of the cell, if the client has sent it.
    id: str | None = None


@dataclass(frozen=True)
class Stop:
    """Where the program is paused."""

    path: str
    line: int
    #: Whether it is really still there. It runs on at once if its debugger dies.
    holds: Callable[[], bool] = lambda: True
    #: The number of the recorded hit at which it stays.
    hit: int | None = None


class Target(Protocol):
    """What probes need of the process that compiles them: the kernel, or a fork of it."""

    @property
    def pid(self) -> int:
        """The process in which the user's code runs."""

    @property
    def jit_objects(self) -> JitObjects | None:
        """What the kernel has compiled, if its helper has said where the list is."""

    @property
    def scratch(self) -> Path:
        """A folder that only this user can read, removed however the bridge ends."""

    @property
    def cells(self) -> list[Cell]:
        """Every C++ cell that was started, oldest first, also those that failed."""

    async def run_silent(self, code: str) -> str:
        """Runs one input in the idle kernel, unseen by any client and with no count or history.

        Gives its errors and what it wrote to stderr. Stdout belongs to the user's threads, and the
        reply's status is left out, since some kernels reply `ok` to code that did not compile.
        Raises `InspectionError` with the code `moved` if a user's cell runs or waits.
        """


class Host(Target, Protocol):
    """The bridge, as its parts see it."""

    @property
    def profile(self) -> Profile: ...

    @property
    def cannot_stop(self) -> str | None:
        """Why breakpoints cannot work in this kernel; None when they can."""

    @property
    def tool_path(self) -> str:
        """Where the kernel's own environment keeps its programs, in the form of PATH."""

    @property
    def janitor(self) -> Janitor: ...

    @property
    def busy(self) -> bool:
        """Whether a user's cell is running or paused."""

    @property
    def feed(self) -> Feed:
        """Takes values for pages while the program runs."""

    async def variables_request(self, command: str, arguments: Json) -> Json:
        """The body for DAP's `scopes`, `variables`, `evaluate` or `inspectVariables`."""

    def state(self) -> Moment: ...

    async def ask(self, name: str, arguments: Json) -> Answer:
        """A request of docs/protocol.md."""

    def warm_core(self) -> None: ...

    async def read_at_hit(self, arguments: ReadAtHitArgs, ask: Ask) -> HitReading:
        """Has the core read an expression, with `ask` to answer its requests. One at a time."""

    def publish(self, event: str, body: Mapping[str, object]) -> None:
        """Sends a `debug_event` to all clients."""

    def paused(self, stop: Stop) -> None:
        """The debugger calls this before it publishes `stopped`."""

    def resumed(self) -> None:
        """The debugger calls this before it lets a paused program run."""
