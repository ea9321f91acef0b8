"""What the session hears from a native debugger: its events and its failures."""

from __future__ import annotations

from typing import Protocol

from .inside.messages import Halt, Hit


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
