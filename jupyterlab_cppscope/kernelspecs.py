"""Puts the bridge around C++ kernelspecs as they are read. The files on disk stay as they are."""

from __future__ import annotations

import re
import sys
from collections.abc import Collection
from typing import Any

from jupyter_client.kernelspec import KernelSpec, KernelSpecManager, NoSuchKernel

from .bridge.process import KERNEL_ONLY
from .bridge.wire import spoken_protocol
from .inspection import Json
from .profiles import detect
from .xeus.helper import SWITCH

BRIDGE = "jupyterlab_cppscope.bridge"
#: These would make the bridge's Python load the kernel's packages, libraries or programs.
KERNEL_VARIABLES = ("PYTHONHOME", "PYTHONPATH", "PATH", "LD_LIBRARY_PATH", "LD_PRELOAD")


def is_cpp(spec: Json) -> bool:
    language = str(spec.get("language", ""))
    return bool(spec.get("argv")) and bool(
        re.fullmatch(r"(c\+\+|cpp|cxx|gnu\+\+)[ -]?(\d\w)?", language, re.IGNORECASE)
    )


def is_wrapped(spec: Json) -> bool:
    return BRIDGE in spec["argv"] and "--" in spec["argv"]


def wrap(spec: Json) -> Json:
    """The spec with the bridge around it. Wrapping twice changes nothing."""
    if not is_cpp(spec):
        return spec
    # Clients talk to the bridge, so it is the bridge that encrypts, whatever the kernel can do.
    abilities = {"debugger": True, "supported_encryption": ["curve"]}
    spec = {**spec, "metadata": {**(spec.get("metadata") or {}), **abilities}}
    if version := spec.get("kernel_protocol_version"):
        spec["kernel_protocol_version"] = spoken_protocol(str(version))
    if is_wrapped(spec):
        return spec
    bridge = [sys.executable, "-m", BRIDGE, "--connection-file", "{connection_file}"]
    if _is_xeus_cling(spec):
        bridge += ["--profile", "xeus-cling"]
    env = {
        KERNEL_ONLY + name if name in KERNEL_VARIABLES else name: value
        for name, value in (spec.get("env") or {}).items()
    }
    return {**spec, "argv": [*bridge, "--", *spec["argv"]], "env": env}


def _is_xeus_cling(spec: Json) -> bool:
    """Its program has the same name as xeus-cpp's, which says `cpp` and takes a resource folder."""
    return (
        detect(spec["argv"]).name == "xeus-cpp"
        and spec["language"].startswith("C++")
        and "-resource-dir" not in spec["argv"]
    )


def unwrap(spec: Json) -> Json:
    if not is_cpp(spec) or not is_wrapped(spec):
        return spec
    argv = spec["argv"][spec["argv"].index("--") + 1 :]
    metadata = {**(spec.get("metadata") or {}), "debugger": False}
    if detect(argv).name != "cppscope":
        metadata.pop("supported_encryption", None)
    return {
        **spec,
        "argv": argv,
        "env": {name.removeprefix(KERNEL_ONLY): v for name, v in (spec.get("env") or {}).items()},
        "metadata": metadata,
    }


def can_start(spec: Json) -> bool:
    """False for our own kernel, when this Python is to run it and lacks the extra it needs."""
    argv = unwrap(spec).get("argv") or [""]
    if argv[0] not in ("python", "python3", sys.executable) or detect(argv).name != "cppscope":
        return True
    from .kernel import is_available

    return is_available()


def wrapping_manager(
    base: type[KernelSpecManager],
    enabled: bool,
    excluded: Collection[str],
    adapter: str = "",
    xeus_helper: bool = True,
) -> type[KernelSpecManager]:
    """A manager that finds what `base` finds."""
    names = {name.lower() for name in excluded}
    settings = {"CPPSCOPE_ADAPTER": adapter} if adapter else {}
    if not xeus_helper:
        settings[SWITCH] = "0"

    def adjusted(name: str, spec: Json) -> Json:
        # Such a kernel may run on another machine, where the bridge is not installed.
        provisioner = (spec.get("metadata") or {}).get("kernel_provisioner") or {}
        if provisioner.get("provisioner_name", "local-provisioner") != "local-provisioner":
            return spec
        if not enabled or name.lower() in names:
            return unwrap(spec)
        spec = wrap(spec)
        if settings and is_cpp(spec):
            # A kernelspec's own choice is the more specific.
            return {**spec, "env": {**settings, **(spec.get("env") or {})}}
        return spec

    class WrappingKernelSpecManager(base):  # type: ignore[valid-type, misc]
        def get_kernel_spec(self, kernel_name: str, *args: Any, **kwargs: Any) -> KernelSpec:
            found: KernelSpec | None = super().get_kernel_spec(kernel_name, *args, **kwargs)
            if found is None:
                raise NoSuchKernel(kernel_name)
            spec = found.to_dict()
            changed = adjusted(kernel_name, spec)
            if changed == spec:
                return found
            # A new one, since `base` may keep the spec that it gave.
            return type(found)(resource_dir=found.resource_dir, name=found.name, **changed)

        def get_all_specs(self) -> Json:
            # Some managers list their specs without asking `get_kernel_spec`.
            return {
                name: {**entry, "spec": adjusted(name, entry["spec"])}
                for name, entry in super().get_all_specs().items()
                if can_start(entry["spec"])
            }

    return WrappingKernelSpecManager
