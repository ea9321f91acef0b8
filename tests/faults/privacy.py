"""What keeps other users of the machine from a kernel, whichever kind it is."""

import os
import stat
from pathlib import Path

import psutil
import zmq
from jupyter_client.session import Session

from ..bridge.test_lifetime import family, living
from ..client import TIMEOUT
from .parts import bridge_of, link_of, scratch_of


def assert_private(client, own_ports=0):
    """`own_ports` is how many the kernel opens whatever its connection file says."""
    scratch, link, bridge = scratch_of(client), link_of(client), bridge_of(client)
    assert (scratch.stat().st_uid, stat.S_IMODE(scratch.stat().st_mode)) == (os.getuid(), 0o700)
    assert link["transport"] == "ipc"
    sockets = [Path(f"{link['ip']}-{port}") for name, port in link.items() if "_port" in name]
    assert [(path.is_socket(), path.resolve().parent) for path in sockets] == [(True, scratch)] * 5
    (file,) = scratch.glob("*.json")
    assert stat.S_IMODE(file.stat().st_mode) == 0o600

    ports = []
    for process in living(family(bridge.pid)):
        try:
            words = " ".join([*process.cmdline(), *process.environ().values()])
            unix, internet = process.net_connections("unix"), process.net_connections()
        except psutil.NoSuchProcess:
            # The fork of an earlier evaluation may be ending.
            continue
        assert link["key"] not in words
        assert client.kc.session.key.decode() not in words
        named = [c.laddr for c in unix if c.laddr]
        assert {Path(name).resolve().parent for name in named} <= {scratch}
        listening = [c for c in internet if c.status == psutil.CONN_LISTEN]
        ports += [c.laddr for c in listening if c.laddr.port not in client.manager.ports]
    assert [address.ip for address in ports] == ["127.0.0.1"] * own_ports


def assert_only_signed_code_runs(client, folder):
    link = link_of(client)
    client.ok("#include <cstdio>")
    keys = {"unsigned": b"", "outer": client.kc.session.key, "signed": link["key"].encode()}
    with zmq.Context() as context, context.socket(zmq.DEALER) as shell:
        shell.linger = 0
        shell.connect(f"ipc://{link['ip']}-{link['shell_port']}")
        for name, key in keys.items():
            content = {"code": f'fclose(fopen("{folder / name}", "w"));', "silent": True}
            Session(key=key).send(shell, "execute_request", content)
        assert shell.poll(TIMEOUT * 1000)
    assert [name for name in keys if (folder / name).exists()] == ["signed"]
