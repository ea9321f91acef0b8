"""Makes redefinition work where Cling's own shadowing falls short.

Cling moves each new definition into an inline namespace and hides the earlier one. It does so only
after parsing, one input at a time, and never for namespaces or structured bindings.
"""

import itertools
import re
from dataclasses import dataclass, replace

from ..cpp.tokens import Token, tokenize
from .cell import Piece
from .cling import Cling, Outcome, Result
from .closures import at_file_scope
from .items import TYPES, Kind, past_angles

# Cling decides by an input's first token whether to wrap it in a function.
AT_FILE_SCOPE = 'extern "C++" {}\n'
#: A function, or a class that has no inline variable.
INERT = re.compile(r"(?!extern).*\}|(?:template|struct|class)\b(?!.*\binline\b).*\}\s*;", re.S)
NOT_IN_HEAD = {"=", "{", '"C"', '"C++"'}
#: The declaration of a variable that is defined elsewhere, and its name.
EXTERN = re.compile(r'(?:thread_local\s+)?extern\s+(?!template\b)[^"=({]*?(\w+)\s*(?:\[[^;]*)?;')


@dataclass(frozen=True)
class Entity:
    """A function or class with an unqualified name."""

    name: str
    is_defined: bool
    is_recursive: bool
    #: The least definition that would shadow it.
    stub: str


def entity(text: str) -> Entity | None:
    tokens = tokenize(text)
    texts = [token.text for token in tokens]
    rest = past_angles(texts, 1) if texts[0] == "template" else texts
    if len(rest) < 3 or texts[:3] == ["template", "<", ">"]:
        return None
    if rest[0] in TYPES - {"enum"} and rest[2] in (";", "{", ":", "final"):
        return Entity(rest[1], rest[2] != ";", False, f"struct {rest[1]} {{}};")
    head = list(itertools.takewhile(lambda part: part != "(", rest))
    if head == rest or len(head) < 2 or head[-2] == "::" or NOT_IN_HEAD & set(head):
        return None
    if not head[-1].isidentifier() or head[0] in ("typedef", "using"):
        return None
    body = _body(tokens)
    name = head[-1]
    recursive = any(token.text == name for token in tokens[body:])
    return Entity(name, texts[-1] == "}", recursive, text[: tokens[body].start] + "{ throw; }")


def _body(tokens: list[Token]) -> int:
    depth = 0
    for at, token in enumerate(tokens):
        depth += (token.text == "(") - (token.text == ")")
        if depth == 0 and token.text == "{":
            return at
    return len(tokens) - 1


