"""A `CopyRequest`, checked, with its blocks grouped so that like ones are read together."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from ..arguments import Key, integer, integers, natural, text
from ..inspection import InspectionError
from ..protocol import BlocksInput, CopyInput
from .reader import ADDRESS_LIMIT, Addresses, unmapped

#: A guard for the bridge, above the limit on snapshots that users can set.
LARGEST_COPY = 4 * 2**30
MOST_DIMENSIONS = 8

DTYPES: dict[str, np.dtype[Any]] = {
    name: np.dtype(name)
    for name in (
        *(f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)),
        *("float32", "float64", "complex64", "complex128", "bool"),
    )
}
SCALARS: dict[str, np.dtype[Any]] = {
    **DTYPES,
    "longdouble": np.dtype(np.longdouble),
    "complexlongdouble": np.dtype(np.clongdouble),
    "bit": np.dtype(np.bool_),
}

Shape = tuple[int, ...]


@dataclass(frozen=True)
class Group:
    """Blocks of one shape and one set of strides. No dimension has an extent of 1."""

    shape: Shape
    strides: Shape
    addresses: Addresses
    #: Where each block starts in the copy.
    starts: Addresses


@dataclass(frozen=True)
class Plan:
    scalar: np.dtype[Any]
    dtype: np.dtype[Any]
    shape: Shape
    groups: list[Group]
    has_gaps: bool
    #: Whether addresses and strides count bits.
    bits: bool = False
    #: The type of every second element, if it differs.
    second: np.dtype[Any] | None = None

    @property
    def nbytes(self) -> int:
        return math.prod(self.shape) * self.dtype.itemsize


def plan(request: CopyInput) -> Plan:
    scalar, dtype = _dtype(request, "scalar", SCALARS), _dtype(request, "dtype", DTYPES)
    if "biufc".index(scalar.kind) > "biufc".index(dtype.kind) and scalar.kind != "u":
        raise InspectionError(f"{scalar} cannot be copied as {dtype}.")
    shape = _checked_shape(integers(request, "shape"))
    count = math.prod(shape)
    if count * dtype.itemsize > LARGEST_COPY:
        raise InspectionError(
            f"The value has {count:,} elements, more than the {LARGEST_COPY // 2**30} GiB that "
            "can be copied at once. Plot a slice of it.",
            "limit",
        )
    blocks = request.get("blocks")
    if not isinstance(blocks, list) or not all(isinstance(block, dict) for block in blocks):
        raise InspectionError("The argument blocks must be a list of objects.")

    places: dict[tuple[Shape, Shape], tuple[list[int], list[int]]] = {}
    block: BlocksInput
    for block in blocks:
        key = integers(block, "shape"), integers(block, "strides")
        addresses, starts = places.setdefault(key, ([], []))
        if isinstance(block.get("at"), list):
            addresses += _naturals(block, "address")
            starts += _naturals(block, "at")
            if not starts or len(addresses) != len(starts):
                raise InspectionError("The lists address and at must have one length above zero.")
        else:
            addresses.append(integer(block.get("address"), "address"))
            starts.append(natural(block, "at"))
    groups = [
        _group(*key, *place, count) for key, place in places.items() if all(_checked_shape(key[0]))
    ]
    has_gaps = _has_gaps(groups, count)
    if has_gaps and dtype.kind not in "fc":
        raise InspectionError(f"The blocks leave gaps, and {dtype} has no NaN to fill them with.")
    second = _dtype(request, "secondScalar", SCALARS) if request.get("secondScalar") else None
    return Plan(scalar, dtype, shape, groups, has_gaps, request["scalar"] == "bit", second)


def _naturals(block: BlocksInput, name: Literal["address", "at"]) -> list[int]:
    """Checked in bulk, since there may be millions."""
    values = block.get(name)
    if isinstance(values, list) and set(map(type, values)) == {int} and min(values) >= 0:
        return values
    if name == "at":
        raise InspectionError("The argument at must hold whole numbers from zero on.")
    return list(integers(block, name))


def _dtype(
    request: Mapping[Key, object], name: Key, known: dict[str, np.dtype[Any]]
) -> np.dtype[Any]:
    if (value := text(request, name)) not in known:
        raise InspectionError(f"The argument {name} must be one of {', '.join(known)}.")
    return known[value]


def _checked_shape(shape: Shape) -> Shape:
    if any(extent < 0 for extent in shape):
        raise InspectionError("The extents of a shape must not be negative.")
    if len(shape) > MOST_DIMENSIONS:
        raise InspectionError(
            f"The value has {len(shape)} dimensions, and the limit is {MOST_DIMENSIONS}. "
            "Plot a slice of it.",
            "limit",
        )
    return shape


def _group(
    shape: Shape, strides: Shape, addresses: list[int], starts: list[int], count: int
) -> Group:
    if len(shape) != len(strides):
        raise InspectionError("A block must have one stride for each dimension.")
    if max(starts) + math.prod(shape) > count:
        raise InspectionError("A block reaches past the end of the copy.")
    reaches = [(extent - 1) * stride for extent, stride in zip(shape, strides, strict=True)]
    lowest = min(addresses) + sum(reach for reach in reaches if reach < 0)
    highest = max(addresses) + sum(reach for reach in reaches if reach > 0)
    if lowest < 0 or highest >= ADDRESS_LIMIT:
        raise unmapped(lowest if lowest < 0 else highest)
    kept = [axis for axis, extent in enumerate(shape) if extent > 1]
    return Group(
        tuple(shape[axis] for axis in kept),
        tuple(strides[axis] for axis in kept),
        np.array(addresses, np.int64),
        np.array(starts, np.int64),
    )


def _has_gaps(groups: list[Group], count: int) -> bool:
    starts = np.concatenate([[count], *(group.starts for group in groups)])
    ends = np.concatenate([[0], *(group.starts + math.prod(group.shape) for group in groups)])
    # Blocks that tile the copy each start where another ends.
    return not np.array_equal(np.sort(starts), np.sort(ends))
