"""Gathers concurrent questions into one probe, and keeps a bad one from failing the others."""

from __future__ import annotations

import asyncio
import itertools
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ..bridge.contracts import Host
from ..inspection import InspectionError

_HEADER = Path(__file__).with_name("probe.hpp")
# Reserved words are not the user's to define, and some are the compiler's own macros.
_WORD = re.compile(r"\b(?!__)[^\W\d]\w*")
_NEVER_MACROS = re.compile(r"_Pragma|defined|(and|or|xor|not)(_eq)?|bitand|bitor|compl")
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_BLAME = re.compile(r"__cppscope_q(\d+):\d+:\d+: error")
_ASK = "template struct ::__cppscope::Ask"
_IS_OLD_CLING = """#if defined(__CLING__) && __clang_major__ < 13 && defined(__linux__)
static int __cppscope_old = ::__cppscope::row(0, "old");
#endif
"""
_CAN_TRY = """static int __cppscope_can =
    ::__cppscope::row(0, "can", !!::__cppscope::child::findDeclare());
"""


def literal(text: bytes) -> str:
    return '"' + "".join(f"\\{byte:03o}" for byte in text) + '"'


def instantiate(question: str) -> str:
    """Puts one of probe.hpp's questions, with no access checks on its arguments."""
    return f"{_ASK}<@, ::__cppscope::{question} >;"


class Row(NamedTuple):
    """One call of `row` in probe.hpp."""

    label: str
    a: int
    b: int
    x: str
    y: str
    z: str


@dataclass(frozen=True)
class Answer:
    #: What `@` stood for in the question.
    number: int
    rows: list[Row]


@dataclass(frozen=True)
class _Question:
    code: str
    #: Whether it may well not compile.
    doubtful: bool
    future: asyncio.Future[Answer | None]
    errors: list[str] | None

    def settle(self, answer: Answer | None) -> None:
        if not self.future.done():
            self.future.set_result(answer)


