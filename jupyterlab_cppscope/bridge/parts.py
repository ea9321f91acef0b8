"""Arguments that arrive in parts. `src/core/inspect/client/parts.ts` is the other half."""

from __future__ import annotations

import asyncio
import json
from dataclasses import dataclass, field

from ..arguments import natural, text
from ..inspection import InspectionError, Json
from ..protocol import PartInput, PartsInput

#: Seconds for which parts wait for the next, since a page may go away in the middle.
LIFETIME = 60
#: Characters of all unfinished requests together.
CAPACITY = 2**28


@dataclass
class _Unfinished:
    by_start: dict[int, str] = field(default_factory=dict)
    length: int = 0
    expiry: asyncio.TimerHandle | None = None


class Parts:
    def __init__(self, lifetime: float = LIFETIME, capacity: int = CAPACITY) -> None:
        self._lifetime = lifetime
        self._capacity = capacity
        self._requests: dict[str, _Unfinished] = {}

    def add(self, arguments: PartInput) -> None:
        key, start = text(arguments, "id"), natural(arguments, "start")
        part = text(arguments, "text")
        request = self._remove(key)
        if request.length + len(part) + self._length() > self._capacity:
            raise InspectionError(
                "Too many scattered values are being read at once. Freeze some, or plot slices.",
                "limit",
            )
        request.by_start[start] = part
        request.length += len(part)
        request.expiry = asyncio.get_running_loop().call_later(self._lifetime, self._remove, key)
        self._requests[key] = request

    def discard(self, arguments: PartInput) -> None:
        self._remove(text(arguments, "id"))

    def join(self, parts: object) -> Json:
        """The arguments that `{id, length}` stands for. Their parts are then forgotten."""
        if not isinstance(parts, dict):
            raise InspectionError("The argument parts must be an object.")
        given: PartsInput = parts
        by_start = self._remove(text(given, "id")).by_start
        whole = "".join(by_start[start] for start in sorted(by_start))
        if len(whole) != natural(given, "length"):
            raise InspectionError("A part of the request was lost. Plot the value again.")
        try:
            arguments = json.loads(whole)
        except (ValueError, RecursionError):
            arguments = None
        if not isinstance(arguments, dict):
            raise InspectionError("The parts of a request must make a JSON object.")
        return arguments

    def _remove(self, key: str) -> _Unfinished:
        request = self._requests.pop(key, _Unfinished())
        if request.expiry:
            request.expiry.cancel()
        return request

    def _length(self) -> int:
        return sum(request.length for request in self._requests.values())
