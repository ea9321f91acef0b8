"""Runs in either debugger's own Python. It never evaluates user text or calls into the program."""

from __future__ import annotations

from typing import Any

Json = dict[str, Any]


class Refusal(Exception):
    """Reaches the bridge as an `InspectionError`."""

    def __init__(self, message: str, code: str = "failed") -> None:
        super().__init__(message)
        self.code = code
