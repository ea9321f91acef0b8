"""The server extension, which makes the server start every C++ kernel inside the bridge."""

from __future__ import annotations

import os

from jupyter_server.gateway.gateway_client import GatewayClient
from jupyter_server.serverapp import ServerApp
from traitlets import Bool, List, Unicode
from traitlets.config import Configurable
from traitlets.utils.importstring import import_item

from .kernelspecs import wrapping_manager


class CppScope(Configurable):
    wrap_kernels = Bool(
        True, help="Whether C++ kernels run inside the bridge, which plots and debugging need."
    ).tag(config=True)

    unwrapped_kernels: List[str] = List(
        Unicode(), help="The names of kernelspecs that run without the bridge."
    ).tag(config=True)

    adapter = Unicode(
        "", help="The debugger: auto, gdb, lldb or a path. If empty, CPPSCOPE_ADAPTER or auto."
    ).tag(config=True)

    xeus_helper = Bool(
        True,
        help="Whether xeus kernels load the helper, with which xeus-cling stops at breakpoints and "
        "both outlive an interrupt or a crash.",
    ).tag(config=True)


def _link_jupyter_server_extension(app: ServerApp) -> None:
    # A gateway's kernels run on another machine, and the bridge needs POSIX processes.
    gateway = GatewayClient(config=app.config)  # type: ignore[no-untyped-call]
    if gateway.gateway_enabled or os.name != "posix":
        return
    settings = CppScope(parent=app)
    # The trait's default cannot be read this early, so the class comes from the configuration.
    base = app.config.ServerApp.get(
        "kernel_spec_manager_class", "jupyter_client.kernelspec.KernelSpecManager"
    )
    manager = wrapping_manager(
        import_item(str(base)) if isinstance(base, str) else base,
        settings.wrap_kernels,
        settings.unwrapped_kernels,
        settings.adapter,
        settings.xeus_helper,
    )
    # The server loads its configuration again, which would undo the trait alone.
    app.config.ServerApp.kernel_spec_manager_class = manager
    app.kernel_spec_manager_class = manager


def _load_jupyter_server_extension(app: ServerApp) -> None:
    """The work is done when the extension is linked, before the server makes its managers."""
