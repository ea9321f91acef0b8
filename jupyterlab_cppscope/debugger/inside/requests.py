"""The requests that `remote.py` sends, whichever debugger carries them."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from . import Json, Refusal, members
from .control import Control
from .program import Program
from .scope import Scope
from .stack import Stacks
from .types import Types

Handler = Callable[..., object]


def answer(handler: Handler, arguments: Json) -> Json:
    try:
        return {"result": handler(**arguments)}
    except Refusal as refusal:
        return {"refusal": str(refusal), "code": refusal.code}


def _threads(stacks: Stacks) -> list[Json]:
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
    ]
    return {
        **{method.__name__: method for method in methods},
        "ping": lambda: None,
        "member": partial(members.member, types),
        "layout": partial(members.layout, types),
        "threads": partial(_threads, stacks),
        "frames": lambda thread: [frame.describe() for frame in stacks.of(thread)],
    }
