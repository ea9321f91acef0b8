import subprocess
import sys

import pytest

from tests.client import BARE, Client
from tests.debugger.driver import Debuggee
from tests.debugger.test_lifecycle import LOOP


@pytest.fixture(scope="module")
def cache(tmp_path_factory):
    """Empty at first. Its kernels have the same flags, so that one header is built for them."""
    return {"CPPSCOPE_CACHE_DIR": str(tmp_path_factory.mktemp("setup") / "my files" / "cache")}


def test_flags_paths_and_libraries_with_spaces_and_a_fresh_cache(tmp_path, cache):
    folder = tmp_path / "my files"
    folder.mkdir()
    (folder / "answer.h").write_text("int answer();")
    for name, value in {"answer": 40, "more": 7}.items():
        (folder / "lib.cpp").write_text(f"int {name}() {{ return {value}; }}")
        command = ["g++", "-shared", "-fPIC", "lib.cpp", "-o", f"lib{name}.so"]
        subprocess.run(command, cwd=folder, check=True)
    env = {**cache, "CPPSCOPE_FLAGS": f'-I"{folder}" -L"{folder}" -lanswer -DEXTRA=2'}
    with Client([*BARE, "-O2"], env=env) as kernel:
        assert kernel.ok("#include <answer.h>\nanswer() + EXTRA").value == "42"
        assert kernel.ok("__OPTIMIZE__").value == "1"
        assert (
            kernel.ok(f'#pragma cling load("{folder}/libmore.so")\nint more(); more()').value == "7"
        )
        (tmp_path / "late.h").write_text("int late = 3;")
        code = f'#pragma cling add_include_path("{tmp_path}")\n#include <late.h>\nlate'
        assert kernel.ok(code).value == "3"


def test_an_optimizing_kernel_says_why_it_passed_a_breakpoint(cache):
    with Debuggee(env={**cache, "CPPSCOPE_FLAGS": "-O2 -DEXTRA=2"}) as client:
        client.attach()
        assert client.stop_in(LOOP) is None
        assert "-O flag" in client.event("cppscope/notice")["message"]


def test_without_the_extra_a_cell_says_what_to_install():
    script = (
        "import runpy, sys; sys.modules['cppyy_backend'] = None;"
        "runpy.run_module('jupyterlab_cppscope.kernel', run_name='__main__')"
    )
    with Client([sys.executable, "-c", script, "-f", "{connection_file}"]) as kernel:
        assert 'pip install "jupyterlab-cppscope[kernel]"' in kernel.run("1").error
