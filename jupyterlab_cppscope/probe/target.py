"""What probes need of the process that compiles them."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from ..contracts import Cell, Outcome

if TYPE_CHECKING:
    from ..debuginfo.objects import JitObjects


class Target(Protocol):
    """The kernel or a fork of it. The members are those of `Host`."""

    @property
    def pid(self) -> int: ...

    @property
    def scratch(self) -> Path: ...

    @property
    def cells(self) -> list[Cell]: ...

    @property
    def jit_objects(self) -> JitObjects | None: ...

    async def run_silent(self, code: str) -> Outcome: ...
