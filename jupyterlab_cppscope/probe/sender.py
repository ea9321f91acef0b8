"""Gets one probe's code through the kernel, and reads the rows that it wrote."""

from __future__ import annotations

import re
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ..contracts import Target
from ..disk import require_room
from ..inspection import InspectionError

_HEADER = Path(__file__).with_name("probe.hpp")
# Reserved words are not the user's to define, and some are the compiler's own macros.
_WORD = re.compile(r"\b(?!__)[^\W\d]\w*")
_NEVER_MACROS = re.compile(r"_Pragma|defined|(and|or|xor|not)(_eq)?|bitand|bitor|compl")
_NEEDS_TRIALS = """#if __linux__ && (__CLANG_REPL__ || (__CLING__ && __clang_major__ < 13))
static int __cppscope_needs = ::__cppscope::row(0, "needs");
#endif
"""
_CAN_TRY = """static int __cppscope_can =
    ::__cppscope::row(0, "can", !!::__cppscope::child::findDeclare());
"""


def literal(text: bytes) -> str:
    return '"' + "".join(f"\\{byte:03o}" for byte in text) + '"'


class Row(NamedTuple):
    """One call of `row` in probe.hpp."""

    label: str
    a: int
    b: int
    x: str
    y: str
    z: str


class Sender:
    def __init__(self, target: Target, numbers: Iterator[int]) -> None:
        self._target = target
        self.numbers = numbers
        self._folder: Path | None = None
        self._installed = False
        #: Whether each probe must first pass in a fork. trial.hpp says why.
        self._tries = False

    def forked(self, fork: Target, disposable: bool) -> Sender:
        sender = Sender(fork, self.numbers)
        sender._folder, sender._installed = fork.scratch, True
        sender._tries = self._tries and not disposable
        return sender

    async def install(self) -> None:
        if self._installed:
            return
        # What follows cannot be defined twice, so its answer must not be lost.
        require_room(self._target.scratch)
        define = f"#define __cppscope_answers {literal(bytes(self._file('answers')))}\n"
        guarded = (
            f"#ifndef __cppscope_answers\n{define}{_HEADER.read_text()}#endif\n{_NEEDS_TRIALS}"
        )
        rows, output = await self.run(guarded)
        if rows is None:
            # After a cell that did not link, Cling fails the next input whatever it is.
            rows, output = await self.run(guarded)
        if rows is None:
            raise InspectionError(
                "This kernel's compiler rejected CppScope's probe, so its variables cannot be "
                f"read. Restart the kernel and try again.\n{output[:2000]}".strip(),
                "unavailable",
            )
        if 0 in rows:
            await self.run("#include <exception>\n#include <iostream>\n")
            headers = [_HEADER.with_name(name) for name in ("evaluate_child.hpp", "trial.hpp")]
            rows, _ = await self.run("".join(map(Path.read_text, headers)) + _CAN_TRY)
            self._tries = bool(rows and rows[0][0].a)
        self._installed = True

    async def run(self, code: str) -> tuple[dict[int, list[Row]] | None, str]:
        """The rows by question, judged by what the probe wrote and not by the kernel's reply."""
        number, include = self._write(code)
        if self._tries and (errors := await self._try(number, include)) is not None:
            return None, errors
        rows, output = await self._send(include)
        if number in rows:
            return rows, output
        # On a full disk a probe that passed writes nothing either.
        require_room(self._target.scratch)
        return None, output

    async def _try(self, number: int, include: str) -> str | None:
        """The diagnostics, if the probe fails in a fork."""
        errors = self._file("errors")
        arguments = f"{literal(include.encode())}, {literal(bytes(errors))}"
        # After a cell that did not link, Cling fails the next input whatever it is.
        for _ in range(2):
            errors.write_bytes(b"")
            trial = next(self.numbers)
            call = f"::__cppscope::child::trial({trial}, {arguments})"
            rows, output = await self._send(
                self._write(f"static int __cppscope_t{trial} = {call};\n")[1]
            )
            said = {row.label: row.a for row in rows.get(trial, [])}
            if "passed" in said and number in rows:
                return None
            require_room(self._target.scratch)
            if said.get("pid", 0) > 0:
                return errors.read_text(errors="replace")
        raise InspectionError(
            "CppScope cannot make the copy of the kernel in which it tries a probe. "
            f"Free some memory, or restart the kernel.\n{output[:2000]}".strip(),
            "unavailable",
        )

    def _write(self, code: str) -> tuple[int, str]:
        """The number of the probe's last row, and the input that runs it."""
        number = next(self.numbers)
        code += f'static int __cppscope_end{number} = ::__cppscope::row({number}, "end");\n'
        # An included file escapes each kernel's own way of cutting and wrapping input. It is kept,
        # because Clang knows files by inode and would take a later one for this one.
        source = self._file(f"{number}.hpp")
        source.write_text(_shielded(code), encoding="utf-8")
        return number, f'#include "{source}"'

    async def _send(self, include: str) -> tuple[dict[int, list[Row]], str]:
        answers = self._file("answers")
        answers.write_bytes(b"")
        output = await self._target.run_silent(include)
        rows: dict[int, list[Row]] = {}
        for line in answers.read_text(encoding="utf-8", errors="replace").split("\n")[:-1]:
            question, label, a, b, x, y, z = line.split("\t", 6)
            rows.setdefault(int(question), []).append(Row(label, int(a), int(b), x, y, z))
        return rows, output

    def _file(self, name: str) -> Path:
        if self._folder is None:
            self._folder = Path(tempfile.mkdtemp(prefix="probe-", dir=self._target.scratch))
        return self._folder / name


def _shielded(code: str) -> str:
    """The code with warnings off, and with none of the user's macros in force."""
    words = sorted(w for w in set(_WORD.findall(code)) if not _NEVER_MACROS.fullmatch(w))
    hide = "".join(f'#pragma push_macro("{word}")\n#undef {word}\n' for word in words)
    restore = "".join(f'#pragma pop_macro("{word}")\n' for word in words)
    return (
        "#pragma clang system_header\n#pragma clang diagnostic push\n"
        '#pragma clang diagnostic ignored "-Winvalid-offsetof"\n'
        f"{hide}{code}{restore}#pragma clang diagnostic pop\n"
    )
