"""Ends a cell's watches: says how often each was called, and reads notebook variables once more."""

from __future__ import annotations

import logging
from collections.abc import Awaitable, Callable

from ..feed.frames import Item
from ..inspection import InspectionError, Json
from .requests import Requests

log = logging.getLogger(__name__)

#: Calls an entry point of the core.
Call = Callable[[str, Json], Awaitable[Json]]


async def publish_results(requests: Requests, call: Call, origin: Json) -> None:
    """Comes before the next cell, which may already be waiting to change the variables."""
    feed = requests.feed
    watches = feed.end_watches()
    async with requests.feeding.finishing:
        values: dict[str, Item] = {}
        try:
            await _read([one for one in watches if "source" in one.head], requests, call, values)
        except InspectionError as error:
            # The page then says which call it shows.
            log.info("The watched variables were not read: %s", error)
        ends = [
            values.get(one.name) or Item(one.name, _only(one.head, "calls", "source"))
            for one in watches
        ]
        feed.latest(ends, origin | {"final": True})


async def _read(
    watches: list[Item], requests: Requests, call: Call, values: dict[str, Item]
) -> None:
    if not watches:
        return
    heads = [{"name": one.name, **one.head} for one in watches]
    found = await call("findWatched", {"watches": heads})
    for watch, plan in zip(watches, found["plans"], strict=True):
        if plan:
            try:
                body, data = await requests.copy_whole(plan["request"], found["epoch"])
            except InspectionError as error:
                log.info("%s was not read: %s", watch.name, error)
                continue
            head = {**watch.head, **body, **_only(plan["request"], "dtype", "shape")}
            values[watch.name] = Item(watch.name, head | _only(plan, "notes", "expression"), [data])


def _only(fields: Json, *keys: str) -> Json:
    return {key: fields[key] for key in keys if key in fields}
