"""The inner kernel's process, from its start to the removal of all that it leaves."""

from __future__ import annotations

import json
import logging
import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path

from .. import system, watch
from ..cpp.paths import HEADER_LOG
from ..inspection import Json
from ..janitor import Janitor
from ..profiles import Profile
from ..xeus.helper import Helper, HelperError
from .link import loopback_link, private_link

#: Seconds for a kernel to open its Unix sockets, after which it is taken not to know them.
LINK_PATIENCE = 30
#: Marks a variable of the kernelspec that is meant for the kernel and would upset the bridge.
KERNEL_ONLY = "CPPSCOPE_KERNEL_ONLY_"


class KernelProcess:
    """The kernel runs in a session of its own, so that the bridge decides when it gets a signal."""

    def __init__(
        self,
        command: list[str],
        outer_file: str,
        profile: Profile,
        environment: Mapping[str, str] = os.environ,
        quiet: bool = False,
    ) -> None:
        """Starts the kernel. `settle` waits to see whether it must be started in another way."""
        self.scratch = Path(tempfile.mkdtemp(prefix="cppscope-"))
        self.janitor = Janitor(self.scratch)
        # Kernels take their id from this file's name.
        self._file = self.scratch / Path(outer_file).name
        self._command = _inner_command(command, outer_file, str(self._file))
        self._profile = profile
        self._output = subprocess.DEVNULL if quiet else None
        self._environment = _inner_environment(self.scratch, environment)
        if profile.search_path:
            path = self._environment.get("PATH", os.defpath)
            self._environment["PATH"] = profile.search_path(self._command[0], path)
        needed = profile.debug_environment(self._environment)
        self._obstacle = needed if isinstance(needed, str) else None
        if isinstance(needed, dict):
            self._environment = needed | self._environment
        self.helper: Helper | None = None
        #: Why a kernel that should have a helper has none.
        self.no_helper: str | None = None
        try:
            self._prepare_helper()
            self._start(private_link(self.scratch, profile.longest_socket_path))
        except BaseException:
            self.janitor.sweep()
            raise

    def _prepare_helper(self) -> None:
        if source := self._profile.helper:
            try:
                self.helper = Helper(source, self._command[0], self._environment, self.scratch)
            except HelperError as error:
                self.no_helper = str(error)

    @property
    def cannot_stop(self) -> str | None:
        """Why breakpoints cannot work in this kernel; None when they can."""
        if self._profile.stops_through_helper and not self.helper:
            return f"{self._profile.name} cannot stop at a breakpoint, because {self.no_helper}"
        return self._obstacle

    @property
    def tool_path(self) -> str:
        """Where the kernel's own environment keeps its programs."""
        folder = os.path.dirname(self._command[0])
        return os.pathsep.join(filter(None, [folder, self._environment.get("PATH")]))

    def _start(self, connection: Json) -> None:
        self.connection = connection
        self._file.touch(mode=0o600)
        self._file.write_text(json.dumps(connection))
        command = self._command if self.cannot_stop else self._profile.command(self._command)
        # A kernel that has the helper can reach the folder. Any other might list them on stderr.
        if self._profile.lists_headers and self.helper:
            log = str(self.scratch / HEADER_LOG)
            command = [*command, "-Xclang", "-header-include-file", "-Xclang", log]
        self._child = subprocess.Popen(
            command,
            env=self._environment | (self.helper.variables if self.helper else {}),
            stdout=self._output,
            stderr=self._output,
            start_new_session=True,
            preexec_fn=system.tie_to_parent(),
        )
        self.janitor.add(self._child.pid)

    def settle(self) -> None:
        """Starts the kernel again without the helper, or on other sockets, if it must."""
        takes_link = self._takes_link()
        may_work = takes_link or self._child.poll() is not None
        if self.helper and (failure := self._helper_failure(self.helper, takes_link)):
            self.helper, self.no_helper = None, failure
            if may_work:
                self._restart(self.connection)
                takes_link = self._takes_link()
        if not takes_link:
            logging.warning(
                "%s did not open Unix sockets. It gets loopback ports, where other users of this "
                "machine can read its output.",
                self._command[0],
            )
            self._restart(loopback_link())

    def _takes_link(self) -> bool:
        """Not every kernel knows Unix sockets, and one in a container cannot see our /proc."""
        stem = self.connection["ip"]
        if not (system.is_descriptor_path(stem) or self.helper):
            return True
        return self._wait_until(lambda: os.path.exists(f"{stem}-{self.connection['shell_port']}"))

    def _helper_failure(self, helper: Helper, takes_link: bool) -> str | None:
        reports = helper.reports

        def has_verdict() -> bool:
            reports.read()
            return reports.ready or not reports.fits

        if takes_link:
            self._wait_until(has_verdict)
        reports.read()
        if reports.misfit:
            return f"CppScope's helper does not fit this build of it: {reports.misfit}."
        if (status := self._child.poll()) is not None:
            return f"with CppScope's helper it {describe_exit(status)} as it started."
        if not (reports.fits and takes_link):
            return "it did not load CppScope's helper. It is another build, or runs in a container."
        return None

    def _wait_until(self, condition: Callable[[], bool]) -> bool:
        """False if the kernel ends first, or takes too long."""
        deadline = time.monotonic() + LINK_PATIENCE
        while not condition():
            if self._child.poll() is not None or time.monotonic() > deadline:
                return False
            time.sleep(0.01)
        return True

    def _restart(self, connection: Json) -> None:
        self._kill()
        self.janitor.forget(self._child.pid)
        for socket in self.scratch.glob("k-*"):
            socket.unlink()
        self._start(connection)

    @property
    def launched_pid(self) -> int:
        return self._child.pid

    def find_pid(self) -> int:
        """The process that serves the connection: a launcher may have started it as a child."""
        ip, port = self.connection["ip"], self.connection["shell_port"]
        return system.listener(self._child.pid, ip, port)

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
        return os.WTERMSIG(system.zombie_status(self._child.pid))

    def close(self) -> None:
        self._kill()
        self.janitor.sweep()

    def _kill(self) -> None:
        self.send_signal(signal.SIGKILL)
        with suppress(subprocess.TimeoutExpired):
            self._child.wait(timeout=2)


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


def _inner_environment(scratch: Path, outer: Mapping[str, str]) -> dict[str, str]:
    environment = dict(outer)
    for name in outer:
        if name.startswith(KERNEL_ONLY):
            environment[name.removeprefix(KERNEL_ONLY)] = environment.pop(name)
    if "JPY_PARENT_PID" in environment:
        environment["JPY_PARENT_PID"] = str(os.getpid())
    environment["CPPSCOPE_SCRATCH"] = str(scratch)
    environment["CPPSCOPE_HEADER_LOG"] = str(scratch / HEADER_LOG)
    return environment | watch.variables(scratch, environment)
