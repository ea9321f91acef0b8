"""The lexer of C++, for text that may be unfinished or hold magics, which no parser would take."""

import re
from typing import NamedTuple

_COMMENT = r"//(?:\\\r?\n|[^\n])* | /\*.*?\*/ | \\\r?\n"
_UNFINISHED = r'/\*.* | (?:u8|[uUL])?R"[^\s()\\]{0,16}\(.*'
# No literal starts at an escaped quote, or each one in an unclosed literal would rescan the line.
_LITERAL = r"""(?:u8|[uUL])?R"(?P<tag>[^\s()\\]{0,16})\(.*?\)(?P=tag)"
    | (?<!\\)(?:u8|[uUL])?(?: "(?:\\.|[^"\\\n])*" | '(?:\\.|[^'\\\n])+' )
    | \.?\d(?:[eEpP][+-]|'\w|[\w.])*"""
#: A match's `lastgroup` is its kind. A backslash that joins two lines counts as a comment.
#: `>>` is two tokens, since it may close two templates.
TOKEN = re.compile(
    rf"""(?P<newline> \n )
    | (?P<comment> {_COMMENT} )
    | (?P<directive> \#(?: {_COMMENT} | {_LITERAL.replace("tag", "inner")}
        | (?!{_UNFINISHED})(?:\w+|[^\n]) )* )
    | (?P<literal> {_LITERAL} )
    | (?P<unfinished> {_UNFINISHED} )
    | (?P<word> [\w$]+ )
    | (?P<symbol> <% | %> | %: | <:(?!:[^:>]) | :: | :> | \+\+ | -- | -> | <=> | <<=? | >>=
        | [-+*/%^&|<>=!]= | \S )""",
    re.VERBOSE | re.DOTALL,
)
CLOSERS = {"(": ")", "[": "]", "{": "}"}


class Token(NamedTuple):
    kind: str
    text: str
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.text)


def tokenize(code: str) -> list[Token]:
    """Without comments and line breaks."""
    kept = (m for m in TOKEN.finditer(code) if m.lastgroup not in ("comment", "newline"))
    return [Token(m.lastgroup or "", m.group(), m.start()) for m in kept]


def directive_name(token: Token) -> str:
    match = re.match(r"#\s*(\w+)", token.text) if token.kind == "directive" else None
    return match.group(1) if match else ""


def unbalanced(tokens: list[Token]) -> Token | None:
    """A closing bracket that matches nothing, or else whatever was opened last and left open."""
    brackets: list[Token] = []
    conditions: list[tuple[Token, list[Token]]] = []
    for token in tokens:
        name = directive_name(token)
        if token.kind == "unfinished":
            return token
        if name in ("if", "ifdef", "ifndef"):
            conditions.append((token, list(brackets)))
        elif name.startswith("el") or name == "endif":
            if not conditions:
                return token
            if name == "endif":
                conditions.pop()
            else:
                brackets = list(conditions[-1][1])
        elif token.text in CLOSERS:
            brackets.append(token)
        elif token.text in CLOSERS.values() and (
            not brackets or CLOSERS[brackets.pop().text] != token.text
        ):
            return token
    if brackets:
        return brackets[-1]
    return conditions[-1][0] if conditions else None


def is_opening(token: Token) -> bool:
    return (
        token.text in CLOSERS
        or token.kind == "unfinished"
        or directive_name(token).startswith("if")
    )
