"""`cppscope check-spec`: what the core makes of a spec file."""

from __future__ import annotations

import asyncio
import sys
from pathlib import Path

from ..core import Core
from ..inspection import Answer, Json
from ..protocol import CheckedSpecFile
from ..specfiles import SpecFiles


def checked(files: SpecFiles) -> list[CheckedSpecFile]:
    """One result for each of the files that exists."""

    async def ask(_name: str, _arguments: Json) -> Answer:
        return files.read()

    async def run() -> list[CheckedSpecFile]:
        core = Core(ask)
        try:
            return await core.call("checkSpecs", {})
        finally:
            core.close()

    return asyncio.run(run())


def check_spec(path: Path) -> int:
    files = SpecFiles()
    files.paths = [path]
    problem = f"{path}: There is no such file."
    missing = CheckedSpecFile(path=str(path), entries=[], problems=[problem])
    result = next(iter(checked(files)), missing)
    for entry in result["entries"]:
        print(entry)
    for problem in result["problems"]:
        print(problem, file=sys.stderr)
    if not result["entries"] and not result["problems"]:
        print("The file has no entries.")
    return 1 if result["problems"] else 0
