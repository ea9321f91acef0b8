"""The memory and the pipe that the bridge shares with the program. board.hpp is the other half."""

from __future__ import annotations

import ctypes
import mmap
import os
import struct
from ctypes import c_int64
from pathlib import Path
from typing import NamedTuple

VERSION = 1
SLOTS, HINTS, NAME_BYTES, MOST_SIZES = 1024, 1024, 256, 8

_NOTICE = struct.Struct("6q")


def _integers(names: str) -> list[tuple[str, type[c_int64]]]:
    return [(name, c_int64) for name in names.split()]


class _Slot(ctypes.Structure):
    _fields_ = (
        *_integers("key calls next earliest pending cost address"),
        ("name", ctypes.c_char * NAME_BYTES),
    )


class _Backup(ctypes.Structure):
    _fields_ = tuple(_integers("call bytes busy off cost frame_call frame_time"))


class _Shared(ctypes.Structure):
    _fields_ = (
        *_integers("version bridge patient taken_frames taken_bytes sent_frames sent_bytes serial"),
        *_integers("names cost refused round"),
        ("hints", c_int64 * HINTS),
        ("slots", _Slot * SLOTS),
        *_integers("began backup_cost"),
        ("backups", _Backup * SLOTS),
    )


class Notice(NamedTuple):
    """A frame is ready, or a call has failed."""

    serial: int
    #: Negative for a name that has none.
    slot: int
    call: int
    keep: int
    fault: int
    #: The number that goes with the fault, or else the size of the frame's numbers.
    detail: int


def _share(path: Path) -> _Shared:
    path.touch(0o600, exist_ok=False)
    with path.open("r+b") as file:
        # Written out, since a page that a full disk cannot hold would end the program with SIGBUS.
        file.write(bytes(ctypes.sizeof(_Shared)))
        file.flush()
        return _Shared.from_buffer(mmap.mmap(file.fileno(), 0))


class Board:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        folder.mkdir(mode=0o700)
        os.mkfifo(folder / "bell", 0o600)
        #: Readable when there are notices.
        self.bell = os.open(folder / "bell", os.O_RDWR | os.O_NONBLOCK)
        #: Why the program cannot reach this board, if it cannot.
        self.failure: OSError | None = None
        try:
            self._shared = _share(folder / "board")
        except OSError as error:
            (folder / "board").unlink(missing_ok=True)
            self._shared, self.failure = _Shared(), error
        self._shared.bridge = os.getpid()
        self._shared.patient = 1
        self._shared.version = VERSION

    def notices(self) -> list[Notice]:
        """All that are waiting, oldest first."""
        try:
            data = os.read(self.bell, 2048 * _NOTICE.size)
        except BlockingIOError:
            return []
        return [Notice(*fields) for fields in _NOTICE.iter_unpack(data)]

    def file(self, notice: Notice) -> Path:
        return self._folder / str(notice.serial)

    def name(self, notice: Notice) -> str:
        name: bytes = self._shared.slots[notice.slot].name if notice.slot >= 0 else b""
        return name.decode(errors="replace")

    def acknowledge(self, notice: Notice) -> None:
        """Lets the program send the next one."""
        if notice.keep:
            self._shared.taken_frames += 1
            self._shared.taken_bytes += 0 if notice.fault else notice.detail
        elif notice.slot >= 0:
            self._shared.slots[notice.slot].pending = 0

    def tally(self, slot: int) -> tuple[int, int]:
        """How often a name was watched, and where the value of its last call was."""
        found = self._shared.slots[slot]
        return found.calls, found.address

    def backup(self, slot: int, after: int) -> tuple[int, bytes] | None:
        """The number and the frame of the latest skipped call, if it is later than `after`."""
        state = self._shared.backups[slot]
        call, size = state.call, state.bytes
        if call <= after:
            return None
        with (self._folder / f"backup{slot}").open("rb") as file:
            content = file.read(max(0, min(size, os.fstat(file.fileno()).st_size)))
        # A thread that outlives the cell may have written another call over it meanwhile.
        return (call, content) if state.call == call else None

    def drop_backups(self) -> None:
        for file in self._folder.glob("backup*"):
            file.unlink(missing_ok=True)

    def release(self) -> None:
        """Until `clear`, no call waits, and those that were to be kept are rate-limited."""
        self._shared.patient = 0

    def clear(self) -> None:
        """Every name starts again at its first call."""
        self._shared.patient = 1
        if self._shared.names or self._shared.refused:
            self.drop_backups()
            start = _Shared.names.offset
            ctypes.memset(ctypes.addressof(self._shared) + start, 0, ctypes.sizeof(_Shared) - start)
