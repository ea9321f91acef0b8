"""Reads expressions from a real kernel with the built core, as the page does."""

import asyncio
from threading import Thread

from jupyterlab_cppscope.core import Core
from jupyterlab_cppscope.inspection import InspectionError

from .client import TIMEOUT, Refused

_loop = asyncio.new_event_loop()
Thread(target=_loop.run_forever, daemon=True).start()


def read(client, expression, frame=None, evaluate=True, **options):
    """`{cppType, dtype, shape, values, notes}`, or an InspectionError with the user's message."""

    async def ask(name, arguments):
        try:
            return client.request(f"cppscope/{name}", arguments)
        except Refused as refusal:
            raise InspectionError(str(refusal), refusal.code) from None

    if not hasattr(client, "core"):
        client.core = Core(ask)
    arguments = {"expression": expression, "frame": frame, "evaluate": evaluate, **options}
    call = client.core.call("read", arguments)
    return asyncio.run_coroutine_threadsafe(call, _loop).result(TIMEOUT)
