"""The text of C++ cells: their paths, tokens and line numbers."""