class Runner:
    def __init__(self, host: Host) -> None:
        self._host = host
        self._numbers = itertools.count(1)
        self._waiting: list[_Question] = []
        self._worker: asyncio.Task[None] | None = None
        self._folder: Path | None = None
        self._installed = False
        #: Whether each probe must first pass in a fork. trial.hpp says why.
        self._tries = False

    async def ask(
        self, code: str, *, doubtful: bool = False, errors: list[str] | None = None
    ) -> Answer | None:
        """None if the declarations do not compile. Each `@` becomes a number never used before.

        Cling is unreliable at undoing a failed input that instantiated templates, so doubtful
        questions never share an input with the others. `errors` gets the diagnostics of a failure.
        """
        question = _Question(code, doubtful, asyncio.get_running_loop().create_future(), errors)
        self._waiting.append(question)
        if self._worker is None or self._worker.done():
            self._worker = asyncio.create_task(self._work())
        return await question.future

    async def _work(self) -> None:
        while self._waiting:
            # Lets requests that arrived together get as far as their questions.
            await asyncio.sleep(0.001)
            batch, self._waiting = self._waiting, []
            try:
                await self._install()
                await self._settle([q for q in batch if q.doubtful])
                await self._settle([q for q in batch if not q.doubtful])
            except Exception as error:
                for question in batch:
                    if not question.future.done():
                        question.future.set_exception(error)

    async def _install(self) -> None:
        if self._installed:
            return
        define = f"#define __cppscope_answers {literal(bytes(self._file('answers')))}\n"
        guarded = (
            f"#ifndef __cppscope_answers\n{define}{_HEADER.read_text()}#endif\n{_IS_OLD_CLING}"
        )
        rows, output = await self._run(guarded)
        if rows is None:
            # After a cell that did not link, Cling fails the next input whatever it is.
            rows, output = await self._run(guarded)
        if rows is None:
            raise InspectionError(
                "This kernel's compiler rejected CppScope's probe, so its variables cannot be "
                f"read. Restart the kernel and try again.\n{output[:2000]}".strip(),
                "unavailable",
            )
        if 0 in rows:
            await self._run("#include <exception>\n#include <iostream>\n")
            headers = [_HEADER.with_name(name) for name in ("evaluate_child.hpp", "trial.hpp")]
            rows, _ = await self._run("".join(map(Path.read_text, headers)) + _CAN_TRY)
            self._tries = bool(rows and rows[0][0].a)
        self._installed = True

    async def _settle(self, batch: list[_Question]) -> None:
        while batch:
            numbered = {next(self._numbers): question for question in batch}
            rows, output = await self._run(
                "".join(
                    f'#line 1 "__cppscope_q{n}"\n{question.code.replace("@", str(n))}\n'
                    for n, question in numbered.items()
                )
            )
            if rows is not None and all(_is_done(q, rows.get(n, [])) for n, q in numbered.items()):
                for number, question in numbered.items():
                    said = [row for row in rows.get(number, []) if row.label != "done"]
                    question.settle(Answer(number, said))
                return
            blamed = numbered.keys() & map(int, _BLAME.findall(_COLOUR.sub("", output)))
            if not blamed and not batch[0].doubtful:
                # After a failure to link, Cling fails the next input too. Let that be one of ours.
                await self._run("")
            if len(batch) == 1:
                blamed = set(numbered)
            for number in blamed:
                failed = numbered.pop(number)
                if failed.errors is not None:
                    failed.errors.append(output)
                failed.settle(None)
            batch = list(numbered.values())
            if not blamed:
                # Some kernels mute the diagnostics of a silent request.
                await self._settle(batch[: len(batch) // 2])
                batch = batch[len(batch) // 2 :]

    async def _run(self, code: str) -> tuple[dict[int, list[Row]] | None, str]:
        """The rows by question, judged by what the probe wrote and not by the kernel's reply."""
        number, include = self._write(code)
        if self._tries and (errors := await self._try(number, include)) is not None:
            return None, errors
        rows, output = await self._send(include)
        return (rows if number in rows else None), output

    async def _try(self, number: int, include: str) -> str | None:
        """The diagnostics, if the probe fails in a fork."""
        errors = self._file("errors")
        arguments = f"{literal(include.encode())}, {literal(bytes(errors))}"
        # After a cell that did not link, Cling fails the next input whatever it is.
        for _ in range(2):
            errors.write_bytes(b"")
            trial = next(self._numbers)
            call = f"::__cppscope::child::trial({trial}, {arguments})"
            rows, output = await self._send(
                self._write(f"static int __cppscope_t{trial} = {call};\n")[1]
            )
            said = {row.label: row.a for row in rows.get(trial, [])}
            if "passed" in said and number in rows:
                return None
            if said.get("pid", 0) > 0:
                return errors.read_text(errors="replace")
        raise InspectionError(
            "CppScope cannot make the copy of the kernel in which it tries a probe. "
            f"Free some memory, or restart the kernel.\n{output[:2000]}".strip(),
            "unavailable",
        )

    def _write(self, code: str) -> tuple[int, str]:
        """The number of the probe's last row, and the input that runs it."""
        number = next(self._numbers)
        code += f'static int __cppscope_end{number} = ::__cppscope::row({number}, "end");\n'
        # An included file escapes each kernel's own way of cutting and wrapping input. It is kept,
        # because Clang knows files by inode and would take a later one for this one.
        source = self._file(f"{number}.hpp")
        source.write_text(_shielded(code), encoding="utf-8")
        return number, f'#include "{source}"'

    async def _send(self, include: str) -> tuple[dict[int, list[Row]], str]:
        answers = self._file("answers")
        answers.write_bytes(b"")
        outcome = await self._host.run_silent(include)
        rows: dict[int, list[Row]] = {}
        for line in answers.read_text(encoding="utf-8", errors="replace").split("\n")[:-1]:
            question, label, a, b, x, y, z = line.split("\t", 6)
            rows.setdefault(int(question), []).append(Row(label, int(a), int(b), x, y, z))
        return rows, outcome.output

    def _file(self, name: str) -> Path:
        if self._folder is None:
            self._folder = Path(tempfile.mkdtemp(prefix="probe-", dir=self._host.scratch))
        return self._folder / name


def _is_done(question: _Question, rows: list[Row]) -> bool:
    """Cling skips an initializer that did not link, or that uses a declaration it set aside."""
    return _ASK not in question.code or any(row.label == "done" for row in rows)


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
