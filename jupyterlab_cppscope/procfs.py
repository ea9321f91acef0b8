"""The state of another process, as Linux's /proc tells it."""

from __future__ import annotations

import os
import re
import sys
from contextlib import suppress
from pathlib import Path

#: Fields of /proc/PID/stat, counted from the one after the name.
_STATE, _FLAGS, _EXIT_CODE = 0, 6, 49
_EXITING = 0x4
_MAPPED_CODE = re.compile(rb" r.xp \w+ (\S+) (\d+) +(/.*?)( \(deleted\))?\n")

#: A file's device and inode.
FileId = tuple[bytes, bytes]


def _fields(path: Path) -> list[bytes]:
    with suppress(OSError):
        return path.read_bytes().rpartition(b")")[2].split()
    return []


def _stat(pid: int) -> list[bytes]:
    return _fields(Path(f"/proc/{pid}/stat"))


def has_ended(pid: int) -> bool:
    """Also true while it is ending, when its memory is already gone."""
    fields = _stat(pid)
    if not fields:
        return sys.platform == "linux"
    return fields[_STATE] == b"Z" or bool(int(fields[_FLAGS]) & _EXITING)


def zombie_status(pid: int) -> int:
    """What `wait` will give for a process that has ended and is not yet reaped, or else 0."""
    fields = _stat(pid)
    return int(fields[_EXIT_CODE]) if len(fields) > _EXIT_CODE and fields[_STATE] == b"Z" else 0


def is_stopped(pid: int) -> bool:
    """True where there is no /proc to say otherwise."""
    return sys.platform != "linux" or _stat(pid)[:1] in ([b"t"], [b"T"])


def _thread_states(pid: int) -> set[bytes]:
    with suppress(OSError):
        tasks = Path(f"/proc/{pid}/task").iterdir()
        return {state for task in tasks for state in _fields(task / "stat")[:1]}
    return set()


def waits_for_tracer(pid: int) -> bool:
    """Whether any thread does."""
    return b"t" in _thread_states(pid)


def is_working(pid: int) -> bool:
    """Whether any thread runs, or waits for a processor or a disk."""
    return bool(_thread_states(pid) & {b"R", b"D"})


def working_folder(pid: int) -> str:
    """This process's own, where there is no /proc to say."""
    with suppress(OSError):
        return os.readlink(f"/proc/{pid}/cwd")
    with suppress(OSError):
        return os.getcwd()
    return ""


def mapped_code(pid: int) -> dict[FileId, tuple[str, bool]]:
    """The path of the program and of each library, and whether that file was deleted since."""
    with suppress(OSError):
        found = _MAPPED_CODE.findall(Path(f"/proc/{pid}/maps").read_bytes())
        return {
            (device, inode): (os.fsdecode(path), bool(deleted))
            for device, inode, path, deleted in found
        }
    return {}
