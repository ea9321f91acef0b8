"""Each kernel's quirks, one profile a kernel."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from .cpp import numbering
from .magic.cell import find_plots, opens_with_magic
from .xeus.helper import NATIVE

# Magics, help and shell escapes, then Cling's commands such as `.x`. `.5` is a number.
_OWN_CELL = r"\A\s*(?:[%?!]|\.[A-Za-z?!@<>&])"
# Both xeus kernels look at a cell's very first character, and have no Cling commands.
_XEUS_CELL = r"\A(?:%%?\w|[?!])"
# xeus reads each address back into 32 bytes, and aborts unless `ipc://PATH-1` and a NUL fit.
_XEUS_PATH = 23


@dataclass(frozen=True)
class Profile:
    name: str
    #: Gives the variables that breakpoints need in the kernel's environment, or else the reason
    #: why they cannot work.
    debug_environment: Callable[[Mapping[str, str]], dict[str, str] | str] = lambda _: {}
    #: The library that holds the kernel's JIT, if it has no symbols by which debuggers find that.
    stripped_jit: str | None = None
    #: A pattern that is found in the kernel's command.
    mark: str | None = None
    #: In bytes, without the port. The default is what macOS allows.
    longest_socket_path: int = 100
    #: A pattern for cells that the kernel handles itself, without its compiler.
    own_cell: str = _OWN_CELL
    #: Gives the kernel's command with the flags that debugging needs.
    command: Callable[[list[str]], list[str]] = list
    #: Gives the kernel's PATH, from its program and the bridge's PATH.
    search_path: Callable[[str, str], str] | None = None
    #: Adds the `#line` directives that survive the kernel's way of cutting a cell.
    number: Callable[[str, str], str] = numbering.at_start
    #: Whether the kernel replies `ok` to code that did not compile, or that threw.
    hides_failure: bool = False
    #: The kernel's folder in `xeus/native`. Without that helper, an interrupt ends the kernel.
    helper: str | None = None
    #: Whether only the helper tells debuggers about the kernel's code.
    stops_through_helper: bool = False
    #: Whether a silent request takes `cout` away from the user's threads while it runs.
    mutes_threads: bool = False
    #: Whether its command takes Clang's flag that lists the headers that it reads.
    lists_headers: bool = False

    def has_magic(self, code: str) -> bool:
        return opens_with_magic(code) or (self.is_cpp(code) and bool(find_plots(code)))

    def is_cpp(self, code: str) -> bool:
        return bool(code.strip()) and not re.search(self.own_cell, code)

    def inward(self, code: str, path: str) -> str:
        """A C++ cell as the kernel gets it, so that the compiler knows it by this path."""
        return self.number(code, path)


def _levels(command: list[str]) -> list[str]:
    return [word for word in command[1:] if re.fullmatch(r"-O(\d*|[gsz]|fast)", word)]


def _with_debug_flags(command: list[str]) -> list[str]:
    """A kernelspec's own choice of optimization or of debug information stays."""
    flags = [] if any(re.fullmatch(r"-g(\d?|gdb\d?|lldb)", word) for word in command) else ["-g"]
    return [*command, *flags, *([] if _levels(command) else ["-O0"])]


def _with_cling_flags(command: list[str]) -> list[str]:
    command = _with_debug_flags(command)
    # Each input is an object of its own, so none can count on another to describe a class.
    command.append("-fstandalone-debug")
    if _levels(command)[-1] == "-O0":
        # Otherwise `const int n` has no address, and cannot be read at a breakpoint.
        command.append("-fkeep-static-consts")
    return command


def _with_clang_repl_flags(command: list[str]) -> list[str]:
    command = _with_debug_flags(command)
    # Even at -O0, clang-repl's passes reorder top-level statements, and a stop shows stale values.
    if _levels(command)[-1] == "-O0" and not any("-opt-bisect-" in word for word in command):
        command += ["-mllvm", "-opt-bisect-limit=0", "-mllvm", "-opt-bisect-verbose=false"]
        command += ["-include", str(NATIVE / "no_bss.h")]
    return command


def _with_conda_compiler(program: str, path: str) -> str:
    """Cling asks conda's compiler for the standard headers, and finds it only on PATH.

    In an environment that is not activated it takes the system's, with which std::thread crashes.
    """
    folder = Path(program).parent
    folders = path.split(os.pathsep)
    if not folder.is_absolute() or str(folder) in folders or not any(folder.glob("*-conda*-c++")):
        return path
    return os.pathsep.join([str(folder), *folders])


def _root_debug_environment(environment: Mapping[str, str]) -> dict[str, str] | str:
    """It is the user's choice, since CLING_DEBUG also turns optimization off in all cells."""
    if environment.get("CLING_DEBUG", "").lower() not in ("1", "on", "true"):
        return (
            "ROOT's kernel cannot stop at a breakpoint, because it makes no debug information. Set "
            "CLING_DEBUG=1 in its kernelspec or for the server, and restart the kernel."
        )
    # Only the older of Cling's two linkers lists its objects.
    return {"CLING_JITLINK": "0"}


UNKNOWN = Profile("unknown", longest_socket_path=_XEUS_PATH)

PROFILES = {
    profile.name: profile
    for profile in (
        Profile("cppscope", mark=r"\bjupyterlab_cppscope\.kernel\b"),
        # Its program is usually `xcpp` too. Then only the kernelspec tells the two apart.
        Profile(
            "xeus-cling",
            mark=r"(^|[/\s])xeus-cling(\s|$)",
            longest_socket_path=_XEUS_PATH,
            own_cell=_XEUS_CELL,
            search_path=_with_conda_compiler,
            command=_with_cling_flags,
            number=numbering.for_xeus_cling,
            helper="xeus_cling",
            stops_through_helper=True,
            lists_headers=True,
            mutes_threads=True,
        ),
        Profile(
            "xeus-cpp",
            mark=r"(^|[/\s])xcpp(\s|$)",
            longest_socket_path=_XEUS_PATH,
            own_cell=_XEUS_CELL,
            command=_with_clang_repl_flags,
            helper="xeus_cpp",
            mutes_threads=True,
        ),
        Profile(
            "root",
            mark=r"\b(JupyROOT|ROOT\._jupyroot)\b",
            debug_environment=_root_debug_environment,
            stripped_jit="libCling.so",
            # MetaKernel also takes `name?` as a request for help.
            own_cell=rf"{_OWN_CELL}|\A\s*\S+\?\s*\Z",
            number=numbering.for_cling,
            hides_failure=True,
        ),
        UNKNOWN,
    )
}


def detect(command: list[str]) -> Profile:
    line = " ".join(command)
    return next((p for p in PROFILES.values() if p.mark and re.search(p.mark, line)), UNKNOWN)
