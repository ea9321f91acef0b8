"""Builds, once per set of flags, the files that the kernel needs in order to start."""

import errno
import fcntl
import hashlib
import os
import re
import shutil
import stat
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from ..disk import require_room
from .errors import CellError

NATIVE = Path(__file__).parent / "native"
#: Bytes that must be free before a build. The precompiled header is the largest, at about 40 MB.
ROOM = 64 * 2**20
#: Methods of cling::Interpreter that libCling does not export. runtime.cpp says why it needs them.
HIDDEN = [
    r"_ZN5cling11Interpreter7processE\w+PPNS_11TransactionEb",
    r"_ZN5cling11Interpreter19enableDynamicLookupEb",
]


def precompiled_header(backend: Path, flags: list[str]) -> Path:
    def build(target: Path) -> None:
        script = backend / "etc" / "dictpch" / "makepch.py"
        _compile(
            [sys.executable, str(script), str(target), f"-I{backend / 'include'}"], backend, target
        )

    # With -march=native the header suits one processor, and home folders are often shared.
    host = os.uname().nodename if any("native" in flag for flag in flags) else ""
    key = [*flags, host, os.environ.get("STDCXX", "")]
    return _built("standard.pch", key, backend, build)


def runtime_library(backend: Path) -> Path:
    def build(target: Path) -> None:
        flags = ["-std=c++20", "-O1", "-w", "-shared", "-fPIC", "-pthread"]
        if sys.platform == "darwin":
            flags += ["-undefined", "dynamic_lookup"]
        sources = map(str, sorted(NATIVE.glob("*.cpp")))
        _compile([_compiler(), *flags, "-Iinclude", *sources, "-o", str(target)], backend, target)

    key = [path.read_text(encoding="utf-8") for path in sorted(NATIVE.glob("*.?pp"))]
    return _built("runtime.so", key, backend, build)


def hidden_offsets(backend: Path) -> list[int]:
    """How far each of HIDDEN lies from CreateInterpreter. Empty if libCling is stripped."""
    library = backend / "lib" / "libCling.so"

    def build(target: Path) -> None:
        listing = _run(["nm", str(library)], backend, target).stdout if shutil.which("nm") else ""
        names = ("CreateInterpreter", *HIDDEN)
        matches = [re.search(rf"^(\w+) [tT] _?{name}$", listing, re.M) for name in names]
        places = [int(match[1], 16) for match in matches if match] if all(matches) else []
        target.write_text(" ".join(str(place - places[0]) for place in places[1:]))

    return [*map(int, _built("offsets.txt", HIDDEN, backend, build).read_text().split())]


def _run(command: list[str], folder: Path, target: Path) -> subprocess.CompletedProcess[str]:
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


def _compile(command: list[str], folder: Path, target: Path) -> None:
    done = _run(command, folder, target)
    if done.returncode:
        raise CellError(
            "SetupError",
            f"The kernel could not be set up. Check that g++ knows C++20, check the compiler flags "
            f"({os.environ['EXTRA_CLING_ARGS']}), and restart the kernel.\n{done.stderr[-2000:]}",
        )


def _compiler() -> str:
    found = shutil.which("g++") or shutil.which("c++")
    if not found:
        raise CellError(
            "SetupError", "This kernel needs g++ on the PATH. Install it and restart the kernel."
        )
    return os.path.realpath(found)


def _built(name: str, key: list[str], backend: Path, build: Callable[[Path], None]) -> Path:
    tools = [backend / "include", backend / "lib" / "libCling.so", Path(_compiler())]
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
    if not chosen and (scratch := os.environ.get("CPPSCOPE_SCRATCH")):
        print(f"[CppScope] {problem} Set CPPSCOPE_CACHE_DIR to start faster.", file=sys.stderr)
        with suppress(OSError):
            return _kept(Path(scratch, "cache", name), build)
    raise CellError(
        "SetupError",
        f"{problem} Set CPPSCOPE_CACHE_DIR to a folder of yours with {ROOM >> 20} MiB free, "
        "and restart the kernel.",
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
