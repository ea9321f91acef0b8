"""ROOT's kernel stops at breakpoints if the user sets CLING_DEBUG."""

import pytest

from jupyterlab_cppscope.kernelspecs import wrap

from ..debugger.driver import Debuggee
from ..debugger.test_recording import Page
from ..reading import read
from .installed import root

EARLY = """int grown(int count) {
  std::vector<double> v(count, 0.5);
  v.push_back(2); // stop
  return v.size();
}"""


@pytest.fixture(scope="module")
def attached(folder):
    spec = wrap(root())
    env = {**spec["env"], "CLING_DEBUG": "1", "IPYTHONDIR": str(folder / "ipython")}
    with Debuggee(spec["argv"], cwd=folder, env=env) as client:
        client.ok(EARLY)
        client.ok("grown(0);")
        client.attach()
        yield client


def test_it_stops_and_steps_in_a_function_that_ran_before_the_debugger_was_on(attached):
    attached.ok("double shape[2] = {1, 2};\nshape[0] += 0;")
    attached.ok("double shape[3] = {3, 4, 5};")
    attached.mark(EARLY)
    attached.launch("int total = grown(2);")
    assert attached.stopped() == [("grown", 3), ("cell", 1)]
    assert read(attached, "shape")["values"] == [3, 4, 5]
    assert "total" not in attached.names("global")
    assert attached.go("next")[0] == ("grown", 4)
    assert read(attached, "v")["values"] == [0.5, 0.5, 2]
    assert attached.go() is None
    attached.clear()


def test_it_records_a_top_level_loop(attached):
    page = Page(attached)
    code = "int sum = 0;\nfor (int i = 1; i <= 3; ++i) {\n  sum += i; // record\n}"
    assert page.run(code, expressions=["sum"]) is None
    assert page.frames()["sum"] == [(1, 0), (2, 1), (3, 3)]
