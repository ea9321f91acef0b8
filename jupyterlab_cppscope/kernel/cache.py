"""Builds, once per set of flags, the files that the kernel needs in order to start."""

import fcntl
import hashlib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from .errors import CellError

NATIVE = Path(__file__).parent / "native"
#: Methods of cling::Interpreter that libCling does not export. runtime.cpp says why it needs them.
HIDDEN = [
    r"_ZN5cling11Interpreter7processE\w+PPNS_11TransactionEb",
    r"_ZN5cling11Interpreter19enableDynamicLookupEb",
]


def precompiled_header(backend: Path, flags: list[str]) -> Path:
    def build(target: Path) -> None:
        script = backend / "etc" / "dictpch" / "makepch.py"
        _compile([sys.executable, str(script), str(target), f"-I{backend / 'include'}"], backend)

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
        _compile([_compiler(), *flags, "-Iinclude", *sources, "-o", str(target)], backend)

    key = [path.read_text(encoding="utf-8") for path in sorted(NATIVE.glob("*.?pp"))]
    return _built("runtime.so", key, backend, build)


def hidden_offsets(backend: Path) -> list[int]:
    """How far each of HIDDEN lies from CreateInterpreter. Empty if libCling is stripped."""
    library = backend / "lib" / "libCling.so"

    def build(target: Path) -> None:
        listing = _run(["nm", str(library)], backend).stdout if shutil.which("nm") else ""
        names = ("CreateInterpreter", *HIDDEN)
        matches = [re.search(rf"^(\w+) [tT] _?{name}$", listing, re.M) for name in names]
        places = [int(match[1], 16) for match in matches if match] if all(matches) else []
        target.write_text(" ".join(str(place - places[0]) for place in places[1:]))

    return [*map(int, _built("offsets.txt", HIDDEN, backend, build).read_text().split())]


def _run(command: list[str], folder: Path) -> subprocess.CompletedProcess[str]:
    # A session of its own keeps it out of reach of an interrupt.
    return subprocess.run(
        command,
        cwd=folder,
        capture_output=True,
        text=True,
        errors="replace",
        start_new_session=True,
    )


def _compile(command: list[str], folder: Path) -> None:
    done = _run(command, folder)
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


def _folder() -> Path:
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    folder = Path(os.environ.get("CPPSCOPE_CACHE_DIR") or Path(home, "cppscope")).absolute()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise CellError(
            "SetupError",
            f"The kernel cannot write to {folder} ({error.strerror}). "
            "Set CPPSCOPE_CACHE_DIR to a folder of yours.",
        ) from None
    return folder


def _built(name: str, key: list[str], backend: Path, build: Callable[[Path], None]) -> Path:
    tools = [backend / "include", backend / "lib" / "libCling.so", Path(_compiler())]
    stamps = [f"{path}:{path.stat().st_mtime_ns}" for path in tools]
    digest = hashlib.sha256("\0".join([*key, *stamps]).encode()).hexdigest()[:16]
    target = _folder() / f"v1-{digest}-{name}"
    if target.exists():
        return target
    with target.with_suffix(".lock").open("w") as lock:
        # Kernels that start together wait for one build.
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not target.exists():
            partial = target.with_suffix(".partial")
            build(partial)
            partial.replace(target)
    return target
