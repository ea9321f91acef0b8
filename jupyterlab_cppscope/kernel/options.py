"""The user's compiler flags, sorted by where Cling wants them."""

import os
import shlex
import sys
from dataclasses import dataclass, field
from pathlib import Path

from ..watch import INCLUDE
from .errors import CellError

LEVELS = {"-O0": 0, "-O": 1, "-O1": 1, "-Og": 1, "-Os": 2, "-Oz": 2, "-O2": 2}


@dataclass
class Options:
    includes: list[str] = field(default_factory=list)
    library_folders: list[str] = field(default_factory=list)
    libraries: list[str] = field(default_factory=list)
    #: The flags that shape code, and so the precompiled header too.
    flags: list[str] = field(default_factory=list)
    level: int = 0


def read_options(arguments: list[str]) -> Options:
    """Cling's own variable, then the kernel's arguments, then ours. The last -O wins."""
    options = Options()
    lists = {"-I": options.includes, "-L": options.library_folders, "-l": options.libraries}
    words = iter([*_words("EXTRA_CLING_ARGS"), *arguments, *_words("CPPSCOPE_FLAGS")])
    optimization = "-O0"
    for word in words:
        if word.startswith("-isystem"):
            word = "-I" + word.removeprefix("-isystem")
        if word[:2] in lists:
            value = word[2:] or next(words, "")
            if not value:
                raise CellError("SetupError", f"The compiler flag {word} needs a value.")
            lists[word[:2]].append(os.path.expanduser(value))
        elif word.startswith("-O"):
            optimization = word
        else:
            options.flags.append(word)
    options.level = LEVELS.get(optimization, 3)
    debug = [] if options.level or "-g" in options.flags else ["-g"]
    if not options.level:
        # Otherwise `const int n` has no address, and cannot be read at a breakpoint.
        debug.append("-fkeep-static-consts")
    options.flags = [optimization, *debug, *options.flags]
    options.includes += [*_eigen(), str(INCLUDE)]
    return options


def _words(variable: str) -> list[str]:
    try:
        return shlex.split(os.environ.get(variable, ""))
    except ValueError as error:
        raise CellError("SetupError", f"{variable} cannot be read: {error}.") from None


def _eigen() -> list[str]:
    prefixes = [Path(entry, "cmeel.prefix") for entry in sys.path]
    prefixes += [Path(sys.prefix), Path("/usr/local"), Path("/usr")]
    for prefix in prefixes:
        folder = prefix / "include" / "eigen3"
        if folder.is_dir():
            return [str(folder)]
    return []
