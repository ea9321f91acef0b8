"""Fills a row-major array from strided blocks of another process, a tile at a time."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import as_strided
from numpy.typing import NDArray

from .plan import Group, Plan, Shape
from .reader import Addresses, Bytes, ProcessMemory

#: Bytes worked on at once, so that they stay in the processor's cache.
TILE = 2**19
#: A gap below this is read along with the data, which is quicker than asking for another range.
#: It is below the size of a page, so such a gap cannot be unmapped.
SMALL_GAP = 1024


def row_major_strides(shape: Shape, itemsize: int) -> Shape:
    return tuple(math.prod(shape[axis + 1 :]) * itemsize for axis in range(len(shape)))


class _BitMemory:
    """Reads packed bits as bytes. Addresses and lengths count bits, from the lowest of a byte."""

    def __init__(self, memory: ProcessMemory) -> None:
        self._memory = memory

    def gather(self, addresses: Addresses, length: int, into: Bytes) -> None:
        rows = into[: len(addresses) * length].reshape(-1, length)
        shifts = addresses % 8
        # Taking each shift apart reads no byte beyond the last bit.
        for shift in np.unique(shifts).tolist():
            chosen = shifts == shift
            packed = np.empty((int(chosen.sum()), (shift + length + 7) // 8), np.uint8)
            self._memory.gather(addresses[chosen] // 8, packed.shape[1], packed.reshape(-1))
            rows[chosen] = np.unpackbits(packed, 1, bitorder="little")[:, shift : shift + length]


class StridedReader:
    def __init__(self, memory: ProcessMemory, plan: Plan, check: Callable[[], None]) -> None:
        """`check` is called between tiles, and raises to stop the copy."""
        self._memory = _BitMemory(memory) if plan.bits else memory
        self._scalar = plan.scalar
        self._check = check
        self._staging = np.empty(TILE, np.uint8)

    def fill(self, flat: NDArray[Any], group: Group) -> None:
        # windows[i] is the part of the copy that a block starting at i fills.
        windows = as_strided(
            flat,
            (len(flat) - math.prod(group.shape) + 1, *group.shape),
            (flat.itemsize, *row_major_strides(group.shape, flat.itemsize)),
        )
        with np.errstate(all="ignore"):
            self._fill(windows, group.starts, group.addresses, group.strides)

    def _fill(
        self, windows: NDArray[Any], starts: Addresses, addresses: Addresses, strides: Shape
    ) -> None:
        shape = windows.shape[1:]
        inner, span = self._run(shape, strides)
        outer = [axis for axis in range(len(shape)) if axis not in inner]
        size = span * math.prod(shape[axis] for axis in outer)
        if size <= TILE:
            batch = TILE // size
            for at in range(0, len(starts), batch):
                values = self._read(addresses[at : at + batch], shape, strides, outer, span)
                if len(values) == 1:
                    windows[starts[at]] = values[0]
                else:
                    windows[starts[at : at + batch]] = values
            return
        # Halving the longest side keeps a tile compact both where it is read and written.
        axis = max(range(len(shape)), key=lambda axis: shape[axis] if strides[axis] else 0)
        half = shape[axis] // 2
        first, second = np.split(windows, [half], axis + 1)
        self._fill(first, starts, addresses, strides)
        self._fill(second, starts, addresses + half * strides[axis], strides)

    def _run(self, shape: Shape, strides: Shape) -> tuple[list[int], int]:
        """The dimensions that lie close enough to be read as one range, and that range's length."""
        inner, span = [], self._scalar.itemsize
        for axis in sorted(range(len(shape)), key=lambda axis: abs(strides[axis])):
            if abs(strides[axis]) - span >= SMALL_GAP:
                break
            inner.append(axis)
            span += abs(strides[axis]) * (shape[axis] - 1)
        return inner, span

    def _read(
        self, addresses: Addresses, shape: Shape, strides: Shape, outer: list[int], span: int
    ) -> NDArray[Any]:
        """The values of some blocks, as a view that the next read overwrites."""
        self._check()
        before = sum(
            -stride * (shape[axis] - 1)
            for axis, stride in enumerate(strides)
            if stride < 0 and axis not in outer
        )
        ranges = addresses - before
        for axis in outer:
            ranges = np.add.outer(ranges, np.arange(shape[axis]) * strides[axis])
        self._memory.gather(ranges.ravel(), span, self._staging)

        between_blocks, *packed = row_major_strides(ranges.shape, span)
        staged = list(strides)
        for axis, stride in zip(outer, packed, strict=True):
            staged[axis] = stride
        values: NDArray[Any] = np.ndarray(
            (len(addresses), *shape), self._scalar, self._staging, before, (between_blocks, *staged)
        )
        if self._scalar.kind == "b":
            # A bool that was never set can hold any byte.
            raw = self._staging[: ranges.size * span]
            np.not_equal(raw, 0, out=raw.view(np.bool_))
        return values
