"""The bridge's side of `cppscope::watch`. docs/watch.md says how it works."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path

INCLUDE = Path(__file__).parent / "include"


def folder_in(scratch: Path) -> Path:
    return scratch / "watch"


def variables(scratch: Path, environment: Mapping[str, str]) -> dict[str, str]:
    """What lets any Clang or GCC find the header, and the header find the bridge."""
    # An empty entry would mean the current folder.
    folders = filter(None, [environment.get("CPLUS_INCLUDE_PATH"), str(INCLUDE)])
    return {
        "CPLUS_INCLUDE_PATH": os.pathsep.join(folders),
        "CPPSCOPE_WATCH": str(folder_in(scratch)),
    }
