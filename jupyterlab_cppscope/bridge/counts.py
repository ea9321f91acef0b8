"""Execution counts. A cell with magics counts once, however many inputs the kernel gets for it."""

from __future__ import annotations

from .wire import Message


class Counts:
    def __init__(self) -> None:
        #: The latest count, as clients know it.
        self.shown = 0
        #: The same, as the kernel knows it.
        self._inner = 0

    def advance(self) -> None:
        """Counts a cell that the kernel does not."""
        self.shown += 1

    def of_cell(self, message: Message) -> Message:
        """A message about an ordinary cell, with the count that clients expect."""
        count = message.content.get("execution_count")
        if not isinstance(count, int):
            return message
        self.shown += count - self._inner
        self._inner = count
        return message if count == self.shown else message.changed(execution_count=self.shown)

    def of_part(self, message: Message) -> Message:
        """The same for a part of a cell, which some kernels count although told not to."""
        count = message.content.get("execution_count")
        if not isinstance(count, int):
            return message
        self._inner = count
        return message.changed(execution_count=self.shown)
