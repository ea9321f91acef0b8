"""Finds and reads the user's spec files. The core holds the built-in ones, and parses them all."""

from __future__ import annotations

import hashlib
import os
import stat
import time
from pathlib import Path

from jupyter_core import paths

from .files import replace_file
from .inspection import InspectionError
from .protocol import Reply, SentSpecFile, SpecsBody

GDE_NAME = "mathwrist.gde.spec.json"
NAME = "cppscope.spec.json"
LIMIT = 2**20
#: A file changed less than this many seconds ago could change again and keep its time.
COARSEST_CLOCK = 3


class SpecFiles:
    def __init__(self, folder: Path | None = None) -> None:
        """`folder` is the notebook's, in which kernels are started."""
        folder = folder or Path.cwd()
        shared = [*paths.ENV_CONFIG_PATH, *paths.SYSTEM_CONFIG_PATH]
        places = [
            *(Path(config) / NAME for config in reversed(shared)),
            Path(os.path.expanduser("~")) / GDE_NAME,
            Path(paths.jupyter_config_dir()) / NAME,
            folder / GDE_NAME,
            folder / NAME,
        ]
        # A notebook in the home folder names one file twice. Its later place counts.
        self.paths = list(dict.fromkeys(reversed(places)))[::-1]
        #: The notebook's own file, the only one that is ever written.
        self.own = folder / NAME
        self._settled: tuple[list[object], str] | None = None
        self._added: dict[str, bytes] = {}

    def add(self, extension: str, content: bytes) -> None:
        """Holds a JupyterLab extension's spec, in place of its earlier one. Every file beats it."""
        # A new dictionary, since another thread may be reading.
        self._added = {**self._added, f"The spec of the extension {extension}": content}
        self._settled = None

    def stamp(self) -> str:
        """Changes when any file does. It reads no file that is known to be unchanged."""
        marks: list[object] = []
        newest = 0.0
        for path in self.paths:
            try:
                status = path.stat()
            except OSError as error:
                marks.append(error.errno)
            else:
                marks.append((status.st_ino, status.st_size, status.st_ctime_ns))
                newest = max(newest, status.st_ctime)
        if self._settled and self._settled[0] == marks:
            return self._settled[1]
        stamp = self.read()[0]["stamp"]
        if time.time() - newest > COARSEST_CLOCK:
            self._settled = marks, stamp
        return stamp

    def read(self) -> Reply[SpecsBody]:
        """The files in the order in which they apply. One with an `error` has an empty buffer."""
        added = self._added
        files: list[SentSpecFile] = [{"path": name} for name in added]
        buffers = [memoryview(content) for content in added.values()]
        digest = hashlib.sha256(ascii(added).encode() if added else b"")
        for path in self.paths:
            file: SentSpecFile = {"path": str(path)}
            content = b""
            try:
                content = _read(path)
            except (FileNotFoundError, NotADirectoryError):
                continue
            except OSError as error:
                file["error"] = f"The file cannot be read: {error.strerror}."
            except ValueError as error:
                file["error"] = str(error)
            files.append(file)
            buffers.append(memoryview(content))
            digest.update(ascii((file, len(content))).encode() + content)
        return {"stamp": digest.hexdigest()[:16], "files": files, "own": str(self.own)}, buffers

    def save(self, stamp: str, content: bytes) -> None:
        """Replaces the notebook's file at once, unless a file has changed since `stamp`."""
        body, _ = self.read()
        if body["stamp"] != stamp:
            raise InspectionError("A spec file changed meanwhile, so nothing was saved. Try again.")
        for file in body["files"]:
            if file["path"] == str(self.own) and "error" in file:
                raise InspectionError(f"{self.own}: {file['error']}")
        if len(content) > LIMIT:
            raise InspectionError(f"{self.own} would be larger than 1 MB. Shorten it.", "limit")
        try:
            # A link stays a link, but one that leads nowhere must not create a file elsewhere.
            replace_file(self.own.resolve(strict=self.own.is_symlink()), [content])
        except OSError as error:
            raise InspectionError(
                f"{self.own} cannot be written: {error.strerror}. "
                "Make it writable, or copy the entry into another spec file."
            ) from error


def _read(path: Path) -> bytes:
    # A cloned repository can hold a link to a pipe or a device, which might never end.
    if not stat.S_ISREG(path.stat().st_mode):
        raise ValueError("This is not a regular file. Replace it with one, or remove it.")
    with path.open("rb") as file:
        content = file.read(LIMIT + 1)
    if len(content) > LIMIT:
        raise ValueError("The file is larger than 1 MB, the limit for a spec file. Shorten it.")
    return content
