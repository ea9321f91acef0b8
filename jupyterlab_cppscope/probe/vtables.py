"""Reads an object's Itanium vtable from outside the kernel, where a wild pointer does no harm."""

from __future__ import annotations

import re
import struct

from ..contracts import Target
from ..inspection import InspectionError
from ..memory.reader import ProcessMemory
from .fork import reading

_WORD = struct.calcsize("n")
_MANGLED = re.compile(rb"[\w$.*]+")
_MAX_NAME = 2**16
_MAX_CLASSES = 256


class Vtables:
    def __init__(self, target: Target) -> None:
        self._target = target

    def slot(self, address: int, before: int) -> int:
        """The word that lies so many bytes before the vtable of the object at this address."""
        return self._word(self._word(address) - before)

    def hierarchy(self, address: int) -> dict[str, list[str]]:
        """The direct bases of each class that the whole object is made of, by mangled name."""
        classes: dict[str, list[str]] = {}
        pending = [self.slot(address, _WORD)]
        while pending and len(classes) < _MAX_CLASSES:
            info = pending.pop()
            if (name := self._name(info)) not in classes:
                bases = self._bases(info)
                classes[name] = [self._name(base) for base in bases]
                pending += bases
        return classes

    def _bases(self, info: int) -> list[int]:
        record = self._name(self.slot(info, _WORD))
        if "__si_class" in record:
            return [self._word(info + 2 * _WORD)]
        if "__vmi_class" not in record:
            return []
        _, count = struct.unpack("II", self._read(info + 2 * _WORD, 8))
        first = info + 2 * _WORD + 8
        return [self._word(first + 2 * _WORD * i) for i in range(min(count, _MAX_CLASSES))]

    def _name(self, info: int) -> str:
        start = self._word(info + _WORD)
        name = b""
        while b"\0" not in name and len(name) < _MAX_NAME:
            # Never across the end of a page, since the next one may be unmapped.
            at = start + len(name)
            name += self._read(at, 256 - at % 256)
        name = name.partition(b"\0")[0]
        if not _MANGLED.fullmatch(name):
            raise _uninitialized()
        return name.decode().lstrip("*")

    def _word(self, address: int) -> int:
        return int(struct.unpack("n", self._read(address, _WORD))[0])

    def _read(self, address: int, length: int) -> bytes:
        try:
            return ProcessMemory(reading.get() or self._target.pid).bytes_at(address, length)
        except InspectionError as error:
            raise (_uninitialized() if error.code == "unmapped" else error) from None


def _uninitialized() -> InspectionError:
    return InspectionError(
        "This object's base classes cannot be found, so it is probably not initialized.", "unmapped"
    )
