"""Builds, once per set of flags, the files that the kernel needs in order to start."""

import json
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
_PASS = r"N4llvm6detail9PassModelI\w+15KeepLocalGVPassE\w+"
_MANGLER = "N12_GLOBAL__N_124ItaniumMangleContextImpl"
#: Functions in `native`, each with the symbols that it needs and that libCling does not export.
HIDDEN = {
    "cppscope_kernel_bypass_root": [
        r"_ZN5cling11Interpreter7processE\w+PPNS_11TransactionEb",
        r"_ZN5cling11Interpreter19enableDynamicLookupEb",
    ],
    "cppscope_kernel_mend_initializers": [
        f"_ZTV{_PASS}",
        rf"_Z{_PASS}E3runE\w+",
        f"_ZTV{_MANGLER}E",
        rf"_Z{_MANGLER}24mangleDynamicInitializerE\w+",
        "_ZNK5clang9NamedDecl18getLinkageInternalEv",
        "_ZN4llvm11raw_ostream5writeEPKcm",
        "_ZNK4llvm6Module13getNamedValueENS_9StringRefE",
        "_ZNK4llvm5Value7getNameEv",
        "_ZN4llvm5Value7setNameERKNS_5TwineE",
        "_ZN4llvm5Value18replaceAllUsesWithEPS0_",
    ],
}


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


def hidden_offsets(backend: Path) -> dict[str, list[int]]:
    """How far HIDDEN's symbols lie from CreateInterpreter, for each list that is all there."""
    library = backend / "lib" / "libCling.so"

    def build(target: Path) -> None:
        has_nm = shutil.which("nm")
        listing = run_tool(["nm", str(library)], backend, target).stdout if has_nm else ""
        offsets = {}
        for function, symbols in HIDDEN.items():
            names = ("CreateInterpreter", *symbols)
            matches = [re.search(rf"^(\w+) [tTdD] _?{name}$", listing, re.M) for name in names]
            if all(matches):
                origin, *places = (int(match[1], 16) for match in matches if match)
                offsets[function] = [place - origin for place in places]
        target.write_text(json.dumps(offsets))

    found: dict[str, list[int]] = json.loads(
        _built("offsets.json", [json.dumps(HIDDEN)], backend, build).read_text()
    )
    return found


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
