"""Reads the debug information of JIT-compiled code from a kernel's memory, with no debugger."""
