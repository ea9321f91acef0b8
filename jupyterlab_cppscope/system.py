"""What the operating system tells of processes. No other module reads /proc or uses psutil.

psutil is imported where it is used, so that it does not slow a kernel's start.
"""

from __future__ import annotations

import ctypes
import os
import re
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO

PR_SET_PDEATHSIG = 1
PR_SET_PTRACER = 0x59616D61
#: Fields of /proc/PID/stat, counted from the one after the name.
_STATE, _PARENT, _FLAGS, _EXIT_CODE = 0, 1, 6, 49
_EXITING = 0x4
_MAPPED_CODE = re.compile(rb" r.xp \w+ (\S+) (\d+) +(/.*?)( \(deleted\))?\n")
_WRITTEN_CODE = re.compile(rb"(?m)^(\S+ r-xp \w+ \S+ \d+ +/.*)\n(?:.*\n)*?Anonymous: +(\d+) kB")

#: A file's device and inode.
FileId = tuple[bytes, bytes]


def _read(pid: int | str, name: str) -> bytes:
    """Empty if the process is gone, or there is no /proc."""
    with suppress(OSError):
        return Path(f"/proc/{pid}/{name}").read_bytes()
    return b""


def _read_threads(pid: int, name: str) -> list[bytes]:
    with suppress(OSError):
        return [_read(pid, f"task/{task}/{name}") for task in os.listdir(f"/proc/{pid}/task")]
    return []


def _fields(stat: bytes) -> list[bytes]:
    return stat.rpartition(b")")[2].split()


def _stat(pid: int) -> list[bytes]:
    return _fields(_read(pid, "stat"))


def has_ended(pid: int) -> bool:
    """Also true while it is ending, when its memory is already gone."""
    fields = _stat(pid)
    if not fields:
        return sys.platform == "linux"
    return fields[_STATE] == b"Z" or bool(int(fields[_FLAGS]) & _EXITING)


def is_living_child(pid: int, parent: int) -> bool:
    fields = _stat(pid)
    return bool(fields) and fields[_STATE] not in b"ZX" and int(fields[_PARENT]) == parent


def zombie_status(pid: int) -> int:
    """What `wait` will give for a process that has ended and is not yet reaped, or else 0."""
    fields = _stat(pid)
    return int(fields[_EXIT_CODE]) if len(fields) > _EXIT_CODE and fields[_STATE] == b"Z" else 0


def is_stopped(pid: int) -> bool:
    """True where there is no /proc to say otherwise."""
    return sys.platform != "linux" or _stat(pid)[:1] in ([b"t"], [b"T"])


def is_traced(pid: int) -> bool:
    status = _read(pid, "status")
    return bool(status) and b"\nTracerPid:\t0\n" not in status


def awaits_signal(pid: int, number: int) -> bool:
    """Whether the process is there, and does not have this signal pending."""
    masks = re.findall(rb"\n(?:Sig|Shd)Pnd:\t(\w+)", _read(pid, "status"))
    return bool(masks) and not any(int(mask, 16) >> (number - 1) & 1 for mask in masks)


def _thread_states(pid: int) -> set[bytes]:
    return {state for stat in _read_threads(pid, "stat") for state in _fields(stat)[:1]}


def waits_for_tracer(pid: int) -> bool:
    """Whether any thread does."""
    return b"t" in _thread_states(pid)


def processor_time(pid: int) -> float | None:
    """That of the process and its children. None if one waits for a processor or for a disk."""
    import psutil

    with suppress(OSError, psutil.Error):
        family = [psutil.Process(pid), *psutil.Process(pid).children(recursive=True)]
        if not any(_thread_states(member.pid) & {b"R", b"D"} for member in family):
            return sum(sum(member.cpu_times()[:2]) for member in family)
    return None


def forks_of(pid: int) -> list[int]:
    """The children that are still copies of the process: `exec` renews the auxiliary vector."""
    vector = _read(pid, "auxv")
    children = map(int, b" ".join(_read_threads(pid, "children")).split())
    return [child for child in children if vector and _read(child, "auxv") == vector]


def listener(pid: int, ip: str, port: int) -> int:
    """The descendant of the process that serves this ZeroMQ address, or else the process."""
    import psutil

    with suppress(psutil.Error):
        descendants = psutil.Process(pid).children(recursive=True)
        for process in [psutil.Process(pid), *descendants] if descendants else []:
            with suppress(psutil.Error):
                addresses: list[object] = [c.laddr for c in process.net_connections("all")]
                if (ip, port) in addresses or f"{ip}-{port}" in addresses:
                    return process.pid
    return pid


def working_folder(pid: int) -> str:
    import psutil

    try:
        return psutil.Process(pid).cwd()
    except psutil.Error as error:
        raise OSError(str(error)) from error


def available_memory() -> int:
    import psutil

    return psutil.virtual_memory().available


def open_memory(pid: int, mode: str = "rb") -> IO[bytes]:
    return open(f"/proc/{pid}/mem", mode, buffering=0)


def memory_map(pid: int) -> list[bytes]:
    """A line for each mapping, in order of address. There may be too many to parse them all."""
    return Path(f"/proc/{pid}/maps").read_bytes().splitlines()


def mapped_range(line: bytes) -> tuple[int, int, bytes]:
    """The start and the end of a mapping, and a mode such as `r-xp`."""
    span, mode, _ = line.split(b" ", 2)
    start, end = span.split(b"-")
    return int(start, 16), int(end, 16), mode


def mapped_file(line: bytes) -> tuple[bytes, int]:
    """The path of a mapping's file, and the offset in it."""
    _, _, offset, _, _, path = line.split(None, 5)
    return path, int(offset, 16)


def mapped_code(pid: int) -> dict[FileId, tuple[str, bool]]:
    """The path of the program and of each library, and whether that file was deleted since."""
    return {
        (device, inode): (os.fsdecode(path), bool(deleted))
        for device, inode, path, deleted in _MAPPED_CODE.findall(_read(pid, "maps"))
    }


def written_code(pid: int) -> list[bytes]:
    """The mappings of libraries' code to which something has written."""
    return [line for line, written in _WRITTEN_CODE.findall(_read(pid, "smaps")) if int(written)]


def descriptor_path(descriptor: int) -> str:
    """A short name under which other processes can open what this one has open."""
    return f"/proc/{os.getpid()}/fd/{descriptor}"


def is_descriptor_path(path: str) -> bool:
    return path.startswith("/proc/")


def tracers_need_permission() -> bool:
    """Whether Yama lets only ancestors attach, and those that a process names."""
    return _read("sys", "kernel/yama/ptrace_scope").strip() == b"1"


def tie_to_parent() -> Callable[[], None] | None:
    """What a child runs before exec, to end with this process and let its other children attach."""
    if sys.platform != "linux":
        return None
    prctl = ctypes.CDLL(None).prctl
    prctl.argtypes = [ctypes.c_int, *[ctypes.c_ulong] * 4]
    parent = os.getpid()

    def tie() -> None:
        prctl(PR_SET_PDEATHSIG, signal.SIGKILL, 0, 0, 0)
        prctl(PR_SET_PTRACER, parent, 0, 0, 0)

    return tie
