"""Answers questions about an idle kernel through compiler probes."""
