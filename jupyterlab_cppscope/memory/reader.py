"""Reads the memory of another process."""

from __future__ import annotations

import ctypes
import errno
import mmap
import os
import sys
from bisect import bisect_right

import numpy as np
from numpy.typing import NDArray

from ..inspection import InspectionError
from ..system import mapped_range, memory_map, open_memory

Addresses = NDArray[np.int64]
Bytes = NDArray[np.uint8]

#: No address of a program is this high. Staying below it keeps arithmetic within 64 bits.
ADDRESS_LIMIT = 2**62
#: The most ranges that one system call takes.
IOV_MAX = 1024
#: Up to here, reading a byte of each page is quicker than parsing the process's map.
SHORT_RANGE = 256 * mmap.PAGESIZE


def unmapped(address: int) -> InspectionError:
    return InspectionError(
        f"The program has no memory at {address:#x}. What points there is probably not "
        "initialized yet, or was freed.",
        "unmapped",
    )


class ProcessMemory:
    def __init__(self, pid: int) -> None:
        if sys.platform != "linux":
            raise InspectionError("CppScope reads a kernel's memory only on Linux.", "unavailable")
        self._pid = pid
        self._readv = ctypes.CDLL(None, use_errno=True).process_vm_readv
        self._readv.restype = ctypes.c_ssize_t
        vectors = (ctypes.c_void_p, ctypes.c_ulong)
        self._readv.argtypes = [ctypes.c_int, *vectors, *vectors, ctypes.c_ulong]
        #: Some containers forbid `process_vm_readv`, and still allow /proc/PID/mem.
        self.use_file = False

    def read(self, address: int, into: Bytes) -> None:
        if len(into):
            if not 0 <= address <= ADDRESS_LIMIT - len(into):
                raise unmapped(address)
            self.gather(np.array([address], np.int64), len(into), into)

    def bytes_at(self, address: int, length: int) -> bytes:
        into = np.empty(length, np.uint8)
        self.read(address, into)
        return into.tobytes()

    def gather(self, addresses: Addresses, length: int, into: Bytes) -> None:
        """Reads `length` bytes at each address, and lays them end to end."""
        # A mistake here would let the system call write past the buffer.
        if not into.flags.c_contiguous or into.nbytes < len(addresses) * length:
            raise ValueError("The buffer does not fit the ranges.")
        if not self.use_file:
            self._gather_by_call(addresses, length, into)
        if self.use_file:
            self._gather_by_file(addresses, length, into)

    def mapped(self, address: int, length: int) -> bool:
        end = address + length
        if not length:
            return True
        if address < 0 or end > ADDRESS_LIMIT:
            return False
        if length > SHORT_RANGE:
            return _covers(self._map(), address, end)
        pages = np.arange(address - address % mmap.PAGESIZE, end, mmap.PAGESIZE, dtype=np.int64)
        try:
            self.gather(pages, 1, np.empty(len(pages), np.uint8))
        except InspectionError as error:
            if error.code != "unmapped":
                raise
            return False
        return True

    def _gather_by_call(self, addresses: Addresses, length: int, into: Bytes) -> None:
        remote = np.empty((len(addresses), 2), np.uintp)
        remote[:, 0], remote[:, 1] = addresses, length
        first, target = remote.ctypes.data, into.ctypes.data
        for start in range(0, len(addresses), IOV_MAX):
            count = min(IOV_MAX, len(addresses) - start)
            local = (ctypes.c_size_t * 2)(target + start * length, count * length)
            done = self._readv(self._pid, local, 1, first + start * remote.strides[0], count, 0)
            if done < 0:
                number = ctypes.get_errno()
                if number in (errno.EPERM, errno.ENOSYS):
                    self.use_file = True
                    return
                if number != errno.EFAULT:
                    raise _unavailable(OSError(number, os.strerror(number)))
            if done != count * length:
                index, offset = divmod(max(done, 0), length)
                raise unmapped(int(addresses[start + index]) + offset)

    def _gather_by_file(self, addresses: Addresses, length: int, into: Bytes) -> None:
        # The file also gives pages that the program itself may not read, such as guard pages.
        lows, highs = np.array([(-ADDRESS_LIMIT, -ADDRESS_LIMIT), *self._readable_ranges()]).T
        outside = addresses + length > highs[np.searchsorted(lows, addresses, "right") - 1]
        if outside.any():
            raise unmapped(int(addresses[outside.argmax()]))
        try:
            file = open_memory(self._pid)
        except OSError as error:
            raise _unavailable(error) from error
        with file:
            for index, address in enumerate(addresses.tolist()):
                part = into.data[index * length : (index + 1) * length]
                try:
                    done = os.preadv(file.fileno(), [part], address)
                except OSError:
                    done = 0
                if done != length:
                    raise unmapped(address + done)

    def _map(self) -> list[bytes]:
        try:
            return memory_map(self._pid)
        except OSError as error:
            raise _unavailable(error) from error

    def _readable_ranges(self) -> list[tuple[int, int]]:
        """In order, with neighbours joined."""
        ranges: list[tuple[int, int]] = []
        for low, high, mode in map(mapped_range, self._map()):
            if b"r" in mode and high < ADDRESS_LIMIT:
                if ranges and ranges[-1][1] == low:
                    low = ranges.pop()[0]
                ranges.append((low, high))
        return ranges


def _covers(lines: list[bytes], address: int, end: int) -> bool:
    """A JIT makes mappings for every cell, so only the lines that matter are parsed."""
    first = bisect_right(lines, address, key=lambda line: mapped_range(line)[1])
    for low, high, mode in map(mapped_range, lines[first:]):
        if low > address or b"r" not in mode:
            return False
        if high >= end:
            return True
        address = high
    return False


def _unavailable(error: OSError) -> InspectionError:
    if isinstance(error, PermissionError):
        message = (
            "The system does not let CppScope read the kernel's memory. Set "
            "kernel.yama.ptrace_scope to 0 or 1, or give the container the SYS_PTRACE capability."
        )
    elif isinstance(error, ProcessLookupError | FileNotFoundError):
        message = "The kernel has ended. Restart it and run the cells again."
    else:
        message = f"The kernel's memory cannot be read: {error.strerror}."
    return InspectionError(message, "unavailable")
