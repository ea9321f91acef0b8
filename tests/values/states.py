"""The two states in which values are read. They share a kernel, since compiling is slow."""

from contextlib import contextmanager

#: Paused comes first, so that no global can stand in for a local of the same name.
STATES = ["paused", "idle"]


def define_cases(client, code):
    function = f"void cases() {{\n{code}\nvolatile int stop = 0;\n}}"
    client.ok(function)
    return function


@contextmanager
def paused_in(client, function):
    """At the end of what `define_cases` made, in a kernel that is being debugged."""
    client.set_breakpoints(function, function.count("\n"))
    client.debug("configurationDone")
    running = client.start("cases();")
    thread = client.event("stopped")["threadId"]
    yield
    client.debug("continue", threadId=thread)
    assert client.finish(running).reply["status"] == "ok"
    client.debug("disconnect")
    # The next reader must not know the types that the debugger described.
    vars(client).pop("core", None)


def paused_after(client, code):
    return paused_in(client, define_cases(client, code))


@contextmanager
def declared_in(state, client, code):
    """As globals of an idle kernel, or as the locals at a stop."""
    if state == "idle":
        client.ok(code)
        yield
    else:
        client.attach()
        with paused_after(client, code):
            yield
