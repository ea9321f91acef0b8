"""Makes a copy with its statistics, digest and overview."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import xxhash
from numpy.typing import NDArray

from ..inspection import InspectionError
from ..protocol import SentStats
from ..system import available_memory
from .pages import populating
from .plan import Plan, Shape
from .reader import Bytes, ProcessMemory
from .strided import TILE, StridedReader, row_major_strides
from .summary import NO_STATS, Summary, overview_block

#: A copy of up to this many bytes travels whole, and needs no overview.
SMALL = 256 * 2**10
#: From here on, a copy is weighed against the machine's free memory.
LARGE = 256 * 2**20


@dataclass(frozen=True)
class Copy:
    data: Bytes
    digest: str
    stats: SentStats
    overview: Summary | None


def new_digest(dtype: np.dtype[Any], shape: Shape) -> xxhash.xxh3_128:
    return xxhash.xxh3_128(f"{dtype.name}{shape}".encode())


def copy(memory: ProcessMemory, plan: Plan, check: Callable[[], None] = lambda: None) -> Copy:
    """`check` is called between tiles, and raises to stop the copy."""
    flat = _allocate(plan)
    with populating(flat.view(np.uint8).data):
        return _copy_into(flat, memory, plan, check)


def _copy_into(
    flat: NDArray[Any], memory: ProcessMemory, plan: Plan, check: Callable[[], None]
) -> Copy:
    digest = new_digest(plan.dtype, plan.shape)
    data = flat.view(np.uint8)
    if not plan.nbytes:
        return Copy(data, digest.hexdigest(), NO_STATS.copy(), None)

    address = _plain_address(plan)
    if address is None:
        _fill(flat, memory, plan, check)
        if plan.second is not None:
            # A pair is padded to its wider member, so both readings stay inside it.
            other = _allocate(plan)
            _fill(other, memory, replace(plan, scalar=plan.second), check)
            flat[1::2] = other[1::2]

    values = flat.reshape(plan.shape or 1)
    small = plan.nbytes <= SMALL
    summary = Summary(values.shape, values.shape if small else overview_block(values.shape))
    step = summary.step(values, 0)
    for row in range(0, len(values), step):
        check()
        slab = values[row : row + step]
        raw = slab.reshape(-1).view(np.uint8)
        # Plain data is read here, so that it is hashed and summarised while it is in the cache.
        for at in range(0, len(raw), 2 * TILE):
            part = raw[at : at + 2 * TILE]
            if address is not None:
                memory.read(address + row * values[:1].nbytes + at, part)
            digest.update(part.data)
        summary.add(slab, (row,))
    return Copy(data, digest.hexdigest(), summary.stats(), None if small else summary)


def _fill(flat: NDArray[Any], memory: ProcessMemory, plan: Plan, check: Callable[[], None]) -> None:
    if plan.has_gaps:
        flat.fill(complex(math.nan, math.nan) if plan.dtype.kind == "c" else math.nan)
    reader = StridedReader(memory, plan, check)
    for group in plan.groups:
        reader.fill(flat, group)


def _plain_address(plan: Plan) -> int | None:
    """Where the data is, if it already lies in memory exactly as the copy will."""
    if plan.has_gaps or plan.scalar != plan.dtype or plan.dtype.kind == "b":
        return None
    if plan.second is not None:
        return None
    group, *others = plan.groups
    row_major = group.strides == row_major_strides(group.shape, plan.dtype.itemsize)
    return int(group.addresses[0]) if row_major and not others and len(group.starts) == 1 else None


def _allocate(plan: Plan) -> NDArray[Any]:
    refusal = InspectionError(
        f"The kernel's machine has no room for a copy of {plan.nbytes / 2**20:,.0f} MiB. "
        "Plot a slice of the value.",
        "limit",
    )
    # The system would grant the memory, and later end the largest process: the user's.
    if plan.nbytes > LARGE and plan.nbytes > available_memory() * 0.8:
        raise refusal
    try:
        return np.empty(math.prod(plan.shape), plan.dtype)
    except MemoryError as error:
        raise refusal from error
