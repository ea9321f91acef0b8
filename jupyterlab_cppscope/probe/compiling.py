"""Compiles an expression into a function, which only a fork of the kernel ever calls."""

from __future__ import annotations

import asyncio
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

from ..bridge.contracts import Host
from ..colour import uncoloured
from ..inspection import CppType, InspectionError
from .catalog import Catalog
from .memo import Memo
from .rehearsal import Rehearsal
from .runner import Answer, Runner, instantiate, with_number
from .screening import screen
from .variables import Variables

_INCLUDES = ("exception", "iostream", "iterator", "type_traits", "vector")
_HEADERS = ("evaluate_child.hpp", "evaluate_sample.hpp", "evaluate.hpp")
_ERROR = re.compile(r"\berror: (.*)")
_NOISE = re.compile(r"__cling_N5\d+::|__cppscope\w*::(child::)?| \(aka '[^']*'\)")
_REQUIREMENT = re.compile(r" due to requirement '.*':? (?=.)")
_LAMBDA = re.compile(r"\$_\d+|\{lambda\([^{}]*\)#\d+\}|'lambda\d*'\([^()]*\)")
_WRAPPER = re.compile(r"__cppscope_e\d+::(\w+::)?lambda::operator\(\)\(\)( const)?::")

_CHECK = "template <class> void __cppscope_check() { CALL; }"
# Only a lambda's return type can name, in C++11, the type of what has a lambda in it.
_DEFINE = """auto __cppscope_value = [] { return CALL; };
typedef decltype(__cppscope_value()) __cppscope_types;
void __cppscope_run() { __cppscope_value(); }"""


@dataclass(frozen=True)
class Compiled:
    function: str
    #: The name of its type, without the numbers that a compiler gives to lambdas.
    name: str
    type: CppType
    #: The type of the plain copy, if one can be made.
    copy: CppType | None


class Compiler:
    def __init__(
        self,
        host: Host,
        runner: Runner,
        catalog: Catalog,
        variables: Variables,
        rehearsal: Rehearsal,
    ) -> None:
        self._rehearsal = rehearsal
        self._host = host
        self._runner = runner
        self._catalog = catalog
        self._variables = variables
        self._installed: Memo[None] = Memo()
        self._cells_seen = 0
        self._compiled: Memo[Compiled] = Memo()

    async def compile(self, text: str) -> Compiled:
        """A kernel never frees code, so it is reused until a cell may have redefined a name."""
        names = screen(text)
        if self._cells_seen != len(self._host.cells):
            self._cells_seen, self._compiled = len(self._host.cells), Memo()
        await self._installed.get((), self._install)
        return await self._compiled.get(text, lambda: self._compile(text, names))

    async def _install(self) -> None:
        includes = "".join(f"#include <{name}>\n" for name in _INCLUDES)
        headers = "".join(Path(__file__).with_name(name).read_text() for name in _HEADERS)
        for code in (includes, headers):
            errors: list[str] = []
            if not await self._runner.ask(code, errors=errors):
                raise InspectionError(
                    "This kernel's compiler rejected CppScope's evaluator. Assign the expression "
                    f"to a variable and plot that. {_first_error(errors)}".strip(),
                    "unavailable",
                )

    async def _compile(self, text: str, names: list[str]) -> Compiled:
        found = await asyncio.gather(*map(self._is_object, names))
        objects = [name for name, is_object in zip(names, found, strict=True) if is_object]
        # In a file of its own the text keeps the user's macros, which a probe hides.
        with tempfile.NamedTemporaryFile(
            "w", encoding="utf-8", dir=self._host.scratch, suffix=".hpp", delete=False
        ) as file:
            file.write(f"{text}\n")
        # Cling loses for good the functions that a failed input instantiated. In a template that
        # is never used, most errors are found with no function instantiated.
        errors: list[str] = []
        passed = await self._try(text, _CHECK, file.name, objects, errors)
        if not passed and objects and ("const" in "".join(errors) or not _first_error(errors)):
            # Many a getter lacks its const. In a fork it can do no harm.
            objects, errors = [], []
            passed = await self._try(text, _CHECK, file.name, objects, errors)
        answer = passed and await self._try(text, _DEFINE, file.name, objects, errors)
        if not answer:
            raise _refusal(text, errors)
        space = f"::__cppscope_e{answer.number}"
        type, copy = await asyncio.gather(
            *(self._describe(f"{space}::__cppscope_types::{part}") for part in ("Raw", "Copy"))
        )
        if not type:
            raise _refusal(text, errors)
        name = _WRAPPER.sub("", _LAMBDA.sub("lambda", type["name"]))
        return Compiled(f"{space}::__cppscope_run", re.sub(r"_e\d+::", "::", name), type, copy)

    async def _try(
        self, text: str, frame: str, path: str, objects: list[str], errors: list[str]
    ) -> Answer | None:
        views = "".join(
            f"::__cppscope::child::Seen<decltype(::{name})>::type& {name} = ::{name};"
            for name in objects
        )
        call = f'::__cppscope::child::__cppscope_take(0,\n#include "{path}"\n)'
        code = f"namespace __cppscope_e@ {{ {views}\n{frame.replace('CALL', call)} }}"
        if frame == _DEFINE:
            rejected = await self._rehearsal.errors(text, with_number(code, 0))
            if rejected is not None:
                errors.append(rejected)
                return None
        answer = await self._runner.ask(code, doubtful=True, errors=errors)
        if not answer and not _first_error(errors):
            # Some kernels mute the diagnostics of a silent request, but not those of a fork.
            errors.append(await self._rehearsal.errors(text, with_number(code, 0)) or "")
        return answer

    async def _is_object(self, name: str) -> bool:
        try:
            variable = await self._variables.locate(name)
        except InspectionError as error:
            if error.code != "failed":
                raise
            return False
        # A number may be a constant that a template argument needs as it is.
        return bool(variable and variable["type"]["kind"] in ("class", "array"))

    async def _describe(self, route: str) -> CppType | None:
        answer = await self._catalog.describe(
            lambda deep: instantiate(f"Report<@, {deep}, {route}>")
        )
        return self._catalog.add(answer, route) if answer and answer.rows else None


def _first_error(errors: list[str]) -> str:
    error = _ERROR.search(_NOISE.sub("", uncoloured("\n".join(errors))))
    return _REQUIREMENT.sub(": ", error[1]).strip() if error else ""


def _refusal(text: str, errors: list[str]) -> InspectionError:
    error = _first_error(errors)
    if "__cppscope_take" in error:
        return InspectionError(
            f"{text} has no value, or names functions of which none takes one or two doubles. "
            "Plot a value, or wrap the call in a lambda.",
            "unplottable",
        )
    if not error:
        return InspectionError(
            f"{text} does not compile or link. Run it in a cell to see why.", "syntax"
        )
    short = error if len(error) <= 300 else f"{error[:300]}..."
    return InspectionError(f"{text} does not compile: {short}", "syntax")
