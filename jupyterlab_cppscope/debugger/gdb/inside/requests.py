"""The requests that the bridge adds to gdb's DAP server."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import gdb
from gdb.dap.server import request

from . import Json, Refusal, members
from .control import Control
from .program import Program
from .scope import Scope
from .stack import Stacks, threads
from .types import Types


def _serve(name: str, function: Callable[..., object]) -> None:
    def handler(**arguments: Any) -> Json:
        try:
            return {"result": function(**arguments)}
        except Refusal as refusal:
            return {"refusal": str(refusal), "code": refusal.code}

    # gdb's type check wants no annotation on `**arguments`.
    handler.__annotations__ = {}
    request(f"cppscope/{name}", expect_stopped=False)(handler)


def _threads(stacks: Stacks) -> list[Json]:
    numbers = [thread.global_num for thread in threads() if stacks.of(thread)]
    return [{"id": n, "name": "main" if n == 1 else f"thread {n}"} for n in numbers]


def _frames(stacks: Stacks, thread: int) -> list[Json]:
    return [f.describe() for t in threads() if t.global_num == thread for f in stacks.of(t)]


def _start(attachment: int) -> None:
    program = Program()
    stacks = Stacks(program, first_id=attachment * 10_000_000)
    types = Types(f"g{attachment}.")
    scope = Scope(program, stacks, types)
    control = Control(program, stacks)
    methods: list[Callable[..., object]] = [
        program.adopt,
        program.lacks_debug_info,
        control.begin_cell,
        control.end_cell,
        control.set_breakpoints,
        control.stop_on_throw,
        control.resume,
        control.pause,
        control.mute,
        scope.variables,
        scope.locate,
        types.argument,
    ]
    for method in methods:
        _serve(method.__name__, method)
    _serve("member", partial(members.member, types))
    _serve("layout", partial(members.layout, types))
    _serve("threads", partial(_threads, stacks))
    _serve("frames", partial(_frames, stacks))
    control.start()


def register() -> None:
    for setting in (
        "confirm off",
        "may-call-functions off",
        "language c++",
        "max-value-size unlimited",
        "print frame-arguments none",
        "print frame-info short-location",
        "print thread-events off",
    ):
        gdb.execute(f"set {setting}")
    _serve("start", _start)
