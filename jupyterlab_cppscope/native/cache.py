"""The folder that keeps what is compiled on the user's machine."""

from __future__ import annotations

import errno
import fcntl
import hashlib
import os
import shutil
import stat
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from ..disk import require_room

#: Bytes that must be free before a build. The precompiled header is the largest, at about 40 MB.
ROOM = 64 * 2**20


class CacheError(Exception):
    """No folder can keep the file. The message is fit to show to the user."""


def run_tool(command: list[str], folder: Path, target: Path) -> subprocess.CompletedProcess[str]:
    # A session of its own keeps it out of reach of an interrupt.
    return subprocess.run(
        command,
        cwd=folder,
        # So that a build needs room in one place only, and leaves nothing elsewhere.
        env={**os.environ, "TMPDIR": str(target.parent)},
        capture_output=True,
        text=True,
        errors="replace",
        start_new_session=True,
    )


def cached(
    name: str,
    key: list[str],
    tools: list[Path],
    build: Callable[[Path], None],
    scratch: Path | None = None,
) -> Path:
    """The file that `build` writes. It is built again when the key or one of the tools changes."""
    stamps = [f"{path}:{path.stat().st_mtime_ns}" for path in tools]
    digest = hashlib.sha256("\0".join([*key, *stamps]).encode()).hexdigest()[:16]
    name = f"v1-{digest}-{name}"
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    chosen = os.environ.get("CPPSCOPE_CACHE_DIR")
    folder = Path(chosen or Path(home, "cppscope")).absolute()
    try:
        return _kept(folder / name, build)
    except OSError as error:
        problem = f"The kernel cannot keep its files in {folder} ({error.strerror})."
    # The bridge's folder goes with the kernel, so every start then builds anew.
    if not chosen and (spare := scratch or os.environ.get("CPPSCOPE_SCRATCH")):
        print(f"[CppScope] {problem} Set CPPSCOPE_CACHE_DIR to start faster.", file=sys.stderr)
        with suppress(OSError):
            return _kept(Path(spare, "cache", name), build)
    raise CacheError(
        f"{problem} Set CPPSCOPE_CACHE_DIR to a folder of yours with {ROOM >> 20} MiB free, "
        "and restart the kernel."
    )


def _kept(target: Path, build: Callable[[Path], None]) -> Path:
    folder = target.parent
    folder.mkdir(0o700, parents=True, exist_ok=True)
    status = folder.stat()
    # The kernel runs what it finds here.
    if status.st_uid not in (0, os.getuid()) or status.st_mode & stat.S_IWOTH:
        raise PermissionError(errno.EPERM, "Another user can write there")
    if target.exists():
        return target
    with target.with_suffix(".lock").open("w") as lock:
        # Kernels that start together wait for one build.
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not target.exists():
            _build_whole(target, build)
    return target


def _build_whole(target: Path, build: Callable[[Path], None]) -> None:
    workshop = target.with_suffix(".building")
    # A kernel that was killed has left its own.
    shutil.rmtree(workshop, ignore_errors=True)
    workshop.mkdir(0o700)
    try:
        require_room(workshop, ROOM)
        try:
            build(workshop / target.name)
        finally:
            # On a full disk a compiler fails for some other reason, or leaves a part of its file.
            require_room(workshop)
        (workshop / target.name).chmod(0o644)
        (workshop / target.name).replace(target)
    finally:
        shutil.rmtree(workshop, ignore_errors=True)
