"""Finds the function and the source line of an address."""

from __future__ import annotations

import ctypes
import itertools
from collections.abc import Iterator
from typing import NamedTuple

from . import names
from .objects import JitObject, JitObjects


class Place(NamedTuple):
    #: None for a cell's top level.
    function: str | None
    file: str | None
    line: int


def places_of(objects: JitObjects, addresses: list[int]) -> list[Place]:
    """In the same order, without the addresses that lie in no object."""
    wanted = set(addresses)
    found: dict[int, Place] = {}
    for each in objects:
        held = {address for address in wanted if each.holds(address)}
        lines = dict(_lines(each, held)) if held else {}
        for address in held:
            function = _shown(each.function_at(address))
            found[address] = Place(function, *lines.get(address, (None, 0)))
        wanted -= held
        if not wanted:
            break
    return [found[address] for address in addresses if address in found]


def _lines(owner: JitObject, addresses: set[int]) -> Iterator[tuple[int, tuple[str, int]]]:
    dwarf = owner.dwarf
    if dwarf is None:
        return
    for program in filter(None, map(dwarf.line_program_for_CU, dwarf.iter_CUs())):
        first_file = 0 if program["version"] >= 5 else 1
        rows = (entry.state for entry in program.get_entries() if entry.state)
        # Code that the compiler added has no line, and belongs to the statement around it.
        for row, following in itertools.pairwise(r for r in rows if r.line or r.end_sequence):
            for address in () if row.end_sequence else addresses:
                if row.address <= address < following.address:
                    file = program["file_entry"][row.file - first_file].name
                    yield address, (file.decode(errors="replace"), row.line)


def _shown(symbol: str | None) -> str | None:
    function = _demangled(symbol or "")
    if not function or names.is_cell_level(function) or names.is_startup(function):
        return None
    return "a lambda" if names.is_lambda(function) else names.frame_name(function)


def _demangled(symbol: str) -> str:
    if not symbol.startswith("_Z"):
        return symbol
    try:
        demangle = ctypes.CDLL("libstdc++.so.6")["__cxa_demangle"]
    except OSError:
        return symbol
    demangle.restype = ctypes.c_void_p
    text = demangle(symbol.encode(), None, None, None)
    if not text:
        return symbol
    try:
        return ctypes.string_at(text).decode(errors="replace")
    finally:
        ctypes.CDLL(None).free(ctypes.c_void_p(text))
