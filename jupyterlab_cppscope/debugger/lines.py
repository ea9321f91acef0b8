"""Where in a cell's text a breakpoint belongs. Its code may not have been compiled yet."""

from __future__ import annotations

from collections.abc import Iterator

import tree_sitter_cpp
from tree_sitter import Language, Node, Parser

from ..magic.cell import without_plots
from .inside.messages import Breakpoint

_DIRECTIVES = {"comment", "preproc_include", "preproc_def", "preproc_function_def", "preproc_call"}
_DEFINITIONS = {"function_definition", "template_declaration", "field_declaration_list"}


def _tokens(root: Node) -> Iterator[tuple[int, bool]]:
    """The line of each token that may run, and whether it is at the cell's top level."""
    stack = [(root, True)]
    while stack:
        node, top_level = stack.pop()
        if node.type in _DIRECTIVES:
            continue
        if node.child_count == 0 and node.end_byte > node.start_byte:
            yield node.start_point[0] + 1, top_level
        for child in reversed(node.children):
            body = node.type == "lambda_expression" and child.type == "compound_statement"
            stack.append((child, top_level and not body and node.type not in _DEFINITIONS))


def place(code: str | None, lines: list[int]) -> list[Breakpoint | None]:
    """Moves each line past blanks and comments. None stands for a line with no code after it."""
    if code is None:
        return [{"line": line, "top_level": False} for line in lines]
    source = without_plots(code).encode(errors="replace")
    tree = Parser(Language(tree_sitter_cpp.language())).parse(source)
    starts: dict[int, bool] = {}
    for line, top_level in _tokens(tree.root_node):
        starts.setdefault(line, top_level)
    moved = [min((start for start in starts if start >= line), default=None) for line in lines]
    return [None if line is None else {"line": line, "top_level": starts[line]} for line in moved]
