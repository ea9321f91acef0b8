"""Runs the TypeScript core in an embedded V8. `src/embedded/index.ts` is its other half."""

from __future__ import annotations

import asyncio
import itertools
import json
from collections.abc import Coroutine
from concurrent.futures import Future
from pathlib import Path
from threading import Thread
from typing import Any, TypeVar

from .inspection import Answer, Ask, InspectionError
from .memory.pages import MOVED, discard
from .protocol import Call

BUNDLE = Path(__file__).parent / "static" / "core.js"

#: What libraries expect of any JavaScript host, and a bare V8 lacks.
_GLOBALS = "globalThis.global = globalThis; globalThis.console = {log() {}, warn() {}, error() {}};"
_FLAGS = (
    "--single-threaded",
    # On one thread, the top compiler stalls the first calls, and its code is no faster.
    "--no-turbofan",
    # Only the thread that starts V8 and its descendants get the key. Any other would crash.
    "--no-memory-protection-keys",
)
#: Bytes that are copied in one step, during which the relay cannot run.
_STEP = 4 * 2**20
#: Once V8 was given this many bytes, it is made to free them. At rest it never would.
_GARBAGE = 64 * 2**20

T = TypeVar("T")


class Core:
    """V8 starts on first use, on a thread of its own, so that it never holds up the relay."""

    def __init__(self, ask: Ask) -> None:
        self._ask = ask
        self._buffer_ids = itertools.count()
        self._started: Future[asyncio.AbstractEventLoop] = Future()
        self._thread: Thread | None = None
        self._closed = False
        self._in_flight: set[asyncio.Task[Any]] = set()
        self._shared = 0

    def warm(self) -> None:
        """Starts V8 ahead of the first call."""
        if self._thread is None:
            self._home = asyncio.get_running_loop()
            self._thread = Thread(target=self._run, name="core", daemon=True)
            self._thread.start()

    @property
    def call(self) -> Call:
        """Calls one of the entries in `src/embedded/protocol.ts`."""
        return self._call_entry

    async def _call_entry(self, name: str, arguments: object) -> Any:
        self.warm()
        await asyncio.shield(asyncio.wrap_future(self._started))
        work = self._submit(self._call(name, json.dumps(arguments)))
        answer = json.loads(await asyncio.wrap_future(work))
        if "error" in answer:
            raise InspectionError(answer["error"]["message"], answer["error"]["code"])
        return answer.get("result")

    def pull(self, file: int) -> bytes | None:
        """The next part of a file that the core is saving. It blocks, so it is for a thread."""
        return self._submit(self._next(file)).result()

    def close(self) -> None:
        """Calls that are under way fail, as do later ones."""
        self._closed = True
        if self._thread is not None and self._thread.is_alive() and not self._started.exception():
            self._started.result().call_soon_threadsafe(self._closing.set)
            self._thread.join(timeout=2)

    def _submit(self, work: Coroutine[Any, Any, T]) -> Future[T]:
        if self._closed:
            work.close()
            raise _closed()
        return asyncio.run_coroutine_threadsafe(self._tracked(work), self._started.result())

    async def _tracked(self, work: Coroutine[Any, Any, T]) -> T:
        if self._closing.is_set():
            work.close()
            raise _closed()
        task = asyncio.create_task(work)
        self._in_flight.add(task)
        try:
            return await task
        except asyncio.CancelledError:
            if self._closing.is_set():
                raise _closed() from None
            raise
        finally:
            self._in_flight.discard(task)

    def _run(self) -> None:
        try:
            asyncio.run(self._serve())
        except Exception as error:
            if not self._started.done():
                message = f"CppScope's core did not start ({error}). Reinstall the package."
                self._started.set_exception(InspectionError(message, "unavailable"))

    async def _serve(self) -> None:
        from py_mini_racer import init_mini_racer, mini_racer

        init_mini_racer(flags=_FLAGS, ignore_duplicate_init=True)
        self._closing = asyncio.Event()
        with mini_racer() as engine:
            engine.eval(_GLOBALS + BUNDLE.read_text(encoding="utf-8"))
            start: Any = engine.eval("CppScope.start")
            async with engine.wrap_py_function(self._answer) as ask:
                embedded = start(ask)
                self._allocate, self._entry = embedded["allocate"], embedded["call"]
                self._pull = embedded["pull"]
                self._collect = engine.low_memory_notification
                self._started.set_result(asyncio.get_running_loop())
                await self._closing.wait()
                # They hold values of V8, so they must end before it is freed.
                for task in self._in_flight:
                    task.cancel()
                await asyncio.gather(*self._in_flight, return_exceptions=True)

    async def _call(self, name: str, arguments: str) -> str:
        answer = str(await self._entry(name, arguments))
        if self._shared > _GARBAGE:
            self._shared = 0
            self._collect()
        return answer

    async def _next(self, file: int) -> bytes | None:
        try:
            part = self._pull(file)
        except Exception as error:
            raise InspectionError(f"The file could not be made: {error}") from error
        return None if part is None else bytes(part)

    async def _answer(self, *call: Any) -> str:
        name, arguments = call

        async def ask() -> Answer:
            return await self._ask(name, json.loads(arguments))

        try:
            work = asyncio.run_coroutine_threadsafe(ask(), self._home)
            body, buffers = await asyncio.wrap_future(work)
        except InspectionError as error:
            return json.dumps({"error": {"code": error.code, "message": str(error)}})
        moving = body.get(MOVED, False)
        numbers = [self._share(data, moving) for data in buffers]
        return json.dumps({"body": body, "buffers": numbers})

    def _share(self, data: memoryview, moving: bool) -> int:
        number = next(self._buffer_ids)
        view = memoryview(data)
        if view.nbytes:
            source, target = view.cast("B"), self._allocate(number, view.nbytes)
            for at in range(0, view.nbytes, _STEP):
                target[at : at + _STEP] = source[at : at + _STEP]
                if moving:
                    discard(source[at : at + _STEP])
            self._shared += view.nbytes
        return number


def _closed() -> InspectionError:
    return InspectionError("The kernel is shutting down.", "unavailable")
