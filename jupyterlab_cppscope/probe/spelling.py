"""Takes apart the names that the demangler gives."""

from __future__ import annotations

import re


def split_template(name: str) -> tuple[str, list[str]]:
    """`a::B<int>::C<x, y>` gives `a::B<int>::C` and its two arguments."""
    arguments: list[str] = []
    depth, end = 0, len(name) - 1
    for index in range(end, -1, -1) if name.endswith(">") else ():
        depth += (name[index] in ">)]}") - (name[index] in "<([{")
        if depth == 0 or (depth == 1 and name[index] == ","):
            arguments.insert(0, name[index + 1 : end].strip())
            end = index
        if depth == 0:
            return name[:index], [argument for argument in arguments if argument]
    return name, []


def own_name(name: str) -> str:
    """A class's name without its scopes, arguments and ABI tags."""
    return re.sub(r"\[abi:\w+\]", "", split_template(name)[0]).rsplit("::", 1)[-1]


def as_source(name: str) -> str | None:
    """The name as C++, unless it holds a lambda or anything else that cannot be written."""
    source = re.sub(r"\(anonymous namespace\)::|\[abi:\w+\]", "", name)
    return source if re.fullmatch(r"[\w:<>,*&()\[\] -]+", source) else None
