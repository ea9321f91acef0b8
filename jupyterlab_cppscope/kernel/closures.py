"""Variables whose type holds a lambda's.

When Cling lifts such a variable out of the function that it wraps statements in, it warns that
captures by copy become references. So they are defined at file scope instead, where a lambda may
not capture by default.
"""

import itertools
from collections.abc import Iterator

from ..cpp.tokens import CLOSERS, Token, tokenize

SPECIFIERS = {"const", "constexpr", "static"}
#: After these, `[` is a subscript.
OPERAND_ENDS = {")", "]", "}"}


def holds_lambda(item: list[Token]) -> bool:
    first = next((token.text for token in item if token.text not in SPECIFIERS), "")
    return first == "auto" and next(_capture_lists(item), None) is not None


def at_file_scope(code: str) -> str:
    """What a default would capture is global, and a named capture becomes an initialized one."""
    for captures in reversed(list(_capture_lists(tokenize(code)))):
        texts = ["[", *(token.text for token in captures), "]"]
        for at, token in reversed(list(enumerate(captures))):
            before, _, after = texts[at : at + 3]
            is_first = before in ("[", ",") or (before == "&" and texts[at - 1] in ("[", ","))
            if after not in (",", "]") or not is_first:
                continue
            if token.kind == "word":
                code = f"{code[: token.end]}={token.text}{code[token.end :]}"
            else:
                end = captures[at + 1].end if after == "," else token.end
                blank = "".join(c if c.isspace() else " " for c in code[token.start : end])
                code = code[: token.start] + blank + code[end:]
    return code


def _capture_lists(tokens: list[Token]) -> Iterator[list[Token]]:
    """Of each lambda that is not inside another, the tokens of the list's own level."""
    depth = 0
    #: The depth of the lambda that is being passed, and its captures while they last.
    inside: int | None = None
    captures: list[Token] | None = None
    has_value = False
    for before, token in itertools.pairwise(tokens):
        has_value = has_value or before.text in ("=", "(", "{")
        is_operand = before.kind in ("word", "literal") or before.text in OPERAND_ENDS
        if inside is None and token.text == "[" and has_value and not is_operand:
            inside, captures = depth, []
        elif captures is not None and depth - 1 == inside:
            if token.text == "]":
                yield captures
                captures = None
            else:
                captures.append(token)
        depth += (token.text in CLOSERS) - (token.text in CLOSERS.values())
        if token.text == "}" and depth == inside:
            inside = None
