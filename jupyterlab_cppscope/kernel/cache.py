"""Builds, once per set of flags, the files that the kernel needs in order to start."""

import os
import re
import shutil
import sys
from collections.abc import Callable
from pathlib import Path

from ..native import GUARD
from ..native.cache import CacheError, cached, run_tool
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
        flags += ["-Iinclude", f"-I{GUARD}"]
        sources = [str(path) for path in files if path.suffix == ".cpp"]
        _compile([_compiler(), *flags, *sources, "-o", str(target)], backend, target)

    files = sorted([*NATIVE.glob("*.?pp"), *GUARD.glob("*.?pp")])
    key = [path.read_text(encoding="utf-8") for path in files]
    return _built("runtime.so", key, backend, build)


def hidden_offsets(backend: Path) -> list[int]:
    """How far each of HIDDEN lies from CreateInterpreter. Empty if libCling is stripped."""
    library = backend / "lib" / "libCling.so"

    def build(target: Path) -> None:
        has_nm = shutil.which("nm")
        listing = run_tool(["nm", str(library)], backend, target).stdout if has_nm else ""
        names = ("CreateInterpreter", *HIDDEN)
        matches = [re.search(rf"^(\w+) [tT] _?{name}$", listing, re.M) for name in names]
        places = [int(match[1], 16) for match in matches if match] if all(matches) else []
        target.write_text(" ".join(str(place - places[0]) for place in places[1:]))

    return [*map(int, _built("offsets.txt", HIDDEN, backend, build).read_text().split())]


def _compile(command: list[str], folder: Path, target: Path) -> None:
    done = run_tool(command, folder, target)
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
    try:
        return cached(name, key, tools, build)
    except CacheError as error:
        raise CellError("SetupError", str(error)) from None
