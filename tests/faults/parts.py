"""The processes and files of a test's own kernel."""

import json
from pathlib import Path

import psutil


def bridge_of(client):
    return psutil.Process(client.manager.provisioner.pid)


def _inner(client):
    name = Path(client.manager.connection_file).name
    for child in bridge_of(client).children():
        for word in child.cmdline():
            if word.endswith(name):
                return child, Path(word)
    raise AssertionError("The bridge has no kernel.")


def kernel_of(client):
    return _inner(client)[0]


def scratch_of(client):
    return _inner(client)[1].parent


def link_of(client):
    return json.loads(_inner(client)[1].read_text())


def copy_request(client, name, scalar, shape, strides):
    address = client.ask("locate", name=name)[0]["variable"]["address"]
    blocks = [{"address": address, "shape": shape, "strides": strides, "at": 0}]
    epoch = client.debug("cppscope/still")["epoch"]
    return {"epoch": epoch, "scalar": scalar, "dtype": scalar, "shape": shape, "blocks": blocks}


def held_bytes(client, body, length):
    part = {"handle": body["handle"], "start": 0, "length": length}
    return bytes(client.request("cppscope/range", part)[1][0])
