"""`cppscope doctor`: what works on this machine, and the fix for what does not."""

from __future__ import annotations

import os
import shutil
import sys
from pathlib import Path
from string import Template

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_core.paths import jupyter_config_path, jupyter_path
from jupyter_server.extension.config import ExtensionConfigManager
from jupyter_server.serverapp import ServerApp

from ..bridge.process import KernelProcess
from ..debugger.adapter import AdapterError
from ..debugger.discovery import find_adapter
from ..inspection import Json
from ..kernelspecs import can_start, is_cpp, is_wrapped, unwrap, wrapping_manager
from ..profiles import PROFILES, Profile, detect
from ..server import CppScope
from ..specfiles import SpecFiles
from .check_spec import checked

INSTALL_KERNEL = 'Run: pip install "jupyterlab-cppscope[kernel]"'


class Report:
    def __init__(self) -> None:
        self.faults = 0

    def fine(self, text: str) -> None:
        print(f"  ok    {text}")

    def note(self, text: str) -> None:
        print(f"  note  {text}")

    def fault(self, text: str) -> None:
        self.faults += 1
        print(f"  FIX   {text}")


def doctor() -> int:
    """Returns 1 if anything needs a fix."""
    report = Report()
    server = ServerApp()
    server.load_config_file()
    settings = CppScope(config=server.config)
    print("Extension")
    _extension(report)
    print("Debug adapter")
    has_adapter = _adapter(report, settings)
    print("C++ kernels")
    _kernels(report, settings, has_adapter)
    print("Spec files, for a notebook in this folder")
    _specs(report)
    return 1 if report.faults else 0


def _extension(report: Report) -> None:
    places = jupyter_path("labextensions", "jupyterlab-cppscope", "package.json")
    if any(Path(place).exists() for place in places):
        report.fine("The JupyterLab extension is installed.")
    else:
        report.fault("JupyterLab does not find the extension. Reinstall jupyterlab-cppscope.")
    manager = ExtensionConfigManager(read_config_path=jupyter_config_path())
    enabled = manager.get_jpserver_extensions()  # type: ignore[no-untyped-call, unused-ignore]
    if enabled.get("jupyterlab_cppscope"):
        report.fine("The server extension is enabled.")
    else:
        report.fault(
            "The server extension is off, so other C++ kernels are not wrapped. "
            "Run: jupyter server extension enable jupyterlab_cppscope"
        )


def _adapter(report: Report, settings: CppScope) -> bool:
    try:
        adapter = find_adapter(settings.adapter or None)
    except AdapterError as error:
        report.fault(str(error))
        return False
    report.fine(f"{adapter.name} {adapter.version}, at {adapter.path}")
    return True


def _profile(argv: list[str]) -> Profile:
    own = argv[: argv.index("--")]
    if "--profile" in own:
        return PROFILES[own[own.index("--profile") + 1]]
    return detect(argv[len(own) + 1 :])


def _kernel(report: Report, name: str, spec: Json, has_adapter: bool) -> None:
    program = unwrap(spec)["argv"][0]
    found = program in ("python", "python3") or "{" in program or shutil.which(program)
    if not can_start(spec):
        report.note(f"{name} is hidden, because its interpreter is missing. {INSTALL_KERNEL}")
    elif not found:
        report.fault(f"{name} cannot start: {program} is not found. Correct its kernel.json.")
    elif not is_wrapped(spec):
        report.note(
            f"{name} is not wrapped, so it cannot plot. See CppScope.wrap_kernels and "
            "CppScope.unwrapped_kernels; a kernel with a provisioner of its own is never wrapped."
        )
    elif (profile := _profile(spec["argv"])).name == "cppscope" and not shutil.which("g++"):
        report.fault(f"{name} needs g++ for the standard headers. Install it.")
    else:
        cannot_stop, no_helper = _tried(spec, profile)
        stops = cannot_stop or (
            "It stops at breakpoints." if has_adapter else "Breakpoints need a debug adapter."
        )
        if profile.name == "unknown" and has_adapter:
            stops = "It stops at breakpoints if it tells debuggers about its code."
        report.fine(f"{name} ({profile.name}) plots. {stops}")
        if no_helper:
            cause = "." if cannot_stop else f", because {no_helper}"
            report.note(f"An interrupt or a crash ends {name}, with all its variables{cause}")


def _tried(spec: Json, profile: Profile) -> tuple[str | None, str | None]:
    """Why it cannot stop, and why it has no helper. Only a start tells whether the helper fits."""
    added = {name: Template(text).safe_substitute(os.environ) for name, text in spec["env"].items()}
    if not profile.helper:
        needed = profile.debug_environment(os.environ | added)
        return needed if isinstance(needed, str) else None, None
    command = [word.replace("{prefix}", sys.prefix) for word in unwrap(spec)["argv"]]
    try:
        process = KernelProcess(command, "doctor.json", profile, os.environ | added, quiet=True)
    except OSError as error:
        return f"But it does not start: {error}.", None
    try:
        process.settle()
        return process.cannot_stop, process.no_helper
    finally:
        process.close()


def _kernels(report: Report, settings: CppScope, has_adapter: bool) -> None:
    manager = wrapping_manager(
        KernelSpecManager,
        settings.wrap_kernels,
        settings.unwrapped_kernels,
        xeus_helper=settings.xeus_helper,
    )()
    specs = {
        name: manager.get_kernel_spec(name).to_dict()
        for name in KernelSpecManager().get_all_specs()
    }
    cpp = {name: spec for name, spec in sorted(specs.items()) if is_cpp(spec)}
    for name, spec in cpp.items():
        _kernel(report, name, spec, has_adapter)
    if not any(can_start(spec) for spec in cpp.values()):
        report.fault(f"There is no C++ kernel. {INSTALL_KERNEL}")
    if sys.platform != "linux":
        report.note("CppScope is tested on Linux only.")


def _specs(report: Report) -> None:
    files = SpecFiles()
    results = {result["path"]: result for result in checked(files)}
    report.fine("The built-in entries are loaded.")
    for path in map(str, files.paths):
        if path not in results:
            print(f"  -     {path} is absent.")
            continue
        count = len(results[path]["entries"])
        report.fine(f"{path} gives {count} {'entry' if count == 1 else 'entries'}.")
        for problem in results[path]["problems"]:
            report.fault(problem)
