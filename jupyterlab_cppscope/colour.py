"""Compilers colour their diagnostics, which is in the way of reading them."""

import re

_COLOUR = re.compile(r"\x1b\[[0-9;]*m")


def uncoloured(text: str) -> str:
    return _COLOUR.sub("", text)
