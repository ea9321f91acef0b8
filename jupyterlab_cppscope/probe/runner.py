"""Gathers concurrent questions into one probe, and keeps a bad one from failing the others."""

from __future__ import annotations

import asyncio
import itertools
import re
from collections.abc import Awaitable, Callable
from dataclasses import dataclass

from ..colour import uncoloured
from ..contracts import Target
from .sender import Row, Sender

_BLAME = re.compile(r"__cppscope_q(\d+):\d+:\d+: error")
# The path of an included file may hold an `@` of its own.
_PLACEHOLDER = re.compile(r'(#include ".*")|@')
ASK = "template struct ::__cppscope::Ask"
#: A question that has this template of probe.hpp in it goes to a fork.
IN_FORK = "::__cppscope::InFork"


def with_number(code: str, number: int) -> str:
    return _PLACEHOLDER.sub(lambda found: found[1] or str(number), code)


def instantiate(question: str) -> str:
    """Puts one of probe.hpp's questions, with no access checks on its arguments."""
    return f"{ASK}<@, ::__cppscope::{question} >;"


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
    def __init__(self, target: Target, sender: Sender | None = None) -> None:
        self._sender = sender or Sender(target, itertools.count(1))
        self._numbers = self._sender.numbers
        self.ask_fork: Callable[[str], Awaitable[Answer | None]] | None = None
        self._waiting: list[_Question] = []
        self._worker: asyncio.Task[None] | None = None

    def forked(self, fork: Target, *, disposable: bool = False) -> Runner:
        """Sends probes to a fork. One that is `disposable` is given up if a probe fails."""
        return Runner(fork, self._sender.forked(fork, disposable))

    async def ask(
        self, code: str, *, doubtful: bool = False, errors: list[str] | None = None
    ) -> Answer | None:
        """None if the declarations do not compile. Each `@` becomes a number never used before.

        Cling is unreliable at undoing a failed input that instantiated templates, so doubtful
        questions never share an input with the others. `errors` gets the diagnostics of a failure.
        """
        if self.ask_fork and IN_FORK in code:
            return await self.ask_fork(code)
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
                await self._sender.install()
                await self._settle([q for q in batch if q.doubtful])
                await self._settle([q for q in batch if not q.doubtful])
            except Exception as error:
                for question in batch:
                    if not question.future.done():
                        question.future.set_exception(error)

    async def _settle(self, batch: list[_Question]) -> None:
        while batch:
            numbered = {next(self._numbers): question for question in batch}
            rows, output = await self._sender.run(
                "".join(
                    f'#line 1 "__cppscope_q{n}"\n{with_number(question.code, n)}\n'
                    for n, question in numbered.items()
                )
            )
            if rows is not None and all(_is_done(q, rows.get(n, [])) for n, q in numbered.items()):
                for number, question in numbered.items():
                    said = [row for row in rows.get(number, []) if row.label != "done"]
                    question.settle(Answer(number, said))
                return
            blamed = numbered.keys() & map(int, _BLAME.findall(uncoloured(output)))
            if not blamed and not batch[0].doubtful:
                # After a failure to link, Cling fails the next input too. Let that be one of ours.
                await self._sender.run("")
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


def _is_done(question: _Question, rows: list[Row]) -> bool:
    """Cling skips an initializer that did not link, or that uses a declaration it set aside."""
    return ASK not in question.code or any(row.label == "done" for row in rows)
