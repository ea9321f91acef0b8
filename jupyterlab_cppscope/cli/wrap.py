"""`cppscope wrap`: a kernelspec with the bridge in it, for tools that have no Jupyter server."""

from __future__ import annotations

import json
import re
import shutil
import sys
import tempfile
from pathlib import Path

from jupyter_client.kernelspec import KernelSpecManager, NoSuchKernel
from jupyter_core.paths import jupyter_data_dir

from ..files import replace_file
from ..inspection import Json
from ..kernelspecs import is_cpp, is_wrapped, wrap


class _Refusal(Exception):
    pass


def wrap_kernel(kernel: str, name: str | None, prefix: Path | None) -> int:
    try:
        print(_wrap(kernel.lower(), (name or kernel).lower(), prefix))
    except (_Refusal, OSError, ValueError) as error:
        print(f"Nothing was wrapped. {error}", file=sys.stderr)
        return 1
    return 0


def _wrap(kernel: str, name: str, prefix: Path | None) -> str:
    if not re.fullmatch(r"\w[\w.-]*", name, re.ASCII):
        raise _Refusal(f"{name} cannot name a kernel. Use letters, digits, '.', '_' and '-'.")
    source, spec = _find(kernel)
    if is_wrapped(spec) and name == kernel and not prefix:
        return f"{kernel} is already wrapped, in {source}."
    target = _target(source, name, prefix)
    wrapped = wrap(spec)
    if name != kernel:
        wrapped["display_name"] = f"{spec.get('display_name', kernel)} (CppScope)"
    content = (json.dumps(wrapped, indent=2) + "\n").encode()
    file = target / "kernel.json"
    if target.resolve() == source.resolve():
        if not is_wrapped(spec):
            shutil.copy2(file, target / "kernel.unwrapped.json")
            replace_file(file, [content])
    elif not target.exists():
        _install(source, target, content)
    elif not file.is_file() or file.read_bytes() != content:
        raise _Refusal(f"{target} holds another kernel. Remove it, or choose another --name.")
    return f"Wrapped {kernel} in {file}."


def _target(source: Path, name: str, prefix: Path | None) -> Path:
    if prefix:
        return prefix.absolute() / "share" / "jupyter" / "kernels" / name
    own = Path(jupyter_data_dir(), "kernels")
    order = [Path(folder) for folder in KernelSpecManager().kernel_dirs]
    # Jupyter may look in an environment before the user's folder, and would not find a copy there.
    hides = next(folder for folder in order if folder in (own, source.parent)) != own
    return source if name == source.name.lower() and hides else own / name


def _find(kernel: str) -> tuple[Path, Json]:
    manager = KernelSpecManager()
    try:
        found = manager.get_kernel_spec(kernel)
    except NoSuchKernel:
        names = sorted(n for n, entry in manager.get_all_specs().items() if is_cpp(entry["spec"]))
        known = f"The C++ kernels are: {', '.join(names)}." if names else "No C++ kernel is here."
        raise _Refusal(f"There is no kernel {kernel}. {known}") from None
    if not is_cpp(found.to_dict()):
        raise _Refusal(f"{kernel} is a kernel for {found.language}, not for C++.")
    folder = Path(found.resource_dir)
    return folder, json.loads((folder / "kernel.json").read_text(encoding="utf-8"))


def _install(source: Path, target: Path, content: bytes) -> None:
    """With the logos, and whatever the command finds through `{resource_dir}`."""
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=target.parent) as scratch:
        draft = Path(scratch) / "draft"
        shutil.copytree(source, draft, ignore=shutil.ignore_patterns("kernel*.json"))
        draft.chmod(0o755)
        (draft / "kernel.json").write_bytes(content)
        draft.rename(target)
