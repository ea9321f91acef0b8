"""What users wrote against release 2330d29 still runs, and means the same."""

import base64
import json
import math
import shutil
import subprocess
import sys
import zlib
from importlib import import_module
from pathlib import Path

import nbformat
import numpy as np
import pytest
from jupyter_server.serverapp import ServerApp
from traitlets.config import Config

import jupyterlab_cppscope as package

from ..client import Client
from ..watch.page import Page

RELEASE = Path(__file__).parent / "2330d29"
FIGURE = "application/vnd.cppscope.figure+json"
CELLS = nbformat.read(RELEASE / "outputs.ipynb", 4).cells
PLOTS = {cell.id: cell for cell in CELLS if cell.outputs}
GRID = [[1, 2, 3], [4, 5, 6]]
BY_COLUMN = [[1, 3, 5], [2, 4, 6]]


@pytest.fixture(scope="module")
def kernel(own_kernel, folder):
    shutil.copytree(RELEASE, folder, dirs_exist_ok=True)
    for cell in CELLS:
        if not cell.outputs:
            own_kernel.ok(cell.source)
    own_kernel.ok((RELEASE / "types.hpp").read_text())
    return own_kernel


def within(new, old):
    """`new` without the keys that `old` lacks, since a format may gain keys."""
    if isinstance(new, dict) and isinstance(old, dict):
        return {key: within(new[key], old[key]) for key in old if key in new}
    if isinstance(new, list) and isinstance(old, list) and len(new) == len(old):
        return [within(*pair) for pair in zip(new, old, strict=True)]
    return new


def described(value):
    arrays = value.get("whole", {}).items()
    return {
        **{key: value[key] for key in ("cppType", "dtype", "shape", "extent") if key in value},
        **{name: zlib.decompress(base64.b64decode(array["bytes"]), -15) for name, array in arrays},
        # Version 1 of the format has them under `extras`.
        "inputs": [described(one) for one in value.get("inputs", value.get("extras", []))],
    }


def meaning(bundle):
    stored = bundle[FIGURE]
    return {
        **{key: stored[key] for key in ("size", "dock", "display", "parts", "figure")},
        "data": [described(value) for value in stored["data"]],
        "mime types": dict.fromkeys(bundle),
    }


@pytest.mark.parametrize("name", PLOTS)
def test_a_magic_gives_the_figure_that_it_gave(kernel, name):
    (shown,) = kernel.ok(PLOTS[name].source).of("display_data")
    then = meaning(PLOTS[name].outputs[0].data)
    assert within(meaning(shown["data"]), then) == then


def test_the_magic_saves_in_each_format_and_has_its_help(kernel, folder):
    kernel.ok("%plot u --save new.npy --save new.csv --save new.svg --save new.json")
    assert np.load(folder / "new.npy").tolist() == [3, 1, 4, 1, 5]
    assert (folder / "new.csv").read_text() == "u\n3\n1\n4\n1\n5\n"
    assert ">u</text>" in (folder / "new.svg").read_text()
    assert json.loads((folder / "new.json").read_text())["data"][0]["shape"] == [5]
    assert "--type TYPE" in kernel.ok("%plot --help").stdout


def test_an_exported_figure_is_still_a_design_for_the_magic(kernel):
    (shown,) = kernel.ok("%plot --figure saved.figure.json").of("display_data")
    then = json.loads((RELEASE / "saved.figure.json").read_text())["figure"]
    assert within(shown["data"][FIGURE]["figure"], then) == then


SPECIFIED = {
    "buffer": [1, 2, 3],
    "stack": [2, 3],
    "point": [7, 8, 9],
    "fixed_span": [1, 2],
    "open_span": [1, 2, 3, 4],
    "opaque": [1, 2],
    "packet": [2, 3],
    "small": [[1, 2], [3, 4]],
    "columns": BY_COLUMN,
    "image": GRID,
    "tensor": [[1, 4], [2, 5], [3, 6]],
    "flipped": [[1, 3], [2, 4]],
    "window": [5, 6],
    "fixed_dims": GRID,
    "signal_": [0.5, 1.5],
    "maybes": [4, math.nan],
    "handle": [1, 2, 3],
    "legacy": BY_COLUMN,
    "table": BY_COLUMN,
}


