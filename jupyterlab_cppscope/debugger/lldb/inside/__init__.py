"""Runs inside lldb-dap, and fits the shared package `inside` to its API."""
