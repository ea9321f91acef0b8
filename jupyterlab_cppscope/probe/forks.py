"""Makes the forks of a kernel in which expressions are compiled and run."""

from __future__ import annotations

import asyncio
import itertools
import os
from contextlib import closing
from pathlib import Path

from ..contracts import Target
from ..inspection import InspectionError
from ..watch import INCLUDE
from .diagnostics import first_error
from .fork import ELEMENTS, SECONDS, Fork
from .memo import Memo
from .runner import ASK, Answer, Runner, with_number
from .sender import literal

_SHARED = ("traits.hpp", "extents.hpp")
_HEADERS = ("evaluate_child.hpp", "evaluate_sample.hpp", "evaluate.hpp")
_INCLUDES = ("exception", "iostream", "iterator", "type_traits", "utility", "vector")
# How code can reach the interpreter that runs it: in cppyy and in ROOT.
_INTERPRETERS = ("::CppyyLegacy::TInterpreter", "::TInterpreter")
_WAY_OUT = "Assign the expression to a variable and plot that."


def _header(name: str) -> str:
    return Path(__file__).with_name(name).read_text()


def _traits() -> str:
    """What `cppscope::watch` knows of types, in a namespace that is not the user's."""
    text = "".join((INCLUDE / "cppscope" / name).read_text() for name in _SHARED)
    text = text.replace("namespace cppscope", "namespace __cppscope")
    return f"#define CPPSCOPE_EVALUATOR\n{text}"


class Forks:
    def __init__(self, kernel: Target, runner: Runner) -> None:
        self._kernel = kernel
        self._runner = runner
        self._serials = itertools.count(1)
        self._launching = asyncio.Lock()
        #: What questions in forks declared. Later ones may name a type through it.
        self._templates: list[str] = []
        self._installed: Memo[str] = Memo()

    async def prepare(self, text: str) -> Fork:
        """The bridge's end of a fork that is yet to be made."""
        await self._installed.get((), self._install)
        return Fork(text, self._kernel)

    async def launch(self, fork: Fork, domain: str) -> None:
        """`domain` is the members of a `Job` from `x` to `side`."""
        declare = await self._installed.get((), self._install)
        files = ", ".join(literal(bytes(file)) for file in fork.files)
        answers = literal(bytes(fork.scratch / "answers"))
        job = f"{files}, {os.getpid()}, {SECONDS}, {ELEMENTS}, {domain}, {declare}, {answers}"
        async with self._launching:
            answer = await self._runner.ask(
                "static int __cppscope_l@ = ::__cppscope::child::launch"
                f"(@, {next(self._serials)}, {{{job}}});"
            )
        if not (answer and answer.rows and answer.rows[0].a > 0):
            raise InspectionError(
                f"The system has no room for a copy of the kernel to run it in. {_WAY_OUT}", "limit"
            )
        fork.pid = answer.rows[0].a

    async def ask(self, code: str) -> Answer | None:
        """As `Runner.ask`, in a fork that then ends. None also if there can be no fork."""
        try:
            with closing(await self.prepare("A probe of a type")) as fork:
                await self.launch(fork, "{}, {}, 0, 0")
                runner = self._runner.forked(fork, disposable=True)
                answer = await runner.ask("".join(self._templates) + code, doubtful=True)
        except InspectionError as error:
            if error.code == "moved":
                raise
            return None
        if answer and code.startswith("template <"):
            self._templates.append(with_number(code[: code.index(ASK)], answer.number))
        return answer

    async def _install(self) -> str:
        """The name of the function that gives an input to the interpreter."""
        includes = "".join(f"#include <{name}>\n" for name in _INCLUDES)
        for code in (includes, _traits() + "".join(map(_header, _HEADERS))):
            errors: list[str] = []
            if not await self._runner.ask(code, errors=errors):
                raise InspectionError(
                    "This kernel's compiler rejected CppScope's evaluator. "
                    f"{_WAY_OUT} {first_error(errors)}".strip(),
                    "unavailable",
                )
        for interpreter in _INTERPRETERS:
            if answer := await self._runner.ask(
                "bool __cppscope_r@(const char* code) "
                f"{{ return {interpreter}::Instance()->Declare(code); }}",
                doubtful=True,
            ):
                return f"__cppscope_r{answer.number}"
        answer = await self._runner.ask(
            _header("trial.hpp") + "static int __cppscope_c@ = "
            '::__cppscope::row(@, "can", !!::__cppscope::child::findDeclare());',
            doubtful=True,
        )
        if answer and answer.rows and answer.rows[0].a:
            return "::__cppscope::child::compiles"
        raise InspectionError(
            f"CppScope cannot reach this kernel's compiler from a copy of the kernel. {_WAY_OUT}",
            "unavailable",
        )
