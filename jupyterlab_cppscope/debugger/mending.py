"""Removes the traps that a debugger left behind, any of which would end the program."""

from __future__ import annotations

import contextlib
import json
import os
import signal
import tempfile
from collections.abc import Iterator
from itertools import chain
from typing import IO

from ..system import descriptor_path, forks_of, mapped_file, mapped_range, open_memory, written_code
from .process import await_untraced

_TRAP = b"\xcc"
_ARM_TRAP = b"\x00\x00\x20\xd4"
_CHUNK = 1 << 16


class Mender:
    def __init__(self, pid: int) -> None:
        self._pid = pid
        self._ledger = _nameless_file()
        #: Where the debugger lists its traps before it lays them. A message could die with it.
        self.ledger_path = descriptor_path(self._ledger.fileno())

    def mend(self) -> None:
        for pid in (self._pid, *forks_of(self._pid)):
            with contextlib.suppress(OSError), open_memory(pid, "r+b") as file:
                memory = file.fileno()
                for address, code in chain(self._listed(), self._in_libraries(pid, memory)):
                    with contextlib.suppress(OSError):
                        if os.pread(memory, len(code), address).startswith((_TRAP, _ARM_TRAP)):
                            os.pwrite(memory, code, address)

    async def release(self) -> None:
        """Mends after the debugger's death, and undoes the stops that it had asked for."""
        self.mend()
        # lldb-server outlives lldb-dap for a moment.
        await await_untraced(self._pid)
        self.mend()
        for pid in (self._pid, *forks_of(self._pid)):
            with contextlib.suppress(OSError):
                os.kill(pid, signal.SIGCONT)

    def close(self) -> None:
        self._ledger.close()

    def _listed(self) -> list[tuple[int, bytes]]:
        self._ledger.seek(0)
        line = self._ledger.read().partition(b"\n")[0]
        return [(address, bytes.fromhex(code)) for address, code in json.loads(line or b"[]")]

    def _in_libraries(self, pid: int, memory: int) -> Iterator[tuple[int, bytes]]:
        """A debugger lays traps of its own while it attaches, before it can list them."""
        for line in written_code(pid):
            (start, end, _), (path, offset) = mapped_range(line), mapped_file(line)
            with contextlib.suppress(OSError), open(path, "rb") as library:
                library.seek(offset)
                for address in range(start, end, _CHUNK):
                    clean = library.read(min(_CHUNK, end - address))
                    for at in _traps_in(os.pread(memory, len(clean), address), clean):
                        yield address + at, clean[at : at + 1]


def _nameless_file() -> IO[bytes]:
    """In memory where that is possible, so that a full disk does not keep traps from being laid."""
    with contextlib.suppress(AttributeError, OSError):
        return open(os.memfd_create("cppscope-ledger"), "r+b", buffering=0)
    return tempfile.TemporaryFile(buffering=0)


def _traps_in(code: bytes, clean: bytes) -> list[int]:
    """Nothing if the code differs in other ways too, since then the program has patched it."""
    if code == clean:
        return []
    changed = [at for at in range(len(code)) if code[at] != clean[at]]
    return changed if all(code[at : at + 1] == _TRAP for at in changed) else []
