"""Runs whole cells on Cling."""

import re
from collections.abc import Callable
from dataclasses import replace

from ..native import KEPT
from .cache import NATIVE
from .captures import mended
from .cell import Cell, Piece
from .cling import ERROR, Cling, Outcome, Result
from .definitions import AT_FILE_SCOPE, Definitions
from .errors import CellError
from .items import Kind

# Cling lets `totl = 3;` declare a variable, and calls that no worse than deprecated.
IMPLICIT_AUTO = re.compile(r"^(.*): error: declaration without the 'auto'.*\n(.*)\n(.*\^.*)", re.M)


class Interpreter:
    def __init__(self, cling: Cling, warn: Callable[[str], None]) -> None:
        self.cling = cling
        self._warn = warn
        self._definitions = Definitions(cling)
        self._can_show = False

    def execute(self, code: str) -> str:
        """The value of the last expression, or "". Raises CellError."""
        self.cling.begin_cell()
        value = ""
        cell = Cell(code)
        self._definitions.begin_cell(cell.definitions())
        for piece in cell.pieces(self._holds):
            value = self._execute_piece(piece)
            self.cling.link_thread_locals()
        return value

    def _execute_piece(self, piece: Piece) -> str:
        waiting = [piece]
        while True:
            piece, *waiting = waiting
            result = self._run(piece)
            is_refused = result.outcome is Outcome.COMPILE_ERROR
            if is_refused and (others := mended(piece, result.diagnostics)):
                waiting = [*others, *waiting]
                continue
            self._checked(result)
            if not waiting:
                return result.value

    def _holds(self, condition: Piece) -> bool:
        code = f';\n{condition.located}\ncppscope_kernel_set_value("1");\n#endif\n;'
        return bool(self._checked(self.cling.process(code)).value)

    def _run(self, piece: Piece) -> Result:
        if piece.kind is Kind.DIRECTIVE:
            return self.cling.process(piece.located + "\n")
        if piece.kind is Kind.EXPRESSION:
            return self._statements(replace(piece, text="", value=piece))
        if piece.kind is Kind.STATEMENT:
            return self._statements(piece)
        return self._definitions.define(piece)

    def _statements(self, piece: Piece) -> Result:
        code = piece.located if piece.text else ""
        if piece.value:
            self._load_printer()
            code += f"\n{piece.value.marker}::cppscope_kernel::Last(), (\n{piece.value.located}"
            code += f"\n{piece.value.marker})"
        # The semicolon in front makes Cling wrap the input in a function.
        code = f"{piece.marker};\n{self._definitions.qualified(code)}"
        code += "" if code.endswith(";") else ";"
        # Cling unloads that function if no statement is left in it once the variables are lifted
        # out, and with it the members of any lambda in their initializers.
        code += "\n(void)0;"
        rehearsal = f"{AT_FILE_SCOPE}inline void __cppscope_cell() {{\n{code}\n}}"
        result = self.cling.rehearse(rehearsal) or self.cling.process(
            _deprecation("error") + code + _deprecation("warning")
        )
        if result.outcome is not Outcome.COMPILE_ERROR:
            return result
        self.cling.process(_deprecation("warning"))
        if match := IMPLICIT_AUTO.search(result.diagnostics):
            place, source, mark = match.groups()
            name = source[mark.index("^") : len(mark)]
            message = f"{place}: error: use of undeclared identifier '{name}'\n{source}\n{mark}"
            return replace(result, diagnostics=message)
        if "[-Werror,-Wdeprecated-declarations]" in result.diagnostics:
            return self.cling.process(_deprecation("warning") + code)
        if "function definition is not allowed here" in result.diagnostics and not piece.value:
            # A macro that expands to a function.
            defined = self._definitions.define(piece)
            return result if defined.outcome is Outcome.COMPILE_ERROR else defined
        return result

    def _load_printer(self) -> None:
        if not self._can_show:
            self._checked(self.cling.process(f'#include "{NATIVE / "show.h"}"\n'))
            self._can_show = True

    def _checked(self, result: Result) -> Result:
        diagnostics = result.diagnostics
        if result.outcome is Outcome.COMPILE_ERROR:
            errors = ERROR.findall(diagnostics)
            raise CellError("CompileError", errors[0] if errors else diagnostics, diagnostics)
        if diagnostics:
            self._warn(diagnostics)
        if result.outcome is Outcome.EXCEPTION:
            raise CellError("UncaughtException", result.description)
        if result.outcome is Outcome.CRASHED:
            raise CellError("Crash", f"{result.description}\n{KEPT}")
        if result.outcome is Outcome.EXITED:
            raise CellError("Exit", f"{result.description} That ends the cell, not the kernel.")
        if result.outcome is Outcome.INTERRUPTED or self.cling.interrupted:
            raise CellError("Interrupted", KEPT)
        return result


def _deprecation(severity: str) -> str:
    # Clang never lowers an error straight to a warning.
    pragma = '\n#pragma clang diagnostic {} "-Wdeprecated-declarations"\n'
    return pragma.format("ignored") + pragma.format(severity)
