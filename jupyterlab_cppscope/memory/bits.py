"""Packed bits, read as if each were a byte."""

from __future__ import annotations

import numpy as np

from .reader import Addresses, Bytes, ProcessMemory


class BitMemory:
    """Addresses and lengths count bits, from the lowest of each byte."""

    def __init__(self, memory: ProcessMemory) -> None:
        self._memory = memory

    def gather(self, addresses: Addresses, length: int, into: Bytes) -> None:
        rows = into[: len(addresses) * length].reshape(-1, length)
        shifts = addresses % 8
        # Taking each shift apart reads no byte beyond the last bit.
        for shift in np.unique(shifts).tolist():
            chosen = shifts == shift
            packed = np.empty((int(chosen.sum()), (shift + length + 7) // 8), np.uint8)
            self._memory.gather(addresses[chosen] // 8, packed.shape[1], packed.reshape(-1))
            rows[chosen] = np.unpackbits(packed, 1, bitorder="little")[:, shift : shift + length]
