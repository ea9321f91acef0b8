"""lldb-dap as the debug adapter. Its own Python imports this package, so it stays empty."""
