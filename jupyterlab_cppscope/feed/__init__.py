"""Carries recorded hits and watched values to pages while the program runs."""

from .frames import Feed, Item

__all__ = ["Feed", "Item"]
