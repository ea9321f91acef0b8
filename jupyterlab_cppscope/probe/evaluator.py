"""Evaluates C++ in forks of an idle kernel, and keeps them while their values are read."""

from __future__ import annotations

import asyncio
import itertools
import math
from typing import Literal

from ..arguments import natural, text
from ..inspection import InspectionError
from ..protocol import Conversion, Evaluated, EvaluateInput
from .compiling import Compiled, Compiler
from .types import Types

#: Seconds after which a fork is ended, if a page that went away has left it.
_LIFETIME = 120
_MAX_SAMPLES = 100_000
_ARITIES: dict[str, Literal[1, 2]] = {"curve": 1, "surface": 2}


class Evaluator:
    def __init__(self, compiler: Compiler) -> None:
        self._compiler = compiler
        self._serials = itertools.count(1)
        self._open: dict[int, Compiled] = {}

    async def evaluate(self, arguments: EvaluateInput) -> Evaluated:
        source, domain = text(arguments, "text"), _domain(arguments)
        compiled = await self._compiler.compile(source, domain)
        serial = next(self._serials)
        self._open[serial] = compiled
        asyncio.get_running_loop().call_later(_LIFETIME, self.discard, serial)
        try:
            compiled.fork.proceed()
            said = await compiled.fork.hear("value", "lazy")
        except BaseException:
            self.discard(serial)
            raise
        body: Evaluated = {"evaluation": serial, "typeName": compiled.name}
        if "value" in said:
            body["place"] = {"type": compiled.type, "address": int(said["value"][0])}
        return body

    async def convert(self, serial: int) -> Conversion:
        evaluation = self._find(serial)
        evaluation.fork.proceed()
        said = await evaluation.fork.hear("copy", "curve", "surface", "nothing")
        body: Conversion = {}
        if "copy" in said and evaluation.copy:
            body["place"] = {"type": evaluation.copy, "address": int(said["copy"][0])}
        if "shape" in said:
            body["shape"] = [int(word) for word in said["shape"]]
        for label, arity in _ARITIES.items():
            if label in said:
                address, *shape = map(int, said[label])
                body["samples"] = {"arity": arity, "address": address, "shape": shape}
        if "range" in said:
            body["samples"]["yRange"] = [float(word) for word in said["range"]]
        return body

    def pid(self, serial: int) -> int:
        return self._find(serial).fork.pid

    def types_with(self, type_id: str) -> Types | None:
        """Those of the evaluation that first met the type."""
        return next((e.types for e in self._open.values() if e.types.catalog.owns(type_id)), None)

    def discard(self, serial: int) -> None:
        if evaluation := self._open.pop(serial, None):
            evaluation.fork.close()

    def _find(self, serial: int) -> Compiled:
        if serial not in self._open:
            raise InspectionError("This evaluation has ended. Plot the expression again.")
        return self._open[serial]


def _domain(arguments: EvaluateInput) -> str:
    """The members of a `Job` from `x` to `side`."""
    parts = []
    name: Literal["x", "y", "samples", "side"]
    for name in ("x", "y"):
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
