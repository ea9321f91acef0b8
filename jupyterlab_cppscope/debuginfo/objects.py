"""The objects that a JIT has listed for debuggers, in the way that gdb's manual lays down."""

from __future__ import annotations

import io
import struct
from collections.abc import Iterator
from functools import cached_property

from elftools.dwarf.dwarfinfo import DWARFInfo
from elftools.elf.elffile import ELFFile

from ..memory.reader import ProcessMemory
from . import elf

#: A crash may have damaged the list.
_MOST_OBJECTS = 100_000
_MOST_BYTES = 2**30
_RELOCATIONS, _ALLOCATED = 4, 2
#: The width of each absolute relocation of x86-64 and AArch64, which is all that DWARF uses.
_WIDTHS = {1: 8, 10: 4, 257: 8, 258: 4}


class JitObject:
    def __init__(self, image: bytes) -> None:
        self._image = image
        self._sections = elf.sections(image)

    def holds(self, address: int) -> bool:
        return any(
            section.flags & _ALLOCATED and 0 <= address - section.address < section.size
            for section in self._sections
        )

    def function_at(self, address: int) -> str | None:
        """The linker's name."""
        functions = (s for s in self._symbols if s.kind == elf.FUNCTION)
        return next((f.name for f in functions if 0 <= address - f.address < f.size), None)

    @cached_property
    def dwarf(self) -> DWARFInfo | None:
        if not any(section.name == ".debug_info" for section in self._sections):
            return None
        file = ELFFile(io.BytesIO(self._relocated()))
        return file.get_dwarf_info(relocate_dwarf_sections=False, follow_links=False)

    @cached_property
    def _symbols(self) -> list[elf.Symbol]:
        return elf.symbols(self._image, self._sections)

    def _relocated(self) -> bytearray:
        """pyelftools would leave out the addresses that the JIT has given to the sections."""
        image = bytearray(self._image)
        for section in self._sections:
            if section.kind != _RELOCATIONS or not section.name.startswith(".rela.debug"):
                continue
            target = self._sections[section.info].offset
            for offset, kind, symbol, addend in struct.iter_unpack("<QIIq", section.data(image)):
                if width := _WIDTHS.get(kind):
                    value = (self._symbols[symbol].address + addend) % 256**width
                    at = target + offset
                    image[at : at + width] = value.to_bytes(width, "little")
        return image


class JitObjects:
    def __init__(self, pid: int, descriptor: int) -> None:
        self._memory = ProcessMemory(pid)
        self._descriptor = descriptor

    def __iter__(self) -> Iterator[JitObject]:
        """Newest first. None is kept, since the JIT may unload one and reuse its memory."""
        (entry,) = struct.unpack("<Q", self._memory.bytes_at(self._descriptor + 16, 8))
        for _ in range(_MOST_OBJECTS):
            if not entry:
                return
            entry, _, start, size = struct.unpack("<4Q", self._memory.bytes_at(entry, 32))
            if size <= _MOST_BYTES:
                yield JitObject(self._memory.bytes_at(start, size))
