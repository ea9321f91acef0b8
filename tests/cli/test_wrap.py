import json

import pytest
from jupyter_client.kernelspec import KernelSpecManager

from jupyterlab_cppscope.cli import main

SPEC = {"argv": ["cling", "{connection_file}"], "display_name": "Other", "language": "c++"}


@pytest.fixture(params=["user", "before", "after"])
def installed(request, tmp_path, monkeypatch):
    """A kernel in the user's folder, or in one where Jupyter looks before or after that."""
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "user"))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path / "before"))
    monkeypatch.setattr("jupyter_core.paths.SYSTEM_JUPYTER_PATH", [str(tmp_path / "after")])
    folder = tmp_path / request.param / "kernels" / "other"
    folder.mkdir(parents=True)
    (folder / "kernel.json").write_text(json.dumps(SPEC))
    (folder / "logo-64x64.png").write_text("logo")
    return folder


def command(name):
    return KernelSpecManager().get_kernel_spec(name).argv


def test_jupyter_finds_the_wrapped_kernel_and_the_original_is_kept(installed):
    for _ in range(2):
        assert main(["wrap", "other"]) == 0
        assert command("other")[1:] == [
            *("-m", "jupyterlab_cppscope.bridge", "--connection-file", "{connection_file}"),
            *("--", "cling", "{connection_file}"),
        ]
    assert SPEC in [json.loads(file.read_text()) for file in installed.glob("*.json")]


def test_another_name_adds_a_kernel(installed, tmp_path):
    assert main(["wrap", "other", "--name", "plotting"]) == 0
    assert command("other") == SPEC["argv"] == command("plotting")[-2:] != command("plotting")
    assert (tmp_path / "user/kernels/plotting/logo-64x64.png").read_text() == "logo"


def test_a_refusal_names_the_cause(installed, capsys):
    assert main(["wrap", "absent"]) == 1
    assert "other" in capsys.readouterr().err
    assert main(["wrap", "other", "--name", "../up"]) == 1
    assert "cannot name a kernel" in capsys.readouterr().err
    (installed / "kernel.json").write_text(json.dumps({**SPEC, "language": "python"}))
    assert main(["wrap", "other"]) == 1
    assert "not for C++" in capsys.readouterr().err
