"""Lists what a JIT-compiled object holds, without reading its debug information.

The object is 64-bit and little-endian, and the JIT has given addresses to its sections.
"""

from __future__ import annotations

import struct
from typing import NamedTuple

_SECTION = struct.Struct("<IIQQQQII")
_SYMBOL = struct.Struct("<IBBHQQ")
DATA, FUNCTION = 1, 2


class Section(NamedTuple):
    name: str
    kind: int
    flags: int
    address: int
    offset: int
    size: int
    link: int
    info: int

    def data(self, image: bytes | bytearray) -> bytes:
        return bytes(image[self.offset : self.offset + self.size])


class Symbol(NamedTuple):
    name: str
    #: 0 unless the object defines it.
    kind: int
    address: int
    size: int


class Contents(NamedTuple):
    #: Includes the base name of each source file.
    words: set[str]
    #: The last address of each function.
    function_ends: list[int]
    #: The linker's name of each variable.
    variables: list[str]


def _string(table: bytes, start: int) -> str:
    return table[start : table.index(0, start)].decode(errors="replace")


def length(header: bytes) -> int:
    """Of an object that LLVM wrote, which ends with its section headers."""
    stride, count = struct.unpack_from("<HH", header, 0x3A)
    return int(struct.unpack_from("<Q", header, 0x28)[0] + stride * count)


def sections(image: bytes) -> list[Section]:
    if not image.startswith(b"\x7fELF\x02\x01"):
        return []
    (start,) = struct.unpack_from("<Q", image, 0x28)
    stride, count, names_index = struct.unpack_from("<HHH", image, 0x3A)
    headers = [_SECTION.unpack_from(image, start + i * stride) for i in range(count)]
    names = Section("", *headers[names_index][1:]).data(image)
    return [Section(_string(names, header[0]), *header[1:]) for header in headers]


def symbols(image: bytes, parts: list[Section]) -> list[Symbol]:
    """In the order by which relocations refer to them."""
    table = next((section for section in parts if section.name == ".symtab"), None)
    if table is None:
        return []
    strings = parts[table.link].data(image)
    return [
        Symbol(_string(strings, name_at), info & 15, parts[index].address + value, size)
        if 0 < index < len(parts)
        else Symbol(_string(strings, name_at), 0, value, size)
        for name_at, info, _, index, value, size in _SYMBOL.iter_unpack(table.data(image))
    ]


def read(image: bytes) -> Contents:
    contents = Contents(set(), [], [])
    parts = sections(image)
    for section in parts:
        if section.name in (".debug_line", ".debug_line_str"):
            words = section.data(image).decode(errors="replace").split("\0")
            contents.words.update(word.rpartition("/")[2] for word in words)
    for symbol in symbols(image, parts):
        if symbol.kind == FUNCTION and symbol.size:
            contents.function_ends.append(symbol.address + symbol.size - 1)
        elif symbol.kind == DATA:
            contents.variables.append(symbol.name)
    return contents
