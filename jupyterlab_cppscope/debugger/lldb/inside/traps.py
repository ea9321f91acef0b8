"""Breakpoints on addresses."""

from __future__ import annotations

import re
from collections.abc import Callable

import lldb

from ...inside import ledger
from .memory import read


class TrapSet:
    """The addresses that are wanted. `Ledger.lay` puts the traps there."""

    def __init__(self, changed: Callable[[], None]) -> None:
        self.addresses: set[int] = set()
        self._changed = changed

    def move_to(self, addresses: set[int]) -> None:
        if addresses != self.addresses:
            self.addresses = addresses
            self._changed()


class Ledger:
    """Lays traps, each only after the bridge can know of it."""

    def __init__(self, target: lldb.SBTarget, path: str) -> None:
        self._target = target
        self._path = path
        self._laid: dict[int, tuple[int, str]] = {}
        self._calling: set[int] = set()
        listing = lldb.SBCommandReturnObject()
        target.GetDebugger().GetCommandInterpreter().HandleCommand("breakpoint list -i", listing)
        own = [int(at, 16) for at in re.findall(r"address = (0x\w+)", listing.GetOutput() or "")]
        self._own = [(address, self._original(address)) for address in own]

    def _original(self, address: int) -> str:
        return read(self._target, address, ledger.LONGEST_TRAP).hex()

    def lay(self, addresses: set[int]) -> None:
        if addresses == self._laid.keys():
            return
        for address in self._laid.keys() - addresses:
            self._target.BreakpointDelete(self._laid.pop(address)[0])
            self._calling.discard(address)
        new = [(address, self._original(address)) for address in addresses - self._laid.keys()]
        laid = [(address, original) for address, (_, original) in self._laid.items()]
        ledger.write(self._path, self._own + laid + new)
        for address, original in new:
            trap = self._target.BreakpointCreateByAddress(address)
            if trap.GetNumResolvedLocations():
                self._laid[address] = trap.GetID(), original
            else:
                # LLDB could not write to the running program. The next stop tries again.
                self._target.BreakpointDelete(trap.GetID())

    def call_back(self, addresses: set[int], function: str) -> None:
        """Lets a Python function decide whether these traps, which are laid, stop the program."""
        for address in (addresses & self._laid.keys()) - self._calling:
            trap = self._target.FindBreakpointByID(self._laid[address][0])
            trap.SetScriptCallbackFunction(function)
            self._calling.add(address)
