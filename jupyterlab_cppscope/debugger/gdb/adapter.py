"""Drives gdb through the requests that the package `inside` adds to its DAP server."""

from __future__ import annotations

from ...inspection import Json
from ..remote import LOADER, Remote

_SETTINGS = ["set debuginfod enabled off", "set auto-load off", "set debug-file-directory"]


class Gdb(Remote):
    name = "gdb"

    @staticmethod
    def command(path: str) -> list[str]:
        settings = [word for setting in _SETTINGS for word in ("-iex", setting)]
        return [path, "-q", "-nx", *settings, "-x", str(LOADER), "-i=dap"]

    def _attach_arguments(self) -> Json:
        return {"pid": self._pid}

    async def _send(self, request: str, arguments: Json) -> Json:
        return await self._dap.request(f"cppscope/{request}", arguments)
