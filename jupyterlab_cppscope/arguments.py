"""Checked reading of a request's arguments."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TypeVar

from .inspection import InspectionError

#: So mypy refuses a name that the protocol does not give to that request.
Key = TypeVar("Key", bound=str)


def integer(value: object, name: str) -> int:
    # JavaScript writes a large whole number with an exponent, which Python reads as a float.
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if isinstance(value, int) and not isinstance(value, bool):
        return value
    raise InspectionError(f"The argument {name} must be a whole number, not {value!r:.40}.")


def integers(arguments: Mapping[Key, object], name: Key) -> tuple[int, ...]:
    values = arguments.get(name)
    if not isinstance(values, list):
        raise InspectionError(f"The argument {name} must be a list of whole numbers.")
    return tuple([value if type(value) is int else integer(value, name) for value in values])


def natural(arguments: Mapping[Key, object], name: Key) -> int:
    value = integer(arguments.get(name), name)
    if value < 0:
        raise InspectionError(f"The argument {name} must not be negative.")
    return value


def optional_natural(arguments: Mapping[Key, object], name: Key) -> int | None:
    return None if arguments.get(name) is None else natural(arguments, name)


def text(arguments: Mapping[Key, object], name: Key) -> str:
    value = arguments.get(name)
    if not isinstance(value, str):
        raise InspectionError(f"The argument {name} must be text.")
    return value
