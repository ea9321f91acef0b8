"""The server extension, on a real Jupyter server."""

import json
import os
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

import psutil
import pytest
from jupyter_client.kernelspec import KernelSpecManager

from jupyterlab_cppscope import kernel
from jupyterlab_cppscope.kernelspecs import unwrap, wrap, wrapping_manager

from .conftest import IPYKERNEL

BRIDGE = "jupyterlab_cppscope.bridge"
SHIPPED = Path(__file__).parents[2] / "jupyter-data/kernels/cppscope/kernel.json"
XCPP = ["/env/bin/xcpp", "-f", "{connection_file}"]
SPECS = {
    "cppscope": json.loads(SHIPPED.read_text()),
    "xcpp17": {"argv": XCPP, "language": "C++17"},
    "xcpp23": {"argv": XCPP, "language": "cpp", "metadata": {"debugger": False}},
    "foreign": {"argv": IPYKERNEL, "language": "c++", "env": {"PYTHONPATH": "/its/own"}},
    "plain-c": {"argv": XCPP, "language": "c"},
    "snake": {"argv": IPYKERNEL, "language": "python"},
}


@pytest.fixture
def data(tmp_path):
    for name, spec in SPECS.items():
        (tmp_path / "kernels" / name).mkdir(parents=True)
        (tmp_path / "kernels" / name / "kernel.json").write_text(
            json.dumps({"display_name": name, **spec})
        )
    return tmp_path


@contextmanager
def serving(data, **config):
    extensions = {"jupyterlab_cppscope": True, "jupyter_lsp": False}
    config.setdefault("ServerApp", {})["jpserver_extensions"] = extensions
    (data / "jupyter_server_config.json").write_text(json.dumps(config))
    places = ("JUPYTER_PATH", "JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR")
    env = {**os.environ, **dict.fromkeys(places, str(data))}
    argv = [sys.executable, "-m", "jupyter_server", "--ip=127.0.0.1", "--port=0", "--allow-root"]
    server = subprocess.Popen(argv, env=env, cwd=data)

    def ports():
        connections = psutil.Process(server.pid).net_connections()
        return [c.laddr.port for c in connections if c.status == psutil.CONN_LISTEN]

    def call(path, body=None):
        info = json.loads((data / f"jpserver-{server.pid}.json").read_text())
        request = Request(
            f"http://127.0.0.1:{ports()[0]}/api/{path}",
            body and json.dumps(body).encode(),
            {"Authorization": f"token {info['token']}"},
        )
        with build_opener(ProxyHandler({})).open(request, timeout=60) as response:
            return json.load(response)

    try:
        while not (list(data.glob("jpserver-*-open.html")) and ports()):
            assert server.poll() is None
            time.sleep(0.1)
        yield call, psutil.Process(server.pid)
    finally:
        server.terminate()
        server.wait(60)


def wrapped(call):
    specs = {name: entry["spec"] for name, entry in call("kernelspecs")["kernelspecs"].items()}
    for name in SPECS:
        assert specs[name]["argv"].count(BRIDGE) == specs[name]["metadata"].get("debugger", False)
    return {name for name in SPECS if BRIDGE in specs[name]["argv"]}


def test_the_server_starts_cpp_kernels_in_the_bridge(data):
    with serving(data) as (call, server):
        assert wrapped(call) == {"cppscope", "xcpp17", "xcpp23", "foreign"}
        started = call("kernels", {"name": "foreign"})
        call(f"kernels/{started['id']}/restart", {"now": True})
        # The server also runs programs to look for language servers.
        children = [child.as_dict(["pid", "cmdline"]) for child in server.children()]
        (bridge,) = [psutil.Process(c["pid"]) for c in children if BRIDGE in (c["cmdline"] or [])]
        inner = []
        while not inner:
            time.sleep(0.1)
            inner = [child for child in bridge.children() if child.cmdline()[1:3] == IPYKERNEL[1:3]]
        assert inner[0].environ()["PYTHONPATH"] == "/its/own"
        assert bridge.environ().get("PYTHONPATH") != "/its/own"


def test_named_kernels_stay_bare_and_a_configured_manager_is_kept(data):
    (data / "own_manager.py").write_text(
        "from jupyter_client.kernelspec import KernelSpecManager\n"
        "class Own(KernelSpecManager):\n"
        "    def get_all_specs(self):\n"
        "        specs = super().get_all_specs()\n"
        "        return {**specs, 'extra': specs['snake']}\n"
    )
    config = {
        "CppScope": {"unwrapped_kernels": ["cppscope", "XCPP17"]},
        "ServerApp": {"kernel_spec_manager_class": "own_manager.Own"},
    }
    with serving(data, **config) as (call, _):
        assert wrapped(call) == {"xcpp23", "foreign"}
        assert "extra" in call("kernelspecs")["kernelspecs"]


def test_wrapping_can_be_turned_off(data):
    with serving(data, CppScope={"wrap_kernels": False}) as (call, _):
        assert wrapped(call) == set()


def test_wrapping_twice_changes_nothing_and_can_be_undone():
    for spec in SPECS.values():
        assert wrap(wrap(spec)) == wrap(spec)
    assert unwrap(wrap(SPECS["foreign"])).items() >= SPECS["foreign"].items()


def test_xeus_cling_is_told_from_xeus_cpp():
    assert "xeus-cling" in wrap(SPECS["xcpp17"])["argv"]
    assert "xeus-cling" not in wrap(SPECS["xcpp23"])["argv"]


def test_our_kernel_is_hidden_without_its_extra(data, monkeypatch):
    monkeypatch.setattr(kernel, "is_available", lambda: False)
    manager = wrapping_manager(KernelSpecManager, True, [])(kernel_dirs=[str(data / "kernels")])
    assert SPECS.keys() - manager.get_all_specs().keys() == {"cppscope"}
