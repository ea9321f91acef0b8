"""What the helper does for a xeus kernel apart from breakpoints, and how one does without it."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from ..reading import read
from ..rebuilding import CHECKS
from .installed import XEUS_CPP, kernelspec, start, xeus_cling

HEADERS = "".join(
    f"#include <{name}>\n" for name in ["atomic", "cstdlib", "iostream", "thread", "vector"]
)
GO = 'std::cout << "go" << std::endl;'


@pytest.fixture(scope="module", params=["xeus-cling", *XEUS_CPP])
def spec(request):
    return kernelspec(request.param)


@pytest.fixture(scope="module")
def xeus(spec, folder):
    with start(spec, folder) as client:
        client.ok(HEADERS)
        client.ok("std::vector<double> kept{1, 2};")
        yield client


def begin(client, code):
    request = client.start(code)
    while client.child("iopub", request)["msg_type"] != "stream":
        pass
    return request


def changed(spec, **env):
    return {**spec, "env": {**spec.get("env", {}), **env}}


@pytest.mark.parametrize(
    "code",
    [
        f"{GO}\nfor (volatile int i = 0;;) i = 1;",
        f"{GO}\nfor (;;) std::vector<double>(1000).at(1);",
        f"{GO}\nstd::this_thread::sleep_for(std::chrono::hours(1));",
        f"int forever() {{ {GO}\nfor (volatile int i = 0;;) i = 1; }}\nint never = forever();",
        f'{GO}\nfor (;;) std::cout << "again" << std::endl;',
    ],
    ids=["loop", "heap", "sleep", "initializer", "output"],
)
def test_an_interrupt_ends_the_cell_and_keeps_the_variables(xeus, code):
    request = begin(xeus, code)
    xeus.manager.interrupt_kernel()
    run = xeus.finish(request)
    assert [error["ename"] for error in [run.reply, *run.of("error")]] == ["Interrupted"] * 2
    assert f"of cell [{run.reply['execution_count']}]" in run.error
    assert xeus.printed("kept[1]") == "2"


def test_an_interrupt_of_an_idle_kernel_does_nothing(xeus):
    xeus.manager.interrupt_kernel()
    asked = xeus.kc.session.msg("interrupt_request", {})
    xeus.kc.control_channel.send(asked)
    assert xeus.child("control", asked["header"]["msg_id"])["content"]["status"] == "ok"
    assert read(xeus, "kept")["values"] == [1, 2]
    assert xeus.printed("kept[1]") == "2"


@pytest.mark.parametrize(
    ("name", "statement", "cause"),
    [
        ("divide", "return 3 / zero;", "division by zero"),
        ("follow", "return *wild;", "null pointer"),
        ("check", "std::abort();", "aborted"),
        ("dive", "return dive(wild, zero) + 1;", "Stack overflow"),
    ],
)
def test_a_crash_names_the_function_and_the_line_and_keeps_the_variables(
    xeus, name, statement, cause
):
    defined = xeus.ok(f"int {name}(int* wild, int zero) {{\n\n  {statement}\n  return 0;\n}}")
    run = xeus.run(f"kept[0] = 1;\n{name}(nullptr, 0);")
    count = defined.reply["execution_count"]
    assert (run.reply["ename"], cause in run.error) == ("Crash", True), run.error
    # The stack may also overflow as the function is entered.
    lines = (1, 3) if name == "dive" else (3,)
    assert any(f"in {name}, at line {line} of cell [{count}]" in run.error for line in lines)
    assert name == "dive" or f"at line 2 of cell [{count + 1}]" in run.error
    assert xeus.printed("kept[1]") == "2"


def test_a_crash_that_ends_the_kernel_still_names_its_place(spec, tmp_path):
    with start(spec, tmp_path) as client:
        client.ok(HEADERS)
        client.ok("int work(int zero) {\n  return 3 / zero;\n}")
        run = client.run("std::thread(work, 0).join();")
    assert run.reply["ename"] == "KernelDied"
    for words in ("division by zero", "in a thread", "in work, at line 2 of cell [2]", "are lost"):
        assert words in run.error


def test_all_that_a_thread_prints_during_plots_arrives(xeus):
    xeus.ok("std::atomic<bool> talking{true};\nint said = 0;")
    xeus.ok("""void talk() {
      for (; talking; ++said) {
        std::cout << "out " + std::to_string(said) + "\\n" << std::flush;
        std::cerr << "err " + std::to_string(said) + "\\n";
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
      }
    }""")
    xeus.held["iopub"].clear()
    requests = [xeus.start("std::thread talker(talk);")]
    for index in range(3):
        requests.append(xeus.start(f"std::vector<long> chat{index}(3);\n%plot chat{index}"))
    requests.append(xeus.start("talking = false;\ntalker.join();"))
    replies = [xeus.child("shell", request)["content"] for request in requests]
    xeus.take(
        "iopub",
        lambda m: (
            m["parent_header"].get("msg_id") == requests[-1]
            and m["content"].get("execution_state") == "idle"
        ),
    )
    streams = [m["content"] for m in xeus.held["iopub"] if m["msg_type"] == "stream"]
    xeus.held["iopub"].clear()
    count = int(xeus.printed("said"))
    assert count > 20
    assert [reply["status"] for reply in replies] == ["ok"] * 5
    for name, word in [("stdout", "out"), ("stderr", "err")]:
        text = "".join(stream["text"] for stream in streams if stream["name"] == name)
        assert text.splitlines() == [f"{word} {line}" for line in range(count)]


def members(client, name):
    variable = client.ask("locate", name=name)[0]["variable"]
    layout = client.ask("layout", type=variable["type"]["id"], address=variable["address"])[0]
    return [field["name"] for field in layout["fields"]]


def test_members_come_from_the_debug_information(tmp_path):
    (tmp_path / "far").mkdir()
    (tmp_path / "far/mesh.hpp").write_text(
        "#define FIELD(name) double name[2] = {1, 2};\n"
        "class Mesh { FIELD(nodes) static int count; union { int a; float b; };\n"
        "public: virtual ~Mesh() {} };"
    )
    with start(xeus_cling(), tmp_path) as client:
        client.ok(f'#pragma cling add_include_path("{tmp_path}/far")')
        client.ok('#include "mesh.hpp"\nMesh mesh;')
        client.ok(
            "struct Grid { int r; double** data; Grid(int r) : r(r), data(new double*[r]) {} };"
        )
        client.ok("struct After { int x, y; };\nAfter after;\nGrid grid(2);")
        assert members(client, "mesh") == ["nodes", "a", "b"]
        assert members(client, "grid") == ["r", "data"]
        assert members(client, "after") == ["x", "y"]
        client.ok("struct After { int z; };\nAfter later;")
        assert (members(client, "later"), members(client, "after")) == (["z"], ["x", "y"])


def test_programs_that_a_cell_starts_get_no_helper(tmp_path):
    preload = {"LD_PRELOAD": "libm.so.6"}
    with start(changed(xeus_cling(), **preload), tmp_path) as client:
        lines = client.ok("!env").stdout.splitlines()
        assert [line for line in lines if "PRELOAD" in line or "REPORTS" in line] == [
            "LD_PRELOAD=libm.so.6"
        ]


def stops(client):
    client.attach()
    code = "int counted = 1;\ncounted += 1;"
    (point,) = client.set_breakpoints(code, 2)["breakpoints"]
    request = client.start(code)
    if point["verified"]:
        client.debug("continue", threadId=client.event("stopped")["threadId"])
    assert client.finish(request).reply["status"] == "ok"
    return point


def test_the_kernels_own_compiler_builds_the_helper_for_a_launcher_in_any_folder(tmp_path):
    spec = xeus_cling()
    folder = Path(spec["argv"][0]).parent
    (tmp_path / "bin").mkdir()
    launcher = tmp_path / "bin/xcpp"
    launcher.write_text(f'#!/bin/sh\n"{spec["argv"][0]}" "$@"\n')
    launcher.chmod(0o755)
    cache = tmp_path / "a cache: mine"
    # Nothing of the system's is on this PATH but what Cling itself runs.
    for tool in ("sed", "sh"):
        (tmp_path / "bin" / tool).symlink_to(shutil.which(tool))
    spec = changed(spec, PATH=f"{tmp_path}/bin:{folder}", CPPSCOPE_CACHE_DIR=str(cache))
    with start({**spec, "argv": [str(launcher), *spec["argv"][1:]]}, tmp_path) as client:
        assert stops(client).get("message") is None
    assert len([*cache.glob("*helper.so")]) == 1


def test_a_kernelspec_that_asks_for_optimization_keeps_it(tmp_path):
    spec = xeus_cling()
    with start({**spec, "argv": [*spec["argv"], "-O2"]}, tmp_path) as client:
        family = psutil.Process(client.manager.provisioner.pid).children()
        (flags,) = [child.cmdline() for child in family if child.name() == "xcpp"]
    assert [flag for flag in flags if flag.startswith("-O")] == ["-O2"]


def test_without_the_helper_the_kernel_is_as_it_was_and_an_interrupt_warns_first(tmp_path):
    with start(changed(xeus_cling(), CPPSCOPE_XEUS_HELPER="0"), tmp_path) as client:
        assert "cannot stop at a breakpoint, because" in stops(client)["message"]
        assert "switched off" in client.event("cppscope/notice")["message"]
        client.ok(HEADERS)
        client.manager.interrupt_kernel()
        assert read(client, "counted")["values"] == [2]
        request = begin(client, f"{GO}\nfor (volatile int i = 0;;) i = 1;")
        client.manager.interrupt_kernel()
        assert "interrupt again" in client.child("iopub", request)["content"]["text"]
        client.manager.interrupt_kernel()
        assert "ended by an interrupt" in client.finish(request).error


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("unset LD_PRELOAD", "did not load CppScope's helper"),
        ('[ -z "$LD_PRELOAD" ] || kill -SEGV $$', "with CppScope's helper it was ended by SIGSEGV"),
    ],
)
def test_a_build_that_the_helper_does_not_fit_starts_as_before(line, reason, tmp_path):
    spec = xeus_cling()
    launcher = tmp_path / "xcpp"
    launcher.write_text(f'#!/bin/sh\n{line}\nexec "{spec["argv"][0]}" "$@"\n')
    launcher.chmod(0o755)
    spec = changed(spec, PATH=f"{Path(spec['argv'][0]).parent}:{os.environ['PATH']}")
    spec["argv"][0] = str(launcher)
    with start(spec, tmp_path) as client:
        assert reason in stops(client)["message"]
        assert read(client, "counted")["values"] == [2]
    assert reason in doctors_line(spec, tmp_path)


def test_the_doctor_starts_the_kernel_to_see_whether_it_stops(tmp_path):
    assert "It stops at breakpoints." in doctors_line(xeus_cling(), tmp_path)


def doctors_line(spec, folder):
    (folder / "kernels/tried").mkdir(parents=True)
    (folder / "kernels/tried/kernel.json").write_text(json.dumps(spec))
    command = [sys.executable, "-m", "jupyterlab_cppscope.cli", "doctor"]
    env = {**os.environ, "JUPYTER_PATH": str(folder)}
    said = subprocess.run(command, env=env, capture_output=True, text=True).stdout
    return next(line for line in said.splitlines() if " tried " in line)


def test_a_file_that_changes_on_disk_is_loaded_or_named_on_xeus_cling(tmp_path):
    with start(xeus_cling(), tmp_path) as client:
        client.ok("#include <iostream>")
        for check in CHECKS:
            check(client, tmp_path)
