"""The cell that the bridge is at work on."""

from __future__ import annotations

import logging
from collections.abc import Awaitable
from dataclasses import dataclass

from .wire import Message

log = logging.getLogger(__name__)


@dataclass
class Running:
    request: Message
    has_magic: bool
    #: Whether the kernel has been given the cell, or is at work on a part of it.
    sent: bool = False
    #: Whether clients have been told that the kernel is busy with it.
    announced: bool = False
    interrupted: bool = False

    @property
    def silent(self) -> bool:
        return bool(self.request.content.get("silent"))

    @property
    def cell_id(self) -> str | None:
        found = self.request.metadata.get("cellId")
        return found if isinstance(found, str) else None

    @property
    def counts(self) -> bool:
        return not self.silent and bool(self.request.content.get("store_history", True))


async def guarded(step: Awaitable[None]) -> None:
    """A fault in the debugger, or in reading watched variables, must not cost the user a cell."""
    try:
        await step
    except Exception:
        log.exception("Failed in a step before or after a cell")
