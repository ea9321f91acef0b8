"""Values of the standard library, written so that they can be globals, locals or members."""

import numpy as np
import pytest

from jupyterlab_cppscope.inspection import InspectionError

from ..reading import read

HEADERS = """array complex cstdlib deque forward_list functional initializer_list list map memory
    optional queue set span string unordered_map unordered_set utility valarray vector"""

TYPES = (
    "".join(f"#include <{name}>\n" for name in HEADERS.split())
    + """
struct Body { char tag; double mass; bool operator<(const Body& o) const { return tag < o.tag; } };
struct alignas(32) Wide { double x; };
struct Row { double x[2]; double operator[](int i) const { return x[1 - i]; } };
struct Handle { int n; Body* to; double mass = -1; Body* operator->() const { return to; } };
enum Side { west = -1, east = 1 };
struct Counting { long calls = 77; void operator()(std::vector<int>* p) { delete p; } };
struct Freeing { void operator()(float* p) { std::free(p); } };
"""
)

DECLARATIONS = """
short cube[2][2][2] = {{{1, 2}, {3, 4}}, {{5, 6}, {7, 8}}};
std::vector<double> plain{1, 2, 3, 4};
std::array<std::array<int, 2>, 2> square{{{1, 2}, {3, 4}}};
std::valarray<float> val{1, 2, 3};
std::span<const double> dynamic{plain.data() + 1, 2};
std::span<double, 3> three{plain.data(), 3};
std::initializer_list<int> listed = source;
std::vector<std::complex<float>> waves{{1, 2}, {3, 4}};
std::deque<int> queue;
std::deque<double> no_queue;
std::deque<std::array<double, 80>> fat;
std::queue<int> adapted;
std::list<double> chain{1, 2, 3};
std::list<int> no_chain;
std::list<int> long_chain;
std::list<Wide> wide{{1}, {2}};
std::list<std::vector<int>> chained_rows{{1, 2}, {3}};
std::forward_list<short> forward{4, 5, 6};
std::forward_list<Body> forward_bodies{{'a', 1.5}, {'b', 2.5}};
std::set<int> sorted;
std::multiset<char> repeated{3, 1, 3};
std::set<double, std::greater<double>> falling{1, 2, 3};
std::set<Body> bodies{{'b', 2.5}, {'a', 1.5}};
std::map<int, double> table{{2, 0.5}, {1, 0.25}};
std::map<int, int> counts{{2, 20}, {1, 10}};
std::map<int, int> no_counts;
std::map<std::string, std::vector<int>> named{{"b", {3, 4}}, {"a", {1, 2}}};
std::map<int, std::vector<double>> runs{{1, {10, 11}}, {2, {20, 21}}, {-3, {30, 31}}};
std::map<int, double> lone{{7, 0.5}};
std::map<int, int> squares;
std::map<int, std::map<int, int>> layers{{5, {{1, 51}, {0, 50}, {-1, 49}}}};
std::map<int, std::pair<int, int>> ends{{1, {11, 12}}, {0, {1, 2}}};
std::map<int, Body> fleet{{1, {'a', 1.5}}, {0, {'b', 2.5}}, {-1, {'c', 3.5}}};
std::map<int, Row> flipped{{1, {{1, 2}}}, {2, {{3, 4}}}};
std::map<float, int, std::greater<float>> levels{{0.1f, 1}, {2, 2}, {-1, 3}};
std::map<char, int> letters{{'a', 1}, {'b', 2}};
std::map<Side, double> sides{{west, 1.5}, {east, 2.5}};
std::map<std::string, double> scores{
    {"short", 1}, {"a text that is too long to lie inside the object", 2},
    {"é \\"q\\"", 3}, {"", 4}};
std::multimap<int, std::vector<int>> many{{1, {1, 2}}, {1, {3, 4}}};
std::unordered_map<int, double> hashed;
std::unordered_map<int, Wide> hashed_wide{{4, {1.5}}};
std::unordered_map<std::string, std::vector<int>> hashed_rows{{"b", {3, 4}}, {"a", {1, 2}}};
std::unordered_set<short> hashed_set{9};
std::map<int, double>* to_table = &table;
std::vector<double>* to_plain = &plain;
Body held{'h', 4.5};
Handle handle{1, &held};
unsigned zero = 0;
Side side = east;
std::vector<bool> bits;
std::vector<bool> no_bits;
std::vector<std::vector<bool>> mask{{true, false}, {false, true}};
std::vector<std::vector<bool>> ragged_mask{{true, false}, {true}};
std::pair<double, double> point{1, 2};
std::pair<char, double> mixed{1, 2.5};
std::vector<std::pair<float, float>> points{{1, 2}, {3, 4}};
std::vector<std::pair<double, int>> labelled{{0.5, -1}, {1.5, 7}};
std::pair<std::vector<int>, std::vector<int>> both{{1, 2}, {3, 4}};
std::vector<std::vector<int>> rows;
std::vector<std::valarray<int>> val_rows;
std::vector<std::list<int>> lists{{1, 2}, {3, 4}};
std::deque<std::set<int>> sets{{2, 1}, {3}};
std::unique_ptr<std::vector<int>> unique{new std::vector<int>{1, 2}};
std::unique_ptr<std::vector<int>, Counting> counted{new std::vector<int>{3, 4}};
std::unique_ptr<std::vector<int>> nothing;
std::unique_ptr<double[]> buffer{new double[3]{1, 2, 3}};
std::unique_ptr<Body[]> crowd{new Body[2]{{'a', 1.5}, {'b', 2.5}}};
std::unique_ptr<std::vector<int>[]> several{new std::vector<int>[2]{{1, 2}, {3, 4}}};
std::unique_ptr<float, Freeing> freed{static_cast<float*>(std::calloc(2, 4))};
std::unique_ptr<float, void (*)(void*)> hooked{static_cast<float*>(std::calloc(2, 4)), std::free};
std::shared_ptr<std::list<int>> shared{new std::list<int>{5, 6}};
std::shared_ptr<int[]> shared_buffer{new int[2]{7, 8}};
std::vector<std::unique_ptr<double>> boxes;
std::vector<std::shared_ptr<Body>> owners;
std::reference_wrapper<std::vector<double>> wrapped{plain};
std::vector<std::reference_wrapper<double>> picks{plain[3], plain[0]};
std::optional<std::vector<int>> maybe{std::vector<int>{1, 2}};
std::optional<double> absent;
std::vector<std::optional<int>> gaps{std::nullopt, 2, std::nullopt, 4};
std::string brief{"short"};
std::string wordy{"a text that is too long to lie inside the object"};
"""
TYPES += "static std::initializer_list<int> source = {7, 8, 9};\n"

