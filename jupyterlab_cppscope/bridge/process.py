"""The inner kernel's process, from its start to the removal of all that it leaves."""

from __future__ import annotations

import ctypes
import json
import os
import signal
import socket
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path

from .. import watch
from ..inspection import Json
from .profiles import Profile

PORTS = ("shell_port", "iopub_port", "stdin_port", "control_port", "hb_port")
#: Fields of /proc/PID/stat, counted from the one after the name.
STAT_STATE, STAT_EXIT_CODE = 0, 49
PR_SET_PDEATHSIG = 1
PR_SET_PTRACER = 0x59616D61
#: The shortest limit on the path of a Unix socket, which is macOS's, less room for the port.
LONGEST_SOCKET_PATH = 100
#: Marks a variable of the kernelspec that is meant for the kernel and would upset the bridge.
KERNEL_ONLY = "CPPSCOPE_KERNEL_ONLY_"

# Its input ends when the bridge does, even by SIGKILL, which no handler in the bridge would see.
JANITOR = """
trap '' HUP INT TERM
read -r group
read -r _
[ -z "$group" ] || kill -s KILL -- "-$group"
rm -rf -- "$1" || { sleep 1; rm -rf -- "$1"; }
"""


class KernelProcess:
    """The kernel runs in a session of its own, so that the bridge decides when it gets a signal."""

    def __init__(self, command: list[str], outer_file: str, profile: Profile) -> None:
        self.scratch = Path(tempfile.mkdtemp(prefix="cppscope-"))
        self._janitor = subprocess.Popen(
            ["/bin/sh", "-c", JANITOR, "cppscope-janitor", str(self.scratch)],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            bufsize=0,
            env={"PATH": f"{os.defpath}{os.pathsep}{os.environ.get('PATH', '')}"},
            start_new_session=True,
        )
        try:
            self.connection = _private_connection(self.scratch, profile)
            # Kernels take their id from this file's name.
            file = self.scratch / Path(outer_file).name
            file.touch(mode=0o600)
            file.write_text(json.dumps(self.connection))
            inner = profile.command(_inner_command(command, outer_file, str(file)))
            environment = _inner_environment(self.scratch)
            if profile.search_path:
                path = environment.get("PATH", os.defpath)
                environment["PATH"] = profile.search_path(inner[0], path)
            self._child = subprocess.Popen(
                inner,
                env=environment,
                start_new_session=True,
                preexec_fn=_tie_to_bridge(),
            )
        except BaseException:
            self._janitor.communicate()
            raise
        assert self._janitor.stdin
        self._janitor.stdin.write(b"%d\n" % self._child.pid)

    @property
    def launched_pid(self) -> int:
        return self._child.pid

    def find_pid(self) -> int:
        """The process that serves the connection: a launcher may have started it as a child."""
        import psutil

        ip, port = self.connection["ip"], self.connection["shell_port"]
        with suppress(psutil.Error):
            launched = psutil.Process(self._child.pid)
            descendants = launched.children(recursive=True)
            for process in [launched, *descendants] if descendants else []:
                with suppress(psutil.Error):
                    addresses: list[object] = [c.laddr for c in process.net_connections("all")]
                    if (ip, port) in addresses or f"{ip}-{port}" in addresses:
                        return process.pid
        return self._child.pid

    def send_signal(self, number: int) -> None:
        """Signals the kernel's whole group, as Jupyter does."""
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._child.pid, number)

    def wait(self) -> int:
        return self._child.wait()

    def killed_by(self) -> int:
        """The signal that has ended the kernel, or 0.

        `wait` does not return for a kernel killed at a stop, until the debugger lets go of it.
        """
        with suppress(OSError):
            fields = Path(f"/proc/{self._child.pid}/stat").read_bytes().rpartition(b")")[2].split()
            if fields[STAT_STATE] == b"Z" and len(fields) > STAT_EXIT_CODE:
                return os.WTERMSIG(int(fields[STAT_EXIT_CODE]))
        return 0

    def close(self) -> None:
        self.send_signal(signal.SIGKILL)
        with suppress(subprocess.TimeoutExpired):
            self._child.wait(timeout=2)
        self._janitor.communicate()


def describe_exit(status: int) -> str:
    """Completes "The kernel ..."."""
    if status < 0:
        return f"was ended by {_signal_name(-status)}"
    if status - 128 in signal.valid_signals():
        return f"exited with code {status}, which is how a shell says {_signal_name(status - 128)}"
    return f"exited with code {status}"


def _signal_name(number: int) -> str:
    try:
        return f"{signal.Signals(number).name} ({signal.strsignal(number)})"
    except ValueError:
        return f"signal {number}"


def _private_connection(scratch: Path, profile: Profile) -> Json:
    secret = {"key": os.urandom(32).hex(), "signature_scheme": "hmac-sha256"}
    stem = scratch / "link"
    if profile.ipc and len(os.fsencode(stem)) <= LONGEST_SOCKET_PATH:
        ports = {name: number for number, name in enumerate(PORTS, 1)}
        return {"transport": "ipc", "ip": str(stem), **ports, **secret}
    with ExitStack() as held:
        ports = {}
        for name in PORTS:
            probe = held.enter_context(socket.socket())
            probe.bind(("127.0.0.1", 0))
            ports[name] = probe.getsockname()[1]
    return {"transport": "tcp", "ip": "127.0.0.1", **ports, **secret}


def _inner_command(command: list[str], outer_file: str, inner_file: str) -> list[str]:
    """Does for the kernel's command what jupyter_client did for the bridge's."""
    program, *rest = (
        word.replace(outer_file, "{connection_file}").replace("{connection_file}", inner_file)
        for word in command
    )
    major, minor = sys.version_info[:2]
    if program in ("python", f"python{major}", f"python{major}.{minor}"):
        program = sys.executable
    return [os.path.expanduser(program), *rest]


def _inner_environment(scratch: Path) -> dict[str, str]:
    environment = dict(os.environ)
    for name in os.environ:
        if name.startswith(KERNEL_ONLY):
            environment[name.removeprefix(KERNEL_ONLY)] = environment.pop(name)
    if "JPY_PARENT_PID" in environment:
        environment["JPY_PARENT_PID"] = str(os.getpid())
    return environment | watch.variables(scratch, environment)


def _tie_to_bridge() -> Callable[[], None] | None:
    """What the child does before it becomes the kernel. Both settings outlast exec."""
    if sys.platform != "linux":
        return None
    prctl = ctypes.CDLL(None).prctl
    prctl.argtypes = [ctypes.c_int, *[ctypes.c_ulong] * 4]
    bridge = os.getpid()

    def tie() -> None:
        prctl(PR_SET_PDEATHSIG, signal.SIGKILL, 0, 0, 0)
        # Yama lets only ancestors attach, and the debug adapter is the kernel's sibling.
        prctl(PR_SET_PTRACER, bridge, 0, 0, 0)

    return tie
