"""Compiles an expression in a fork of the kernel.

The kernel's own compiler never sees it. Undoing a failed input damages the templates that it used,
and even one that compiles would instantiate templates before a later cell could specialize them.
"""

from __future__ import annotations

import asyncio
import itertools
import re
from dataclasses import dataclass

from ..inspection import InspectionError
from ..protocol import CppType
from .catalog import Catalog
from .diagnostics import first_error, refusal
from .fork import Fork
from .forks import Forks
from .runner import Runner
from .screening import screen
from .types import Types
from .variables import Variables

_LAMBDA = re.compile(r"\$_\d+|\{lambda\([^{}]*\)#\d+\}|'lambda\d*'\([^()]*\)")
_WRAPPER = re.compile(r"__cppscope_e\d+::(\w+::)?lambda::operator\(\)\(\)( const)?::")

# Only a lambda's return type can name, in C++11, the type of what has a lambda in it.
_DEFINE = """auto __cppscope_value = [] { return CALL; };
typedef decltype(__cppscope_value()) __cppscope_types;
void __cppscope_run() { __cppscope_value(); }
static int __cppscope_linked =
    (::__cppscope::child::entry = __cppscope_run, ::__cppscope::row(@, "linked"));"""


@dataclass(frozen=True)
class Compiled:
    #: It runs the expression when told to proceed.
    fork: Fork
    types: Types
    #: The name of its type, without the numbers that a compiler gives to lambdas.
    name: str
    type: CppType
    #: The type of the plain copy, if one can be made.
    copy: CppType | None


class Compiler:
    def __init__(
        self, forks: Forks, runner: Runner, catalog: Catalog, variables: Variables
    ) -> None:
        self._forks = forks
        self._runner = runner
        self._catalog = catalog
        self._variables = variables
        self._serials = itertools.count(1)

    async def compile(self, text: str, domain: str) -> Compiled:
        """The caller closes the fork. `domain` is as for `Forks.launch`."""
        names = screen(text)
        found = await asyncio.gather(*map(self._is_object, names))
        objects = [name for name, is_object in zip(names, found, strict=True) if is_object]
        errors: list[str] = []
        compiled = await self._attempt(text, domain, objects, errors)
        if not compiled and objects and ("const" in "".join(errors) or not first_error(errors)):
            # Many a getter lacks its const. In a fork it can do no harm.
            errors = []
            compiled = await self._attempt(text, domain, [], errors)
        if not compiled:
            raise refusal(text, errors)
        return compiled

    async def _attempt(
        self, text: str, domain: str, objects: list[str], errors: list[str]
    ) -> Compiled | None:
        fork = await self._forks.prepare(text)
        compiled = None
        try:
            runner = self._runner.forked(fork)
            types = Types(fork, runner, self._catalog.forked(runner, next(self._serials)))
            await self._forks.launch(fork, domain)
            answer = await self._runner.forked(fork, disposable=True).ask(
                _definition(fork, text, objects), doubtful=True, errors=errors
            )
            if answer and answer.rows:
                compiled = await _described(fork, types, f"::__cppscope_e{answer.number}")
            return compiled
        finally:
            if not compiled:
                fork.close()

    async def _is_object(self, name: str) -> bool:
        try:
            variable = await self._variables.locate(name)
        except InspectionError as error:
            if error.code != "failed":
                raise
            return False
        # A number may be a constant that a template argument needs as it is.
        return bool(variable and variable["type"]["kind"] in ("class", "array"))


def _definition(fork: Fork, text: str, objects: list[str]) -> str:
    """Declarations that see the objects as const."""
    # In a file of its own the text keeps the user's macros, which a probe hides.
    path = fork.scratch / "expression.hpp"
    path.write_text(f"{text}\n", encoding="utf-8")
    views = "".join(
        f"::__cppscope::child::Seen<decltype(::{name})>::type& {name} = ::{name};"
        for name in objects
    )
    call = f'::__cppscope::child::__cppscope_take(0,\n#include "{path}"\n)'
    return f"namespace __cppscope_e@ {{ {views}\n{_DEFINE.replace('CALL', call)} }}"


async def _described(fork: Fork, types: Types, space: str) -> Compiled | None:
    routes = [f"{space}::__cppscope_types::{part}" for part in ("Raw", "Copy")]
    type, copy = await asyncio.gather(*map(types.catalog.describe, routes))
    if not type:
        return None
    name = _WRAPPER.sub("", _LAMBDA.sub("lambda", type["name"]))
    return Compiled(fork, types, re.sub(r"_e\d+::", "::", name), type, copy)
