"""Copies arrays of numbers out of another process, which runs nothing and is never written to."""
