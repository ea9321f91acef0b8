"""One kernel in a hard place: read-only, with spaces and accents in each path, and umask 0."""

import os
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest
from jupyter_client.manager import KernelManager

import jupyterlab_cppscope

from ..bridge.test_lifetime import assert_all_gone, family
from ..client import BARE, Client, Refused, bridged
from ..debugger.driver import Debuggee
from ..debugger.test_lifecycle import LOOP
from ..watch.page import Page
from .parts import bridge_of, scratch_of
from .privacy import assert_only_signed_code_runs, assert_private

# Root obeys the modes of files once it has given up CAP_DAC_OVERRIDE (1) by PR_CAPBSET_DROP (24).
OBEDIENT = """import ctypes, os, sys
ctypes.CDLL(None).prctl(24, 1, 0, 0, 0)
os.umask(0)
os.execv(sys.argv[1], sys.argv[1:])"""
SPEC = '{"Vectors": [{"TypeName": "Pair", "MemberPointer": "at", "MemberSize": "n"}]}'


def set_writable(folder, writable):
    for path in [folder, *folder.rglob("*")]:
        path.chmod((0o555 if path.is_dir() else 0o444) | (0o200 if writable else 0))


@pytest.fixture(scope="module")
def places(tmp_path_factory):
    root = tmp_path_factory.mktemp("places")
    names = {"home": "chez Zoé", "site": "sité packages", "tmp": "tëmp zoe@lab", "work": "Übung 1"}
    places = {key: root / name for key, name in names.items()}
    for path in places.values():
        path.mkdir()
    package = Path(jupyterlab_cppscope.__file__).parent
    unneeded = shutil.ignore_patterns("labextension")
    shutil.copytree(package, places["site"] / package.name, ignore=unneeded)
    (places["home"] / "mathwrist.gde.spec.json").write_text(SPEC)
    for key in ("home", "site"):
        set_writable(places[key], False)
    yield places
    for key in ("home", "site"):
        set_writable(places[key], True)


@pytest.fixture(scope="module")
def client(places):
    env = {"HOME": places["home"], "PYTHONPATH": places["site"], "TMPDIR": places["tmp"]}
    env = {name: str(path) for name, path in env.items()}
    env |= {"XDG_CACHE_HOME": "", "CPPSCOPE_CACHE_DIR": ""}
    # The runtime is built anew. The header takes longer, and tests/kernel builds one.
    with Client(BARE) as usual:
        header = usual.ok('#include <cstdio>\nprintf("%s", getenv("CLING_STANDARD_PCH"));')
    env["CLING_STANDARD_PCH"] = header.stdout
    argv = [sys.executable, "-c", OBEDIENT, *bridged(BARE)]
    with Debuggee(argv, cwd=places["work"], env=env) as client:
        for key in ("home", "site"):
            assert client.ok(f'#include <cstdio>\n!fopen("{places[key]}/new", "w")').value == "true"
        yield client
        processes = family(bridge_of(client).pid)
    assert_all_gone(processes, places["tmp"])


def test_variables_and_expressions_are_plotted_and_saved(client, places):
    client.ok("double two[] = {1, 2};\nstruct Pair { double* at; int n; };\nPair pair{two, 2};")
    run = client.ok('%plot pair --save "paire é.npy"\n%plot "two[0] + two[1]" --save sum.npy')
    assert len(run.of("display_data")) == 2
    assert np.load(places["work"] / "paire é.npy").tolist() == [1, 2]
    assert np.load(places["work"] / "sum.npy").tolist() == 3
    assert "was not saved: Permission denied" in client.run("%plot two --save ~/two.npy").error


def test_a_spec_is_not_saved_into_a_read_only_folder(client, places):
    stamp = client.debug("cppscope/state")["specs"]
    places["work"].chmod(0o555)
    with pytest.raises(Refused, match=r"Übung 1/cppscope\.spec\.json cannot be written: Perm"):
        client.debug("cppscope/saveSpec", stamp=stamp, content=b"{}".hex())
    places["work"].chmod(0o755)


def test_values_are_watched(client):
    sent = Page(client).run('#include <cppscope.hpp>\nint w[] = {4, 5}; cppscope::watch("w", w);')
    assert sent["w"][0]["values"].tolist() == [4, 5]


def test_the_debugger_stops_and_nothing_is_open_to_other_users(client, places):
    client.attach()
    client.stop_in(LOOP)
    client.go()
    assert client.value("laps") == 1
    assert any(str(places["site"]) in " ".join(p.cmdline()) for p in bridge_of(client).children())
    assert_private(client)
    assert os.listdir(places["tmp"]) == [scratch_of(client).name]
    assert (scratch_of(client) / "cache").stat().st_mode & 0o777 == 0o700
    client.reset()


def test_the_inner_kernel_runs_only_what_its_own_key_signed(client, tmp_path):
    assert_only_signed_code_runs(client, tmp_path)


def test_with_jupyters_own_link_on_unix_sockets_no_port_is_open(tmp_path_factory):
    manager = KernelManager(transport="ipc", ip=str(tmp_path_factory.mktemp("ipc") / "k"))
    with Client(manager=manager) as client:
        assert client.ok("6 * 7").value == "42"
        assert [c for p in family(bridge_of(client).pid) for c in p.net_connections()] == []


def test_a_cache_that_others_can_write_to_is_refused(tmp_path):
    tmp_path.chmod(0o1777)
    with Client(BARE, env={"CPPSCOPE_CACHE_DIR": str(tmp_path)}) as client:
        assert "Another user can write there" in client.run("1").error
