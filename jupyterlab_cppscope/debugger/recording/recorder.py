"""Turns each hit into a frame of the feed."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from ...arguments import optional_natural
from ...contracts import Host
from ...inspection import Source, notice
from ...protocol import Bindings, PlottedInput
from ..breakpoints import Breakpoints
from ..inside.messages import Hit
from ..marks import bindings_in, expressions_in

if TYPE_CHECKING:
    from .reading import HitReader, Reading

_NOTHING = (
    "Line {line} has nothing to record. Plot a variable, or name one under Change recording in "
    "the line's context menu."
)
_HIDDEN = (
    "Line {line} records the {name} that is plotted, and the {name} there is another variable. To "
    "record that one, delete the plot and name it under Change recording."
)


class Recorder:
    def __init__(self, host: Host, source: Source, breakpoints: Breakpoints) -> None:
        self._breakpoints = breakpoints
        self._host = host
        self._source = source
        self._plotted: list[str] = []
        self._bindings: dict[str, Bindings] = {}
        self._limit: int | None = None
        #: The values that have stopped this run of a cell.
        self._spoiled: set[str] = set()
        self._told: set[str | None] = set()
        #: Where a namesake has been pointed out. Once is enough, however many runs follow.
        self._hidden: set[tuple[str, int, str]] = set()

    def follow(self, arguments: PlottedInput) -> None:
        """Takes the components that a page has plotted."""
        self._plotted, self._bindings = expressions_in(arguments), bindings_in(arguments)
        self._limit = optional_natural(arguments, "maxBytes")
        self._host.warm_core()

    def restart(self) -> None:
        self._spoiled.clear()
        self._told.clear()

    @cached_property
    def _reader(self) -> HitReader:
        # NumPy loads only once something is recorded.
        from .reading import HitReader

        return HitReader(self._host, self._source)

    async def record(self, hit: Hit, undisturbed: Callable[[], bool]) -> str | None:
        """Gives the reason to stop here, if there is one."""
        path, line, number = hit["path"], hit["line"], hit["number"]
        mark = self._breakpoints.mark_at(path, line)
        names = list(dict.fromkeys([*self._plotted, *(mark["expressions"] if mark else [])]))
        if not names:
            self._tell(None, _NOTHING.format(line=line))
            return None
        state = self._host.state()
        frame = hit["halt"]["frames"][0]
        bound = {name: self._bindings.get(name) for name in names}
        readings = await self._reader.read(bound, frame["id"], state, self._limit)
        if not undisturbed():
            return None
        origin = state["origin"] | {"path": path, "line": frame["line"], "hit": number}
        await self._host.feed.keep([reading.item for reading in readings], origin)
        for item, _ in readings:
            # A component shows its own reason, but a name that was never read has none yet.
            if "problem" in item.head and item.name not in self._plotted:
                failure = f"{item.name} was not recorded at hit {number}"
                self._tell(item.name, f"{failure}: {item.head['problem']}")
            for name, binding in item.head.get("bindings", {}).items():
                if binding.get("hidden") and (path, line, name) not in self._hidden:
                    self._hidden.add((path, line, name))
                    self._tell(item.name, _HIDDEN.format(line=line, name=name))
        if not (mark and mark["stopOnNonFinite"]):
            return None
        fresh = [r for r in readings if r.item.name not in self._spoiled and _is_spoiled(r)]
        self._spoiled.update(reading.item.name for reading in fresh)
        if not fresh:
            return None
        return f"Stopped at hit {number} of line {line}: {', '.join(map(_say, fresh))}."

    def _tell(self, subject: str | None, message: str) -> None:
        """Once in a run of a cell."""
        if subject not in self._told:
            self._told.add(subject)
            self._host.publish(*notice(message))


def _is_spoiled(reading: Reading) -> bool:
    stats = reading.item.head.get("stats")
    return bool(stats and (stats["nan"] > reading.padding or stats["infinite"]))


def _say(reading: Reading) -> str:
    stats = reading.item.head["stats"]
    kinds = {"NaN": stats["nan"] - reading.padding, "infinity": stats["infinite"]}
    found = " and ".join(kind for kind, count in kinds.items() if count)
    return f"{reading.item.name} holds {found} for the first time"
