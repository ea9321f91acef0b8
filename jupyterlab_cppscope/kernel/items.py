"""Tells a cell's top-level items apart by their shape. Cling takes each kind differently."""

from enum import Enum, auto

from ..cpp.tokens import CLOSERS, Token
from .closures import holds_lambda


class Kind(Enum):
    DIRECTIVE = auto()
    NAMESPACE = auto()
    #: Functions, types, templates and aliases, which must stand at file scope.
    DEFINITION = auto()
    #: Statements and variables. Cling makes the variables global.
    STATEMENT = auto()
    #: `auto [a, b] = ...;`, which Cling would leave local.
    BINDING = auto()
    #: `auto f = [](...) {...};`, which is defined at file scope.
    CLOSURE = auto()
    #: The last item, if it has no semicolon.
    EXPRESSION = auto()


BLOCKS = {"if", "else", "for", "while", "do", "switch", "try", "catch", "{}"}
STATEMENTS = BLOCKS | {"return", "throw", "delete", "new", "goto", "break", "continue"}
TYPES = {"struct", "class", "union", "enum"}
DEFINITIONS = TYPES | {"template", "using", "typedef", "extern", "static_assert", "inline"}
BEFORE_BODY = {"()", "{}", "const", "noexcept", "override", "final", "try", "&"}
BUILT_IN = {"void", "bool", "char", "short", "int", "long", "float", "double", "unsigned", "signed"}


def next_item(tokens: list[Token], start: int) -> tuple[Kind, int]:
    """The kind of the item that begins at `start`, and the index just past it."""
    kind, end = _by_shape(tokens, start)
    is_closure = kind is Kind.STATEMENT and holds_lambda(tokens[start:end])
    return Kind.CLOSURE if is_closure else kind, end


def _by_shape(tokens: list[Token], start: int) -> tuple[Kind, int]:
    if tokens[start].kind == "directive":
        return Kind.DIRECTIVE, start + 1
    # The item's top level, where "()" stands for brackets and all that is in them.
    shape: list[str] = []
    last_group: list[Token] = []
    at = start
    while at < len(tokens):
        token = tokens[at]
        if token.text == ";":
            return _kind(shape, last_group), at + 1
        if token.text not in CLOSERS:
            if token.kind != "directive":
                shape.append(token.text)
            at += 1
            continue
        end = _past_group(tokens, at)
        if token.text == "(":
            last_group = tokens[at + 1 : end - 1]
        if token.text == "{" and (kind := _ended_by_braces(shape)):
            handler = end < len(tokens) and tokens[end].text == "catch"
            if not (handler and kind is Kind.DEFINITION):
                return kind, end
        if not (token.text == "[" and tokens[at + 1].text == "["):  # Attributes tell nothing.
            shape.append(token.text + CLOSERS[token.text])
        at = end
    kind = _kind(shape, last_group)
    is_value = kind is Kind.STATEMENT and shape and shape[0] not in STATEMENTS - {"new"}
    return Kind.EXPRESSION if is_value and not _declares(shape) else kind, at


def _past_group(tokens: list[Token], start: int) -> int:
    depth = 0
    depths_at_conditions: list[int] = []
    for at in range(start, len(tokens)):
        text = tokens[at].text
        if tokens[at].kind == "directive":
            name = text[1:].lstrip()
            if name.startswith("if"):
                depths_at_conditions.append(depth)
            elif depths_at_conditions and name.startswith("el"):
                depth = depths_at_conditions[-1]
            elif depths_at_conditions and name.startswith("endif"):
                depths_at_conditions.pop()
        depth += (text in CLOSERS) - (text in CLOSERS.values())
        if depth == 0:
            return at + 1
    return len(tokens)


def _ended_by_braces(shape: list[str]) -> Kind | None:
    if not shape or shape[0] in BLOCKS:
        return Kind.STATEMENT
    if "namespace" in shape[:2]:
        return Kind.NAMESPACE
    if shape[0] == "extern" and len(shape) == 2:
        return Kind.DEFINITION
    if shape[0] == "template":
        shape = past_angles(shape, 1)
    if "()" not in shape or shape[0] in STATEMENTS or shape[0] in ("()", "[]", "concept"):
        return None
    head, tail = shape[: shape.index("()")], shape[shape.index("()") :]
    if "operator" not in head and {"=", "[]", "<<", "."} & {*head, *tail[:2]}:
        return None
    if shape[0] in TYPES and (":" in head or head[-1] == "alignas"):
        return None
    if "operator" not in shape and "=" in tail:
        return None
    if shape[-1] not in BEFORE_BODY and "->" not in tail and "requires" not in tail:
        return None
    # With no return type and no class, it is a macro such as FOR(i, n) { ... }.
    return Kind.STATEMENT if len(head) == 1 and head[0] != "decltype" else Kind.DEFINITION


def past_angles(shape: list[str], start: int) -> list[str]:
    depth = 0
    for at in range(start, len(shape)):
        depth += (shape[at] == "<") - (shape[at] == ">")
        if depth == 0:
            return shape[at + 1 :]
    return []


def _kind(shape: list[str], last_group: list[Token]) -> Kind:
    if not shape or shape[0] in STATEMENTS:
        return Kind.STATEMENT
    if shape[0] in DEFINITIONS or shape[0] == "namespace" or shape[1:2] == ["extern"]:
        return Kind.DEFINITION
    core = [part for part in shape if part not in ("const", "static", "&")]
    if core[:2] == ["auto", "[]"]:
        return Kind.BINDING
    if "=" in shape and "operator" not in shape:
        # `int Counter::count = 0;`
        is_member = shape[: shape.index("=")][-2:-1] == ["::"] and _declares(shape)
        return Kind.DEFINITION if is_member else Kind.STATEMENT
    if core[-1:] == ["()"] and _declares(shape) and _is_parameter_list(last_group):
        return Kind.DEFINITION
    return Kind.STATEMENT


def _declares(shape: list[str]) -> bool:
    """Whether it starts with a type and then a name. `a * b` counts as a product."""
    if shape[0] in BUILT_IN | {"auto", "const", "constexpr", "static"}:
        return shape[1:2] not in (["()"], ["{}"])
    if shape[0] in ("new", "sizeof", "not"):
        return False
    rest = shape[1:] if shape[0] == "::" else shape
    while rest and rest[0].isidentifier():
        rest = past_angles(rest, 1) if rest[1:2] == ["<"] else rest[1:]
        if rest[:1] != ["::"]:
            if rest[:1] in (["*"], ["&"]) and rest[2:3] == ["="]:
                return True
            return bool(rest) and rest[0].isidentifier() and rest[0] not in ("and", "or", "xor")
        rest = rest[1:]
    return False


def _is_parameter_list(group: list[Token]) -> bool:
    texts = [token.text for token in group]
    if not texts or texts[-1] in ("&", "*", ">"):
        return True
    return _declares(texts) and texts[1:2] not in (["("], ["{"])
