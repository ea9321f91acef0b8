"""A kernel that wraps a C++ kernel, and adds a debugger and a view of its memory."""
