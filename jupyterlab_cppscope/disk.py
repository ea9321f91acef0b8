"""Tells a full disk from other faults."""

from __future__ import annotations

import errno
import tempfile
from pathlib import Path

_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def is_full(error: OSError) -> bool:
    return error.errno in _FULL


def require_room(folder: Path, size: int = 2**14) -> None:
    """Raises OSError if there is none. It writes, since no count of free space knows of quotas."""
    with tempfile.TemporaryFile(dir=folder) as file:
        file.write(bytes(size))


def no_temporary_room(cause: str | None) -> str:
    return (
        f"CppScope cannot write to {tempfile.tempdir or 'a temporary folder'} ({cause}). "
        "Make room there, or set TMPDIR and restart the kernel."
    )
