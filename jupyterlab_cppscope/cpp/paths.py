"""The path of a cell, which JupyterLab's debugger computes for itself from the cell's code."""

from __future__ import annotations

import re
import struct

from ..inspection import Json

SEED = 3339675911
# No file has this path. `ipykernel_` makes JupyterLab label it "Cell [n]".
PREFIX = "/ipykernel_cppscope/"
SUFFIX = ".cpp"
#: The file in the scratch folder to which the compiler adds the path of each header that it reads.
HEADER_LOG = "headers"
#: Keeps an empty line from being dropped. It is white space to C++, and nobody types it.
FILLER = "\f"

HASH_INFO: Json = {
    "hashMethod": "Murmur2",
    "hashSeed": SEED,
    "tmpFilePrefix": PREFIX,
    "tmpFileSuffix": SUFFIX,
}

_LINE_MARK = re.compile(
    rf'^#line \d+ "{re.escape(PREFIX)}\d+{re.escape(SUFFIX)}"\n|^{FILLER}$', re.MULTILINE
)
_MIX = 0x5BD1E995
_WORD = 0xFFFFFFFF


def cell_path(code: str) -> str:
    # A browser encodes half a surrogate pair as U+FFFD.
    text = code.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return f"{PREFIX}{murmur2(text.encode(), SEED)}{SUFFIX}"


def without_line_marks(code: str) -> str:
    return _LINE_MARK.sub("", code)


def murmur2(data: bytes, seed: int) -> int:
    whole = len(data) & ~3
    state = (seed ^ len(data)) & _WORD
    for (word,) in struct.iter_unpack("<I", data[:whole]):
        word = word * _MIX & _WORD
        state = (state * _MIX ^ (word ^ word >> 24) * _MIX) & _WORD
    if whole < len(data):
        state = (state ^ int.from_bytes(data[whole:], "little")) * _MIX & _WORD
    state = (state ^ state >> 13) * _MIX & _WORD
    return state ^ state >> 15
