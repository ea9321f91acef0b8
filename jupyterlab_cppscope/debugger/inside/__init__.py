"""Runs in either debugger's own Python. It never evaluates user text or calls into the program."""
