"""The types of the messages between the core and the bridge. `protocol.pyi` describes them.

Only mypy needs to know them apart. At run time each is `dict`, so they add nothing to the start of
a kernel, and a debugger's own Python can import them too.
"""


def __getattr__(name: str) -> type:
    if not name[0].isupper():
        raise AttributeError(name)
    return dict
