"""What the session needs from a native debugger. Each debugger is one module that offers it."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from typing import Protocol

from ..inspection import Source
from .inside.messages import Breakpoint, Halt, Hit, Motion, StackFrame, Thread


class AdapterError(Exception):
    """A failure of the native debugger, with a message that is fit to show to the user."""


class Listener(Protocol):
    def halted(self, halt: Halt) -> None: ...

    def hit(self, hits: list[Hit], halt: Halt | None) -> None:
        """The program waits for `leave_hit`. `halt` is a stop that came at the same time."""

    def announce(self, message: str) -> None:
        """Something that the user should know."""

    def lost(self, message: str) -> None:
        """The adapter ended unasked, and the program runs on."""


class Adapter(Source, Protocol):
    """A debugger that is attached to the program. It stops only in the cells it was told of."""

    async def adopt(self, paths: list[str], running: str | None, cell_ids: dict[str, str]) -> None:
        """Names the cells that began before it attached, oldest first, and one that still runs."""

    async def begin_cell(self, path: str, continued: bool, cell_id: str | None) -> None:
        """`continued` marks the C++ that follows a magic in one run of a cell."""

    async def end_cell(self) -> None:
        """Forgets a step or pause that is under way."""

    async def lacks_debug_info(self) -> bool:
        """Whether nothing that the kernel has compiled has line numbers."""

    async def set_breakpoints(self, path: str, breakpoints: list[Breakpoint]) -> None: ...

    async def stop_on_throw(self, enabled: bool) -> None: ...

    async def resume(self, motion: Motion) -> None: ...

    async def leave_hit(self, stay: bool, thread: int) -> bool:
        """Whether the program stays: a pause keeps it here too, and an interrupt never lets it."""

    async def pause(self) -> None: ...

    async def ping(self) -> None:
        """Like any request, it ends a debugger that does not answer in time."""

    async def mute(self) -> None:
        """Lets the running cell pass all breakpoints until it ends."""

    async def threads(self) -> list[Thread]: ...

    async def frames(self, thread: int) -> list[StackFrame]: ...

    async def close(self) -> None:
        """Lets the program run on. It never raises."""


#: Attaches to a process and leaves it running, or raises `AdapterError`.
Launch = Callable[[int, Listener], Awaitable[Adapter]]
