"""Checked reading of a request's arguments."""

from __future__ import annotations

from .inspection import InspectionError, Json


def integer(value: object, name: str) -> int:
    # JavaScript writes a large whole number with an exponent, which Python reads as a float.
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if isinstance(value, int) and not isinstance(value, bool):
        return value
    raise InspectionError(f"The argument {name} must be a whole number, not {value!r:.40}.")


def integers(arguments: Json, name: str) -> tuple[int, ...]:
    values = arguments.get(name)
    if not isinstance(values, list):
        raise InspectionError(f"The argument {name} must be a list of whole numbers.")
    return tuple([value if type(value) is int else integer(value, name) for value in values])


def natural(arguments: Json, name: str) -> int:
    value = integer(arguments.get(name), name)
    if value < 0:
        raise InspectionError(f"The argument {name} must not be negative.")
    return value


def optional_natural(arguments: Json, name: str) -> int | None:
    return None if arguments.get(name) is None else natural(arguments, name)


def text(arguments: Json, name: str) -> str:
    value = arguments.get(name)
    if not isinstance(value, str):
        raise InspectionError(f"The argument {name} must be text.")
    return value
