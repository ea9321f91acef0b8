"""Keeps an interrupt from ending a kernel that would not outlive it, unless the user insists."""

from __future__ import annotations

from ..inspection import notice
from ..profiles import Profile
from .host import BridgeHost
from .process import KernelProcess
from .shell import Shell
from .wire import Message


class Interrupts:
    def __init__(
        self, profile: Profile, process: KernelProcess, shell: Shell, host: BridgeHost
    ) -> None:
        self._name = profile.name
        self._process = process
        self._shell = shell
        self._host = host
        self._warned: Message | None = None
        #: Whether the kernel hears of an interrupt only through a signal, as xeus kernels do.
        self.need_signal = profile.helper is not None
        self.has_ended_kernel = False

    def admit(self) -> bool:
        """Whether the interrupt that has just come may reach the kernel."""
        helper = self._process.helper
        if not self.need_signal or (helper and helper.reports.ready):
            return True
        if not self._shell.in_kernel:
            return False
        if self._warned is self._shell.latest:
            self.has_ended_kernel = True
            return True
        self._warned = self._shell.latest
        reason = self._process.no_helper or "CppScope's helper does not work in this build of it."
        message = (
            f"The cell runs on. An interrupt would end {self._name} and lose all variables, "
            f"because {reason} To do that anyway, interrupt again."
        )
        self._host.warn(f"{message}\n")
        self._host.publish(*notice(message))
        return False
