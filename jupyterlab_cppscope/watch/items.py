"""Turns a frame's file into an item. It is apart from the watcher, as NumPy loads on first use."""

from __future__ import annotations

from typing import cast

import numpy as np

from ..cpp.paths import PREFIX
from ..feed.frames import CallSite, Item
from ..memory.copying import new_digest
from ..memory.summary import NO_STATS, Summary
from ..protocol import Dtype, ItemHead
from .frames import decode


def item_of(content: bytes, call: int) -> Item:
    seen = decode(content)
    values = seen.values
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
        "cppType": seen.cpp_type,
        "dtype": cast(Dtype, values.dtype.name),
        "shape": list(values.shape),
        "stats": stats,
        "digest": digest.hexdigest(),
        "notes": seen.notes,
    }
    # A temporary has no address.
    if seen.address:
        head["source"] = {"address": seen.address, "pointer": seen.shaped}
    origin: CallSite = {"call": call}
    # A line in a header leads nowhere in the notebook.
    if seen.path.startswith(PREFIX):
        origin |= {"path": seen.path, "line": seen.line}
    return Item(seen.name, head, [data], origin)
