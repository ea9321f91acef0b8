"""Breakpoints on addresses.

gdb's own line breakpoints do not fit an interpreter: a cell is many objects, which gdb would search
again at each input, and a line without code would slide into whichever function comes next.
"""

from __future__ import annotations

import contextlib
import re
from collections.abc import Callable, Iterable

import gdb

from ...inside import ledger


class Trap(gdb.Breakpoint):  # type: ignore[misc]
    def __init__(self, address: int, condition: Callable[[int], bool]) -> None:
        super().__init__(f"*{address:#x}", internal=True)
        self.silent = True
        self._address = address
        self._condition = condition

    def stop(self) -> bool:
        return self._condition(self._address)


def is_back_from_signal(address: int, thread: int) -> bool:
    """A thread that gets a signal as it leaves a trap meets that trap again, without having moved.

    gdb then awaits it there with a breakpoint of its own, which only this listing shows.
    """
    listing = gdb.execute("maint info breakpoints", to_string=True)
    awaited = re.findall(r"high-priority step resume .*? (0x\w+)(?s:.*?) thread (\d+)", listing)
    return (address, thread) in [(int(at, 16), int(number)) for at, number in awaited]


class Ledger:
    """Gathers the traps of every group, and gdb's own, for the bridge."""

    def __init__(self, path: str) -> None:
        self._path = path
        self._originals: dict[str, dict[int, str]] = {}
        listing = gdb.execute("maint info breakpoints", to_string=True)
        own = re.findall(r"^-\d.* y +(0x[0-9a-f]+)", listing, re.MULTILINE)
        self.record("gdb", [int(address, 16) for address in own])

    def record(self, group: str, addresses: Iterable[int]) -> None:
        originals = self._originals[group] = {}
        for address in addresses:
            with contextlib.suppress(gdb.error):
                code = gdb.selected_inferior().read_memory(address, ledger.LONGEST_TRAP)
                originals[address] = bytes(code).hex()
        traps = [trap for known in self._originals.values() for trap in known.items()]
        ledger.write(self._path, traps)


class TrapSet:
    def __init__(self, name: str, ledger: Ledger, condition: Callable[[int], bool]) -> None:
        self._name = name
        self._ledger = ledger
        self._condition = condition
        self._traps: dict[int, Trap] = {}

    def move_to(self, addresses: set[int]) -> None:
        if addresses == self._traps.keys():
            return
        for address in self._traps.keys() - addresses:
            self._traps.pop(address).delete()
        self._ledger.record(self._name, addresses)
        for address in addresses - self._traps.keys():
            self._traps[address] = Trap(address, self._condition)

    def caused(self, event: gdb.StopEvent) -> bool:
        """gdb lists every breakpoint at the address, also one whose condition failed."""
        hit = getattr(event, "breakpoints", ())
        return any(trap in hit and self._condition(at) for at, trap in self._traps.items())
