"""Makes an item of an array. It is apart from the feed, because NumPy loads on first use."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from ..memory.copying import new_digest
from ..memory.summary import NO_STATS, Summary
from ..protocol import Dtype, ItemHead
from .frames import Item


def item(
    name: str,
    cpp_type: str,
    values: NDArray[Any],
    *,
    notes: Sequence[str] = (),
    call: int | None = None,
    address: int | None = None,
    pointer: bool = False,
) -> Item:
    """`values` has one of the snapshots' dtypes, and must not change afterwards.

    A watch gives its `call` number, and the `address` of the object that it was given: none for a
    temporary. If it was given a `pointer` with a shape, `address` is where that points.
    """
    if values.ndim == 2 and 1 in values.shape:
        values = values.reshape(-1)
    whole = np.ascontiguousarray(values)
    data = whole.reshape(-1).view(np.uint8).data
    digest = new_digest(values.dtype, values.shape)
    digest.update(data)
    stats = NO_STATS
    if values.size:
        summary = Summary(whole.shape, whole.shape)
        summary.add(whole, ())
        stats = summary.stats()
    head: ItemHead = {
        "cppType": cpp_type,
        "dtype": cast(Dtype, values.dtype.name),
        "shape": list(values.shape),
        "stats": stats,
        "digest": digest.hexdigest(),
        "notes": list(notes),
    }
    if address:
        head["source"] = {"address": address, "pointer": pointer}
    return Item(name, head, [data], {} if call is None else {"call": call})
