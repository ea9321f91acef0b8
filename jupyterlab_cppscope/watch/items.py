"""Turns a frame's file into an item of the feed."""

from __future__ import annotations

from dataclasses import replace

from ..cpp.paths import PREFIX
from ..feed import Item
from ..feed.values import item
from .frames import decode


def item_of(content: bytes, call: int) -> Item:
    seen = decode(content)
    made = item(
        seen.name,
        seen.cpp_type,
        seen.values,
        notes=seen.notes,
        call=call,
        address=seen.address,
        pointer=seen.shaped,
    )
    # A line in a header leads nowhere in the notebook.
    if not seen.path.startswith(PREFIX):
        return made
    return replace(made, origin=made.origin | {"path": seen.path, "line": seen.line})
