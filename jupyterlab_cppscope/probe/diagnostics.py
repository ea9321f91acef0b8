"""Turns what the compiler says of an expression into a message for the user."""

from __future__ import annotations

import re

from ..colour import uncoloured
from ..inspection import InspectionError

_ERROR = re.compile(r"\berror: (.*)")
_NOISE = re.compile(r"__cling_N5\d+::|__cppscope\w*::(child::)?| \(aka '[^']*'\)")
_REQUIREMENT = re.compile(r" due to requirement '.*':? (?=.)")
_UNLINKED = re.compile("unresolved while linking|Failed to materialize")


def first_error(errors: list[str]) -> str:
    error = _ERROR.search(_NOISE.sub("", uncoloured("\n".join(errors))))
    return _REQUIREMENT.sub(": ", error[1]).strip() if error else ""


def refusal(text: str, errors: list[str]) -> InspectionError:
    error = first_error(errors)
    if _UNLINKED.search("".join(errors)):
        return InspectionError(f"{text} does not link. Define or load the functions that it calls.")
    if "__cppscope_take" in error:
        return InspectionError(
            f"{text} has no value, or names functions of which none takes one or two doubles. "
            "Plot a value, or wrap the call in a lambda.",
            "unplottable",
        )
    if not error:
        return InspectionError(
            f"{text} does not compile or link. Run it in a cell to see why.", "syntax"
        )
    short = error if len(error) <= 300 else f"{error[:300]}..."
    return InspectionError(f"{text} does not compile: {short}", "syntax")
