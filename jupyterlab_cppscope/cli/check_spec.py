"""`cppscope check-spec`: what the core makes of a spec file."""

from __future__ import annotations

import asyncio
import sys
from pathlib import Path
from typing import TypedDict

from ..core import Core
from ..inspection import Answer, Json
from ..specfiles import SpecFiles


class Checked(TypedDict):
    path: str
    entries: list[str]
    problems: list[str]


def checked(files: SpecFiles) -> list[Checked]:
    """One result for each of the files that exists."""

    async def ask(_name: str, _arguments: Json) -> Answer:
        return files.read()

    async def run() -> list[Checked]:
        core = Core(ask)
        try:
            return list(await core.call("checkSpecs", {}))
        finally:
            core.close()

    return asyncio.run(run())


def check_spec(path: Path) -> int:
    files = SpecFiles()
    files.paths = [path]
    missing = Checked(path=str(path), entries=[], problems=[f"{path}: There is no such file."])
    result = next(iter(checked(files)), missing)
    for entry in result["entries"]:
        print(entry)
    for problem in result["problems"]:
        print(problem, file=sys.stderr)
    if not result["entries"] and not result["problems"]:
        print("The file has no entries.")
    return 1 if result["problems"] else 0
