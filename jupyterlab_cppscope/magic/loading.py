"""Reads the file of `--figure`."""

from __future__ import annotations

import os
import stat
from pathlib import Path

from ..inspection import InspectionError
from ..system import working_folder

LIMIT = 20_000_000


def load(name: str, pid: int) -> bytes:
    """`name` is relative to the folder that the process is in."""
    try:
        path = Path(working_folder(pid), os.path.expanduser(name))
        # A link to a pipe or a device might never end.
        if not stat.S_ISREG(path.stat().st_mode):
            raise InspectionError(f"{name} is not a regular file. Name a figure's JSON file.")
        with path.open("rb") as file:
            content = file.read(LIMIT + 1)
    except FileNotFoundError as error:
        raise InspectionError(f"There is no file {error.filename}. Check its path.") from error
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InspectionError(f"{name} cannot be read: {cause}.") from error
    if len(content) > LIMIT:
        raise InspectionError(
            f"{name} is over the limit of 20 MB for a figure file. Embed smaller images.", "limit"
        )
    return content
