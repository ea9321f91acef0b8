"""The breakpoints of each cell, and which of them record."""

from __future__ import annotations

from collections.abc import Iterable

from ..inspection import Json
from ..protocol import DebugInfo, Mark
from .inside.messages import Breakpoint


class Breakpoints:
    def __init__(self) -> None:
        self._points: dict[str, dict[int, Breakpoint]] = {}
        self._marks: dict[str, dict[int, Mark]] = {}

    @property
    def paths(self) -> list[str]:
        return [path for path, points in self._points.items() if points]

    def clear(self) -> None:
        self._points.clear()
        self._marks.clear()

    def replace(self, path: str, points: Iterable[Breakpoint]) -> None:
        """JupyterLab sends lines alone, again and again, so one that stays keeps its mark."""
        lines = self._points[path] = {point["line"]: point for point in points}
        marks = self._marks.get(path, {})
        self._marks[path] = {line: mark for line, mark in marks.items() if line in lines}

    def mark(self, path: str, marked: Iterable[tuple[Breakpoint, Mark]]) -> list[Mark]:
        """These record, and are added if they are new. The cell's others stop."""
        marks = self._marks[path] = {}
        for point, mark in marked:
            self._points.setdefault(path, {})[point["line"]] = point
            marks[point["line"]] = {**mark, "line": point["line"]}
        return list(marks.values())

    def mark_at(self, path: str, line: int) -> Mark | None:
        return self._marks.get(path, {}).get(line)

    def of(self, path: str) -> list[Breakpoint]:
        return [
            {**point, "every": mark["every"]} if (mark := self.mark_at(path, line)) else point
            for line, point in self._points.get(path, {}).items()
        ]

    def describe(self) -> Json:
        """Their part of the reply to `debugInfo`."""
        marked = {path: list(marks.values()) for path, marks in self._marks.items() if marks}
        own: DebugInfo = {"cppscopeMarks": marked}
        points = [
            {"source": path, "breakpoints": [{"line": line} for line in self._points[path]]}
            for path in self.paths
        ]
        return {"breakpoints": points, **own}
