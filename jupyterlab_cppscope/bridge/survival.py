"""Words an interrupt or a crash in a xeus kernel for the user, with the place where it happened."""

from __future__ import annotations

import asyncio
import itertools
import logging
from collections.abc import Callable
from typing import TYPE_CHECKING

from ..inspection import Json
from ..native import KEPT
from ..xeus.reports import Incident, Reports

if TYPE_CHECKING:
    from ..contracts import Host
    from ..debuginfo.places import Place

log = logging.getLogger(__name__)

_MOST_FRAMES = 8


class Survival:
    def __init__(self, reports: Reports, host: Host) -> None:
        self._reports = reports
        self._host = host
        self._dying: asyncio.Task[None] | None = None
        #: What ended the kernel, if a crash did.
        self.last_words: str | None = None

    def listen(self, end_kernel: Callable[[], None]) -> None:
        """After a fatal crash the helper waits, so that the kernel's memory can still be read."""

        async def attend(incident: Incident) -> None:
            self.last_words = incident.description
            try:
                self.last_words = await self._describe(incident)
            finally:
                end_kernel()

        def on_report() -> None:
            self._reports.read()
            incident = self._reports.incident
            if incident and incident.kind == "fatal" and not self._dying:
                self._dying = asyncio.create_task(attend(incident))

        self._on_report = on_report
        asyncio.get_running_loop().add_reader(self._reports.descriptor, on_report)

    def forget(self) -> None:
        """What has happened so far does not concern the next input."""
        self._on_report()
        self._reports.incident = None

    async def error(self, reply: Json) -> Json | None:
        """The error of the input that has just ended, if the kernel's own would mislead."""
        self._on_report()
        incident, self._reports.incident = self._reports.incident, None
        if not incident or incident.kind == "fatal":
            return None
        # The cell may have caught Cling's exception, and then have failed for another reason.
        is_clings = reply.get("status") == "error" and not reply.get("evalue")
        if incident.kind == "threw" and not is_clings:
            return None
        name = "Interrupted" if incident.kind == "interrupted" else "Crash"
        text = f"{await self._describe(incident)}\n{KEPT}".strip()
        return {"ename": name, "evalue": text, "traceback": f"{name}: {text}".split("\n")}

    async def _describe(self, incident: Incident) -> str:
        description = "An interrupt ended the cell." if incident.kind == "interrupted" else None
        try:
            places = await asyncio.to_thread(self._places, incident.trace)
        except Exception:
            log.exception("Could not read the kernel's debug information")
            places = []
        return "\n".join([description or incident.description, *self._lines(places)])

    def _places(self, trace: list[int]) -> list[Place]:
        from ..debuginfo.places import places_of

        objects = self._host.jit_objects
        return places_of(objects, trace) if objects else []

    def _lines(self, places: list[Place]) -> list[str]:
        """The innermost frame, whoever wrote it, and then only the frames of cells."""
        counts = {cell.path.rpartition("/")[2]: cell.execution_count for cell in self._host.cells}
        lines = []
        for depth, place in enumerate(places):
            name = (place.file or "").rpartition("/")[2]
            if name in counts:
                cell = f"cell [{counts[name]}]" if counts[name] else "a cell"
                where = f"line {place.line} of {cell}"
            elif depth == 0 and place.function:
                where = f"line {place.line} of {name}" if name and place.line else ""
            else:
                continue
            function = place.function and f"in {place.function}"
            lines.append("  " + ", ".join(filter(None, [function, where and f"at {where}"])))
        # A recursion repeats one frame.
        return [line for line, _ in itertools.groupby(lines)][:_MOST_FRAMES]
