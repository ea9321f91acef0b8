"""Evaluates C++ in forks of an idle kernel, and keeps them while their values are read."""

from __future__ import annotations

import asyncio
import itertools
import math
import os
from dataclasses import dataclass

from ..arguments import natural, text
from ..bridge.contracts import Host
from ..inspection import InspectionError, Json
from .compiling import Compiled, Compiler
from .fork import ELEMENTS, SECONDS, Fork
from .runner import Runner

#: Seconds after which a fork is ended, if a page that went away has left it.
_LIFETIME = 120
_MAX_SAMPLES = 100_000


@dataclass(frozen=True)
class _Evaluation:
    fork: Fork
    compiled: Compiled


class Evaluator:
    def __init__(self, host: Host, runner: Runner, compiler: Compiler) -> None:
        self._host = host
        self._runner = runner
        self._compiler = compiler
        self._serials = itertools.count(1)
        self._launching = asyncio.Lock()
        self._open: dict[int, _Evaluation] = {}

    async def evaluate(self, arguments: Json) -> Json:
        source, domain = text(arguments, "text"), _domain(arguments)
        compiled = await self._compiler.compile(source)
        serial = next(self._serials)
        fork = Fork(source, self._host.scratch, self._host.pid)
        self._open[serial] = _Evaluation(fork, compiled)
        asyncio.get_running_loop().call_later(_LIFETIME, self.discard, serial)
        try:
            files = ", ".join(_literal(bytes(file)) for file in fork.files)
            job = f"{{{files}, {os.getpid()}, {SECONDS}, {ELEMENTS}, {domain}}}"
            async with self._launching:
                answer = await self._runner.ask(
                    "static int __cppscope_l@ = ::__cppscope::child::launch"
                    f"(@, {serial}, {compiled.function}, {job});"
                )
            if not (answer and answer.rows):
                raise InspectionError(
                    f"{source} does not link. Define or load the functions that it calls."
                )
            if answer.rows[0].a <= 0:
                raise InspectionError(
                    f"The system has no room for a copy of the kernel in which to run {source}. "
                    "Assign it to a variable and plot that.",
                    "limit",
                )
            fork.pid = answer.rows[0].a
            said = await fork.hear("value", "lazy")
        except BaseException:
            self.discard(serial)
            raise
        body: Json = {"evaluation": serial, "typeName": compiled.name}
        if "value" in said:
            body["place"] = {"type": compiled.type, "address": int(said["value"][0])}
        return body

    async def convert(self, serial: int) -> Json:
        evaluation = self._find(serial)
        evaluation.fork.proceed()
        said = await evaluation.fork.hear("copy", "curve", "surface", "nothing")
        body: Json = {}
        if "copy" in said and evaluation.compiled.copy:
            body["place"] = {"type": evaluation.compiled.copy, "address": int(said["copy"][0])}
        if "shape" in said:
            body["shape"] = [int(word) for word in said["shape"]]
        for arity, label in enumerate(("curve", "surface"), 1):
            if label in said:
                address, *shape = map(int, said[label])
                body["samples"] = {"arity": arity, "address": address, "shape": shape}
        if "range" in said:
            body["samples"]["yRange"] = [float(word) for word in said["range"]]
        return body

    def pid(self, serial: int) -> int:
        return self._find(serial).fork.pid

    def discard(self, serial: int) -> None:
        if evaluation := self._open.pop(serial, None):
            evaluation.fork.close()

    def _find(self, serial: int) -> _Evaluation:
        if serial not in self._open:
            raise InspectionError("This evaluation has ended. Plot the expression again.")
        return self._open[serial]


def _literal(path: bytes) -> str:
    return '"' + "".join(f"\\{byte:03o}" for byte in path) + '"'


def _domain(arguments: Json) -> str:
    """The last members of a `Job`."""
    parts = []
    for name in "xy":
        match arguments.get(name):
            case [int() | float() as a, int() | float() as b] if a < b and math.isfinite(b - a):
                parts.append(f"{{{float(a)!r}, {float(b)!r}}}")
            case _:
                raise InspectionError(
                    f"The domain of {name} must be two finite numbers, the smaller one first."
                )
    for name in ("samples", "side"):
        if not 2 <= natural(arguments, name) <= _MAX_SAMPLES:
            raise InspectionError(f"The number of samples must be 2 to {_MAX_SAMPLES:,}.", "limit")
        parts.append(str(natural(arguments, name)))
    return ", ".join(parts)
