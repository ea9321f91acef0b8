"""Builds, once per set of flags, the files that the kernel needs in order to start."""

import fcntl
import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from .errors import CellError

NATIVE = Path(__file__).parent / "native"


def precompiled_header(backend: Path, flags: list[str]) -> Path:
    def command(target: Path) -> list[str]:
        script = backend / "etc" / "dictpch" / "makepch.py"
        return [sys.executable, str(script), str(target), f"-I{backend / 'include'}"]

    # With -march=native the header suits one processor, and home folders are often shared.
    host = os.uname().nodename if any("native" in flag for flag in flags) else ""
    key = [*flags, host, os.environ.get("STDCXX", "")]
    return _built("standard.pch", key, backend, command)


def runtime_library(backend: Path) -> Path:
    def command(target: Path) -> list[str]:
        flags = ["-std=c++20", "-O1", "-w", "-shared", "-fPIC", "-pthread"]
        if sys.platform == "darwin":
            flags += ["-undefined", "dynamic_lookup"]
        sources = map(str, sorted(NATIVE.glob("*.cpp")))
        return [_compiler(), *flags, f"-I{backend / 'include'}", *sources, "-o", str(target)]

    key = [path.read_text(encoding="utf-8") for path in sorted(NATIVE.glob("*.?pp"))]
    return _built("runtime.so", key, backend, command)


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


def _built(name: str, key: list[str], backend: Path, command: Callable[[Path], list[str]]) -> Path:
    tools = [backend / "include", Path(_compiler())]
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
            done = subprocess.run(
                command(partial),
                cwd=backend,
                capture_output=True,
                text=True,
                errors="replace",
                start_new_session=True,  # Out of reach of an interrupt.
            )
            if done.returncode or not partial.exists():
                raise CellError(
                    "SetupError",
                    f"The kernel could not build its {name}. Check its compiler flags "
                    f"({os.environ['EXTRA_CLING_ARGS']}) and restart it.\n{done.stderr[-2000:]}",
                )
            partial.replace(target)
    return target
