"""The disk is full. A limit on the size of files stands in for it, since root obeys that too."""

import os
import resource
import subprocess
from contextlib import contextmanager

import numpy as np
import pytest

from jupyterlab_cppscope.inspection import InspectionError

from ..client import BARE, Client, Refused, bridged
from ..reading import read
from ..watch.page import Page
from .parts import bridge_of, kernel_of

FULL = "File too large"
NO_ROOM = rf"cannot write to .* \({FULL}\)\. Make room there, or set TMPDIR"


@contextmanager
def full(*processes, room=0):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    for process in processes:
        process.rlimit(resource.RLIMIT_FSIZE, (room, limits[1]))
    try:
        yield
    finally:
        for process in processes:
            process.rlimit(resource.RLIMIT_FSIZE, limits)


def with_room(blocks, argv):
    """A block is 512 bytes. The pipe takes the output, since the limit would apply to pytest's."""
    return ["bash", "--posix", "-c", f'ulimit -S -f {blocks}; exec "$@" 2> >(cat >&2)', "-", *argv]


@pytest.fixture(scope="module")
def client(own_kernel):
    own_kernel.ok("#include <cppscope.hpp>\n#include <vector>\nstd::vector<double> v(5000, 1.5);")
    return own_kernel


def test_a_probe_names_the_folder_and_works_once_there_is_room(client):
    for name in ("first", "second"):
        client.ok(f"int {name} = 7;")
        with full(bridge_of(client), kernel_of(client)):
            with pytest.raises(InspectionError, match=NO_ROOM):
                read(client, name)
            assert client.ok(f"{name} + 1").value == "8"
        assert list(read(client, name)["values"]) == [7]


def test_a_probe_whose_answer_is_lost_does_not_deny_the_variable(client):
    client.ok("int third = 9;")
    # The question fits, and then the room is gone.
    refused = pytest.raises(InspectionError, match=NO_ROOM)
    with full(bridge_of(client), room=12_000), full(kernel_of(client)), refused:
        read(client, "third")
    assert list(read(client, "third")["values"]) == [9]


def test_a_save_leaves_the_old_file_and_no_draft(client, folder):
    client.ok("%plot v --save v.npy")
    client.ok("v[0] = 2;")
    before = sorted(os.listdir(folder))
    with full(bridge_of(client), room=30_000):
        assert f"v.npy was not saved: {FULL}" in client.run("%plot v --save v.npy").error
    assert np.load(folder / "v.npy").tolist() == [1.5] * 5000
    assert sorted(os.listdir(folder)) == before


def test_a_spec_stays_as_it_was(client, folder):
    spec = folder / "cppscope.spec.json"
    spec.write_text("{}")
    before = sorted(os.listdir(folder))
    stamp = client.debug("cppscope/state")["specs"]
    with full(bridge_of(client)), pytest.raises(Refused, match=f"cannot be written: {FULL}"):
        client.debug("cppscope/saveSpec", stamp=stamp, content=b'{"Vectors": []}'.hex())
    assert (spec.read_text(), sorted(os.listdir(folder))) == ("{}", before)


def test_a_watched_value_is_dropped_whole_with_one_warning(client):
    page, code = Page(client), 'for (int i = 0; i < 3; ++i) cppscope::watch("all", v);'
    with full(kernel_of(client), room=1000):
        assert page.run(code) == {}
    assert page.last.stderr.count(f"({FULL}). Make room there") == 1
    assert page.run(code)["all"][0]["values"][1:].tolist() == [1.5] * 4999


def test_a_kernel_that_starts_with_little_room_runs_cells_and_says_what_it_lacks():
    with Client(with_room(100, bridged(BARE))) as client:
        run = client.ok('#include <cppscope.hpp>\nint n = 4; cppscope::watch("n", n);')
        assert "cppscope::watch does nothing until the kernel is restarted" in run.stderr
        assert FULL in run.stderr
        assert client.ok("n").value == "4"


def test_with_no_room_at_all_the_bridge_says_so_and_leaves_nothing(tmp_path):
    (tmp_path / "outer.json").write_text("{}")
    argv = [word.format(connection_file="outer.json") for word in bridged(BARE)]
    env = {**os.environ, "TMPDIR": str(tmp_path)}
    done = subprocess.run(with_room(0, argv), cwd=tmp_path, env=env, capture_output=True, text=True)
    assert (done.returncode, "Make room there, or set TMPDIR" in done.stderr) == (1, True)
    assert os.listdir(tmp_path) == ["outer.json"]


def test_a_full_cache_is_named_and_keeps_no_half_built_file(tmp_path):
    with Client(with_room(2000, BARE), env={"CPPSCOPE_CACHE_DIR": str(tmp_path)}) as client:
        assert f"{tmp_path} ({FULL}). Set CPPSCOPE_CACHE_DIR" in client.run("1").error
    assert [path.suffix for path in tmp_path.iterdir()] == [".lock"]
