"""Turns the names that the interpreter gives into the ones that the user wrote."""

from __future__ import annotations

import re

_GENERATION = re.compile(r"__cling_N5(\d+)::")
_CELL_LEVEL = re.compile(r"(__cling_Un1Qu3|__fd_init_order|__cxx_global_var_init|__stmts__)[\w.]*")
_INTERNAL = re.compile(
    r"(^|::)(__cppscope|__cling|__vd_init_order|vpClingValue$|__(range|begin|end|vla_expr)\d*$)"
)
_UNNAMED = re.compile(
    r"(\$_\d+|\{(lambda|unnamed).*\}|'lambda\d*'\(.*\)|\((anonymous|unnamed) class\))::$"
)


def plain(name: str) -> str:
    return _GENERATION.sub("", name).replace("(anonymous namespace)::", "")


def generation(name: str) -> int | None:
    """Cling numbers each input's namespace, so a later definition has a higher number."""
    match = _GENERATION.match(name)
    return int(match[1]) if match else None


def is_internal(name: str) -> bool:
    return bool(_INTERNAL.search(plain(name)))


def _without_arguments(name: str) -> str:
    """Drops whatever stands in round or angle brackets, and a return type."""
    operator = re.search(r"\boperator\b(\(\)|<<=?|>>=?|<=>|[<>]=?|->\*?)?", name)
    name = name[: operator.start()] if operator else name
    count = 1
    while count:
        name, count = re.subn(r"<[^<>()]*>|\([^<>()]*\)", "", name)
    words = re.sub(r"( const| volatile| &+)+(?=::|$)", "", name).rpartition(" ")[2]
    return words + (operator[0] if operator else "")


def is_cell_level(function: str) -> bool:
    """Whether the interpreter made this function to hold top-level statements."""
    return bool(_CELL_LEVEL.fullmatch(_without_arguments(plain(function))))


def is_wrapper(function: str) -> bool:
    return is_cell_level(function) and plain(function).startswith("__cling_Un1Qu3")


def is_statement_block(function: str) -> bool:
    return function.startswith("__stmts__")


def is_startup(function: str) -> bool:
    return function.startswith("_GLOBAL__")


def is_lambda(function: str) -> bool:
    owner, operator, _ = function.partition("operator()")
    return bool(operator) and (not owner or bool(_UNNAMED.search(owner)))


def frame_name(function: str) -> str:
    if is_cell_level(function):
        return "cell"
    if is_lambda(function):
        return "lambda"
    name = plain(function)
    short = _without_arguments(name)
    # A conversion or an arithmetic operator keeps what follows the word.
    rest = re.search(r"operator([^(]+)\(", name) if short.endswith("operator") else None
    return short + (rest[1] if rest else "")


def scopes(function: str) -> list[str]:
    """The prefixes under which a function looks a name up, innermost first."""
    parts = _without_arguments(plain(function)).split("::")[:-1]
    return ["".join(f"{part}::" for part in parts[:end]) for end in range(len(parts), -1, -1)]
