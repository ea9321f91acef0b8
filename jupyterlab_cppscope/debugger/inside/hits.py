"""Counts the hits of the lines that record, so that those between two snapshots cost little."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple


class Line(NamedTuple):
    path: str
    line: int
    every: int


class Hit(NamedTuple):
    path: str
    line: int
    #: From 1, over all threads and all instances of the line.
    number: int
    thread: int


class Hits:
    def __init__(self) -> None:
        self.lines: dict[int, Line] = {}
        self._counts: Counter[tuple[str, int]] = Counter()
        self._due: list[Hit] = []

    def restart(self) -> None:
        self._counts.clear()

    def count(self, address: int, thread: int) -> bool:
        """To be called once for each time that a thread comes by. True if it is to be recorded."""
        if address not in self.lines:
            return False
        path, line, every = self.lines[address]
        number = self._counts[path, line] = self._counts[path, line] + 1
        if number % every:
            return False
        self._due.append(Hit(path, line, number, thread))
        return True

    def take(self) -> list[Hit]:
        due, self._due = self._due, []
        return due
