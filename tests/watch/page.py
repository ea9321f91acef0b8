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
                items += [_with_values(item, data, frame) for item in frame["items"]]

    def run(self, code):
        """By name, what a cell's calls sent."""
        self.last = self.client.ok(code)
        found = {}
        for item in self.read():
            if item["parts"] and not item["origin"].get("final"):
                found.setdefault(item["name"], []).append(item)
        return found


def _with_values(item, data, frame):
    item["frame"] = frame["number"]
    for part in item["parts"][:1]:
        raw = bytes(data)[part["start"] : part["start"] + part["length"]]
        item["values"] = np.frombuffer(raw, item["dtype"]).reshape(item["shape"])
    return item
