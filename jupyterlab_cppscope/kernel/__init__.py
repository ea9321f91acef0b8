"""The kernel `cppscope`: C++20 on cppyy's Cling."""

from importlib.util import find_spec


def is_available() -> bool:
    """Whether the extra `[kernel]` is installed. Loads nothing of it."""
    return find_spec("cppyy_backend") is not None
