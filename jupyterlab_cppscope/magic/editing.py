"""Answers what an editor asks about a cell with magics: Tab, and whether Enter runs it."""

from __future__ import annotations

import re
from collections.abc import Awaitable, Callable

from ..inspection import Json
from ..protocol import Call
from .cell import find_plots, has_code, without_plots

_BEGUN_NAME = re.compile(r"^[ \t]*(%%?)pl(?:ot?)?\Z", re.MULTILINE)


async def complete(
    code: str,
    cursor: int,
    names: Callable[[str], Awaitable[list[str]]],
    call: Call,
) -> Json:
    """For a cursor that `is_in_magic`. `names` gives the variables, with those of some C++."""
    if begun := _BEGUN_NAME.search(code[:cursor]):
        return _matches([f"{begun[1]}plot"], begun.start(1), cursor)
    plot = next(plot for plot in find_plots(code) if plot.start <= cursor <= plot.end)
    start = plot.start + len("%%plot" if plot.of_cell else "%plot")
    if cursor < start:
        return _matches([], cursor, cursor)
    known = await names(without_plots(code if plot.of_cell else code[: plot.start]))
    line = re.sub(r"\\\r?\n", lambda found: " " * len(found[0]), code[start : plot.end])
    found = await call("completeMagic", {"line": line, "cursor": cursor - start, "names": known})
    return _matches(found["matches"], start + found["start"], start + found["end"])


def is_in_magic(code: str, cursor: int) -> bool:
    return bool(_BEGUN_NAME.search(code[:cursor])) or any(
        plot.start <= cursor <= plot.end for plot in find_plots(code)
    )


def completeness(code: str) -> Json | None:
    """None if that depends on the cell's C++."""
    plots = find_plots(code)
    # As in IPython, an empty line ends the body of a cell magic.
    body_is_open = any(plot.of_cell for plot in plots) and not re.search(r"\n[ \t]*\Z", code)
    if body_is_open or code.endswith("\\"):
        return {"status": "incomplete", "indent": ""}
    return None if has_code(without_plots(code)) else {"status": "complete"}


def _matches(matches: list[str], start: int, end: int) -> Json:
    return {
        "status": "ok",
        "matches": matches,
        "cursor_start": start,
        "cursor_end": end,
        "metadata": {},
    }
