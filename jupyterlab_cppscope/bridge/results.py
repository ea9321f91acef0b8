"""Ends a cell's watches: says how often each was called, and reads notebook variables once more."""

from __future__ import annotations

import logging
from collections.abc import Awaitable, Callable
from typing import cast

from ..feed.frames import Item
from ..inspection import InspectionError
from ..protocol import FindWatchedResult, ItemHead, Origin, Watched
from .requests import Requests

log = logging.getLogger(__name__)

Find = Callable[[list[Watched]], Awaitable[FindWatchedResult]]


async def publish_results(requests: Requests, find: Find, origin: Origin) -> None:
    """Comes before the next cell, which may already be waiting to change the variables."""
    feed = requests.feed
    watches = feed.end_watches()
    async with requests.feeding.finishing:
        values: dict[str, Item] = {}
        try:
            await _read([one for one in watches if "source" in one.head], requests, find, values)
        except InspectionError as error:
            # The page then says which call it shows.
            log.info("The watched variables were not read: %s", error)
        ends = [values.get(one.name) or _without_value(one) for one in watches]
        feed.latest(ends, origin | {"final": True})


async def _read(
    watches: list[Item], requests: Requests, find: Find, values: dict[str, Item]
) -> None:
    if not watches:
        return
    found = await find([_watched(one) for one in watches])
    for watch, plan in zip(watches, found["plans"], strict=True):
        if plan:
            try:
                body, data = await requests.copy_whole(plan["request"], found["epoch"])
            except InspectionError as error:
                log.info("%s was not read: %s", watch.name, error)
                continue
            head = watch.head | {"digest": body["digest"], "stats": body["stats"]}
            head |= {"dtype": plan["request"]["dtype"], "shape": plan["request"]["shape"]}
            head["notes"] = plan["notes"]
            if "expression" in plan:
                head["expression"] = plan["expression"]
            values[watch.name] = Item(watch.name, head, [data])


def _watched(watch: Item) -> Watched:
    head = watch.head
    return {
        "name": watch.name,
        "cppType": head["cppType"],
        "dtype": head["dtype"],
        "shape": head["shape"],
        "source": head["source"],
    }


def _without_value(watch: Item) -> Item:
    kept = {key: value for key, value in watch.head.items() if key in ("calls", "source")}
    return Item(watch.name, cast(ItemHead, kept))
