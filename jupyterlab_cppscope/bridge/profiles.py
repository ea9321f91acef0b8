"""Each kernel's quirks, one profile a kernel."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Profile:
    name: str
    #: Why breakpoints cannot work in this kernel; None when they can.
    cannot_stop: str | None = None
