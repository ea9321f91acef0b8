"""xeus-cling also has kernels for C++11 and C++14."""

import pytest

from ..reading import read
from ..watch.page import Page
from .installed import start, xeus_cling

CELL = """#include <array>
#include <vector>
#include <cppscope.hpp>
struct Base { int id = 7; };
class Grid : Base { std::array<double, 2> cells{{1, 2}}; };
Grid grid;
std::vector<double> u(2);"""


@pytest.mark.parametrize(("standard", "macro"), [(11, 201103), (14, 201402)])
def test_probes_and_watch_need_no_later_standard(standard, macro, tmp_path):
    with start(xeus_cling(standard), tmp_path) as client:
        page = Page(client)
        client.ok(CELL)
        assert client.ok("__cplusplus").value == str(macro)
        assert read(client, "grid.cells")["values"] == [1, 2]
        assert read(client, "grid.id")["values"] == [7]
        sent = page.run("""for (int i = 1; i <= 3; ++i) {
            u[1] += i;
            cppscope::watch("u", u, cppscope::keep_all);
        }""")
        assert [item["values"].tolist() for item in sent["u"]] == [[0, 1], [0, 3], [0, 6]]
        assert read(client, "u.back() * 2")["values"] == [12]
        assert len(client.ok("%plot u").of("display_data")) == 1
