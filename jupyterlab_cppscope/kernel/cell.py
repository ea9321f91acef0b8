"""Cuts a cell into inputs for Cling, each of which knows its own file and line."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import takewhile

from ..cpp.tokens import Token, directive_name, is_opening, tokenize, unbalanced
from .errors import CellError
from .items import Kind, next_item

LINE = re.compile(r'#\s*line\s+(\d+)(?:\s+"((?:\\.|[^"\\])*)")?')


@dataclass(frozen=True)
class Piece:
    kind: Kind
    text: str
    file: str
    line: int
    column: int
    #: The last expression, which runs together with the statements before it.
    value: "Piece | None" = None

    @property
    def marker(self) -> str:
        return f'#line {self.line} "{self.file}"\n'

    @property
    def located(self) -> str:
        return f"{self.marker}{' ' * self.column}{self.text}"

    def cut(self, at: int) -> "list[Piece]":
        """The statements before an offset in the text, and the rest."""
        head = self.text[:at]
        lines = head.count("\n")
        column = len(head.rpartition("\n")[2]) + (0 if lines else self.column)
        rest = replace(self, text=self.text[at:], line=self.line + lines, column=column)
        return [replace(self, text=head[: tokenize(head)[-1].end], value=None), rest]


class Cell:
    def __init__(self, code: str) -> None:
        self._code = code.replace("\r\n", "\n")
        self._tokens = tokenize(self._code)
        self._markers = [
            (token, match)
            for token in self._tokens
            if token.kind == "directive" and (match := LINE.match(token.text))
        ]
        self._check()

    def pieces(self, holds: Callable[[Piece], bool]) -> Iterator[Piece]:
        """Run each piece before taking the next: an `#if` may depend on it. `holds` tests one."""
        tokens = self._tokens
        run: list[Token] = []
        kind = Kind.STATEMENT
        at = 0
        while at < len(tokens):
            name = directive_name(tokens[at])
            # A `#line` is in the next piece's marker, and a lone semicolon does nothing.
            if name == "line" or (tokens[at].text == ";" and kind is not Kind.STATEMENT):
                at += 1
                continue
            found, end = next_item(tokens, at)
            item = tokens[at:end]
            if found is Kind.EXPRESSION and run and kind is Kind.STATEMENT:
                yield replace(self._piece(kind, run), value=self._piece(found, item))
                return
            if run and (found is not kind or kind is not Kind.STATEMENT or _is_hoisted(item)):
                yield self._piece(kind, run)
                run = []
            if name.startswith("if"):
                end = self._enter_branch(at, holds)
            elif name.startswith("el"):
                end = self._branches(at)[-1] + 1
            elif name != "endif":
                kind = found
                run += item
            at = end
        if run:
            yield self._piece(kind, run)

    def definitions(self) -> list[str]:
        """The text of each definition, whichever branch of an `#if` it is in."""
        found, at = [], 0
        while at < len(self._tokens):
            kind, end = next_item(self._tokens, at)
            if kind is Kind.DEFINITION:
                found.append(self._code[self._tokens[at].start : self._tokens[end - 1].end])
            at = end
        return found

    def _branches(self, start: int) -> list[int]:
        """The directive at `start`, its later `#elif`s and `#else`, and its `#endif`."""
        found, depth = [start], 0
        for at in range(start + 1, len(self._tokens)):
            name = directive_name(self._tokens[at])
            if depth == 0 and name.startswith(("el", "endif")):
                found.append(at)
            depth += name.startswith("if") - (name == "endif")
            if depth < 0:
                break
        return found

    def _enter_branch(self, start: int, holds: Callable[[Piece], bool]) -> int:
        *branches, end = self._branches(start)
        for at in branches:
            token = self._tokens[at]
            test = self._piece(Kind.DIRECTIVE, [token])
            test = replace(test, text=re.sub(r"^#\s*el", "#  ", test.text))
            if directive_name(token) == "else" or holds(test):
                return at + 1
        return end + 1

    def _check(self) -> None:
        """Such a cell cannot be cut, and a stray brace would close Cling's own function."""
        if token := unbalanced(self._tokens):
            place = self._piece(Kind.STATEMENT, [token])
            problem = "is never closed" if is_opening(token) else "closes nothing that is open"
            what = token.text.split()[0][:8]
            message = f"{place.file}:{place.line}:{place.column + 1}: error: '{what}' {problem}"
            raise CellError("CompileError", message)

    def _piece(self, kind: Kind, tokens: list[Token]) -> Piece:
        start = tokens[0].start
        file, line, origin = "cell", 1, 0
        for token, match in self._markers:
            if token.start < start:
                file, line, origin = match.group(2) or file, int(match.group(1)), token.end + 1
        line += self._code.count("\n", origin, start)
        column = start - self._code.rfind("\n", 0, start) - 1
        return Piece(kind, self._code[start : tokens[-1].end], file, line, column)


def _is_hoisted(item: list[Token]) -> bool:
    """Cling initializes a `const` variable ahead of the statements of the same input."""
    head = [*takewhile(lambda token: token.text not in ("=", "(", "{"), item)]
    is_computed = any(token.kind == "word" for token in item[len(head) :])
    return is_computed and any(token.text == "const" for token in head)
