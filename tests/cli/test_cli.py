import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from jupyterlab_cppscope.cli import main

CLEAN = (Path(__file__).parents[1] / "cases" / "mathwrist.gde.spec.json").read_text()
ENTRIES = [
    "Vectors: mathwrist::GDEDemo::Buffer: MemberPointer = m_data; MemberSize = m_size",
    "Vectors: std::vector<double>: MemberPointer = _Mypair._Myval2._Myfirst; "
    "MemberLast = _Mypair._Myval2._Mylast",
    "ConsecutiveMatrices: mathwrist::GDEDemo::Matrix: "
    "MemberPointer = m_storage._Mypair._Myval2._Myfirst; MemberRowSize = m_rows; "
    "MemberColumnSize = m_cols; RowMajor = m_row_wise",
]


@pytest.fixture
def check(tmp_path, capsys):
    def run(content):
        path = tmp_path / "spec é.json"
        path.write_bytes(content)
        status = main(["check-spec", str(path)])
        out, err = capsys.readouterr()
        return status, out.splitlines(), err

    return run


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode(),
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace("\n", "\r\n").encode("utf-16"),
        ("// Größe\n" + CLEAN).encode("cp1252"),
        CLEAN.replace('"m_size" }', '"m_size", /* count */ }').encode(),
        CLEAN.replace("TypeName", "typename").replace("Vectors", "VECTORS").encode(),
        json.dumps(json.loads(CLEAN), sort_keys=True).encode(),
    ],
    ids=["clean", "bom", "notepad", "code page", "comma and comment", "letter case", "sorted"],
)
def test_a_spec_reads_the_same_however_it_was_saved(check, content):
    assert check(content) == (0, ENTRIES, "")


def test_true_reads_as_the_word_in_capitals(check):
    results = [check(CLEAN.replace('"m_row_wise"', word).encode()) for word in ('"TRUE"', "true")]
    assert results[0] == results[1]
    assert results[0][1][2].endswith("RowMajor = TRUE")


def test_a_fault_names_its_line_and_the_other_entries_are_listed(check):
    status, entries, err = check(CLEAN.replace('"m_rows"', '"system(1)"').encode())
    assert (status, entries) == (1, ENTRIES[:2])
    assert "spec é.json, line 14, ConsecutiveMatrices[0]: MemberRowSize" in err


def test_a_missing_spec_file_is_named(capsys):
    assert main(["check-spec", "nowhere.json"]) == 1
    assert capsys.readouterr().err == "nowhere.json: There is no such file.\n"


def doctor(folder, **env):
    paths = os.pathsep.join([str(folder), os.environ.get("JUPYTER_PATH", "")])
    env = {**os.environ, "JUPYTER_PATH": paths, "JUPYTER_CONFIG_DIR": str(folder), **env}
    command = [sys.executable, "-m", "jupyterlab_cppscope.cli", "doctor"]
    return subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True)


def test_the_doctor_reports_a_working_installation(tmp_path):
    (tmp_path / "mathwrist.gde.spec.json").write_text(CLEAN)
    out = doctor(tmp_path).stdout
    assert "cppscope (cppscope) plots. It stops at breakpoints." in out
    assert "ok    gdb " in out
    assert "mathwrist.gde.spec.json gives 3 entries." in out
    assert "FIX" not in out


def test_the_doctor_gives_the_fix_for_what_is_missing(tmp_path):
    kernels = {
        "rootcpp": [sys.executable, "-m", "JupyROOT.kernel.rootkernel", "{connection_file}"],
        "gone": ["/nowhere/xcpp", "{connection_file}"],
        "plain": [sys.executable, "{connection_file}"],
    }
    for name, argv in kernels.items():
        (tmp_path / "kernels" / name).mkdir(parents=True)
        spec = {"argv": argv, "display_name": name, "language": "c++"}
        (tmp_path / "kernels" / name / "kernel.json").write_text(json.dumps(spec))
    (tmp_path / "cppscope.spec.json").write_text('{"Vectors": [\n{"TypeName": "A"}]}')
    (tmp_path / "jupyter_server_config.py").write_text(
        "c.CppScope.unwrapped_kernels = ['plain']\nc.CppScope.adapter = '/nowhere/gdb'"
    )
    run = doctor(tmp_path)
    assert run.returncode == 1
    assert "rootcpp (root) plots. ROOT's kernel cannot stop" in run.stdout
    assert "FIX   gone cannot start: /nowhere/xcpp is not found" in run.stdout
    assert "plain is not wrapped" in run.stdout
    assert "Breakpoints need a debug adapter" in run.stdout
    assert "cppscope.spec.json, line 2, Vectors[0]" in run.stdout
