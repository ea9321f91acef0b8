"""gdb as the debug adapter. gdb's own Python imports this package, so it stays empty."""
