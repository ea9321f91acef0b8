"""Runs in either debugger's own Python. It never evaluates user text or calls into the program."""

from __future__ import annotations

from ...protocol import ErrorCode


class Refusal(Exception):
    """Reaches the bridge as an `InspectionError`."""

    def __init__(self, message: str, code: ErrorCode = "failed") -> None:
        super().__init__(message)
        self.code = code
