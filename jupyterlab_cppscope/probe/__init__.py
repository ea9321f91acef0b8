"""Answers questions about an idle kernel through compiler probes."""

from .prober import Prober

__all__ = ["Prober"]
