"""What an idle kernel and a paused one both answer. Mirrors src/core/inspect/inspector.ts."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from typing import Any, Literal, Protocol, TypedDict

Json = dict[str, Any]

#: The body and the buffers of a reply.
Answer = tuple[Json, list[memoryview]]

#: Sends one `cppscope/<name>` request (docs/protocol.md).
Ask = Callable[[str, Json], Awaitable[Answer]]

Code = Literal[
    "moved", "changed", "unmapped", "limit", "unavailable", "failed", "syntax", "unplottable"
]


class InspectionError(Exception):
    """A refusal whose message is fit to show to the user."""

    def __init__(self, message: str, code: Code = "failed") -> None:
        super().__init__(message)
        self.code = code


class _TypeHead(TypedDict):
    id: str
    name: str
    size: int
    kind: Literal["number", "pointer", "reference", "array", "class", "function", "other"]


class CppType(_TypeHead, total=False):
    scalar: str
    target: CppType
    length: int


class _VariableHead(TypedDict):
    name: str
    scope: Literal["local", "global"]
    type: CppType
    address: int


class Variable(_VariableHead, total=False):
    declaration: str
    owner: str
    ahead: bool


class Member(TypedDict):
    name: str
    type: CppType
    offset: int
    fixed: bool


class Layout(TypedDict):
    fields: list[Member]
    bases: list[Member]


class Source(Protocol):
    """Says where values live and how their types are laid out. It runs no user code."""

    async def variables(self, frame: int | None) -> list[Variable]: ...

    async def locate(self, name: str, frame: int | None) -> Variable | None: ...

    async def member(self, type_id: str, name: str, address: int) -> Member | None: ...

    async def layout(self, type_id: str, address: int) -> Layout: ...

    async def argument(self, type_id: str, index: int) -> CppType | None: ...
