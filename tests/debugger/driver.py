"""Drives the debugger as JupyterLab's buttons do."""

import struct

from ..client import TIMEOUT, Client

FORMATS = {"int32": "i", "uint32": "I", "int64": "q", "uint64": "Q", "float64": "d", "int8": "b"}


class Debuggee(Client):
    running = None

    def mark(self, code):
        """Sets a breakpoint on each line that ends with `// stop`."""
        lines = [n for n, text in enumerate(code.split("\n"), 1) if text.endswith("// stop")]
        return self.set_breakpoints(code, *lines)

    def launch(self, code):
        self.running = self.start(code)

    def finish(self, msg_id):
        if msg_id == self.running:
            self.running = None
        return super().finish(msg_id)

    def stop_in(self, code):
        self.mark(code)
        self.launch(code)
        return self.stopped()

    def next_stop(self):
        """The `stopped` event's body, or None if the cell ends first."""

        def wanted(message):
            content = message["content"]
            ended = content.get("execution_state") == "idle"
            ours = message["parent_header"].get("msg_id") == self.running
            return content.get("event") == "stopped" or (ended and ours)

        message = self.take("iopub", wanted, timeout=TIMEOUT)
        if message["msg_type"] == "debug_event":
            return message["content"]["body"]
        self.held["iopub"].append(message)
        return None

    def stopped(self):
        """The name and line of each frame at the next stop."""
        self.stop = self.next_stop()
        if self.stop is None:
            self.result = self.finish(self.running)
            assert self.result.reply["status"] == "ok", self.result.error + self.result.stderr
            return None
        self.frames = self.debug("stackTrace", threadId=self.stop["threadId"])["stackFrames"]
        return [(frame["name"], frame["line"]) for frame in self.frames]

    def go(self, motion="continue"):
        self.debug(motion, threadId=1)
        return self.stopped()

    def trail(self, motion):
        """The innermost frame of each stop, until the cell ends."""
        stops = []
        while stack := self.go(motion):
            stops.append(stack[0])
            assert len(stops) < 100, stops
        return stops

    def clear(self):
        for entry in self.debug("debugInfo")["breakpoints"]:
            self.debug("setBreakpoints", source={"path": entry["source"]}, breakpoints=[])

    def reset(self):
        self.clear()
        if self.running:
            self.manager.interrupt_kernel()
            self.finish(self.running)
        self.held["iopub"].clear()

    def names(self, scope, **frame):
        variables = self.ask("variables", **frame)[0]["variables"]
        return [variable["name"] for variable in variables if variable["scope"] == scope]

    def locate(self, name, **frame):
        return self.ask("locate", name=name, **frame)[0]["variable"]

    def member(self, place, name):
        where = {"type": place["type"]["id"], "address": place["address"]}
        member = self.ask("member", name=name, **where)[0]["member"]
        return member and {**member, "address": place["address"] + member["offset"]}

    def read(self, place):
        buffers = self.ask("bytes", address=place["address"], length=place["type"]["size"])[1]
        return struct.unpack(FORMATS[place["type"]["scalar"]], buffers[0])[0]

    def value(self, name, **frame):
        return self.read(self.locate(name, **frame))
