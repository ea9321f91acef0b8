"""Tells whether C++ failed in a kernel that replies `ok` whatever happens, as ROOT's does."""

from __future__ import annotations

import os
import re
from pathlib import Path

from ..colour import uncoloured
from ..cpp.tokens import tokenize

_FAILURE = re.compile(
    r":\d+:\d+: (fatal )?error: |^IncrementalExecutor::|^cling JIT session error"
    r"|\*\*\* Break \*\*\*|^Error in <HandleInterpreterException>",
    re.MULTILINE,
)


class Witness:
    """An exception leaves no trace at all, so the code's last act is to remove a file."""

    def __init__(self, code: str, scratch: Path) -> None:
        self.stderr: list[str] = []
        #: What the kernel is to get.
        self.code = code
        self._file: Path | None = None
        # Anything after a last expression would keep its value from being shown.
        if "".join(token.text for token in tokenize(code)).rstrip().endswith((";", "}")):
            from ..probe.sender import literal

            name = f"__cppscope_end{os.urandom(8).hex()}"
            self._file = scratch / name
            self._file.touch()
            # A declaration, because after a definition Cling takes no statement.
            self.code += f"\n;int {name} = ::remove({literal(bytes(self._file))});"

    def saw_failure(self) -> bool:
        if self._file:
            return self._file.exists()
        return bool(_FAILURE.search(uncoloured("".join(self.stderr))))
