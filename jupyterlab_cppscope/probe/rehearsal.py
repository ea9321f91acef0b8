"""Tries code in a fork first. An error inside a template can leave Cling unable to use it again."""

from __future__ import annotations

import tempfile

from ..bridge.contracts import Host
from .fork import Forks
from .memo import Memo
from .runner import Runner
from .sender import literal

# How code can reach the interpreter that runs it: in cppyy and in ROOT. On a xeus kernel the runner
# tries every probe in a fork.
_DECLARE = (
    "::CppyyLegacy::TInterpreter::Instance()->Declare(code)",
    "::TInterpreter::Instance()->Declare(code)",
)
_NO_DOMAIN = "{}, {}, 0, 0"


class Rehearsal:
    def __init__(self, host: Host, runner: Runner, forks: Forks) -> None:
        self._host = host
        self._runner = runner
        self._forks = forks
        self._function: Memo[str | None] = Memo()

    async def errors(self, text: str, code: str) -> str | None:
        """The diagnostics if the code fails. None if it compiles, or if there is no way to try."""
        function = await self._function.get((), self._install)
        if not function:
            return None
        with tempfile.NamedTemporaryFile(dir=self._host.scratch, suffix=".hpp") as file:
            file.write(code.encode())
            file.flush()
            include = literal(f'#include "{file.name}"'.encode())
            fork = await self._forks.launch(text, function, f"{_NO_DOMAIN}, {include}", 60)
            try:
                said = await fork.hear("compiled", "rejected")
                return fork.diagnostics() if "rejected" in said else None
            finally:
                fork.close()

    async def _install(self) -> str | None:
        for declare in _DECLARE:
            answer = await self._runner.ask(
                "void __cppscope_r@() { const char* code = ::__cppscope::child::job.code;"
                "::__cppscope::child::say(::__cppscope::child::said,"
                f' {declare} ? "compiled\\n" : "rejected\\n"); }}',
                doubtful=True,
            )
            if answer:
                return f"__cppscope_r{answer.number}"
        return None
