"""A Prober on a real kernel with no bridge between, so that tests can count and mute probes."""

import asyncio

import pytest

from jupyterlab_cppscope.contracts import Cell
from jupyterlab_cppscope.inspection import InspectionError
from jupyterlab_cppscope.probe import Prober

from ..client import BARE, Client


class Notebook:
    def __init__(self, client, scratch):
        self.client = client
        self.scratch = scratch
        self.cells = []
        self.probes = 0
        self.muted = False
        self.busy = False
        self.prober = Prober(self)
        self.run("#include <cstdio>\n#include <unistd.h>")
        self.pid = self.number("getpid()")

    def run(self, code, ok=True):
        self.cells.append(Cell(code, "", len(self.cells) + 1))
        run = self.client.run(code)
        assert (run.reply["status"] == "ok") == ok, run.error + run.stderr
        return run

    def number(self, expression):
        """What the program itself says."""
        code = f'printf("%lld", (long long)({expression})); fflush(stdout);'
        return int(self.client.ok(code).stdout)

    async def run_silent(self, code):
        await asyncio.sleep(0)
        if self.busy:
            raise InspectionError("A cell is running.", "moved")
        self.probes += 1
        run = self.client.run(code, silent=True, store_history=False)
        output = "\n".join([run.stderr, *run.reply.get("traceback", [])])
        return "" if self.muted else output

    async def path(self, text):
        """The type and address at a dotted path, or None."""
        name, *members = text.split(".")
        place = await self.prober.locate(name)
        for name in members:
            member = await self.prober.member(place["type"]["id"], name, place["address"])
            if member is None:
                return None
            place = {**member, "address": place["address"] + member["offset"]}
        return place

    async def layout(self, text):
        place = await self.path(text)
        return await self.prober.layout(place["type"]["id"], place["address"])


@pytest.fixture(scope="package")
def nb(tmp_path_factory):
    with Client(BARE) as client:
        notebook = Notebook(client, tmp_path_factory.mktemp("scratch"))
        notebook.run("#include <array>\n#include <tuple>\n#include <vector>")
        yield notebook
