"""Lets a lambda use a cell's variables in the same way, whichever cell declared them.

The compiler sees the variables of the same input as locals, which a lambda must capture, and
earlier ones as globals, which it must not. Its error says which case it met.
"""

import itertools
import re
from collections.abc import Iterator
from dataclasses import replace

from ..cpp.tokens import CLOSERS, Token, tokenize
from .cell import Piece
from .closures import OPERAND_ENDS
from .items import Kind, next_item

NOT_CAPTURED = re.compile(r"error: variable '(\w+)' cannot be implicitly captured")
NOT_LOCAL = re.compile(r"error: '(\w+)' cannot be captured because it does not have automatic")
#: After any other word, `[` is a subscript.
KEYWORDS = {"return", "else", "do", "co_return", "co_yield"}
AFTER_CAPTURES = {"(", "{", "<", "->", "mutable"}


def mended(piece: Piece, diagnostics: str) -> list[Piece]:
    """What to run in the place of a piece that did not compile. Empty if the error stands."""
    if piece.kind not in (Kind.STATEMENT, Kind.EXPRESSION, Kind.CLOSURE):
        return []
    initialized = _with_initializers(piece, set(NOT_LOCAL.findall(diagnostics)))
    if initialized != piece:
        return [initialized]
    return _cut_before_use(piece, set(NOT_CAPTURED.findall(diagnostics)))


def _with_initializers(piece: Piece, names: set[str]) -> Piece:
    """`[k, &n]` becomes `[k=k, &n=n]`, which means the same and may name globals."""
    text = piece.text
    captures = [token for found in _capture_lists(tokenize(text)) for token in found]
    for token in sorted(captures, key=lambda token: -token.start):
        if token.text in names:
            text = f"{text[: token.end]}={token.text}{text[token.end :]}"
    return replace(piece, text=text, value=piece.value and _with_initializers(piece.value, names))


def _cut_before_use(piece: Piece, names: set[str]) -> list[Piece]:
    """The variables are globals by the time that the second part is compiled."""

    def has_use(item: list[Token]) -> bool:
        has_lambda = next(_capture_lists(item), None) is not None
        return has_lambda and any(token.text in names for token in item)

    tokens = tokenize(piece.text)
    for start, end in itertools.pairwise([*_statement_starts(tokens), len(tokens)]):
        if start and has_use(tokens[start:end]):
            return piece.cut(tokens[start].start)
    if piece.value and has_use(tokenize(piece.value.text)):
        return [replace(piece, value=None), piece.value]
    return []


def _statement_starts(tokens: list[Token]) -> Iterator[int]:
    """An `else`, a `catch` and the `while` of a `do` are items, but begin no statement."""
    at, is_in_do = 0, False
    while at < len(tokens):
        first = tokens[at].text
        if first not in ("else", "catch") and not (first == "while" and is_in_do):
            yield at
        is_in_do = first == "do"
        at = next_item(tokens, at)[1]


def _capture_lists(tokens: list[Token]) -> Iterator[list[Token]]:
    """Of each lambda, at any depth, the names that it captures with no initializer."""
    texts = ["", *(token.text for token in tokens), ""]
    #: For each open bracket, the names so far if it may begin a lambda.
    brackets: list[list[Token] | None] = []
    for at, token in enumerate(tokens):
        before, _, after = texts[at : at + 3]
        if token.text in CLOSERS:
            is_operand = before in OPERAND_ENDS or (
                before.isidentifier() and before not in KEYWORDS
            )
            brackets.append([] if token.text == "[" and not is_operand else None)
        elif not brackets:
            continue
        elif token.text in CLOSERS.values():
            if (names := brackets.pop()) is not None and after in AFTER_CAPTURES:
                yield names
        elif brackets[-1] is not None and token.kind == "word":
            opening = texts[at - 1] if before == "&" else before
            if opening in ("[", ",") and after in (",", "]"):
                brackets[-1].append(token)