STATEMENTS = """
for (int i = 0; i < 3000; i++) { queue.push_back(i); queue.push_front(-1 - i); }
for (int i = 0; i < 1500; i++) { queue.pop_front(); }
queue.pop_back();
for (int i = 0; i < 40; i++) { fat.push_front({double(i)}); }
adapted.push(1); adapted.push(2); adapted.push(3); adapted.pop();
for (int i = 0; i < 5000; i++) { long_chain.push_back(i * 7919 % 5000); }
long_chain.sort();
for (int i = 0; i < 5000; i++) { sorted.insert(i * 7919 % 5000); }
for (int i = 0; i < 20000; i++) { bits.push_back(i % 3 == 0 || i % 7 == 0); }
for (int i = 0; i < 2000; i++) { rows.emplace_back(i % 4, i); val_rows.emplace_back(i, 2); }
for (int i = 0; i < 300; i++) { squares[2 * i] = 4 * i * i; hashed[2 * i] = i + 0.5; }
boxes.emplace_back(new double(1)); boxes.emplace_back(new double(2));
owners.emplace_back(new Body{'a', 1.5}); owners.emplace_back(new Body{'b', 2.5});
freed.get()[1] = 5; hooked.get()[1] = 6;
"""

NAN = np.nan
QUEUE = np.arange(-1500, 2999)
BITS = np.array([i % 3 == 0 or i % 7 == 0 for i in range(20000)])

