"""However the bridge ends, it leaves nothing."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from ..client import BARE, Client, bridged
from .conftest import IPYKERNEL, started

ENDLESS = '#include <cstdio>\nputs("on"); fflush(stdout); for (volatile int i = 0;;) i = 1;'


def living(processes):
    def alive(process):
        try:
            return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return [process for process in processes if alive(process)]


def family(pid):
    root = psutil.Process(pid)
    return [root, *root.children(recursive=True)]


def assert_all_gone(processes, folder=None):
    def left():
        return living(processes) + (list(folder.iterdir()) if folder else [])

    deadline = time.monotonic() + 30
    while left() and time.monotonic() < deadline:
        time.sleep(0.05)
    assert left() == []


ENDINGS = {
    "shutdown": lambda client, pid: client.manager.shutdown_kernel(),
    "SIGTERM": lambda client, pid: os.kill(pid, signal.SIGTERM),
    "SIGKILL": lambda client, pid: os.kill(pid, signal.SIGKILL),
    "SIGKILL of the group": lambda client, pid: os.killpg(pid, signal.SIGKILL),
    "SIGKILL of the kernel": lambda client, pid: next(
        child for child in psutil.Process(pid).children() if child.cmdline()[:3] == BARE[:3]
    ).kill(),
}


# tests/faults shuts down and kills a kernel that is paused.
CASES = [(ending, False) for ending in ENDINGS] + [
    (ending, True) for ending in ("SIGTERM", "SIGKILL", "SIGKILL of the group")
]


@pytest.mark.parametrize(("ending", "paused"), CASES)
def test_nothing_stays_behind(tmp_path, ending, paused):
    with Client(env={"TMPDIR": str(tmp_path)}) as client:
        client.ok('#include <cstdlib>\nsystem("sleep 300 & echo $! > $TMPDIR/child");')
        child = psutil.Process(int((tmp_path / "child").read_text()))
        (tmp_path / "child").unlink()
        if paused:
            client.attach()
            client.set_breakpoints(ENDLESS, 2)
            client.start(ENDLESS)
            client.event("stopped")
        else:
            started(client, ENDLESS)
        pid = client.manager.provisioner.pid
        processes = [*family(pid), child]
        assert list(tmp_path.iterdir())
        ENDINGS[ending](client, pid)
        assert_all_gone(processes, tmp_path)


def test_the_bridge_ends_with_its_server(tmp_path):
    script = (
        "from tests.client import Client\n"
        f"client = Client(env={{'TMPDIR': {str(tmp_path)!r}}})\n"
        "print(client.manager.connection_file, flush=True); input()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    root = Path(__file__).parents[2]
    with subprocess.Popen([sys.executable, "-c", script], cwd=root, **pipes) as server:
        os.unlink(server.stdout.readline().strip())
        processes = family(server.pid)
        server.kill()
    assert len(processes) >= 4
    assert_all_gone(processes, tmp_path)


@pytest.mark.parametrize(
    ("code", "words", "status"),
    [("os._exit(3)", "code 3", 3), ("os.kill(os.getpid(), 9)", "SIGKILL", 137)],
)
def test_a_kernel_that_dies_fails_its_cell_and_can_be_restarted(tmp_path, code, words, status):
    with Client(bridged(IPYKERNEL), env={"TMPDIR": str(tmp_path)}) as client:
        before = client.debug("cppscope/state")["bridge"]
        dying, queued = client.start(f"import os; {code}"), client.start("1")
        run = client.finish(dying)
        assert (run.reply["status"], words in run.error) == ("error", True)
        assert client.finish(queued).reply["status"] == "aborted"
        assert client.manager.provisioner.process.wait(30) == status
        assert list(tmp_path.iterdir()) == []
        client.manager.restart_kernel(now=True)
        client.kc.wait_for_ready(60)
        assert client.ok("1").reply["execution_count"] == 1
        assert client.debug("cppscope/state")["bridge"] != before


def test_a_missing_kernel_is_named(tmp_path):
    (tmp_path / "outer.json").write_text("{}")
    argv = [word.format(connection_file="outer.json") for word in bridged(["./absent"])]
    env = {**os.environ, "TMPDIR": str(tmp_path)}
    done = subprocess.run(argv, cwd=tmp_path, env=env, capture_output=True, text=True, timeout=60)
    assert (done.returncode, "cannot start ./absent" in done.stderr) == (1, True)
    assert os.listdir(tmp_path) == ["outer.json"]


@pytest.mark.parametrize("transport", ["ipc", "tcp"])
def test_a_kernel_behind_a_launcher_is_found_on_the_best_link_that_it_takes(tmp_path, transport):
    script = f"""grep -q '"{transport}"' "$5" && "$@"; exit $?"""
    argv = bridged(["sh", "-c", script, "launcher", *BARE])
    argv.insert(argv.index("--"), "--profile=unknown")
    (tmp_path / "numpy.py").write_text("raise SystemExit('the notebook folder is on the path')")
    with Client(argv, cwd=tmp_path) as client:
        run = client.ok('#include <cstdio>\nchar word[] = "mine"; printf("%zu", (size_t)word);')
        _, (data,) = client.ask("bytes", address=int(run.stdout), length=4)
        assert bytes(data) == b"mine"

        commands = [process.cmdline() for process in family(client.manager.provisioner.pid)]
        file = Path(next(command[-1] for command in commands if "launcher" in command[:4]))
        link = json.loads(file.read_text())
        assert file.parent.stat().st_mode & 0o777 == 0o700
        if transport == "ipc":
            assert Path(link["ip"]).resolve().parent == file.parent
        else:
            assert link["ip"] == "127.0.0.1"
        assert len(link["key"]) >= 32
        assert link["key"].encode() != client.kc.session.key
