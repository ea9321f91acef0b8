"""The foreign kernels' kernelspecs, as the server would find them."""

import json
import os
import sysconfig
from pathlib import Path

from jupyter_client.kernelspec import KernelSpecManager

from jupyterlab_cppscope.bridge.main import parse
from jupyterlab_cppscope.kernelspecs import is_cpp, wrap
from jupyterlab_cppscope.profiles import detect

from ..client import Client

EIGEN = Path(sysconfig.get_path("purelib")) / "cmeel.prefix/include/eigen3"


class Foreign(Client):
    def __init__(self, spec, folder):
        folder.mkdir(exist_ok=True)
        #: Where ROOT keeps its history.
        self.home = folder / "ipython"
        env = {**spec.get("env", {}), "IPYTHONDIR": str(self.home)}
        super().__init__(spec["argv"], cwd=folder, env=env)

    def ok(self, code):
        """ROOT replies `ok` to code that did not compile."""
        run = super().ok(code)
        assert "error" not in run.stderr, run.stderr
        return run

    def printed(self, expression):
        return self.ok(f"std::cout << ({expression}) << std::flush;").stdout


def environment(name):
    folder = os.environ.get("CPPSCOPE_TEST_KERNELS")
    assert folder, "Run these tests with `npm run test:kernels`, which installs the kernels."
    assert (Path(folder) / name / "bin").exists(), f"{name} is missing from {folder}."
    return Path(folder) / name


def root():
    venv = environment("root")
    (path,) = venv.glob("lib/*/site-packages/ROOT/etc/notebook/kernels/root/kernel.json")
    spec = json.loads(path.read_text())
    # It names a bare `python3.x`, which Jupyter takes to mean the server's own.
    return {**spec, "argv": [str(venv / "bin/python"), *spec["argv"][1:]]}


def xeus_cling(standard=17):
    """Its environment is not activated."""
    kernels = environment("xeus-cling") / "share/jupyter/kernels"
    return json.loads((kernels / f"xcpp{standard}/kernel.json").read_text())


def xeus_cpp():
    """The tests do not install it, but take any that Jupyter lists."""
    specs = {name: entry["spec"] for name, entry in KernelSpecManager().get_all_specs().items()}
    return {
        name: spec for name, spec in specs.items() if is_cpp(spec) and profile(spec) == "xeus-cpp"
    }


def profile(spec):
    argv = wrap(spec)["argv"]
    return parse(argv[3:]).profile or detect(argv).name


XEUS_CPP = xeus_cpp()
NAMES = ["xeus-cling", "root", *XEUS_CPP]


def kernelspec(name):
    return XEUS_CPP.get(name) or {"root": root, "xeus-cling": xeus_cling}[name]()


def start(spec, folder):
    client = Foreign(wrap(spec), folder)
    client.profile = profile(spec)
    return client
