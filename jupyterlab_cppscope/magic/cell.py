"""Finds the magics in a cell, and cuts the cell into the steps that it is run in."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ..cpp.tokens import TOKEN, tokenize
from ..inspection import InspectionError

_MAGIC = re.compile(r"(%%?)plot(?!\S)")
_WORDS = re.compile(r"(?:\\\r?\n|[^\n])*")
#: What no C++ can have after `a % plot`.
_NOT_AN_OPERATOR = re.compile(r"""[^\S\n]*(?!(?:and|or|xor|not_eq|bitand|bitor)\b)(?:--)?[\w"']""")
_CONDITION = re.compile(r"#\s*(if|endif)")
_HEADS = ("for", "while", "if", "constexpr", "switch")

_NESTED = (
    "%plot cannot stand inside a loop, function or block. Move it between top-level statements, "
    "or call cppscope::watch to follow a value while the code runs."
)
_CONDITIONAL = "%plot cannot stand between #if and #endif. Move it below the #endif."
_MID_LINE = "%plot must be alone on its line. Move it to the next one."
_NOT_FIRST = "%%plot must be the first line of its cell. Use %plot to draw at this place."


@dataclass(frozen=True)
class Plot:
    """One magic. `start` and `end` are its place in the cell."""

    start: int
    end: int
    line: int
    #: What follows its name.
    words: str
    #: Whether it is `%%plot`.
    of_cell: bool
    #: Why it cannot stand where it does.
    fault: str | None


@dataclass(frozen=True)
class Part:
    """C++ between magics, after as many empty lines as keep its lines' numbers."""

    code: str


def opens_with_magic(code: str) -> bool:
    return _MAGIC.match(code.lstrip()) is not None


def find_plots(code: str) -> list[Plot]:
    return list(_scan(code)) if "%plot" in code else []


def without_plots(code: str) -> str:
    """The cell with blanks for its magics, so that all else keeps its place."""
    pieces, start = [], 0
    for plot in find_plots(code):
        pieces += [code[start : plot.start], re.sub(r"[^\n]", " ", code[plot.start : plot.end])]
        start = plot.end
    return "".join(pieces) + code[start:]


def has_code(code: str) -> bool:
    return any(not token.text.startswith("/*") for token in tokenize(code))


def steps(code: str) -> list[Plot | Part]:
    """What to do, in order. Raises `InspectionError` for a magic that is out of place."""
    plots = find_plots(code)
    found: list[Plot | Part] = []
    start = 0
    for plot in [*plots, None]:
        if plot and plot.fault:
            raise InspectionError(f"Line {plot.line}: {plot.fault}", "syntax")
        # How an input ends decides whether some kernels print its value.
        text = code[start : plot.start].rstrip() if plot else code[start:]
        if has_code(text):
            found.append(Part("\n" * code.count("\n", 0, start) + text))
        if plot:
            start = plot.end
            found += [] if plot.of_cell else [plot]
    return found + [plot for plot in plots if plot.of_cell]


class _Place:
    """Where the tokens so far have led."""

    def __init__(self) -> None:
        #: For each open bracket, the token before it.
        self.brackets: list[str] = []
        self.conditions = 0
        self.last = ""
        #: Whether `for (...)`, `else` or the like still lacks its statement.
        self.awaits_body = False

    @property
    def between(self) -> bool:
        return self.awaits_body or self.last in ("", ";", "{", "}")

    def take(self, token: str) -> None:
        self.awaits_body = token in ("else", "do")
        if token in ("(", "[", "{"):
            self.brackets.append(self.last)
        elif token in (")", "]", "}") and self.brackets:
            self.awaits_body = self.brackets.pop() in _HEADS and token == ")"
        self.last = token

    def fault(self) -> str | None:
        if self.brackets or self.awaits_body:
            return _NESTED
        return _CONDITIONAL if self.conditions > 0 else None


def _scan(code: str) -> Iterator[Plot]:
    place = _Place()
    at, starts_cell, starts_line = 0, True, True
    line, counted = 1, 0
    while match := TOKEN.search(code, at):
        token, start, at = match[0], match.start(), match.end()
        if token == "\n":
            starts_line = True
            continue
        if match["comment"]:
            continue
        magic = _MAGIC.match(code, start)
        if magic and (
            place.between or magic[1] == "%%" or _NOT_AN_OPERATOR.match(code, magic.end())
        ):
            of_cell = magic[1] == "%%"
            fault = place.fault() or (None if starts_line else _MID_LINE)
            if of_cell and not starts_cell:
                fault = fault or _NOT_FIRST
            rest = next(_WORDS.finditer(code, magic.end()))
            words = re.sub(r"\\\r?\n", " ", rest[0]).strip()
            at, line, counted = rest.end(), line + code.count("\n", counted, start), start
            yield Plot(start, at, line, words, of_cell, fault)
            place.take(";")
        elif match["directive"]:
            if condition := _CONDITION.match(token):
                place.conditions += 1 if condition[1] == "if" else -1
        else:
            place.take(token)
        starts_cell = starts_line = False
