"""What the bridge and this package say to each other. `requests.py` lists the requests."""

from __future__ import annotations

from typing import Any, Literal, TypedDict, Union

from ...protocol import ErrorCode

Motion = Literal["continue", "next", "stepIn", "stepOut"]


class Call(TypedDict):
    """The arguments of a request's function, after its first."""

    positional: tuple[object, ...]
    named: dict[str, object]


class Outcome(TypedDict, total=False):
    """What the function returned, or else a `refusal` and its `code`."""

    result: Any
    refusal: str
    code: ErrorCode
    #: For LLDB, which has no other way to send them: the events since, and an unexpected exception.
    events: list[Report]
    error: str


class Thread(TypedDict):
    id: int
    name: str


class StackFrame(TypedDict):
    """A frame of the user's code. Its id is never used again at a later stop."""

    id: int
    name: str
    path: str
    line: int


class _Placed(TypedDict):
    line: int
    #: Whether the line lies outside every function and class.
    top_level: bool


class Breakpoint(_Placed, total=False):
    #: If given, it never stops, and each hit whose number this divides is to be recorded.
    every: int


class Halt(TypedDict):
    """A stop in the user's code. `frames` is innermost first, and never empty."""

    reason: str
    thread: int
    frames: list[StackFrame]
    #: The name of the signal, if a fault caused the stop.
    signal: str | None


class Hit(TypedDict):
    """A thread has come to a line that records."""

    path: str
    line: int
    #: From 1, in this run of a cell.
    number: int
    #: What the user sees if the program stays here.
    halt: Halt


class Recorded(TypedDict):
    hits: list[Hit]
    #: A stop that came at the same time.
    halt: Halt | None


# A debugger's Python may be 3.9, which has no `|` for types.
Report = Union[tuple[Literal["cppscope/halted"], Halt], tuple[Literal["cppscope/hit"], Recorded]]  # noqa: UP007
