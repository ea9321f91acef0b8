"""Reads a frame's file into an array that obeys the rules for values. frame.hpp writes it."""

from __future__ import annotations

import math
import re
import struct
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..inspection import InspectionError
from .board import MOST_SIZES
from .faults import DAMAGED, TOO_LARGE, too_many_dimensions

MOST_BYTES = 2**30
MOST_LEVELS = 16
NESTED, ROW_MAJOR, COLUMN_MAJOR = range(3)

_TRAILER = struct.Struct(f"5q{8 * MOST_LEVELS}sq{8 * MOST_SIZES}s4q")
_LONGEST = np.dtype(np.longdouble).itemsize
#: By NumPy's letter, the sizes that a number can have.
_WIDTHS = {
    "b": (1,),
    "i": (1, 2, 4, 8),
    "u": (1, 2, 4, 8),
    "f": (4, 8, _LONGEST),
    "c": (8, 16, 2 * _LONGEST),
}
#: The demangler's name of the tag, or what GCC or Clang calls the function if there is no RTTI.
_TYPE = re.compile(r"cppscope::detail::Tag<(.*?) ?>|.*\[(?:with )?Type = (.*)\]")

Array = NDArray[Any]


@dataclass(frozen=True)
class Watched:
    name: str
    #: As the compiler spells it.
    cpp_type: str
    #: Row-major and contiguous.
    values: Array
    notes: list[str]
    #: Where `watch` was called.
    path: str
    line: int
    #: Of the object, or of its first number if it was given a shape.
    address: int
    shaped: bool


def decode(content: bytes) -> Watched:
    """The program writes the file from its own memory, which a bug of its own may have spoilt."""
    try:
        return _decode(content)
    except (ValueError, IndexError, OverflowError, StopIteration, struct.error) as error:
        raise InspectionError(DAMAGED) from error


def _decode(content: bytes) -> Watched:
    end = len(content) - _TRAILER.size
    kind, width, rounded, order, levels, fixed, rank, sizes, count, length_count, line, address = (
        _TRAILER.unpack_from(content, end)
    )
    # NumPy would take a negative count or size for "the rest".
    claimed = [count, length_count, *_integers(fixed, levels), *_integers(sizes, rank)]
    if min(claimed) < 0 or width not in _WIDTHS.get(chr(kind), ()) or not 0 <= order <= 2:
        raise InspectionError(DAMAGED)
    flat = np.frombuffer(content, "u1" if chr(kind) == "b" else f"{chr(kind)}{width}", count)
    lengths = np.frombuffer(content, np.int64, length_count, flat.nbytes)
    texts = content[flat.nbytes + lengths.nbytes : end - 1].decode(errors="replace")
    spelled, path, name = texts.split("\0")
    if (lengths < 0).any():
        raise InspectionError(DAMAGED)

    notes: list[str] = []
    flat = flat != 0 if chr(kind) == "b" else flat
    widest = np.dtype(np.complex128 if chr(kind) == "c" else np.float64)
    if width > widest.itemsize:
        with np.errstate(all="ignore"):
            flat = flat.astype(widest)
    shape = _even_shape(lengths, _integers(fixed, levels), order)
    if shape is None:
        notes.append("Shorter rows are padded with NaN")
        rounded = rounded or (kind if flat.dtype.name.endswith("int64") else 0)
        values = _padded(flat, lengths.tolist(), _integers(fixed, levels), order, widest)
    else:
        values = flat.reshape(shape)
    if rounded and chr(rounded) in "iu":
        notes.append(f"{np.dtype(f'{chr(rounded)}8').name} is shown as float64")
    if width > widest.itemsize or chr(rounded) == "f":
        notes.append(f"long double is shown as {widest.name}")

    if order != NESTED:
        values = _squeezed(values.swapaxes(-1, -2) if order == COLUMN_MAJOR else values)
    if rank:
        values = values.reshape(*_integers(sizes, rank), *values.shape[1:])
    if values.ndim == 2:
        values = _squeezed(values)
    if values.ndim > MOST_SIZES:
        raise InspectionError(too_many_dimensions(values.ndim), "limit")
    found = _TYPE.fullmatch(spelled)
    cpp_type = (found[1] or found[2]) if found else spelled
    values = np.asarray(values, order="C")
    return Watched(name, cpp_type, values, notes, path, line, address, bool(rank))


def _integers(data: bytes, count: int) -> list[int]:
    return list(struct.unpack_from(f"{count}q", data))


def _squeezed(values: Array) -> Array:
    """A matrix of one column or one row, in the last two axes, is a vector."""
    unit = next((axis for axis in (-1, -2) if values.shape[axis] == 1), None)
    return values if unit is None else values.squeeze(unit)


def _even_shape(lengths: Array, fixed: list[int], order: int) -> list[int] | None:
    """The shape, unless ranges of one level differ in length."""
    ranges = len(fixed) - (0 if order == NESTED else 2)
    shape: list[int] = []
    # Each row of this table is all that one range of the level has written.
    table = lengths.reshape(1, -1)
    for level in range(len(fixed)):
        length = int(table[0, 0]) if table.size else fixed[level]
        if len(table) > 1 and table.size and (table[:, 0] != length).any():
            return None
        shape.append(length)
        table = table[:, 1:]
        if level < ranges and table.size:
            if not length or table.shape[1] % length:
                return None
            table = table.reshape(len(table) * length, -1)
    return None if table.size else shape


def _padded(
    flat: Array, lengths: list[int], fixed: list[int], order: int, dtype: np.dtype[Any]
) -> Array:
    leaf = len(fixed) - (1 if order == NESTED else 2)
    shape = list(fixed)
    pieces: list[tuple[tuple[int, ...], list[int]]] = []
    unread = iter(lengths)

    def visit(index: tuple[int, ...]) -> None:
        level = len(index)
        own = [next(unread) for _ in range(len(fixed) - leaf if level == leaf else 1)]
        for axis, length in enumerate(own, level):
            shape[axis] = max(shape[axis], length)
        if level == leaf:
            pieces.append((index, own))
        else:
            for position in range(own[0]):
                visit((*index, position))

    visit(())
    if math.prod(shape) * dtype.itemsize > MOST_BYTES:
        raise InspectionError(TOO_LARGE, "limit")
    values = np.full(shape, complex(math.nan, math.nan) if dtype.kind == "c" else math.nan, dtype)
    start = 0
    for index, own in pieces:
        end = start + math.prod(own)
        place: tuple[int | slice, ...] = (*index, *map(slice, own))
        values[place] = flat[start:end].reshape(own)
        start = end
    if start != flat.size:
        raise InspectionError(DAMAGED)
    return values
