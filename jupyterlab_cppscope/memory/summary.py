"""Statistics and the overview of an array, gathered a tile at a time."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..protocol import SentStats
from .plan import Shape
from .strided import TILE

VECTOR_BLOCKS = 4096
ARRAY_BLOCKS = 65536
HAS_NAN, HAS_INFINITY, HAS_MINUS_INFINITY = 1, 2, 4
#: NumPy is quick across rows of at least this many elements, and otherwise along columns.
WIDE = 32
#: Dividing by this is exact, and leaves room for the sum of any tile.
SCALE = 2**40


def overview_block(shape: Shape) -> Shape:
    """Short dimensions keep every element, and leave their share of blocks to the long ones."""
    budget = VECTOR_BLOCKS if len(shape) == 1 else ARRAY_BLOCKS
    block = [1] * len(shape)
    for done, axis in enumerate(sorted(range(len(shape)), key=shape.__getitem__)):
        share = int(budget ** (1 / (len(shape) - done)) + 1e-9)
        block[axis] = math.ceil(shape[axis] / share)
        budget //= math.ceil(shape[axis] / block[axis])
    return tuple(block)


class Summary:
    """Of an array that is not empty and has at least one dimension."""

    def __init__(self, shape: Shape, block: Shape) -> None:
        self.block = block
        grid = [math.ceil(extent / size) for extent, size in zip(shape, block, strict=True)]
        self.minima = np.empty(grid)
        self.maxima = np.empty(grid)
        self.flags = np.zeros(grid, np.uint8)
        self._total = Fraction()
        self._finite = self._nan = self._infinite = 0

    def step(self, values: NDArray[Any], axis: int) -> int:
        """How many indices along an axis make a tile of whole blocks."""
        layer = values.nbytes // values.shape[axis] * self.block[axis]
        return int(max(1, TILE // layer) * self.block[axis])

    def add(self, values: NDArray[Any], corner: Shape) -> None:
        """Takes in the part of the array that starts at `corner`, on the edge of a block."""
        axis = len(corner)
        if axis == values.ndim:
            with np.errstate(all="ignore"):
                self._add_tile(values, corner)
            return
        step = self.step(values, axis)
        for at in range(0, values.shape[axis], step):
            self.add(values[(*[slice(None)] * axis, slice(at, at + step))], (*corner, at))

    def stats(self) -> SentStats:
        stats = NO_STATS | {"nan": self._nan, "infinite": self._infinite}
        if self._finite:
            low, high = float(np.nanmin(self.minima)), float(np.nanmax(self.maxima))
            # Rounding must not put the mean of equal values beside them.
            mean = min(max(self._total / self._finite, Fraction(low)), Fraction(high))
            stats |= {"min": low, "max": high, "mean": float(mean)}
        return stats

    def _add_tile(self, values: NDArray[Any], corner: Shape) -> None:
        if values.dtype.kind == "c":
            values = np.abs(values.astype(np.complex128, copy=False))
        elif values.dtype.kind == "b":
            values = values.view(np.uint8)
        place = tuple(
            slice(at // size, math.ceil((at + extent) / size))
            for at, extent, size in zip(corner, values.shape, self.block, strict=True)
        )
        total = float(values.sum(dtype=np.float64))
        # A finite sum shows, at no extra cost, that every value is finite.
        if not math.isfinite(total):
            self._add_irregular(values, place)
            return
        self.minima[place] = self._reduce(np.minimum, values)
        self.maxima[place] = self._reduce(np.maximum, values)
        self._total += Fraction(total)
        self._finite += values.size

    def _add_irregular(self, values: NDArray[Any], place: tuple[slice, ...]) -> None:
        """A tile with NaN or infinities, or whose sum overflows."""
        bad, nan = ~np.isfinite(values), np.isnan(values)
        bads, nans = int(np.count_nonzero(bad)), int(np.count_nonzero(nan))
        self._finite += values.size - bads
        self._nan += nans
        self._infinite += bads - nans
        flags = self._reduce(np.maximum, nan.view(np.uint8)) * HAS_NAN
        if bads > nans:
            for flag, special in ((HAS_INFINITY, np.inf), (HAS_MINUS_INFINITY, -np.inf)):
                flags |= self._reduce(np.maximum, (values == special).view(np.uint8)) * flag
        self.flags[place] = flags

        # Each reduction sees its neutral value in place of the bad ones.
        work = values.copy()
        extremes = (self.minima, np.minimum, np.inf), (self.maxima, np.maximum, -np.inf)
        for target, operation, neutral in extremes:
            np.copyto(work, neutral, where=bad)
            found = self._reduce(operation, work)
            target[place] = np.where(found == neutral, np.nan, found)
        np.copyto(work, 0, where=bad)
        self._total += _sum(work)

    def _reduce(self, operation: np.ufunc, values: NDArray[Any]) -> NDArray[Any]:
        for axis, size in enumerate(self.block):
            if size == 1:
                continue
            extent = values.shape[axis]
            before, after = values.shape[:axis], values.shape[axis + 1 :]
            if math.prod(after) < WIDE:
                values = operation.reduceat(values, np.arange(0, extent, size), axis)
                continue
            whole, rest = np.split(values, [extent - extent % size], axis)
            parts = [operation.reduce(whole.reshape(*before, -1, size, *after), axis + 1)]
            if rest.size:
                parts.append(operation.reduce(rest, axis, keepdims=True))
            values = np.concatenate(parts, axis) if rest.size else parts[0]
        return values


NO_STATS: SentStats = {"min": None, "max": None, "mean": None, "nan": 0, "infinite": 0}


def _sum(finite: NDArray[Any]) -> Fraction:
    total = float(finite.sum(dtype=np.float64))
    if math.isfinite(total):
        return Fraction(total)
    return Fraction(float((finite / SCALE).sum())) * SCALE
