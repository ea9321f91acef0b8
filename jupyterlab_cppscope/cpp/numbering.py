"""Adds `#line` directives to a cell, so that the compiler counts lines as the editor does."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from .paths import FILLER
from .tokens import TOKEN

_OWN_DIRECTIVE = re.compile(r"^[ \t]*#[ \t]*(line\b|\d)", re.MULTILINE)


@dataclass
class _Line:
    """A line as the preprocessor sees it, which may span several in the editor."""

    number: int
    text: str
    #: How many brackets are open at its start.
    depth: int
    #: Whether a statement or block has just ended or begun.
    between: bool
    #: Its first token that is no comment.
    first: str


def at_start(code: str, path: str) -> str:
    """For a kernel that hands a cell to the compiler as it is."""
    return f'#line 1 "{path}"\n{code}'


def for_cling(code: str, path: str) -> str:
    """Cling inserts a line where it starts to wrap statements, as after a function definition."""
    if _OWN_DIRECTIVE.search(code):
        return at_start(code, path)
    marked = (
        _marked(line, path) if line.number == 1 or _starts_item(line) else line.text
        for line in _lines(code)
    )
    return "".join(marked)


def for_xeus_cling(code: str, path: str) -> str:
    """It also drops empty lines, and makes each run of `#include` lines an input of its own."""
    if _OWN_DIRECTIVE.search(code):
        return code
    # How a cell ends decides whether its value is printed.
    body = code.rstrip("\n")
    pieces = []
    new_input, lost = True, False
    for line in _lines(body):
        if line.text.startswith("#include"):
            pieces.append(line.text)
            new_input = True
        elif line.first and (new_input or _starts_item(line) or (lost and line.between)):
            pieces.append(_marked(line, path))
            new_input = lost = False
        else:
            pieces.append(FILLER + "\n" if line.text == "\n" and not new_input else line.text)
        # Inside a raw string, filling an empty line would change the program.
        lost = lost or "\n\n" in line.text
    return "".join(pieces) + code[len(body) :]


def _marked(line: _Line, path: str) -> str:
    return f'#line {line.number} "{path}"\n{line.text}'


def _starts_item(line: _Line) -> bool:
    return line.depth == 0 and line.between and line.first not in ("", ";")


def _lines(code: str) -> Iterator[_Line]:
    start, depth, between = 0, 0, True
    line = _Line(1, "", depth, between, "")
    for match in TOKEN.finditer(code):
        token = match[0]
        if token == "\n":
            line.text, start = code[start : match.end()], match.end()
            yield line
            line = _Line(line.number + line.text.count("\n"), "", depth, between, "")
        elif not match["comment"]:
            line.first = line.first or token
            if not match["directive"]:
                depth += (token in ("(", "[", "{")) - (token in (")", "]", "}"))
                between = token in (";", "{", "}")
    line.text = code[start:]
    yield line
