"""Values that are easily misread. Each check runs on our kernel and on the foreign ones."""

import json
import re

import pytest

from jupyterlab_cppscope.inspection import InspectionError

from ..reading import read
from ..watch.page import Page

# They have the members by which uBLAS's sparse vectors, cv::Mat_ and arma::field are known.
RANGES = """
struct Stored {
  std::vector<double> all;
  explicit Stored(int n) : all(n, 7.0) {}
  std::vector<double>::const_iterator begin() const { return all.begin(); }
  std::vector<double>::const_iterator end() const { return all.end(); }
};
struct Thin : private Stored {
  int length;
  Thin(int length, int stored) : Stored(stored), length(length) {}
  using Stored::begin; using Stored::end;
  int size() const { return length; }
};
struct Sheet : Stored {
  int rows, cols;
  Sheet(int rows, int cols) : Stored(rows * cols), rows(rows), cols(cols) {}
};
struct Picture : Stored {
  explicit Picture(int n) : Stored(n) {}
  int width() const { return 3; }
  int height() const { return 2; }
};
struct Block : Stored { int dims[3] = {1, 2, 3}; Block() : Stored(6) {} };
class Closed : public Stored { int m_rows = 2, m_cols = 3; public: Closed() : Stored(6) {} };
struct ByRows {
  std::vector<Stored> all{Stored(3), Stored(3)};
  std::vector<Stored>::const_iterator begin() const { return all.begin(); }
  std::vector<Stored>::const_iterator end() const { return all.end(); }
  int rows() const { return 2; }
  int cols() const { return 3; }
  int size() const { return 6; }
};
"""
WHOLE = {"Thin(2, 2)": [2], "Sheet(1, 3)": [3], "Picture(4)": [4], "ByRows()": [2, 3]}
PARTIAL = [
    "Thin(8, 2)",
    "Sheet(2, 3)",
    "Picture(6)",
    "Block()",
    "std::vector<Sheet>(2, Sheet(2, 3))",
]


def check_ranges(client):
    client.ok("#include <cppscope.hpp>")
    client.ok(RANGES)
    client.ok("Thin thin(8, 2); Closed closed;")
    for expression, shape in WHOLE.items():
        assert read(client, expression)["shape"] == shape
    for expression in ["thin", *PARTIAL[1:]]:
        with pytest.raises(InspectionError, match="shape that its iterators do not give"):
            read(client, expression)
    with pytest.raises(InspectionError, match="m_rows = 2 and m_cols = 3"):
        read(client, "closed")

    page = Page(client)
    calls = "".join(f'cppscope::watch("{value}", {value});' for value in [*WHOLE, *PARTIAL])
    sent = page.run(f"{{ {calls} }}")
    shapes = {name: item["shape"] for name, (item,) in sent.items() if "values" in item}
    assert shapes == WHOLE
    assert page.last.stderr.count("shape that its iterators do not give") == len(PARTIAL)


def _figure(client, line):
    (shown,) = client.ok(f"%plot {line}").of("display_data")
    data = shown["data"]
    figure = json.dumps(data["application/vnd.cppscope.figure+json"])
    return re.search(r'"type": "([\w-]+)"', figure)[1], data


def check_maps(client):
    client.ok("#include <map>\n#include <string>\n#include <unordered_map>")
    client.ok("""std::map<int, std::vector<double>> trials{{1, {10, 11}}, {2, {20, 21}}};
        std::map<int, double> yearly{{2001, 1}, {2002, 2}, {2004, 6}};
        std::unordered_map<std::string, double> costs{{"a b", 1.5}, {"c", 2.5}};
        std::unordered_map<int, double> spread{{1, 1.5}, {2, 2.5}};""")
    for expression, values in {
        "trials[1][1]": [11],
        "trials[1].second": [20, 21],
        "yearly.at(2004)": [6],
        'costs.at("a b")': [1.5],
        "spread[2]": [2.5],
    }.items():
        assert read(client, expression, evaluate=False)["values"] == values
    kind, data = _figure(client, "yearly")
    assert kind == "curve"
    assert "min 1, max 6, mean 3 (of the values; the keys have min 2001" in data["text/plain"]
    for option in ("--cmap viridis", "--x 0:1", "--set colorScale=log", "--set origin=top"):
        assert _figure(client, f"yearly {option}")[0] == "heatmap"
    assert "yearly.at(2002)" in _figure(client, "yearly[1]")[1]["image/svg+xml"]
    assert "min 1.5, max 1.5" in _figure(client, 'costs.at("a b")')[1]["text/plain"]


def check_advice(client):
    client.ok("""struct Pixel { unsigned char r, g, b; };
        struct Spot { double x, y; };
        struct Mover { const char* label; Spot pos; };""")
    client.ok("""int H = 1, W = 2; std::vector<Pixel> img{{1, 2, 3}, {4, 5, 6}};
        Pixel* pixels = img.data(); std::vector<Mover> movers{{"a", {1, 2}}, {"b", {3, 4}}};""")
    for refused, offered, values in [
        ("img,H,W", "img[:].r", [1, 4]),
        ("pixels,H,W", "pixels[:H*W].r", [1, 4]),
        ("movers[:].pos", "movers[:].pos.x", [1, 3]),
        ("movers", "movers[:].pos.x", [1, 3]),
    ]:
        assert f"as in {offered}, or" in client.run(f"%plot {refused}").error
        assert read(client, offered)["values"] == values
    # Nothing can follow a value that the compiler made.
    with pytest.raises(InspectionError, match=r"its numbers\. Assign it to a variable"):
        read(client, "std::vector<Pixel>(2)")