#: An expression with its dtype and values, or with words of its refusal.
READINGS = {
    "cube[:, 1]": ("int16", [[3, 4], [7, 8]]),
    "plain": ("float64", [1, 2, 3, 4]),
    "square": ("int32", [[1, 2], [3, 4]]),
    "val": ("float32", [1, 2, 3]),
    "dynamic": ("float64", [2, 3]),
    "three": ("float64", [1, 2, 3]),
    "listed": ("int32", [7, 8, 9]),
    "waves": ("complex64", [1 + 2j, 3 + 4j]),
    "queue": ("int32", QUEUE),
    "queue[::-7]": ("int32", QUEUE[::-7]),
    "queue[100:1300]": ("int32", QUEUE[100:1300]),
    "no_queue": ("float64", []),
    "fat[:, 0]": ("float64", np.arange(40)[::-1]),
    "adapted": ("int32", [2, 3]),
    "chain": ("float64", [1, 2, 3]),
    "chain[-1]": ("float64", 3),
    "chain[3]": "out of range",
    "no_chain": ("int32", []),
    "long_chain": ("int32", np.arange(5000)),
    "long_chain[10:50:3]": ("int32", np.arange(10, 50, 3)),
    "long_chain[:0]": ("int32", []),
    "wide[:].x": ("float64", [1, 2]),
    "chained_rows": ("float64", [[1, 2], [3, NAN]]),
    "forward": ("int16", [4, 5, 6]),
    "forward_bodies[:].mass": ("float64", [1.5, 2.5]),
    "sorted": ("int32", np.arange(5000)),
    "sorted[7]": ("int32", 7),
    "repeated": ("int8", [1, 3, 3]),
    "falling": ("float64", [3, 2, 1]),
    "bodies[:].mass": ("float64", [1.5, 2.5]),
    "table": ("float64", [[1, 0.25], [2, 0.5]]),
    "table[:, 0]": ("int32", [1, 2]),
    "table[:, :]": ("float64", [[1, 0.25], [2, 0.5]]),
    "table[:].second vs table[:].first": ("float64", [[1, 0.25], [2, 0.5]]),
    "counts": ("int32", [[1, 10], [2, 20]]),
    "no_counts": ("int32", np.empty((0, 2))),
    "named[:].second": ("int32", [[1, 2], [3, 4]]),
    "named": r"named\[:\]\.second",
    "runs[1]": ("float64", [10, 11]),
    "runs[1][1]": ("float64", 11),
    "runs[-3][::-1]": ("float64", [31, 30]),
    "runs.at(2)": ("float64", [20, 21]),
    "runs.at(2).at(0)": ("float64", 20),
    "runs.at(2) vs runs[1]": ("float64", [[10, 20], [11, 21]]),
    "runs[0]": "has no key 0. Use one that it has: -3, 1 and 2",
    "runs[0].second": ("float64", [30, 31]),
    "runs[-1].first": ("int32", 2),
    "runs[1, 1]": ("float64", [10, 11]),
    "runs[1:].second": ("float64", [[10, 11], [20, 21]]),
    "table[1]": ("float64", [2, 0.5]),
    "table.at(1)": ("float64", 0.25),
    "to_table->at(2)": ("float64", 0.5),
    "no_counts.at(1)": "has no key 1",
    "lone": ("float64", [[7, 0.5]]),
    "squares.at(0)": ("int32", 0),
    "squares.at(2 * 150)": ("int32", 90000),
    "squares.at(598)": ("int32", 357604),
    "squares.at(301)": "has no key 301",
    "layers[5][1]": ("int32", 51),
    "ends[0].second": ("int32", 2),
    "fleet[0].mass": ("float64", 2.5),
    "fleet[0].second.mass": ("float64", 3.5),
    "levels.at(0.1)": ("int32", 1),
    "levels[-1.0]": ("int32", 3),
    "levels.at(2)": ("int32", 2),
    "letters['b']": ("int32", 2),
    'named["b"][0]': ("int32", 3),
    "named[1][1]": ("int32", [3, 4]),
    'scores.at("a text that is too long to lie inside the object")': ("float64", 2),
    r'scores["é \"q\""]': ("float64", 3),
    'scores.at("")': ("float64", 4),
    'scores.at("shor")': 'has no key "shor"',
    "many[1][1]": ("int32", [3, 4]),
    "hashed[0]": ("float64", 0.5),
    "hashed.at(598)": ("float64", 299.5),
    "hashed[3]": "has no key 3",
    "hashed_wide[4].x": ("float64", 1.5),
    'hashed_rows.at("a")': ("int32", [1, 2]),
    "hashed_set": ("int16", [9]),
    "bits": ("bool", BITS),
    "bits[61:200:3]": ("bool", BITS[61:200:3]),
    "bits[::-1031]": ("bool", BITS[::-1031]),
    "bits[7]": ("bool", True),
    "no_bits": ("bool", []),
    "mask": ("bool", [[1, 0], [0, 1]]),
    "ragged_mask": ("float64", [[1, 0], [1, NAN]]),
    "point": ("float64", [1, 2]),
    "mixed": ("float64", [1, 2.5]),
    "mixed[1]": ("float64", 2.5),
    "points": ("float32", [[1, 2], [3, 4]]),
    "points[:].first": ("float32", [1, 3]),
    "labelled": ("float64", [[0.5, -1], [1.5, 7]]),
    "both": ("int32", [[1, 2], [3, 4]]),
    "rows": ("float64", [[i] * (i % 4) + [NAN] * (3 - i % 4) for i in range(2000)]),
    "val_rows": ("int32", [[i, i] for i in range(2000)]),
    "lists": ("int32", [[1, 2], [3, 4]]),
    "sets": ("float64", [[1, 2], [3, NAN]]),
    "unique": ("int32", [1, 2]),
    "counted": ("int32", [3, 4]),
    "nothing": "null",
    "buffer": "no length",
    "buffer,3": ("float64", [1, 2, 3]),
    "crowd[0:2].mass": ("float64", [1.5, 2.5]),
    "several": "no length",
    "several[1]": ("int32", [3, 4]),
    "freed": "no length",
    "freed,2": ("float32", [0, 5]),
    "hooked,2": ("float32", [0, 6]),
    "shared": ("int32", [5, 6]),
    "shared_buffer,2": ("int32", [7, 8]),
    "boxes": ("float64", [1, 2]),
    "owners[:]->mass": ("float64", [1.5, 2.5]),
    "wrapped": ("float64", [1, 2, 3, 4]),
    "picks": ("float64", [4, 1]),
    "maybe": ("int32", [1, 2]),
    "absent": "holds no value",
    "gaps": ("float64", [NAN, 2, NAN, 4]),
}

