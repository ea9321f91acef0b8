"""Reads the feed as a page does."""

import numpy as np


class Page:
    def __init__(self, client):
        self.client = client
        self.cursor = {"page": "test", "after": 0}
        self.read()

    def read(self):
        """The items of all new frames, each with its `values`."""
        items = []
        while True:
            body, (data,) = self.client.request("cppscope/frames", self.cursor)
            self.cursor["bridge"] = body["bridge"]
            if not body["frames"]:
                return items
            for frame in body["frames"]:
                self.cursor["after"] = frame["number"]
                items += [_with_values(item, data) for item in frame["items"]]

    def run(self, code):
        sent = self.finish(self.client.start(code))
        assert self.last.reply["status"] == "ok", self.last.error + self.last.stderr
        return sent

    def finish(self, started):
        """By name, what a cell's calls sent. `ends` has what the end of the cell said of each."""
        self.last = self.client.finish(started)
        self.client.debug("cppscope/still")
        found, self.ends = {}, {}
        for item in self.read():
            if item["origin"].get("final"):
                self.ends[item["name"]] = item
            else:
                found.setdefault(item["name"], []).append(item)
        return found


def _with_values(item, data):
    for part in item["parts"][:1]:
        raw = bytes(data)[part["start"] : part["start"] + part["length"]]
        item["values"] = np.frombuffer(raw, item["dtype"]).reshape(item["shape"])
    return item
