"""Forwards whatever the process writes to its standard output and error."""

import codecs
import os
import select
import threading
import time
from collections.abc import Callable

#: The most that a pipe holds, so that one read empties it.
PIPE_BYTES = 1 << 20
#: Bounds the number of messages that a printing loop makes.
PAUSE_SECONDS = 0.01


class Output:
    def __init__(self, emit: Callable[[str, str], None]) -> None:
        self._emit = emit
        self._reading = threading.Lock()
        self._pipes: dict[int, tuple[str, codecs.IncrementalDecoder]] = {}
        for name, descriptor in (("stdout", 1), ("stderr", 2)):
            reader, writer = os.pipe()
            os.dup2(writer, descriptor)
            os.close(writer)
            os.set_blocking(reader, False)
            self._pipes[reader] = (name, codecs.getincrementaldecoder("utf-8")("replace"))
        threading.Thread(target=self._follow, daemon=True).start()

    def _follow(self) -> None:
        while True:
            select.select(list(self._pipes), [], [])
            self.drain()
            time.sleep(PAUSE_SECONDS)

    def drain(self) -> None:
        """Returns once all that was written before the call has been emitted."""
        with self._reading:
            for reader, (name, decoder) in self._pipes.items():
                try:
                    text = decoder.decode(os.read(reader, PIPE_BYTES))
                except BlockingIOError:
                    continue
                if text:
                    self._emit(name, text)
