"""The requests that `remote.py` sends, whichever debugger carries them.

A request is a function here. The bridge names that very function, so mypy checks both sides.
"""

from __future__ import annotations

from collections.abc import Callable
from types import MethodType

from ...inspection import InspectionError
from . import members
from .control import Control
from .messages import Call, Outcome, StackFrame, Thread
from .program import Program
from .scope import Scope
from .stack import Stacks
from .types import Types

Handler = Callable[..., object]


class Server:
    """The requests that depend on the debugger. Each has those that its adapter sends."""

    def start(self, attachment: int, ledger: str) -> None:
        raise NotImplementedError

    def add_symbols(self, library: str, path: str) -> None:
        raise NotImplementedError

    def judge_stop(self) -> None:
        raise NotImplementedError


def answer(handler: Handler, call: Call) -> Outcome:
    try:
        return {"result": handler(*call["positional"], **call["named"])}
    except InspectionError as refusal:
        return {"refusal": str(refusal), "code": refusal.code}


def ping(_: object) -> None:
    """Like any request, it ends a debugger that does not answer in time."""


def frames(stacks: Stacks, thread: int) -> list[StackFrame]:
    return [frame.describe() for frame in stacks.of(thread)]


def threads(stacks: Stacks) -> list[Thread]:
    numbers = [thread for thread in stacks.threads() if stacks.of(thread)]
    return [{"id": n, "name": "main" if n == 1 else f"thread {n}"} for n in numbers]


def handlers(
    program: Program, stacks: Stacks, types: Types, scope: Scope, control: Control
) -> dict[str, Handler]:
    methods: list[Handler] = [
        program.adopt,
        program.lacks_debug_info,
        control.begin_cell,
        control.end_cell,
        control.set_breakpoints,
        control.stop_on_throw,
        control.resume,
        control.leave_hit,
        control.pause,
        control.mute,
        scope.variables,
        scope.locate,
        types.argument,
        MethodType(members.member, types),
        MethodType(members.layout, types),
        MethodType(ping, stacks),
        MethodType(threads, stacks),
        MethodType(frames, stacks),
    ]
    return {method.__name__: method for method in methods}
