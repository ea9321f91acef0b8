"""The shared cases, read from each idle foreign kernel."""

import numpy as np
import pytest

from jupyterlab_cppscope.inspection import InspectionError

from ..reading import read
from ..values.cases import SHARED
from ..values.test_values import as_array, renamed


@pytest.fixture(scope="session")
def declared(foreign):
    for types in dict.fromkeys(case["types"] for case in SHARED if "types" in case):
        foreign.ok(types)
    foreign.ok("\n".join(renamed(case["declare"], at) for at, case in enumerate(SHARED)))
    # As when the side panel is open: one batch finds them all.
    foreign.ask("variables")
    return foreign


@pytest.mark.parametrize("index", range(len(SHARED)), ids=[case["id"] for case in SHARED])
def test_a_value_reads_as_it_was_declared(declared, index):
    case = SHARED[index]
    expression = renamed(case["expression"], index)
    if "refuses" in case:
        with pytest.raises(InspectionError, match=f"(?i){case['refuses']}"):
            read(declared, expression)
        return
    result = read(declared, expression)
    assert (result["dtype"], result["shape"]) == (case["dtype"], case["shape"])
    np.testing.assert_array_equal(
        as_array(result["values"], case["dtype"]), as_array(case["values"], case["dtype"])
    )
    if case["id"] in ("vector", "alias", "reference"):
        assert result["cppType"] == "std::vector<double>"
