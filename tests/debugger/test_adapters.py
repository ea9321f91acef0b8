import subprocess
from unittest.mock import Mock

import pytest

from jupyterlab_cppscope.debugger import launch
from jupyterlab_cppscope.debugger.adapter import AdapterError
from jupyterlab_cppscope.debugger.discovery import find_adapter


async def test_a_refused_attach_names_the_cause_and_leaves_the_program_alive():
    with subprocess.Popen(["cat"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as program:
        first = await launch(program.pid, Mock())
        try:
            with pytest.raises(AdapterError, match=r"could not attach.*other debugger"):
                await launch(program.pid, Mock())
        finally:
            await first.close()
        assert program.communicate(b"alive", timeout=60)[0] == b"alive"


async def test_the_environments_gdb_is_found_off_the_path(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert find_adapter("gdb").path.endswith("/gdb")


async def test_an_old_gdb_is_refused_by_its_version(monkeypatch, tmp_path):
    old = tmp_path / "gdb"
    old.write_text("#!/bin/sh\necho 'GNU gdb (Debian 13.1-3) 13.1'\n")
    old.chmod(0o755)
    monkeypatch.setenv("CPPSCOPE_GDB", str(old))
    with pytest.raises(AdapterError, match="version 13, which is too old"):
        find_adapter("gdb")