class Definitions:
    def __init__(self, cling: Cling) -> None:
        self._cling = cling
        # Named like Cling's own, so that whatever hides those from the user hides these too.
        self._scopes = (f"__cling_N5{number}" for number in itertools.count(9_000_000))
        self._accepted: set[str] = set()
        self._functions: set[str] = set()
        #: Namespaces that were defined anew, and the scope that holds the newest version.
        self._renewed: dict[str, str] = {}
        self._opened: set[str] = set()
        self._cell: list[Entity] = []
        self._announced: dict[str, str] = {}

    def begin_cell(self, definitions: list[str]) -> None:
        self._cell = [found for found in map(entity, definitions) if found]
        self._announced = {}

    def define(self, piece: Piece) -> Result:
        if piece.kind is Kind.CLOSURE:
            return self._closure(piece)
        if piece.kind is Kind.BINDING:
            return self._bind(piece)
        if piece.kind is Kind.NAMESPACE:
            result = self._namespace(piece)
        else:
            result = self._entity(piece)
            self._opened.update(re.findall(r"^using\s+namespace\s+(\w+)", piece.text))
        if result.outcome is Outcome.OK:
            self._accepted.add(piece.text)
        elif _is_redefinition(result) and piece.text in self._accepted:
            return Result(Outcome.OK, "", "", "")
        return result

    def qualified(self, code: str) -> str:
        """The code, with each use of a renewed namespace leading to its newest version."""
        if not self._renewed:
            return code
        tokens = tokenize(code)
        texts = ["", "", *(token.text for token in tokens), ""]
        for at, token in reversed(list(enumerate(tokens))):
            first, before, _, after = texts[at : at + 4]
            is_use = after == "::" and before != "namespace"
            is_nested = before == "::" and first.isidentifier() and first != "return"
            is_opened = (first, before) == ("using", "namespace") and token.text not in self._opened
            if token.text in self._renewed and ((is_use and not is_nested) or is_opened):
                code = f"{code[: token.start]}{self._renewed[token.text]}::{code[token.start :]}"
        return code

    def _process(self, piece: Piece, opening: str = "", closing: str = "") -> Result:
        code = f"{AT_FILE_SCOPE}{opening}\n{self.qualified(piece.located)}\n{closing};"
        # Any other definition may hold a variable, whose initializer must run only once.
        is_inert = piece.kind is Kind.DEFINITION and INERT.fullmatch(piece.text)
        return (self._cling.rehearse(code) if is_inert else None) or self._cling.process(code)

    def _hide(self, stub: str) -> None:
        """The stub shadows the earlier definition, and is then unloaded with the failed input."""
        self._cling.process(f'{AT_FILE_SCOPE}{self.qualified(stub)}\nstatic_assert(false, "");')

    def _entity(self, piece: Piece) -> Result:
        if variable := EXTERN.fullmatch(piece.text):
            return self._extern(piece, variable[1])
        found = entity(piece.text)
        if not found:
            return self._process(piece)
        was_known = found.name in self._functions
        self._functions.add(found.name)
        if not found.is_defined:
            is_template = piece.text.startswith("template")
            if not is_template and not any(
                e.is_defined and e.name == found.name for e in self._cell
            ):
                # It names something in a library, so it must keep its true name.
                return self._cling.declare(self.qualified(piece.located))
            # A declaration and its definition must share a namespace.
            self._announced.setdefault(found.name, next(self._scopes))
        scope = self._announced.get(found.name)
        if was_known and (found.is_recursive if not scope else not found.is_defined):
            self._hide(found.stub)
        if scope:
            return self._process(piece, f"inline namespace {scope} {{", "}")
        return self._process(piece)

    def _extern(self, piece: Piece, name: str) -> Result:
        """Cling's shadowing would make the declaration invalid, and then crash on its use."""
        is_new = self._cling.rehearse(f"{AT_FILE_SCOPE}static_assert(sizeof(&::{name}));")
        if is_new:
            return self._cling.declare(self.qualified(piece.located))
        # Beside a cell's variable it would be ambiguous, so it is only checked.
        return self._process(piece, f"namespace {next(self._scopes)} {{", "}")

    def _closure(self, piece: Piece) -> Result:
        # Inside a function that nobody calls, the initializer compiles without running.
        code = self.qualified(replace(piece, text=at_file_scope(piece.text)).located)
        failure = self._cling.rehearse(
            f"{AT_FILE_SCOPE}inline void __cppscope_cell() {{\n{code}\n;}}"
        )
        # A closure has no linkage, so unless it counts as used, it would capture at its first use.
        return failure or self._cling.process(f"{AT_FILE_SCOPE}__attribute__((used))\n{code}\n;")

    def _bind(self, piece: Piece) -> Result:
        names = piece.text.partition("[")[2].partition("]")[0]
        self._hide(f"int {names};")
        return self._process(piece, f"inline namespace {next(self._scopes)} {{", "}")

    def _namespace(self, piece: Piece) -> Result:
        match = re.match(r"namespace\s+(\w+)", piece.text)
        if not match:
            return self._process(piece)
        name = match.group(1)
        if name in self._opened and piece.text in self._accepted:
            # A second version would make its names ambiguous.
            return Result(Outcome.OK, "", "", "")
        scope = self._renewed.get(name)
        result = self._process(piece, *((f"namespace {scope} {{", "}") if scope else ()))
        if not _is_redefinition(result) or name in ("std", "Eigen"):
            return result
        # Qualified lookup follows the using-directive only for names that the new version lacks.
        earlier = f"{scope or ''}::{name}"
        self._renewed[name] = renewed = next(self._scopes)
        opening = f"namespace {renewed} {{ namespace {name} {{ using namespace {earlier}; }}"
        result = self._process(piece, opening, "}")
        if result.outcome is Outcome.COMPILE_ERROR:
            del self._renewed[name]
            self._renewed.update({name: scope} if scope else {})
        elif name in self._opened:
            warning = (
                f"{piece.file}:{piece.line}: warning: after `using namespace {name}`, unqualified "
                f"names keep their old definitions. Write {name}::name, or restart the kernel.\n"
            )
            return replace(result, diagnostics=result.diagnostics + warning)
        return result


def _is_redefinition(result: Result) -> bool:
    return (
        result.outcome is Outcome.COMPILE_ERROR and "error: redefinition of" in result.diagnostics
    )
