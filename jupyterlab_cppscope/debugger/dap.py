"""A client for any Debug Adapter Protocol server that speaks on its standard streams."""

from __future__ import annotations

import asyncio
import contextlib
import itertools
import json
import logging
import os
import signal
from collections.abc import Awaitable, Callable

from ..inspection import Json
from ..system import processor_time
from .adapter import AdapterError

log = logging.getLogger(__name__)

#: A server that owes an answer and does no work for this long hangs.
_STILL_SECONDS = 4
#: The user is told of one that is still at work after this long.
_SLOW_SECONDS = 15
#: These wait for the program to stop, or for the server to start.
_MAY_WAIT = ("initialize", "attach", "configurationDone")


def _patience() -> float:
    """How many seconds a server has for an answer."""
    with contextlib.suppress(KeyError, ValueError):
        if (seconds := float(os.environ["CPPSCOPE_ADAPTER_TIMEOUT"])) > 0:
            return seconds
    return 60.0


class DapClient:
    def __init__(
        self,
        name: str,
        process: asyncio.subprocess.Process,
        on_event: Callable[[str, Json], None],
        before_kill: Callable[[], None],
        on_end: Callable[[], Awaitable[None]],
    ) -> None:
        self._name = name
        self._process = process
        self._on_event = on_event
        self._before_kill = before_kill
        self._on_end = on_end
        # lldb-dap dies of `seq: 0`.
        self._seq = itertools.count(1)
        self._waiting: dict[int, asyncio.Future[Json]] = {}
        self._ended = False
        #: Completes "gdb ...", once it has ended.
        self.fate = "ended unexpectedly"
        self._reader = asyncio.create_task(self._read())

    @staticmethod
    async def spawn(argv: list[str]) -> asyncio.subprocess.Process:
        """Starts a server, which will end when its input does, and so with this process."""
        try:
            return await asyncio.create_subprocess_exec(
                *argv,
                stdin=asyncio.subprocess.PIPE,
                stdout=asyncio.subprocess.PIPE,
                stderr=asyncio.subprocess.DEVNULL,
                # An interrupt signals the kernel's whole process group.
                start_new_session=True,
            )
        except OSError as error:
            raise AdapterError(f"{argv[0]} did not start: {error.strerror}.") from error

    async def request(
        self, command: str, arguments: Json | None = None, timeout: float | None = None
    ) -> Json:
        """The response's body. A server that hangs, or does not answer in time, is ended."""
        if self._ended:
            raise AdapterError(f"{self._name} has ended.")
        timeout = timeout or _patience()
        seq = next(self._seq)
        message = {"seq": seq, "type": "request", "command": command, "arguments": arguments or {}}
        data = json.dumps(message).encode()
        future = self._waiting[seq] = asyncio.get_running_loop().create_future()
        assert self._process.stdin
        self._process.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(data), data))
        try:
            response = await self._answer(future, timeout, command in _MAY_WAIT)
        finally:
            del self._waiting[seq]
        if not response.get("success"):
            # lldb-dap gives its reason only in the body.
            reason = (response.get("body") or {}).get("error", {}).get("format")
            raise AdapterError(
                response.get("message") or reason or f"{self._name} refused {command}."
            )
        return response.get("body") or {}

    async def _answer(self, future: asyncio.Future[Json], timeout: float, may_wait: bool) -> Json:
        """Looks are counted, and not time, since the whole machine may have been suspended."""
        waited = still = 0
        work = None
        while True:
            await asyncio.wait([future], timeout=min(1, timeout))
            if future.done():
                return future.result()
            before, work = work, processor_time(self._process.pid)
            waited += 1
            still = still + 1 if work is not None and work == before and not may_wait else 0
            if waited >= timeout or still >= _STILL_SECONDS:
                self.fate = f"did not answer in {min(waited, timeout):g} s and was ended"
                self.kill()
                raise AdapterError(f"{self._name} {self.fate}.")
            if waited == _SLOW_SECONDS:
                self._on_event("cppscope/slow", {"waited": waited, "timeout": timeout})

    async def close(self) -> None:
        assert self._process.stdin
        self._process.stdin.close()
        await asyncio.wait([self._reader], timeout=2)
        self.kill()
        await self._reader

    def kill(self) -> None:
        if not self._ended:
            self._before_kill()
        # `Process.kill` would reap the child behind asyncio's back.
        if self._process.returncode is None:
            with contextlib.suppress(ProcessLookupError):
                os.kill(self._process.pid, signal.SIGKILL)

    async def _read(self) -> None:
        stream = self._process.stdout
        assert stream
        with contextlib.suppress(asyncio.IncompleteReadError, ValueError, OSError):
            length = None
            while line := await stream.readline():
                if line.lower().startswith(b"content-length:"):
                    length = int(line.partition(b":")[2])
                elif length is not None and not line.strip():
                    self._dispatch(json.loads(await stream.readexactly(length)))
                    length = None
        self._ended = True
        self.kill()
        await self._on_end()
        for future in self._waiting.values():
            if not future.done():
                future.set_exception(AdapterError(f"{self._name} {self.fate}."))
        await self._process.wait()

    def _dispatch(self, message: Json) -> None:
        if message.get("type") == "response":
            future = self._waiting.get(message["request_seq"])
            if future and not future.done():
                future.set_result(message)
        elif message.get("type") == "event":
            try:
                self._on_event(message["event"], message.get("body") or {})
            except Exception:
                log.exception("Could not handle the event %s", message["event"])
