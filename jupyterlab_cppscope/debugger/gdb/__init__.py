"""gdb as the debug adapter. The package `inside` runs in gdb's own Python."""

from .adapter import launch

__all__ = ["launch"]
