"""Gives memory back to the system before the array that it is part of is freed."""

from __future__ import annotations

import ctypes
import mmap

#: Set in an answer whose buffers nothing else uses. They are emptied as V8 gets them, so that a
#: large value is never in memory twice.
MOVED = "moved"


def discard(part: memoryview) -> None:
    """The whole pages among these bytes read as zeros from now on."""
    address = ctypes.addressof(ctypes.c_char.from_buffer(part))
    start = address + -address % mmap.PAGESIZE
    length = (address + part.nbytes - start) // mmap.PAGESIZE * mmap.PAGESIZE
    if length > 0:
        madvise = ctypes.CDLL(None).madvise
        madvise(ctypes.c_void_p(start), ctypes.c_size_t(length), mmap.MADV_DONTNEED)
