"""Run by gdb. Its Python may not be ours, so `inside` is imported by path, on its own."""

import importlib.util
import os
import sys

if __name__ == "__main__":
    path = os.path.join(os.path.dirname(__file__), "inside", "__init__.py")
    spec = importlib.util.spec_from_file_location("cppscope_inside", path)
    assert spec and spec.loader
    sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules[spec.name])
    importlib.import_module("cppscope_inside.requests").register()
