import os

import pytest

from jupyterlab_cppscope import specfiles
from jupyterlab_cppscope.inspection import InspectionError
from jupyterlab_cppscope.specfiles import SpecFiles

GDE, OURS = "mathwrist.gde.spec.json", "cppscope.spec.json"


@pytest.fixture
def root(tmp_path, monkeypatch):
    for name in ("home", "config", "notebook"):
        (tmp_path / name).mkdir()
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.setenv("JUPYTER_CONFIG_DIR", str(tmp_path / "config"))
    return tmp_path


def test_files_for_all_users_apply_first_and_the_environment_wins_among_them(root, monkeypatch):
    monkeypatch.setattr("jupyter_core.paths.ENV_CONFIG_PATH", [str(root / "env")])
    monkeypatch.setattr(
        "jupyter_core.paths.SYSTEM_CONFIG_PATH", [str(root / "local"), str(root / "etc")]
    )
    names = [f"etc/{OURS}", f"local/{OURS}", f"env/{OURS}", f"home/{GDE}"]
    for name in names:
        (root / name).parent.mkdir(exist_ok=True)
        (root / name).write_text(name)
    assert [bytes(data).decode() for data in SpecFiles(root / "notebook").read()[1]] == names


def test_files_come_once_each_in_the_order_in_which_they_apply(root):
    names = [f"home/{GDE}", f"config/{OURS}", f"notebook/{GDE}", f"notebook/{OURS}"]
    for name in names:
        (root / name).write_text(name)
    assert [bytes(data).decode() for data in SpecFiles(root / "notebook").read()[1]] == names
    assert [bytes(data).decode() for data in SpecFiles(root / "home").read()[1]] == names[1::-1]


@pytest.mark.parametrize("clock", [3, -1], ids=["fresh", "settled"])
def test_the_stamp_changes_with_any_file(root, monkeypatch, clock):
    monkeypatch.setattr(specfiles, "COARSEST_CLOCK", clock)
    files, file = SpecFiles(root / "notebook"), root / "config" / OURS
    stamps = [files.stamp()]
    for content in ("", "1", "22"):
        file.write_text(content)
        stamps.append(files.stamp())
        assert files.stamp() == stamps[-1] == files.read()[0]["stamp"]
    assert len(set(stamps)) == 4
    file.unlink()
    assert files.stamp() == stamps[0]


def test_an_extensions_spec_comes_before_the_files_and_replaces_its_earlier_one(root, monkeypatch):
    monkeypatch.setattr(specfiles, "COARSEST_CLOCK", -1)
    files = SpecFiles(root / "notebook")
    (root / "home" / GDE).write_text("file")
    stamps = [files.stamp()]
    for content in (b"old", b"new", b"new"):
        files.add("rings", content)
        stamps.append(files.stamp())
    body, buffers = files.read()
    assert [bytes(data) for data in buffers] == [b"new", b"file"]
    assert body["files"][0] == {"path": "The spec of the extension rings"}
    assert [stamps.index(stamp) for stamp in stamps] == [0, 1, 2, 2]


def test_a_file_that_cannot_be_used_has_an_error_and_the_others_are_read(root):
    (root / "home" / GDE).write_bytes(b" " * (2**20 + 1))
    os.mkfifo(root / "notebook" / GDE)
    (root / "notebook" / OURS).write_bytes(b" " * 2**20)
    body, buffers = SpecFiles(root / "notebook").read()
    large, pipe, good = body["files"]
    assert "1 MB" in large["error"]
    assert "not a regular file" in pipe["error"]
    assert "error" not in good
    assert [len(data) for data in buffers] == [0, 0, 2**20]


def test_saving_keeps_the_mode_and_never_loses_another_edit(root):
    files, file = SpecFiles(root / "notebook"), root / "notebook" / OURS
    files.save(files.stamp(), b"{}")
    file.chmod(0o640)
    stamp = files.stamp()
    files.save(stamp, b"{ }")
    with pytest.raises(InspectionError, match="changed meanwhile"):
        files.save(stamp, b"lost")
    assert (file.read_bytes(), file.stat().st_mode & 0o777) == (b"{ }", 0o640)
    assert os.listdir(root / "notebook") == [OURS]


def test_saving_follows_a_link_only_to_a_file_that_exists(root):
    files, target = SpecFiles(root / "notebook"), root / "shared.json"
    (root / "notebook" / OURS).symlink_to(target)
    with pytest.raises(InspectionError, match="cannot be written"):
        files.save(files.stamp(), b"{}")
    target.write_text("")
    files.save(files.stamp(), b"{}")
    assert target.read_text() == "{}"