@pytest.mark.parametrize("name", SPECIFIED)
def test_a_spec_entry_finds_the_numbers(kernel, folder, name):
    kernel.ok(f"%plot {name} --save specified.npy")
    expected = np.array(SPECIFIED[name], float)
    found = np.load(folder / "specified.npy").astype(float)
    np.testing.assert_array_equal(found, expected, strict=True)


def test_a_spec_entry_refuses_what_its_assertion_rules_out(kernel):
    assert "not initialized" in kernel.run("%plot broken").error


def test_each_form_of_watch_sends_its_values(kernel):
    kernel.ok("#include <cppscope.hpp>\n#include <string>")
    sent = Page(kernel).run("""
        cppscope::watch("number", 2.5);
        cppscope::watch(std::string("range"), u);
        cppscope::watch("pointer", six + 1, 2);
        cppscope::watch("matrix", &six[0], 2, 3);
        cppscope::watch("cube", six, 1, 2, 3, cppscope::keep_all);
        cppscope::watch("eigen", Eigen::Map<Eigen::MatrixXd>(six, 2, 3));
        for (int k = 0; k < 3; ++k) cppscope::watch("all", k, cppscope::KeepAll::keep_all);
    """)
    assert {name: [item["values"].tolist() for item in sent[name]] for name in sent} == {
        "number": [2.5],
        "range": [[3, 1, 4, 1, 5]],
        "pointer": [[2, 3]],
        "matrix": [GRID],
        "cube": [[GRID]],
        "eigen": [BY_COLUMN],
        "all": [0, 1, 2],
    }


def cppscope(*arguments):
    command = [sys.executable, "-m", "jupyterlab_cppscope.cli", *map(str, arguments)]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def words_of(schema):
    """The keys and the fixed values that a JSON Schema allows, wherever it has them."""
    if isinstance(schema, list):
        return set().union(*map(words_of, schema))
    if not isinstance(schema, dict):
        return set()
    own = [*schema.get("properties", ()), *schema.get("enum", ()), schema.get("const")]
    return {word for word in own if isinstance(word, str)} | words_of([*schema.values()])


@pytest.mark.parametrize("kind", ["figure", "spec"])
def test_a_schema_has_lost_no_key_and_no_choice(kind):
    then = words_of(json.loads((RELEASE / f"{kind}.schema.json").read_text()))
    assert {"figure": "zoomFactorX", "spec": "ByteStrides"}[kind] in then
    assert then - words_of(json.loads(cppscope("schema", kind))) == set()


def test_the_command_line_takes_the_same_arguments(tmp_path):
    assert "Table" in cppscope("check-spec", RELEASE / "cppscope.spec.json")
    assert (Path(cppscope("include-dir").strip()) / "cppscope.hpp").is_file()
    assert "doctor" in cppscope("doctor", "--help")
    cppscope("wrap", "cppscope", "--name", "mine", "--prefix", tmp_path)
    assert (tmp_path / "share/jupyter/kernels/mine/kernel.json").is_file()


def test_a_kernelspec_that_was_wrapped_then_starts(tmp_path):
    argv = json.loads((RELEASE / "kernel.json").read_text())["argv"]
    with Client([sys.executable if word == "python" else word for word in argv], tmp_path) as old:
        assert old.ok("int few[]{1, 2};\n%plot few").of("display_data")


@pytest.mark.parametrize(
    ("settings", "wrapped", "adapter"),
    [
        ({"adapter": "lldb"}, True, "lldb"),
        ({"wrap_kernels": False}, False, None),
        ({"unwrapped_kernels": ["cppscope"]}, False, None),
    ],
)
def test_the_server_extension_takes_the_same_settings(settings, wrapped, adapter):
    assert package._jupyter_labextension_paths()[0]["dest"] == "jupyterlab-cppscope"
    (point,) = package._jupyter_server_extension_points()
    app = ServerApp(config=Config({"CppScope": settings}))
    import_module(point["module"])._link_jupyter_server_extension(app)
    spec = app.kernel_spec_manager_class().get_kernel_spec("cppscope")
    assert ("jupyterlab_cppscope.bridge" in spec.argv) == wrapped
    assert spec.env.get("CPPSCOPE_ADAPTER") == adapter
