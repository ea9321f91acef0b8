"""Removes the bridge's folder and ends its processes, however the bridge itself ends."""

from __future__ import annotations

import os
import subprocess
from contextlib import suppress
from pathlib import Path

# Its input ends when the bridge does, even by SIGKILL, which no handler in the bridge would see.
_SCRIPT = """
trap '' HUP INT TERM
groups=
while read -r line; do groups=$line; done
for group in $groups; do kill -s KILL -- "-$group"; done
rm -rf -- "$1" || { sleep 1; rm -rf -- "$1"; }
"""


class Janitor:
    def __init__(self, folder: Path) -> None:
        self._groups: list[int] = []
        self._shell = subprocess.Popen(
            ["/bin/sh", "-c", _SCRIPT, "cppscope-janitor", str(folder)],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            bufsize=0,
            env={"PATH": f"{os.defpath}{os.pathsep}{os.environ.get('PATH', '')}"},
            start_new_session=True,
        )

    def add(self, group: int) -> None:
        self._groups.append(group)
        self._tell()

    def forget(self, group: int) -> None:
        """For a process group that has ended, since its number may be given to another."""
        self._groups.remove(group)
        self._tell()

    def sweep(self) -> None:
        self._shell.communicate()

    def _tell(self) -> None:
        assert self._shell.stdin
        with suppress(BrokenPipeError):
            self._shell.stdin.write(f"{' '.join(map(str, self._groups))}\n".encode())
