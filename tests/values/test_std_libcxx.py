"""Real libc++ objects, built by a library in the kernel and described by the debugger."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from ..client import Client
from .states import paused_after
from .std_cases import DECLARATIONS, READINGS, STATEMENTS, SUMMARIES, TYPES, check, summary

# scripts/libcxx.mjs fills it.
FOLDER = Path(os.environ.get("CPPSCOPE_TEST_LIBCXX", Path(sys.prefix, "libcxx")))

SOURCE = f"""{TYPES}
struct Values {{ {DECLARATIONS} Values() {{ {STATEMENTS} }} }};
extern "C" Values* make_values() {{ return new Values; }}
"""


@pytest.fixture(scope="module", params=[14, 22])
def client(request, tmp_path_factory):
    root = FOLDER / f"llvm-{request.param}"
    assert root.is_dir(), f"{root} is missing. npm test unpacks it."
    library = tmp_path_factory.mktemp("libcxx") / "libvalues.so"
    compile = ["clang-22", "-std=c++20", "-g", "-fstandalone-debug", "-w", "-shared", "-fPIC"]
    headers = ["-nostdinc++", "-isystem", root / "include/c++/v1"]
    # The kernel has libstdc++ loaded, and the two must not share symbols.
    link = [root / "lib/libc++.a", "-Wl,--exclude-libs,ALL", "-Wl,-Bsymbolic", "-o", library]
    command = [*compile, *headers, "-x", "c++", "-", "-x", "none", *link]
    subprocess.run(command, input=SOURCE, text=True, check=True)
    with Client() as client:
        client.ok("#include <dlfcn.h>\nstruct Values;")
        client.ok(f'void* library = dlopen("{library}", RTLD_LAZY);')
        client.attach()
        with paused_after(client, 'auto* c = ((Values* (*)())dlsym(library, "make_values"))();'):
            yield client


@pytest.mark.parametrize("expression", READINGS)
def test_a_value_reads_as_it_was_built(client, expression):
    check(client, "c->" + expression.replace(" vs ", " vs c->"), READINGS[expression])


@pytest.mark.parametrize("name", SUMMARIES)
def test_the_sidebar_sums_a_value_up(client, name):
    assert summary(client, f"c->{name}") == SUMMARIES[name]
