"""Evaluation on kernels that have no guard of their own against a crash."""

import psutil
import pytest

from jupyterlab_cppscope.inspection import InspectionError

from ..magic.test_running import wait_for
from ..reading import read
from ..values import sequences


def test_expressions_are_read_and_failures_do_no_harm(foreign):
    foreign.ok("#include <unistd.h>")
    kernel = psutil.Process(int(foreign.printed("getpid()")))
    # ROOT keeps the shell of an earlier magic.
    own = set(kernel.children())
    foreign.ok("Eigen::VectorXd ea = Eigen::VectorXd::Ones(2), eb = Eigen::VectorXd::Ones(3);")
    foreign.ok("int* enull = nullptr; std::list<int> elist{1, 2};")
    for expression, message in [
        ("ea * nothing", "compile"),
        ("Eigen::Vector2d() + Eigen::Vector3d()", "compile"),
        ("ea + eb", "assertion"),
        ("*enull + 1", "crashed"),
        ("std::vector<int>().at(1)", "threw"),
    ]:
        with pytest.raises(InspectionError, match=message):
            read(foreign, expression)
    assert read(foreign, "2 * ea + ea")["values"] == [3, 3]
    assert read(foreign, "std::list<int>(elist.rbegin(), elist.rend())")["values"] == [2, 1]
    domain = {"x": [0, 1], "samples": 2}
    assert read(foreign, "[](double x) { return 2 * x; }", domain=domain)["values"] == [0, 0, 1, 2]
    assert read(foreign, "std::fabs", domain=domain)["values"] == [0, 0, 1, 1]
    assert foreign.printed("(ea + ea).sum() + (Eigen::Vector2d(1, 2) * 2).sum()") == "10"
    wait_for(lambda: set(kernel.children()) <= own)


def test_no_sequence_of_expressions_changes_later_cells(foreign):
    sequences.check(foreign, seed=2, types=["float"])
