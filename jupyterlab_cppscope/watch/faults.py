"""What the user is told when a call gives no frame."""

from __future__ import annotations

import os

from ..disk import no_temporary_room
from .board import MOST_SIZES, NAME_BYTES, SLOTS

TOO_LARGE = "The value is over the limit of 1 GiB. Watch a part of it."
DAMAGED = (
    "The copy arrived damaged, so the program may have overwritten memory that is not its own. "
    "Check its indices and pointers, and restart the kernel."
)


def too_many_dimensions(count: int) -> str:
    return f"The value has {count} dimensions, and the limit is {MOST_SIZES}. Watch a part of it."


def explain(fault: int, detail: int) -> str:
    """The numbers are those of `Fault` in board.hpp."""
    match fault:
        case 1:
            return f"A name must have 1 to {NAME_BYTES - 1} bytes. Choose another."
        case 2:
            return f"A cell can watch {SLOTS:,} names. Use one name for all the steps of a value."
        case 3:
            return TOO_LARGE
        case 4:
            return too_many_dimensions(detail)
        case 5:
            return f"A size is negative ({detail}). Give the number of elements along each axis."
        case 6:
            return "The pointer is null. Watch it once it points to the numbers."
        case 7:
            return "The numbers reach into unmapped memory. Check the pointer and the sizes."
        case 8:
            return f"The sizes ask for more than the {detail:,} elements that there are."
        case 9:
            return "Reading the value threw an exception. Store it in a variable, and watch that."
        case 11:
            return (
                "The value has a size or shape that its iterators do not give, so a plot of them "
                "would drop or misplace values. Watch a dense copy, or a pointer with a shape: "
                "(name, p, rows, cols)."
            )
        case _:
            return no_temporary_room(os.strerror(detail))
