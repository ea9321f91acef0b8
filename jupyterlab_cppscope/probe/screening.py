"""Lets through only text that is one C++ expression and assigns nothing."""

from __future__ import annotations

import re
from dataclasses import dataclass

from ..cpp.tokens import CLOSERS, TOKEN
from ..inspection import InspectionError

_MAX_BYTES = 4096
_FOREIGN = re.compile(r"""//|/\*|<%|%>|%:|<:|:>|[#\\@`"']|(_Pragma|__pragma|(__)?asm(__)?)\Z""")
_CHANGES = re.compile(r"\+\+|--|(<<|>>|[-+*/%&|^])?=|(and|or|xor)_eq|delete")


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
    matches = list(TOKEN.finditer(text))
    tokens = ["", "", "", *(match[0] for match in matches), ""]
    stack = [_Bracket("")]
    names: list[str] = []
    after_operand = False
    for index, match in enumerate(matches, 3):
        token, top = match[0], stack[-1]
        designates = token == "=" and tokens[index - 2] == "." and tokens[index - 3] in ("{", ",")
        if not match["literal"] and (stray := _FOREIGN.match(token) or re.search(r"\$", token)):
            raise refuse(f"it has a stray {stray[0]}. Leave out comments and directives")
        if token == ";" and not top.in_body:
            raise refuse("it has a semicolon. Run statements in a cell")
        if _CHANGES.fullmatch(token) and not top.in_lambda and not designates:
            raise InspectionError(
                f"{text} has {token}, and looking at a value never changes the program. "
                "Run it in a cell, and plot the result.",
                "syntax",
            )
        if token in CLOSERS:
            top.body_due |= token == "[" and not after_operand
            is_body = token == "{" and top.body_due
            stack.append(
                _Bracket(CLOSERS[token], top.in_lambda or top.body_due, top.in_body or is_body)
            )
            top.body_due &= not is_body
        elif token in CLOSERS.values() and stack.pop().closer != token:
            raise refuse(f"its {token} closes nothing. Balance the brackets")
        elif (
            match["word"]
            and tokens[index - 1] not in (".", "->", "::")
            and tokens[index + 1] not in ("(", "[", "::")
        ):
            names.append(token)
        after_operand = match.lastgroup != "symbol" or token in CLOSERS.values()
    if len(stack) > 1:
        raise refuse(f"a {stack[-1].closer} is missing. Balance the brackets")
    if not matches:
        raise refuse("it is empty")
    return list(dict.fromkeys(names)) if len(matches) > 1 else []
