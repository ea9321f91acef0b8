"""Every case, read by the built core from the real kernel: at top level, and as locals."""

import re
import shutil

import numpy as np
import pytest

from jupyterlab_cppscope.inspection import InspectionError

from ..reading import read
from .cases import CASES, CASES_FOLDER
from .states import STATES, declared_in

NAMES = re.compile(r"(?<![\w'.:])(a|at|b|big|d|m|n|o|p|ps|r|raw|s|store|v|x|y)\b(?!::)")


def renamed(text, index):
    """Cases reuse names, and all of them share one scope here."""
    return NAMES.sub(lambda name: name[0] if name[0] == "big" else f"{name[0]}_{index}", text)


@pytest.fixture(scope="module")
def prepared(own_kernel, folder):
    shutil.copy(CASES_FOLDER / "mathwrist.gde.spec.json", folder)
    own_kernel.ok((CASES_FOLDER / "prelude.hpp").read_text())
    for types in dict.fromkeys(case["types"] for case in CASES if "types" in case):
        own_kernel.ok(types)
    return own_kernel


@pytest.fixture(scope="module", params=STATES)
def client(request, prepared):
    declarations = "\n".join(renamed(case["declare"], at) for at, case in enumerate(CASES))
    with declared_in(request.param, prepared, declarations):
        yield prepared
    assert prepared.ok("6 * 7").value.endswith("42")


def as_array(values, dtype):
    part = {"complex64": "float32", "complex128": "float64"}.get(dtype, dtype)
    number = float if part.startswith("float") else int
    return np.array([number(value) for value in values], dtype=part)


def check_case(client, index, paused):
    case = CASES[index]
    if case.get("idleOnly") and paused:
        case = {**case, "refuses": "idle kernel"}
    expression = renamed(case["expression"], index)
    if "refuses" in case:
        with pytest.raises(InspectionError, match=f"(?i){case['refuses']}"):
            read(client, expression)
        return
    result = read(client, expression)
    assert (result["dtype"], result["shape"]) == (case["dtype"], case["shape"])
    np.testing.assert_array_equal(
        as_array(result["values"], case["dtype"]), as_array(case["values"], case["dtype"])
    )
    if "cppType" in case:
        assert result["cppType"] == case["cppType"]
    assert any("long double" in note for note in result["notes"]) == ("long double" in case["id"])


@pytest.mark.parametrize("index", range(len(CASES)), ids=[case["id"] for case in CASES])
def test_a_value_reads_as_it_was_declared(client, index, request):
    check_case(client, index, paused=request.node.callspec.params["client"] == "paused")
