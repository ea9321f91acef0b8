"""Finds gdb's JIT interface in a library that has lost its symbols, as ROOT's libCling has."""

from __future__ import annotations

import os
import re
import struct
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from elftools.elf.elffile import ELFFile

from ..inspection import InspectionError
from ..memory.reader import ProcessMemory
from ..system import mapped_file, mapped_range, memory_map

#: x86-64's `lea reg, [rip + offset]`, without the offset.
_LOAD_ADDRESS = re.compile(rb"[\x48\x4c]\x8d[\x05\x0d\x15\x1d\x25\x2d\x35\x3d]")
_CALL = re.compile(rb"\xe8(?=(.{4}))", re.DOTALL)
#: `ret`, perhaps after `endbr64`.
_EMPTY_FUNCTION = (b"\xc3", b"\xf3\x0f\x1e\xfa\xc3")
#: Bytes within which LLVM fills in the descriptor and announces it.
_REACH = 96


class JitInterface(NamedTuple):
    descriptor: int
    #: The empty function that the JIT calls after each change to its list.
    announcer: int


def jit_symbol_file(pid: int, library: str) -> bytes | None:
    """A separate debug file for the library, with only the two names that gdb looks for.

    None unless the library has listed an object, and both addresses are beyond doubt.
    """
    memory = ProcessMemory(pid)
    name = re.compile(os.fsencode(rf"/{re.escape(library)}[.\d]*$"))
    lines = [line for line in memory_map(pid) if name.search(line)]

    def regions(mode: bytes) -> Iterator[tuple[int, bytes]]:
        for start, end, _ in (found for found in map(mapped_range, lines) if mode in found[2]):
            yield start, memory.bytes_at(start, end - start)

    found = {
        JitInterface(descriptor, announcer)
        for region in regions(b"w")
        for descriptor in _descriptors(memory, *region)
        for code in regions(b"x")
        for announcer in _announcers(descriptor, *code)
    }
    if len(found) != 1:
        return None
    base = mapped_range(lines[0])[0]
    with ELFFile.load_from_path(mapped_file(lines[0])[0]) as file:
        headers = {section.name: section.header for section in file.iter_sections()}
    return _symbol_file(
        JitInterface(*(address - base for address in found.pop())),
        headers[".text"],
        headers[".data"],
    )


def _descriptors(memory: ProcessMemory, start: int, data: bytes) -> Iterator[int]:
    """Version 1, the latest action, and a list whose first entry leads to an ELF object."""
    words = np.frombuffer(data, "<u8")
    heads = [1 | action << 32 for action in (1, 2)]
    for index in map(int, np.flatnonzero(np.isin(words[:-2], heads))):
        with suppress(InspectionError):
            _, previous, image = struct.unpack("<3Q", memory.bytes_at(int(words[index + 2]), 24))
            if not previous and memory.bytes_at(image, 4) == b"\x7fELF":
                yield start + 8 * index


def _announcers(descriptor: int, start: int, code: bytes) -> Iterator[int]:
    for load in _LOAD_ADDRESS.finditer(code):
        after = load.end() + 4
        if start + after + _offset(code[load.end() : after]) == descriptor:
            for call in _CALL.finditer(code, after, after + _REACH):
                target = call.end() + 4 + _offset(call[1])
                if target >= 0 and code.startswith(_EMPTY_FUNCTION, target):
                    yield start + target


def _offset(field: bytes) -> int:
    return int.from_bytes(field, "little", signed=True)


def _symbol_file(interface: JitInterface, text: Any, data: Any) -> bytes:
    """`text` and `data` are the library's own section headers."""
    strings = b"\0.text\0.data\0.symtab\0.strtab\0"
    strings += b"__jit_debug_register_code\0__jit_debug_descriptor\0"

    def name(word: str) -> int:
        return strings.index(word.encode())

    symbol, section = struct.Struct("<IBBHQQ"), struct.Struct("<IIQQQQIIQQ")
    symbols = bytes(symbol.size) + b"".join(
        [
            symbol.pack(name("__jit_debug_register_code"), 0x12, 0, 1, interface.announcer, 1),
            symbol.pack(name("__jit_debug_descriptor"), 0x11, 0, 2, interface.descriptor, 24),
        ]
    )
    symbols_at = 64 + 5 * section.size
    strings_at = symbols_at + len(symbols)
    sections = [
        bytes(section.size),
        section.pack(name(".text"), 8, 6, text.sh_addr, 0, text.sh_size, 0, 0, 1, 0),
        section.pack(name(".data"), 8, 3, data.sh_addr, 0, data.sh_size, 0, 0, 1, 0),
        section.pack(name(".symtab"), 2, 0, 0, symbols_at, len(symbols), 4, 1, 8, symbol.size),
        section.pack(name(".strtab"), 3, 0, 0, strings_at, len(strings), 0, 0, 1, 0),
    ]
    header = struct.pack(
        "<16sHHIQQQIHHHHHH", b"\x7fELF\2\1\1", 3, 62, 1, 0, 0, 64, 0, 64, 0, 0, section.size, 5, 4
    )
    return b"".join([header, *sections, symbols, strings])
