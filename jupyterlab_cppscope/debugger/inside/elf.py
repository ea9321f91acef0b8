"""Lists what a JIT-compiled object holds, without reading its debug information."""

from __future__ import annotations

import struct
from typing import NamedTuple

_SECTION = struct.Struct("<IIQQQQI")
_SYMBOL = struct.Struct("<IBBHQQ")
_DATA, _FUNCTION = 1, 2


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


def read(image: bytes) -> Contents:
    """Takes a 64-bit little-endian object, whose sections the JIT has given addresses."""
    contents = Contents(set(), [], [])
    if not image.startswith(b"\x7fELF\x02\x01"):
        return contents
    (start,) = struct.unpack_from("<Q", image, 0x28)
    stride, count, names_index = struct.unpack_from("<HHH", image, 0x3A)
    headers = [_SECTION.unpack_from(image, start + i * stride) for i in range(count)]

    def data(index: int) -> bytes:
        offset, size = headers[index][4:6]
        return image[offset : offset + size]

    names = data(names_index)
    sections = {_string(names, header[0]): index for index, header in enumerate(headers)}
    for name in {".debug_line", ".debug_line_str"} & sections.keys():
        words = data(sections[name]).decode(errors="replace").split("\0")
        contents.words.update(word.rpartition("/")[2] for word in words)
    if ".symtab" in sections:
        index = sections[".symtab"]
        strings = data(headers[index][6])
        for name_at, info, _, section, value, size in _SYMBOL.iter_unpack(data(index)):
            if 0 < section < count and info & 15 == _FUNCTION and size:
                contents.function_ends.append(headers[section][3] + value + size - 1)
            elif 0 < section < count and info & 15 == _DATA:
                contents.variables.append(_string(strings, name_at))
    return contents
