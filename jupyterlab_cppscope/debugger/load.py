"""Run by a debugger. Its Python may not be ours, so this folder is imported on its own."""

import importlib
import os
import sys
import types
from typing import Any


def _requests(debugger: str) -> Any:
    package = sys.modules["cppscope_debugger"] = types.ModuleType("cppscope_debugger")
    package.__path__ = [os.path.dirname(__file__)]
    return importlib.import_module(f"cppscope_debugger.{debugger}.inside.requests")


if __name__ == "__main__":
    _requests("lldb" if "lldb" in sys.modules else "gdb").register()
