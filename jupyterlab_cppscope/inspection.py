"""What an idle kernel and a paused one both answer. A debugger's own Python imports it too."""

from __future__ import annotations

from collections.abc import Awaitable, Callable, Mapping
from typing import Any, Protocol, cast

from .protocol import CppType, ErrorCode, Event, Handlers, Layout, Member, Reply, Variable

#: An open format of others, such as a Jupyter message, or input that nobody has checked yet.
Json = dict[str, Any]

#: The reply to any request, on its way.
Answer = Reply[Mapping[str, Any]]

#: Sends one `cppscope/<name>` request (docs/protocol.md).
Ask = Callable[[str, Json], Awaitable[Answer]]


def handler_of(handlers: Handlers, name: str) -> Callable[[Json], Awaitable[Answer]] | None:
    return cast("Callable[[Json], Awaitable[Answer]] | None", handlers.get(name))


def notice(message: str) -> Event:
    """The event that pages show as a warning."""
    return "cppscope/notice", {"message": message}


class InspectionError(Exception):
    """A refusal whose message is fit to show to the user."""

    def __init__(self, message: str, code: ErrorCode = "failed") -> None:
        super().__init__(message)
        self.code = code


class Source(Protocol):
    """Says where values live and how their types are laid out. It runs no user code."""

    async def variables(self, frame: int | None) -> list[Variable]: ...

    async def locate(self, name: str, frame: int | None) -> Variable | None: ...

    async def member(self, type_id: str, name: str, address: int) -> Member | None: ...

    async def layout(self, type_id: str, address: int) -> Layout: ...

    async def argument(self, type_id: str, index: int) -> CppType | None: ...
