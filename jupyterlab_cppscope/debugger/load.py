"""Run by a debugger. Its Python may not be ours, so only the modules that it needs are imported."""

import importlib
import os
import sys
import types
from typing import Any


def _requests(debugger: str) -> Any:
    # These stand in for the two packages whose `__init__` only the bridge's Python can run.
    here = os.path.dirname(__file__)
    for name, folder in ("cppscope", os.path.dirname(here)), ("cppscope.debugger", here):
        package = sys.modules[name] = types.ModuleType(name)
        package.__path__ = [folder]
    return importlib.import_module(f"cppscope.debugger.{debugger}.inside.requests")


if __name__ == "__main__":
    _requests("lldb" if "lldb" in sys.modules else "gdb").register()
