"""Runs whole cells on Cling."""

import re
from collections.abc import Callable
from dataclasses import replace

from .cache import NATIVE
from .cell import Cell, Piece
from .cling import Cling, Outcome, Result
from .errors import CellError
from .items import Kind

# Cling decides by an input's first token whether to wrap it in a function.
AT_FILE_SCOPE = 'extern "C++" {}\n'
KEPT = "The cell stopped there. Variables are kept, but what it was changing may be half done."


class Interpreter:
    def __init__(self, cling: Cling, warn: Callable[[str], None]) -> None:
        self.cling = cling
        self._warn = warn
        self._can_show = False

    def execute(self, code: str) -> str:
        """The value of the last expression, or "". Raises CellError."""
        self.cling.begin_cell()
        value = ""
        for piece in Cell(code).pieces(self._holds):
            value = self._checked(self._run(piece)).value
        return value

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
        return self._define(piece)

    def _define(self, piece: Piece) -> Result:
        return self.cling.process(f"{AT_FILE_SCOPE}{piece.located}\n;")

    def _statements(self, piece: Piece) -> Result:
        code = f"{piece.marker};\n{piece.located}"
        if piece.value:
            self._load_printer()
            marker = piece.value.marker
            code += f"\n{marker}::cppscope_kernel::Last(), (\n{piece.value.located})"
        result = self.cling.process(code + ";")
        return result

    def _load_printer(self) -> None:
        if not self._can_show:
            self._checked(self.cling.process(f'#include "{NATIVE / "show.h"}"\n'))
            self._can_show = True

    def _checked(self, result: Result) -> Result:
        diagnostics = result.diagnostics
        if result.outcome is Outcome.COMPILE_ERROR:
            errors = re.findall(r"^.*\berror: .*", diagnostics, re.MULTILINE)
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
