"""Finds a gdb that speaks the Debug Adapter Protocol."""

from __future__ import annotations

import asyncio
import os
import re
import shutil
import subprocess
import sys
import sysconfig

from ..adapter import AdapterError

OLDEST = 14
_INSTALL = (
    f'Run pip install "jupyterlab-cppscope[kernel]" or install gdb {OLDEST} or later, '
    "then switch the debugger off and on."
)
_usable: set[str] = set()


def _candidates() -> list[str]:
    if chosen := os.environ.get("CPPSCOPE_GDB"):
        return [chosen]
    # The environment's own gdb comes first, also when the environment is not activated.
    found = [shutil.which("gdb", path=sysconfig.get_path("scripts")), shutil.which("gdb")]
    return list(dict.fromkeys(path for path in found if path))


def _flaw(path: str) -> str | None:
    try:
        run = subprocess.run(
            [path, "--version"],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=30,
            start_new_session=True,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        return f"{path} does not run ({error})"
    version = re.search(r"(\d+)\.\d", re.sub(r"\(.*?\)", "", run.stdout.partition("\n")[0]))
    if run.returncode or not version:
        last_words = run.stderr.strip().rpartition("\n")[2]
        return f"{path} does not run ({last_words or 'it gave no version'})"
    return f"{path} is version {version[1]}, which is too old" if int(version[1]) < OLDEST else None


async def find() -> str:
    if sys.platform != "linux":
        raise AdapterError("Breakpoints need gdb on Linux. Plot between cells instead.")
    flaws = []
    for path in _candidates():
        flaw = None if path in _usable else await asyncio.to_thread(_flaw, path)
        if flaw is None:
            _usable.add(path)
            return path
        flaws.append(flaw)
    cause = "; ".join(flaws) or "none was found"
    fix = "Correct or unset CPPSCOPE_GDB." if os.environ.get("CPPSCOPE_GDB") else _INSTALL
    raise AdapterError(f"Breakpoints need gdb, but {cause}. {fix}")
