"""Tells the bridge what code the traps hide, so that it can mend it if the debugger is killed."""

from __future__ import annotations

import json

LONGEST_TRAP = 4


def write(path: str, traps: list[tuple[int, str]]) -> None:
    """Only the first line counts, so the file is never truncated and never without a list."""
    with open(path, "r+b", buffering=0) as file:
        file.write(json.dumps(traps).encode() + b"\n")
