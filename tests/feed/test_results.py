"""What the end of a cell gives for each watch, on a real kernel."""

import numpy as np

from ..client import Client

SETUP = """
#include <cppscope.hpp>
#include <vector>
struct Solver { int steps = 0; std::vector<double> u{0, 0}; } solver;
std::vector<double> u{0, 0}, w{0, 0}, flat{0, 0, 0, 0}, other{0, 0}, shadowed{-1, -1};
double* freed = new double[2]();
double sum = 0;
void step(int n) {
  u[0] = w[0] = flat[3] = solver.u[0] = freed[0] = sum = n;
  std::vector<double> shadowed{1.0 * n, 0};
  cppscope::watch("u", u);
  cppscope::watch("°C, \\"inner\\" (", w);
  cppscope::watch("field", solver.u);
  cppscope::watch("sum", sum);
  cppscope::watch("flat", flat.data(), 2, 2);
  cppscope::watch("shadowed", shadowed);
  cppscope::watch("freed", freed, 2);
  cppscope::watch("other", n < 1000 ? other : shadowed);
}
"""


def test_only_the_variable_that_was_watched_is_read_again_and_before_the_next_cell():
    with Client() as client:
        client.ok(SETUP)
        watching = client.start("for (int n = 1; n <= 1000; ++n) step(n);\ndelete[] freed;")
        spoiling = client.start("u[0] = w[0] = flat[3] = solver.u[0] = sum = -5;")
        for cell in (watching, spoiling):
            client.finish(cell)
        body, (data,) = client.request("cppscope/frames", {"page": "test"})
        # JupyterLab asks for its Globals at the cell's end, and not again.
        client.ok('sum = 77; cppscope::watch("sum", sum);')
        rows = client.debug("inspectVariables")["variables"]

    assert [row["value"] for row in rows if row["name"] == "sum"] == ["77"]
    *_, end = body["frames"]
    assert (end["origin"]["final"], end["origin"]["cell"]) == (True, 2)
    assert {item["calls"] for item in end["items"]} == {1000}

    def result(item):
        for part in item["parts"]:
            values = np.frombuffer(data, np.float64, part["length"] // 8, part["start"])
            return item.get("expression"), values.reshape(item["shape"]).tolist()

    assert {item["name"]: result(item) for item in end["items"]} == {
        "u": ("u", [1000, 0]),
        '°C, "inner" (': ("w", [1000, 0]),
        "field": ("solver.u", [1000, 0]),
        "sum": ("sum", 1000),
        "flat": (None, [[0, 0], [0, 1000]]),
        "shadowed": None,
        "freed": None,
        "other": None,
    }
