"""Runs inside gdb, and fits the shared package `inside` to its API."""
