"""Lets through only text that is one C++ expression and assigns nothing."""

from __future__ import annotations

import re
from dataclasses import dataclass

from ..inspection import InspectionError

_MAX_BYTES = 4096
_TOKEN = re.compile(
    r"""(?P<literal>"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)+'|\.?\d(?:[eEpP][+-]|'\w|[\w.])*)
    |(?P<word>[^\W\d]\w*)
    |//|/\*|<%|%>|%:|<:(?!:[^:>])|::|:>|\+\+|--|->|<=>|<<=|>>=|[-+*/%&|^<>=!]=|\S""",
    re.VERBOSE,
)
_FOREIGN = re.compile(r"""//|/\*|<%|%>|%:|<:|:>|[#\\@`$"']|_Pragma|__pragma|(__)?asm(__)?""")
_CHANGES = re.compile(r"\+\+|--|(<<|>>|[-+*/%&|^])?=|(and|or|xor)_eq|delete")
_CLOSER = {"(": ")", "[": "]", "{": "}"}


@dataclass
class _Bracket:
    closer: str
    #: Whether it is, or is inside, a lambda's captures, parameters or body.
    in_lambda: bool = False
    in_body: bool = False
    #: Whether a lambda has begun directly in it, and its body is yet to come.
    body_due: bool = False


def screen(text: str) -> list[str]:
    """The names that may be variables, apart from those that are called or indexed."""

    def refuse(why: str) -> InspectionError:
        return InspectionError(f"{text[:80]} is not one C++ expression: {why}.", "syntax")

    if len(text.encode(errors="replace")) > _MAX_BYTES:
        raise InspectionError("The expression is over the limit of 4 KB.", "limit")
    if not text.replace("\t", " ").isprintable():
        raise refuse("it has a line break or a control character. Write it on one line")
    if re.search(r"""\b(u8|[uUL])?R"|\?\?[=/'()!<>-]""", text):
        raise refuse("it has a raw string or a trigraph. Put that in a variable")
    matches = list(_TOKEN.finditer(text))
    tokens = ["", "", "", *(match[0] for match in matches), ""]
    stack = [_Bracket("")]
    names: list[str] = []
    after_operand = False
    for index, match in enumerate(matches, 3):
        token, top = match[0], stack[-1]
        designates = token == "=" and tokens[index - 2] == "." and tokens[index - 3] in ("{", ",")
        if _FOREIGN.fullmatch(token):
            raise refuse(f"it has a stray {token}. Leave out comments and directives")
        if token == ";" and not top.in_body:
            raise refuse("it has a semicolon. Run statements in a cell")
        if _CHANGES.fullmatch(token) and not top.in_lambda and not designates:
            raise InspectionError(
                f"{text} has {token}, and looking at a value never changes the program. "
                "Run it in a cell, and plot the result.",
                "syntax",
            )
        if token in _CLOSER:
            top.body_due |= token == "[" and not after_operand
            is_body = token == "{" and top.body_due
            stack.append(
                _Bracket(_CLOSER[token], top.in_lambda or top.body_due, top.in_body or is_body)
            )
            top.body_due &= not is_body
        elif token in _CLOSER.values() and stack.pop().closer != token:
            raise refuse(f"its {token} closes nothing. Balance the brackets")
        elif (
            match["word"]
            and tokens[index - 1] not in (".", "->", "::")
            and tokens[index + 1] not in ("(", "[", "::")
        ):
            names.append(token)
        after_operand = bool(match.lastgroup) or token in _CLOSER.values()
    if len(stack) > 1:
        raise refuse(f"a {stack[-1].closer} is missing. Balance the brackets")
    if not matches:
        raise refuse("it is empty")
    return list(dict.fromkeys(names)) if len(matches) > 1 else []
