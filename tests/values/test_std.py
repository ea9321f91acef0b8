"""libstdc++'s containers in the real kernel, at top level and as locals."""

from contextlib import contextmanager

import numpy as np
import pytest

from ..client import Client
from .std_cases import DECLARATIONS, READINGS, STATEMENTS, SUMMARIES, TYPES, check, summary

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


@contextmanager
def paused_after(client, code):
    function = f"void cases() {{\n{code}\nvolatile int stop = 0;\n}}"
    client.ok(function)
    client.set_breakpoints(function, function.count("\n"))
    client.debug("configurationDone")
    running = client.start("cases();")
    thread = client.event("stopped")["threadId"]
    yield
    client.debug("continue", threadId=thread)
    assert client.finish(running).reply["status"] == "ok"


@pytest.fixture(scope="module", params=["idle", "paused"])
def client(request):
    with Client() as client:
        client.ok(TYPES)
        client.attach()
        if request.param == "idle":
            client.ok(DECLARATIONS + STATEMENTS + FORGED)
            yield client
        else:
            with paused_after(client, DECLARATIONS + STATEMENTS + FORGED):
                yield client


@pytest.mark.parametrize("expression", READINGS)
def test_a_value_reads_as_it_was_built(client, expression):
    check(client, expression, READINGS[expression])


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
