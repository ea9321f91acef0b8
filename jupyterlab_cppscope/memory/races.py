"""Notices a thread of the program that changes a value while it is copied."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..arguments import integers, text
from ..inspection import InspectionError
from ..protocol import Copied, CopyInput, ExpectedInput
from .copying import SMALL, Copy, copy
from .plan import plan
from .reader import ADDRESS_LIMIT, Addresses, Bytes, ProcessMemory

WORD = 8


class _CheckedMemory(ProcessMemory):
    """Compares the expected words right before and right after each read.

    A freed buffer is soon used again, so a check that is further from the read could find the old
    pointer back in its place.
    """

    def __init__(self, memory: ProcessMemory, expected: object) -> None:
        self._memory = memory
        self._addresses, self._used, self._bytes = _parsed(expected)

    def gather(self, addresses: Addresses, length: int, into: Bytes) -> None:
        self._compare()
        try:
            self._memory.gather(addresses, length, into)
        finally:
            self._compare()

    def _compare(self) -> None:
        found = np.empty_like(self._bytes)
        try:
            self._memory.gather(self._addresses, WORD, found)
        except InspectionError as error:
            raise _changed() if error.code == "unmapped" else error from None
        if ((found != self._bytes) & self._used).any():
            raise _changed()


def checked_copy(
    memory: ProcessMemory, request: CopyInput, check: Callable[[], None]
) -> tuple[Copy, Copied]:
    """A copy, and its body. A request without `expected` is not checked."""
    planned, expected = plan(request), request.get("expected")
    if expected is not None:
        memory = _CheckedMemory(memory, expected)
    made = copy(memory, planned, check)
    body: Copied = {"digest": made.digest, "stats": made.stats}
    is_cheap = planned.nbytes <= SMALL
    if expected is not None and is_cheap and copy(memory, planned, check).digest != made.digest:
        body["unsteady"] = True
    return made, body


def _changed() -> InspectionError:
    return InspectionError("Another thread changed the value while it was read.", "changed")


def _parsed(expected: object) -> tuple[Addresses, Bytes, Bytes]:
    """The words' addresses, and for each of their bytes whether it counts and its value."""
    refusal = InspectionError(
        "The argument expected must have a mask and 8 bytes for each address."
    )
    if not isinstance(expected, dict):
        raise refusal
    given: ExpectedInput = expected
    addresses = integers(given, "addresses")
    try:
        masks = np.frombuffer(bytes.fromhex(text(given, "masks")), np.uint8)
        values = np.frombuffer(bytes.fromhex(text(given, "bytes")), np.uint8)
    except ValueError:
        raise refusal from None
    fits = len(masks) == len(addresses) and len(values) == WORD * len(addresses)
    if not fits or not all(0 <= address < ADDRESS_LIMIT for address in addresses):
        raise refusal
    return np.array(addresses, np.int64), np.unpackbits(masks, bitorder="little"), values
