"""Lists the names of a class's own data members."""

from __future__ import annotations

import asyncio
import re
from functools import cached_property
from pathlib import Path

from ..contracts import Target
from ..debuginfo.members import MemberLister
from .catalog import Catalog
from .declarations import field_names, is_name
from .memo import Memo
from .runner import Runner, instantiate
from .spelling import own_name

_INCLUDE = re.compile(r'^\s*#\s*include\s*"([^"\n\0]+)"', re.MULTILINE)
_MAX_HEADER_BYTES = 2**20
_MAX_HEADERS = 200


class Fields:
    def __init__(self, target: Target, runner: Runner, catalog: Catalog) -> None:
        self._target = target
        self._runner = runner
        self._catalog = catalog
        self._dumped: Memo[list[str] | None] = Memo()
        self._cells_seen = 0
        self._headers: set[Path] = set()
        self._parsed: dict[str, list[str]] = {}

    async def names(self, type_id: str) -> list[str]:
        """From the compiler or its debug information, or else guessed from the user's sources."""
        dumped = await self._dumped.get(type_id, lambda: self._dump(type_id))
        if dumped is not None:
            return dumped
        for cell in self._target.cells[self._cells_seen :]:
            self._cells_seen += 1
            self._parse(cell.code, Path())
        name = own_name(self._catalog.lookup(type_id)[0]["name"])
        return self._parsed.get(name) or ([] if name[:1] == "_" else self._parsed.get("", []))

    @cached_property
    def _lister(self) -> MemberLister | None:
        objects = self._target.jit_objects
        return MemberLister(objects) if objects else None

    async def _dump(self, type_id: str) -> list[str] | None:
        _, route = self._catalog.lookup(type_id)
        answer = await self._runner.ask(instantiate(f"Fields<@, {route} >"))
        if not (answer and answer.rows):
            return None
        if answer.rows[0].label == "subject":
            lister = self._lister
            return await asyncio.to_thread(lister.names, answer.rows[0].a) if lister else None
        return [row.x for row in answer.rows[1:] if is_name(row.x)]

    def _parse(self, code: str, folder: Path) -> None:
        for included in _INCLUDE.findall(code):
            try:
                path = (folder / included).resolve()
                if path in self._headers or len(self._headers) >= _MAX_HEADERS:
                    continue
                if path.is_file() and path.stat().st_size <= _MAX_HEADER_BYTES:
                    self._headers.add(path)
                    self._parse(path.read_text(errors="replace"), path.parent)
            except (OSError, RuntimeError):
                continue
        for record, names in field_names(code).items():
            self._parsed[record] = list(dict.fromkeys([*names, *self._parsed.get(record, [])]))
