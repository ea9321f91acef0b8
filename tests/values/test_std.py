"""libstdc++'s containers in the real kernel, at top level and as locals."""

import numpy as np
import pytest

from ..client import Client
from ..reading import read
from .states import STATES, paused_after
from .std_cases import (
    DECLARATIONS,
    READINGS,
    STATEMENTS,
    SUMMARIES,
    TYPES,
    check,
    check_subscripts,
    summary,
)

# Laid out as libstdc++ does it, and never destroyed.
FORGED = """
auto& looped = *new std::list<int>{1, 2, 3};
auto& circle = *new std::forward_list<int>{1, 2, 3};
auto& tangled = *new std::set<int>{1, 2, 3};
auto& miscounted = *new std::list<int>{1, 2, 3};
auto& wild = *new std::list<int>{1, 2, 3};
auto& bad_row = *new std::vector<std::vector<int>>(100, std::vector<int>(2));
auto& junk = *new std::vector<unsigned long>(16, 0x7f0012345678);
auto& junk_deque = *reinterpret_cast<std::deque<int>*>(junk.data());
auto& junk_bits = *reinterpret_cast<std::vector<bool>*>(junk.data());
auto& junk_map = *reinterpret_cast<std::map<int, int>*>(junk.data());
std::prev(looped.end())._M_node->_M_next = looped.begin()._M_node;
std::next(circle.begin(), 2)._M_node->_M_next = circle.begin()._M_node;
((void**)tangled.begin()._M_node)[2] = (void*)tangled.find(2)._M_node;
((unsigned long*)&miscounted)[2] = 900000000;
((unsigned long*)wild.begin()._M_node)[0] = 0x10000;
((char**)&bad_row[70])[1] -= 12;
"""
BROKEN = "looped circle tangled miscounted wild bad_row junk_deque junk_bits junk_map"


@pytest.fixture(scope="module")
def prepared(own_kernel):
    own_kernel.ok(TYPES)
    return own_kernel


@pytest.fixture(scope="module", params=STATES)
def client(request, prepared):
    prepared.attach()
    if request.param == "idle":
        prepared.ok(DECLARATIONS + STATEMENTS + FORGED)
        yield prepared
    else:
        with paused_after(prepared, DECLARATIONS + STATEMENTS + FORGED):
            yield prepared


@pytest.mark.parametrize("expression", READINGS)
def test_a_value_reads_as_it_was_built(client, expression):
    check(client, expression, READINGS[expression], evaluate=False)


def test_a_subscript_means_what_it_does_in_cpp_or_the_plot_says_so(client, request):
    check_subscripts(client, paused=request.node.callspec.params["client"] == "paused")


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("runs", {"[-3]": [30, 31], "[1]": [10, 11], "[2]": [20, 21]}),
        ("named", {'["a"]': [1, 2], '["b"]': [3, 4]}),
        ("table", {"[1]": [0.25], "[2]": [0.5]}),
        ("to_plain", {"[0]": [1], "[1]": [2], "[2]": [3], "[3]": [4]}),
    ],
)
def test_each_row_of_the_sidebar_offers_its_own_element(client, name, rows):
    reference = client.debug("evaluate", expression=name)["variablesReference"]
    listed = client.debug("variables", variablesReference=reference)["variables"]
    offered = {row["name"]: row["cppscope"]["expression"] for row in listed}
    assert {row: read(client, text)["values"] for row, text in offered.items()} == rows


@pytest.mark.parametrize("name", SUMMARIES)
def test_the_sidebar_sums_a_value_up(client, name):
    assert summary(client, name) == SUMMARIES[name]


@pytest.mark.parametrize("name", BROKEN.split())
def test_a_corrupt_container_is_refused(client, name):
    check(client, name, "not initialized")


def test_a_long_scattered_list_is_read_in_few_requests():
    with Client() as client:
        client.ok("#include <list>\nstd::list<int> l;")
        client.ok("for (long i = 0; i < 100000; i++) l.push_back(i * 7919 % 100000);\nl.sort();")
        names, request = [], client.request
        client.request = lambda name, arguments: names.append(name) or request(name, arguments)
        check(client, "l", ("int32", np.arange(100000)))
        assert 0 < names.count("cppscope/bytes") < 150