#: These name a second variable.
INDEXED = {
    "scores.at(brief)": ("float64", 1),
    "scores[wordy]": ("float64", 2),
    "sides.at(side)": ("float64", 2.5),
    # As in C++, 2**32 - 1 leaves 0, while -1 would count from the end.
    "plain[(zero - 1) % 3]": ("float64", 1),
    "plain[zero - 1]": ("float64", 4),
}

#: Only a compiler knows what these mean, so they are read when idle and refused when paused.
COMPILED = {
    "handle->mass": ("float64", 4.5),
    "held->mass": ("float64", 4.5),
    "sides.at(west)": ("float64", 1.5),
    "plain[Side::east]": ("float64", 2),
    "flipped[1][1]": ("float64", 1),
    "fleet[0][1].mass": ("float64", 3.5),
    "table.at(2.5)": ("float64", 0.5),
}

#: What the debugger's sidebar shows.
SUMMARIES = {
    "brief": '"short"',
    "wordy": '"a text that is too long to lie inside the object"',
    "long_chain": "int[5000] {0, 1, 2, 3, 4, 5, ...}",
    "queue": "int[4499] {-1500, -1499, -1498, -1497, -1496, -1495, ...}",
    "val_rows": "int[2000][2] {0, 0, 1, 1, 2, 2, ...}",
    "table": "double[2][2] {1, 0.25, 2, 0.5}",
    "absent": "nullopt",
    "nothing": "nullptr",
}


def check(client, expression, expected, **options):
    if isinstance(expected, str):
        with pytest.raises(InspectionError, match=expected):
            read(client, expression)
        return
    dtype, values = expected[0], np.array(expected[1], expected[0])
    result = read(client, expression, **options)
    assert (result["dtype"], result["shape"]) == (dtype, list(values.shape))
    flat = values.reshape(-1).view("float32") if dtype == "complex64" else values.reshape(-1)
    np.testing.assert_array_equal([float(value) for value in result["values"]], flat)


def check_subscripts(client, paused):
    """What is said and offered for a map, and where C++ has a meaning of its own."""
    assert [read(client, name).get("role") for name in ("table", "counts", "lone", "hashed")] == [
        "map"
    ] * 4
    assert "role" not in read(client, "named[:].second")
    assert sorted(np.reshape(read(client, "hashed")["values"], (-1, 2)).tolist()) == [
        [2 * i, i + 0.5] for i in range(300)
    ]
    for expression, key, offered, value in [
        ("table[1]", 2, "table.at(1)", 0.25),
        ("squares[3].second", 6, "squares.at(6)", 36),
        ("(*to_table)[0]", 1, "(*to_table).at(1)", 0.25),
    ]:
        (note,) = read(client, expression)["notes"]
        assert f"has the key {key}." in note and note.endswith(f"plot {offered}")
        assert read(client, offered, evaluate=False)["values"] == [value]
    check(client, "squares[598]", r"out of range.*plot squares\.at\(598\)")
    for expression, expected in INDEXED.items():
        check(client, expression, expected, evaluate=False)
    for expression, expected in COMPILED.items():
        check(client, expression, "idle kernel" if paused else expected)


def summary(client, expression):
    return client.debug("evaluate", expression=expression)["result"]
