"""Writes the file of `--save`."""

from __future__ import annotations

import asyncio
import os
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from threading import Event

from ..files import replace_file
from ..inspection import InspectionError
from ..system import working_folder


async def save(name: str, pid: int, pull: Callable[[], bytes | None]) -> None:
    """`name` is relative to the folder that the process is in. `pull` gives part after part."""
    abandoned = Event()

    def parts() -> Iterator[bytes]:
        while (part := pull()) is not None and not abandoned.is_set():
            yield part
        if abandoned.is_set():
            raise InspectionError(f"{name} was not saved.")

    writing = asyncio.ensure_future(asyncio.to_thread(_write, name, pid, parts()))
    try:
        await asyncio.shield(writing)
    except asyncio.CancelledError:
        abandoned.set()
        with suppress(InspectionError):
            await writing
        raise


def _write(name: str, pid: int, parts: Iterator[bytes]) -> None:
    def refusal(cause: str) -> InspectionError:
        return InspectionError(f"{name} was not saved: {cause}")

    try:
        path = Path(os.path.realpath(Path(working_folder(pid), os.path.expanduser(name))))
        if not path.parent.is_dir():
            raise refusal(f"there is no folder {path.parent}. Create it, or choose another path.")
        if os.path.lexists(path) and not path.is_file():
            raise refusal("it is not a regular file. Choose another name.")
        replace_file(path, parts)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise refusal(f"{cause}. Any file of that name is as it was. Try another path.") from error
