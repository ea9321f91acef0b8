"""An index of the user's code and globals, over all the objects that the JIT has made."""

from __future__ import annotations

import os

from .code import Function, Global, Unit


class Program:
    def __init__(self) -> None:
        self.units: list[Unit] = []
        #: Rises with each cell that begins.
        self.run = 0
        self.running: str | None = None
        #: By path, the notebook's id of each cell that has one. It stays the same through edits.
        self.cell_ids: dict[str, str] = {}
        # By base name, because compilers shorten a path that lies near the working folder.
        self._paths: dict[str, str] = {}
        self._history: list[str] = []

    def adopt(self, paths: list[str], running: str | None, cell_ids: dict[str, str]) -> None:
        """Takes the cells begun before the debugger attached, oldest first, and one that runs."""
        self.add_cells(paths, cell_ids)
        self.running = running
        self.run += 1
        if running:
            # Only the newest input of the running cell can still be running.
            for unit in reversed(self.units):
                unit.run = self.run
                if unit.mentions(running) and any(f.cell_level for f in unit.functions):
                    break

    def add_cells(self, paths: list[str], cell_ids: dict[str, str]) -> None:
        self.cell_ids.update(cell_ids)
        self._paths.update((os.path.basename(path), path) for path in paths)
        self._history += paths

    def ages(self) -> dict[str, int]:
        """For each cell, how many have begun since it last did."""
        return {path: len(self._history) - 1 - index for index, path in enumerate(self._history)}

    def path_of(self, file: str | None) -> str | None:
        """The cell that a source file is, if it is one."""
        return self._paths.get(os.path.basename(file or ""))

    def lacks_debug_info(self) -> bool:
        """Whether nothing that the kernel has compiled has line numbers."""
        return not any(unit.contents.words for unit in self.units)

    def is_users(self, unit: Unit) -> bool:
        return not unit.contents.words.isdisjoint(self._paths.keys())

    def functions(self, path: str | None = None) -> list[Function]:
        """What can still run, in one cell or in all: top-level code runs only once."""
        if path is not None and path not in self._history:
            return []
        return [
            function
            for unit in self.units
            if (unit.mentions(path) if path else self.is_users(unit))
            for function in unit.functions
            if path in (None, function.path)
            and (not function.cell_level or (unit.run, function.path) == (self.run, self.running))
        ]

    def function_at(self, path: str, address: int) -> Function | None:
        functions = (f for unit in self.units[::-1] if unit.mentions(path) for f in unit.functions)
        return next((f for f in functions if f.start <= address < f.end), None)

    def globals(self) -> list[Global]:
        return [found for unit in self.units if self.is_users(unit) for found in unit.globals]
