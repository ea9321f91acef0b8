"""Jupyter's debug protocol for C++ kernels, on top of a native debugger."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .gdb import launch
from .session import Session

if TYPE_CHECKING:
    from ..bridge.contracts import Debugger, Host


def create(host: Host) -> Debugger:
    return Session(host, launch)
