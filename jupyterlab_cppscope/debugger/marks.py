"""How a breakpoint records, as pages tell it."""

from __future__ import annotations

from ..arguments import natural
from ..inspection import InspectionError
from ..protocol import Bindings, Mark, MarkInput, PlottedInput, RecordInput


def expressions_in(arguments: PlottedInput | MarkInput) -> list[str]:
    found = arguments.get("expressions", [])
    if not isinstance(found, list) or not all(isinstance(one, str) for one in found):
        raise InspectionError("The argument expressions must be a list of texts.")
    return found


def bindings_in(arguments: PlottedInput) -> dict[str, Bindings]:
    """By expression, what its names are bound to. Only the core looks inside."""
    found = arguments.get("bindings", {})
    if not isinstance(found, dict) or not all(isinstance(one, dict) for one in found.values()):
        raise InspectionError("The argument bindings must give an object for each expression.")
    return found


def marks_in(arguments: RecordInput) -> list[Mark]:
    found = arguments.get("marks")
    if not isinstance(found, list) or not all(isinstance(one, dict) for one in found):
        raise InspectionError("The argument marks must be a list of objects.")
    return [_mark(one) for one in found]


def _mark(given: MarkInput) -> Mark:
    line, every = natural(given, "line"), natural(given, "every") if "every" in given else 1
    if not (line and every):
        raise InspectionError("The arguments line and every must be 1 or more.")
    return {
        "line": line,
        "every": every,
        "stopOnNonFinite": given.get("stopOnNonFinite") is True,
        "expressions": expressions_in(given),
    }
