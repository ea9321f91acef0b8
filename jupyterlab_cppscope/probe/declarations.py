"""The names that source text may declare. They are guesses, for a compiler to confirm."""

from __future__ import annotations

import re
from collections.abc import Iterator

import tree_sitter_cpp
from tree_sitter import Language, Node, Parser

_LANGUAGE = Language(tree_sitter_cpp.language())
_MAGIC = re.compile(r"^[ \t]*(?:%%?[A-Za-z_]|[!?][A-Za-z_]).*$", re.MULTILINE)
_IDENTIFIER = r"[^\W\d]\w*"
_QUALIFIED = re.compile(rf"{_IDENTIFIER}(?:::{_IDENTIFIER})*")
_LITERALS = {"string_literal", "raw_string_literal", "char_literal"}
_RECORDS = {"struct_specifier", "class_specifier", "union_specifier"}
_TRANSPARENT = {
    "ERROR",
    "declaration_list",
    "linkage_specification",
    "preproc_elif",
    "preproc_elifdef",
    "preproc_else",
    "preproc_if",
    "preproc_ifdef",
}
# Keeps recursion bounded on any input.
_MAX_DEPTH = 64


def is_name(text: str) -> bool:
    """Whether this is an identifier, possibly qualified, and nothing more."""
    return _QUALIFIED.fullmatch(text) is not None


def declared_names(code: str) -> list[str]:
    """The variables that a cell may declare outside functions, in order, as `v` or `ns::v`."""
    source = _prepared(code)
    return list(dict.fromkeys(name for name in _in_source(source, "", 0) if is_name(name)))


def field_names(code: str) -> dict[str, list[str]]:
    """The data members of each class defined here, by its unqualified name, or "" if unnamed."""
    found: dict[str, list[str]] = {}
    pending = [_parse(_prepared(code))]
    while pending:
        node = pending.pop()
        pending.extend(node.named_children)
        body = node.child_by_field_name("body") if node.type in _RECORDS else None
        if body is not None:
            name = _text(node.child_by_field_name("name")).split("<")[0].split("::")[-1]
            found.setdefault(name.strip(), []).extend(filter(is_name, _fields(body, 0)))
    return found


def _prepared(code: str) -> bytes:
    """Without what the grammar does not know."""
    return _MAGIC.sub(_unless_code, re.sub(r"\b_Complex\b", "", code)).encode(errors="replace")


def _unless_code(line: re.Match[str]) -> str:
    # A continued expression can start with one of these characters too.
    return line[0] if line[0].rstrip().endswith((";", "{")) else ""


def _parse(source: bytes) -> Node:
    return Parser(_LANGUAGE).parse(source).root_node


def _text(node: Node | None) -> str:
    return (node.text or b"").decode(errors="replace") if node else ""


def _has(declaration: Node, specifier: bytes) -> bool:
    return any(child.text == specifier for child in declaration.children)


def _in_source(source: bytes, prefix: str, depth: int) -> Iterator[str]:
    root = _parse(source)
    if not root.has_error:
        yield from _in_scope(root, prefix, depth)
        return
    # Recovery from an error swallows the neighbours, so each statement is parsed alone.
    for statement in _statements(root, source):
        yield from _in_scope(_parse(statement), prefix, depth)


def _statements(root: Node, source: bytes) -> Iterator[bytes]:
    start = nesting = 0
    pending = [root]
    while pending:
        node = pending.pop()
        if node.children and node.type not in _LITERALS:
            pending.extend(reversed(node.children))
        elif not node.is_missing:
            nesting = max(0, nesting + (node.type in ("(", "{")) - (node.type in (")", "}")))
            if node.type == ";" and nesting == 0:
                yield source[start : node.end_byte]
                start = node.end_byte
    # The last statement of a cell may lack its semicolon.
    yield source[start:] + b"\n;"


def _in_scope(scope: Node, prefix: str, depth: int) -> Iterator[str]:
    if depth > _MAX_DEPTH:
        return
    for node in scope.named_children:
        if node.type == "declaration":
            for declarator in node.children_by_field_name("declarator"):
                # What is only `extern` may have no definition to link to.
                if declarator.type == "init_declarator" or not _has(node, b"extern"):
                    yield from (prefix + name for name in _declared(declarator))
        elif node.type == "namespace_definition":
            name = re.sub(r"\binline\b|\s", "", _text(node.child_by_field_name("name")))
            body = _text(node.child_by_field_name("body"))[1:-1].encode()
            yield from _in_source(body, f"{prefix}{name}::" if name else prefix, depth + 1)
        elif node.type in _TRANSPARENT:
            yield from _in_scope(node, prefix, depth + 1)


def _declared(declarator: Node) -> Iterator[str]:
    node: Node | None = declarator
    while node is not None:
        if node.type in ("identifier", "field_identifier", "qualified_identifier"):
            yield "".join(_text(node).split())
            return
        if node.type == "structured_binding_declarator":
            yield from map(_text, node.named_children)
            return
        inner = node.child_by_field_name("declarator") or next(iter(node.named_children), None)
        if node.type == "function_declarator" and inner is not None:
            is_pointer = inner.type == "parenthesized_declarator"
            if not is_pointer and not _could_be_arguments(node.child_by_field_name("parameters")):
                return
        node = inner


def _could_be_arguments(parameters: Node | None) -> bool:
    """`Matrix m(rows, cols);` and `Matrix m(a * b);` parse as functions."""
    listed = [p for p in parameters.named_children if p.type != "comment"] if parameters else []
    for parameter in listed:
        kinds = {child.type for child in parameter.named_children}
        if kinds & {"identifier", "type_qualifier"}:
            return False
        is_cast = kinds & {"parenthesized_declarator", "abstract_function_declarator"}
        if kinds & {"primitive_type", "sized_type_specifier"} and not is_cast:
            return False
    return bool(listed)


def _fields(body: Node, depth: int) -> Iterator[str]:
    if depth > _MAX_DEPTH:
        return
    for node in body.named_children:
        if node.type in _TRANSPARENT:
            yield from _fields(node, depth + 1)
        if node.type != "field_declaration" or _has(node, b"static"):
            continue
        declarators = node.children_by_field_name("declarator")
        for declarator in declarators:
            if not re.match(r"[\s*&]*(operator\b|\w+\s*\()", _text(declarator)):
                yield from _declared(declarator)
        record = node.child_by_field_name("type")
        if record and not declarators and record.child_by_field_name("name") is None:
            inner = record.child_by_field_name("body")
            yield from _fields(inner, depth + 1) if inner else ()
