"""Builds the helper on the user's machine, and has a kernel load it."""

from __future__ import annotations

import os
import shutil
import sys
from collections.abc import Mapping
from pathlib import Path

from ..native import GUARD
from ..native.cache import CacheError, cached, run_tool
from ..system import descriptor_path
from .reports import Reports

#: The helper is off if this variable is 0.
SWITCH = "CPPSCOPE_XEUS_HELPER"
NATIVE = Path(__file__).parent / "native"
_FLAGS = ["-std=c++17", "-O1", "-w", "-shared", "-fPIC", "-pthread"]


class HelperError(Exception):
    """The kernel must do without the helper. The message completes "..., because"."""


class Helper:
    def __init__(
        self, folder: str, program: str, environment: Mapping[str, str], scratch: Path
    ) -> None:
        """`folder` in `native` has the kernel's own sources. Raises `HelperError`."""
        if environment.get(SWITCH, "").lower() in ("0", "false", "no", "off"):
            raise HelperError(
                f"CppScope's helper is switched off. See CppScope.xeus_helper and {SWITCH}."
            )
        if sys.platform != "linux":
            raise HelperError("CppScope's helper works only on Linux.")
        compilers = _compilers(program, environment.get("PATH", os.defpath))
        library = _preloadable(_library(folder, compilers, scratch))
        self.reports = Reports(scratch / "reports")
        others = environment.get("LD_PRELOAD")
        #: What the kernel's environment needs. The helper removes both again.
        self.variables = {
            "LD_PRELOAD": library if others is None else f"{library}:{others}",
            "CPPSCOPE_REPORTS": str(self.reports.path),
        }


def _compilers(program: str, search_path: str) -> list[Path]:
    """Conda's come first, since they suit the C++ library of a kernel from conda-forge."""
    beside = os.path.dirname(shutil.which(program, path=search_path) or program)
    folders = [Path(folder) for folder in (beside, *search_path.split(os.pathsep))]
    found: dict[Path, Path] = {}
    for pattern in ("*-conda*-c++", "g++", "c++", "clang++"):
        for path in (path for at in folders if at.is_absolute() for path in at.glob(pattern)):
            if path.exists():
                found.setdefault(path.resolve(), path)
    return list(found.values())


def _library(folder: str, compilers: list[Path], scratch: Path) -> Path:
    if not compilers:
        raise HelperError(
            "no C++ compiler was found to build CppScope's helper. "
            "Install g++, and restart the kernel."
        )
    files = [path for at in (GUARD, NATIVE, NATIVE / folder) for path in sorted(at.glob("*.??p"))]

    def build(target: Path) -> None:
        sources = [str(path) for path in files if path.suffix == ".cpp"]
        # A path in `-Wl,` must have no comma, so the compiler runs in that file's folder.
        rest = [f"-I{GUARD}", "-I.", *sources, "-Wl,--version-script=exports.map", "-ldl"]
        failures = []
        for compiler in compilers:
            try:
                done = run_tool([str(compiler), *_FLAGS, *rest, "-o", str(target)], NATIVE, target)
            except OSError as error:
                failures.append(f"{compiler} does not run ({error.strerror})")
                continue
            if done.returncode == 0:
                return
            lines = done.stderr.strip().splitlines() or ["it gave no reason"]
            cause = next((line for line in lines if "error" in line), lines[-1])
            failures.append(f"{compiler} failed ({cause[-300:]})")
        raise HelperError(
            f"CppScope's helper could not be built: {failures[0]}. "
            "It needs a compiler that knows C++17."
        )

    key = [*_FLAGS, *(path.read_text(encoding="utf-8") for path in files)]
    try:
        return cached("xeus-helper.so", key, compilers[:1], build, scratch)
    except CacheError as error:
        raise HelperError(f"CppScope's helper could not be built. {error}") from None


def _preloadable(library: Path) -> str:
    """LD_PRELOAD has no way to quote a space or a colon, and expands `$`."""
    if set(str(library)).isdisjoint(" :$"):
        return str(library)
    return descriptor_path(os.open(library, os.O_RDONLY))
