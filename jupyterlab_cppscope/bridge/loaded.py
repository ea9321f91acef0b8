"""Says when a header or library has changed on disk since the kernel loaded it.

No kernel can replace one: an include guard skips the new header, the loader returns the library
that it already has, and compiled code keeps calling the old functions.
"""

from __future__ import annotations

import asyncio
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import xxhash

from .. import system
from ..cpp.paths import HEADER_LOG

#: A smaller file counts as changed only if its content has, and not when it is just saved again.
COMPARED_BYTES = 4 * 2**20
#: Seconds between looks while a cell runs. They double from the first to the longest.
FIRST_PAUSE, LONGEST_PAUSE = 0.5, 30
MOST_NAMED = 5
_LOADS = re.compile(r"^\s*(#\s*(include|pragma\s+cling\s+load)|\.[Lx]\s)|\bdlopen\b", re.MULTILINE)


class Stamp(NamedTuple):
    inode: int
    size: int
    changed_ns: int


def _stamp(path: str) -> Stamp | None:
    try:
        status = os.stat(path)
    except OSError:
        return None
    return Stamp(status.st_ino, status.st_size, status.st_ctime_ns)


def _digest(path: str, stamp: Stamp | None) -> int | None:
    with suppress(OSError):
        if stamp and stamp.size <= COMPARED_BYTES and os.path.isfile(path):
            return xxhash.xxh3_64_intdigest(Path(path).read_bytes())
    return None


@dataclass
class _File:
    path: str
    #: Of the content that was loaded, if that is known.
    digest: int | None = None
    #: At the latest look.
    stamp: Stamp | None = None
    is_stale: bool = False
    #: Whether the user has been told of the version that is on disk.
    is_reported: bool = False

    @staticmethod
    def as_on_disk(path: str) -> _File:
        stamp = _stamp(path)
        return _File(path, _digest(path, stamp), stamp)

    def look(self) -> None:
        """A file that is gone has no new version to miss."""
        stamp = _stamp(self.path)
        if stamp != self.stamp:
            is_same = self.digest is not None and _digest(self.path, stamp) == self.digest
            self.stamp, self.is_stale, self.is_reported = stamp, bool(stamp) and not is_same, False


@dataclass
class Attempt:
    """Whoever runs the code says how it ended."""

    failed: bool = True


class LoadedFiles:
    def __init__(self, scratch: Path, pid: Callable[[], int], warn: Callable[[str], None]) -> None:
        self._scratch = scratch
        self._pid = pid
        self._warn = warn
        self._log_offset = 0
        self._headers: dict[str, _File] = {}
        #: Headers that only failed cells have read. The compiler may read those anew.
        self._unsettled: set[str] = set()
        self._libraries: dict[system.FileId, _File] = {}

    @contextmanager
    def watching(self, code: str) -> Iterator[Attempt]:
        """Warns once of each change, and again in every cell that asks for a header or library."""
        loads = bool(_LOADS.search(code))
        if loads:
            for file in (*self._headers.values(), *self._libraries.values()):
                file.is_reported = False
        # What the kernel's start and the probes have read.
        self._read_log()
        read: set[str] = set()
        attempt = Attempt()

        async def keep_looking() -> None:
            pause = FIRST_PAUSE
            while True:
                await asyncio.sleep(pause)
                read.update(self._read_log())
                self._report(skipped=self._unsettled)
                pause = min(2 * pause, LONGEST_PAUSE)

        known = set(self._headers) - self._unsettled
        looking = asyncio.create_task(keep_looking())
        try:
            yield attempt
        finally:
            looking.cancel()
            read.update(self._read_log())
            if attempt.failed:
                self._unsettled |= read - known
            else:
                self._unsettled -= read
            self._report(skipped=set() if loads else self._unsettled)

    def _read_log(self) -> set[str]:
        """Takes in the headers that the compiler has read since the last call, and gives them."""
        try:
            with (self._scratch / HEADER_LOG).open("rb") as log:
                log.seek(self._log_offset)
                text = log.read()
        except OSError:
            return set()
        text = text[: text.rfind(b"\n") + 1]
        self._log_offset += len(text)
        folder = self._working_folder() if text else ""
        # Clang escapes each name as for a string literal.
        names = {os.fsdecode(re.sub(rb"\\(.)", rb"\1", line)) for line in text.splitlines()}
        paths = {os.path.join(folder, name.removeprefix("./")) for name in names}
        paths = {path for path in paths if not path.startswith(f"{self._scratch}{os.sep}")}
        for path in paths:
            if (path not in self._headers or path in self._unsettled) and os.path.isfile(path):
                self._headers[path] = _File.as_on_disk(path)
        return paths

    def _working_folder(self) -> str:
        """The bridge's own, if the kernel's cannot be read."""
        for pid in self._pid(), os.getpid():
            with suppress(OSError):
                return system.working_folder(pid)
        return ""

    def _read_libraries(self) -> None:
        # A kernel that has died has none, and may have died of the change.
        if mapped := system.mapped_code(self._pid()):
            self._libraries = {
                key: self._libraries.get(key)
                or (_File(path) if is_deleted else _File.as_on_disk(path))
                for key, (path, is_deleted) in mapped.items()
            }

    def _report(self, skipped: set[str]) -> None:
        self._read_libraries()
        files = [file for path, file in self._headers.items() if path not in skipped]
        news = []
        for file in (*self._libraries.values(), *files):
            file.look()
            if file.is_stale and not file.is_reported:
                file.is_reported = True
                news.append(file.path)
        if news:
            self._warn(_warning(news))


def _warning(paths: list[str]) -> str:
    names = list(dict.fromkeys(map(_shown, paths)))
    more = f" and {len(names) - MOST_NAMED} more" if len(names) > MOST_NAMED else ""
    it, version = ("it", "version") if len(names) == 1 else ("them", "versions")
    return (
        f"Warning: {', '.join(names[:MOST_NAMED])}{more} changed on disk after the kernel loaded "
        f"{it}. The old code stays in use. Restart the kernel to use the new {version}.\n"
    )


def _shown(path: str) -> str:
    """From the notebook's folder if it is in there, and fit to be sent as JSON."""
    real = Path(os.path.realpath(os.path.dirname(path)), os.path.basename(path))
    with suppress(ValueError, OSError):
        real = real.relative_to(Path.cwd())
    return os.fsencode(real).decode(errors="replace")
