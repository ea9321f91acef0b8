"""Remembers answers, and shares one that is under way."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Coroutine, Hashable
from typing import Any, Generic, TypeVar

T = TypeVar("T")


class Memo(Generic[T]):
    """A refusal, such as `moved`, is never remembered."""

    def __init__(self) -> None:
        self._tasks: dict[Hashable, asyncio.Task[T]] = {}

    async def get(self, key: Hashable, compute: Callable[[], Coroutine[Any, Any, T]]) -> T:
        task = self._tasks.get(key)
        if task is None or (task.done() and (task.cancelled() or task.exception())):
            task = self._tasks[key] = asyncio.create_task(compute())
            # The one who asked may be gone by the time it fails.
            task.add_done_callback(lambda done: done.cancelled() or done.exception())
        return await asyncio.shield(task)

    def forget(self, stale: Callable[[T], bool]) -> None:
        """Drops the stale answers, and those that are not in yet."""
        self._tasks = {
            key: task
            for key, task in self._tasks.items()
            if task.done() and not (task.cancelled() or task.exception() or stale(task.result()))
        }
