"""Drives gdb through the requests that the package `inside` adds to its DAP server."""

from __future__ import annotations

from typing import cast

from ...inspection import Json
from ..inside.messages import Call, Outcome
from ..inside.requests import Server
from ..remote import LOADER, Adapter

_SETTINGS = ["set debuginfod enabled off", "set auto-load off", "set debug-file-directory"]


class Gdb(Adapter):
    name = "gdb"
    #: A library of the kernel's that has no symbols, and a file with those of its JIT interface.
    jit_symbols: tuple[str, str] | None = None

    @staticmethod
    def arguments() -> list[str]:
        settings = [word for setting in _SETTINGS for word in ("-iex", setting)]
        return ["-q", "-nx", *settings, "-x", str(LOADER), "-i=dap"]

    async def _prepare(self) -> None:
        if self.jit_symbols:
            await self._call(Server.add_symbols, *self.jit_symbols)

    def _attach_arguments(self) -> Json:
        return {"pid": self._pid}

    async def _send(self, request: str, call: Call) -> Outcome:
        return cast(Outcome, await self._dap.request(f"cppscope/{request}", {**call}))
