"""Takes an array's memory from the system ahead of its use, or gives it back early."""

from __future__ import annotations

import ctypes
import mmap
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Thread

#: Set in an answer whose buffers nothing else uses. They are emptied as V8 gets them, so that a
#: large value is never in memory twice.
MOVED = "moved"

#: Linux has it from 5.14 on. It changes no byte.
_MADV_POPULATE_WRITE = 23
_STEP = 4 * 2**20


def discard(part: memoryview) -> None:
    """The whole pages among these bytes read as zeros from now on."""
    _advise(part, mmap.MADV_DONTNEED)


@contextmanager
def populating(data: memoryview) -> Iterator[None]:
    """Another thread takes the pages from the end, while the caller writes from the start.

    In a virtual machine, the first touch of a page can cost several times as much as filling it.
    """
    if data.nbytes < 4 * _STEP:
        yield
        return
    done = Event()

    def populate() -> None:
        for at in reversed(range(0, data.nbytes, _STEP)):
            if done.is_set():
                return
            _advise(data[at : at + _STEP], _MADV_POPULATE_WRITE)

    thread = Thread(target=populate, name="populate", daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def _advise(part: memoryview, advice: int) -> None:
    address = ctypes.addressof(ctypes.c_char.from_buffer(part))
    start = address + -address % mmap.PAGESIZE
    length = (address + part.nbytes - start) // mmap.PAGESIZE * mmap.PAGESIZE
    if length > 0:
        ctypes.CDLL(None).madvise(ctypes.c_void_p(start), ctypes.c_size_t(length), advice)
