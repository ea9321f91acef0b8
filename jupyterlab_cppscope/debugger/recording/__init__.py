"""Breakpoints that snapshot the plotted values and run on."""
