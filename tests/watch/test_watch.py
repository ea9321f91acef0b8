"""`cppscope::watch` in our kernel, as far as the feed."""

import math
import os
import signal
import stat
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest

from jupyterlab_cppscope.cpp.paths import cell_path
from jupyterlab_cppscope.feed.frames import BUDGET

from ..client import Client
from ..reading import read
from .page import Page

HEADERS = "array complex cstdio forward_list list map string thread valarray"
NAN = math.nan
GRID = [[1, 2, 3], [4, 5, 6]]
DECLARED = """
double grid[2][3] = {{1, 2, 3}, {4, 5, 6}}, *rows[2] = {grid[1], grid[0]}, *p = grid[0];
std::vector<int> six{1, 2, 3, 4, 5, 6};
enum class Side : short { left = -1 };
volatile float shaky = 0.5f;
Eigen::MatrixXd m = Eigen::Map<Eigen::Matrix<double, 2, 3, Eigen::RowMajor>>(p);
"""
#: The arguments after the name, then the dtype and the values.
VALUES = [
    ("shaky", "float32", 0.5),
    ("true", "bool", True),
    ("Side::left", "int16", -1),
    ("~0ULL", "uint64", 2**64 - 1),
    ("0.25L", "float64", 0.25),
    ("grid", "float64", GRID),
    ("six", "int32", [1, 2, 3, 4, 5, 6]),
    ("std::vector<bool>{true, false, true}", "bool", [True, False, True]),
    ("std::valarray<float>{1, 2}", "float32", [1, 2]),
    ("std::forward_list<std::complex<float>>{{1, 2}, {3, -4}}", "complex64", [1 + 2j, 3 - 4j]),
    ("std::list<std::array<long, 3>>{{1, 2, 3}, {4, 5, 6}}", "int64", GRID),
    ("std::vector<std::vector<int>>{{1}, {2}}", "int32", [1, 2]),
    ("std::vector<std::vector<int>>{{1}, {}, {2, 3}}", "float64", [[1, NAN], [NAN, NAN], [2, 3]]),
    ("std::vector<std::array<long, 3>>()", "int64", np.empty((0, 3))),
    ("std::map<int, float>{{2, 0.5}, {1, 4}}", "float64", [[1, 4], [2, 0.5]]),
    ("p, 4", "float64", [1, 2, 3, 4]),
    ("p, 2, 3u, keep_all", "float64", GRID),
    ("p, 1, 3, 2", "float64", [[[1, 2], [3, 4], [5, 6]]]),
    ("(double*)nullptr, 0, 3", "float64", np.empty((0, 3))),
    ("rows, 2, 2", "float64", [[4, 5], [1, 2]]),
    ("grid, 2, 2", "float64", [[1, 2], [4, 5]]),
    ("six, 2, 3", "int32", GRID),
    ("m", "float64", GRID),
    ("m.row(1)", "float64", [4, 5, 6]),
    ("m.transpose()", "float64", [[1, 4], [2, 5], [3, 6]]),
    ("m + m", "float64", [[2, 4, 6], [8, 10, 12]]),
    ("Eigen::Map<Eigen::MatrixXd, 0, Eigen::OuterStride<3>>(p, 2, 2)", "float64", [[1, 4], [2, 5]]),
    (
        "std::vector<Eigen::MatrixXd>{m, Eigen::MatrixXd(0, 0)}",
        "float64",
        [GRID, np.full((2, 3), NAN)],
    ),
]


@pytest.fixture(scope="module")
def page():
    with Client() as client:
        client.ok("#include <cppscope.hpp>")
        client.ok("".join(f"#include <{name}>\n" for name in HEADERS.split()))
        client.ok("using cppscope::watch; using cppscope::keep_all;")
        yield Page(client)


def calls(items):
    return [item["origin"]["call"] for item in items]


def kernel_variable(page, name):
    return page.client.ok(f'printf("%s", getenv("{name}"));').stdout


@contextmanager
def stopped_bridge(page):
    pid = page.client.manager.provisioner.pid
    os.kill(pid, signal.SIGSTOP)
    try:
        yield
    finally:
        os.kill(pid, signal.SIGCONT)


def test_values_arrive_in_row_major_order_with_their_dtype(page):
    page.client.ok("#include <Eigen/Core>\n" + DECLARED)
    sent = page.run("{" + "".join(f'watch("{given}", {given});' for given, *_ in VALUES) + "}")
    for given, dtype, values in VALUES:
        (item,) = sent[given]
        np.testing.assert_array_equal(item["values"], np.array(values, dtype), given, strict=True)
    assert sent["grid"][0]["cppType"] == "double [2][3]"
    assert sent["p, 4"][0]["cppType"] == "double*"
    assert sent["0.25L"][0]["notes"] == ["long double is shown as float64"]
    assert sent[VALUES[12][0]][0]["notes"] == ["Shorter rows are padded with NaN"]


def test_a_bad_call_is_explained_once_and_harms_nothing(page):
    messages = {
        "(double*)nullptr, 3": "The pointer is null",
        "(double*)64, 3": "The numbers reach into unmapped memory",
        "&x, -2": "A size is negative (-2)",
        "&x, 1 << 14, (1 << 13) + 1": "The value is over the limit of 1 GiB",
        "&x, 1L << 40, 1L << 40": "The value is over the limit of 1 GiB",
        "&x, 1, 1, 1, 1, 1, 1, 1, 1, 1": "The value has 9 dimensions",
        "deep": "The value has 9 dimensions",
        "three, 2, 2": "The sizes ask for more than the 3 elements",
    }
    bad = "".join(f'watch("{given}", {given}, keep_all);' for given in messages)
    sent = page.run(f"""{{
        double x = 1, three[3] = {{}}, deep[1][1][1][1][1][1][1][1][1] = {{}};
        errno = 77;
        for (int i = 0; i < 3; ++i) {{ {bad} }}
        printf("%d", errno);
    }}""")
    assert (sent, page.last.stdout) == ({}, "77")
    for line, (given, message) in zip(page.last.stderr.splitlines(), messages.items(), strict=True):
        assert line.startswith(f'cppscope::watch("{given}"), call 1: {message}')


def test_names_are_told_apart_by_their_text_and_are_limited(page):
    sent = page.run("""{
        std::string name = "a";
        for (int i = 0; i < 4; ++i) name[0] = 'a' + i % 2, watch(name, i, keep_all);
        watch("", 1);
        watch(std::string(256, 'x'), 1);
    }""")
    assert {name: calls(items) for name, items in sent.items()} == {"a": [1, 2], "b": [1, 2]}
    assert page.last.stderr == "cppscope::watch: A name must have 1 to 255 bytes. Choose another.\n"


def test_kept_calls_all_arrive_with_their_line_and_count_from_one_in_each_cell(page):
    code = 'for (int i = 0; i < 150; ++i)\n  watch("i", i, keep_all);'
    for _ in range(2):
        items = page.run(code)["i"]
        assert calls(items) == list(range(1, 151))
        assert [item["values"] for item in items] == list(range(150))
        cell = page.last.reply["execution_count"]
        place = {"paused": False, "cell": cell, "path": cell_path(code), "line": 2}
        assert items[0]["origin"] == {**place, "call": 1}


def test_frames_from_several_threads_are_whole_and_no_call_is_miscounted(page):
    sent = page.run("""{
        auto work = [](int id) {
            for (int i = 0; i < 20; ++i) watch("kept", std::vector<int>(5000, 100 * id + i), keep_all);
            for (int i = 0; i < 100000; ++i) watch("racing", id);
        };
        std::thread a(work, 1), b(work, 2), c(work, 3);
        a.join(), b.join(), c.join();
    }""")  # noqa: E501
    assert sorted(calls(sent["kept"])) == list(range(1, 61))
    contents = sorted(np.unique(item["values"]).tolist() for item in sent["kept"])
    assert contents == [[100 * thread + i] for thread in (1, 2, 3) for i in range(20)]
    assert page.ends["racing"]["calls"] == 300_000


def test_a_fast_loop_ends_on_its_last_call_though_its_locals_are_gone(page):
    sent = page.run("""{
        std::vector<int> shrinking(1002);
        double* freed = new double[4]();
        for (int i = 1; i <= 1000; ++i) {
            shrinking.pop_back(), shrinking[1] = freed[3] = i;
            watch("shrinking", shrinking), watch("freed", freed, 2, 2);
        }
        shrinking[1] = freed[3] = -1;
        delete[] freed;
    }""")
    last = {name: (calls(items)[-1], items[-1]["values"].tolist()) for name, items in sent.items()}
    assert last == {"shrinking": (1000, [0, 1000]), "freed": (1000, [[0, 0], [0, 1000]])}


def test_a_last_call_that_fails_is_not_taken_for_an_earlier_one(page):
    sent = page.run('for (int i = 1; i <= 9; ++i) watch("p", i < 9 ? &i : (int*)64, 1);')
    assert [item["values"].tolist() for item in sent["p"]] == [[call] for call in calls(sent["p"])]
    assert (calls(sent["p"])[-1] < 9, page.ends["p"]["calls"]) == (True, 9)


def test_a_skipped_last_step_is_known_and_a_notebook_variable_is_read_once_more(page):
    sent = page.run("""
        std::vector<int> steps(2);
        for (int i = 1; i <= 50000; ++i) steps[0] = i, watch("steps", steps), watch("local", i);
        steps[1] = 7;""")
    for item in sent["local"]:
        assert item["values"] == item["origin"]["call"]
    assert (page.ends["local"]["calls"], page.ends["local"]["parts"]) == (50_000, [])
    assert page.ends["steps"]["values"].tolist() == [50_000, 7]


def test_a_stalled_bridge_neither_holds_up_the_program_nor_gets_a_queue(page, tmp_path):
    folder = Path(kernel_variable(page, "CPPSCOPE_WATCH"))
    gate = tmp_path / "gate"
    done = tmp_path / "done"
    os.mkfifo(gate)
    os.mkfifo(done)
    started = page.client.start(f"""{{
        FILE* gate = fopen("{gate}", "r");
        fgetc(gate);
        for (int i = 0; i < 30; ++i) watch("i", i), usleep(5000);
        fclose(gate);
        fclose(fopen("{done}", "w"));
    }}""")
    with gate.open("w") as opened, stopped_bridge(page):
        opened.close()
        done.read_text()
        modes = {path.name: stat.S_IMODE(path.stat().st_mode) for path in folder.iterdir()}
    # The board, the bell, the first frame, and one backup for all the other calls.
    assert list(modes.values()) == [0o600] * 4
    assert stat.S_IMODE(folder.stat().st_mode) == 0o700
    assert [item["values"] for item in page.finish(started)["i"]] == [29]
    assert page.ends["i"]["calls"] == 30
    assert sorted(path.name for path in folder.iterdir()) == ["bell", "board"]


def test_a_call_that_waits_for_the_page_can_be_interrupted(page):
    page.client.debug("cppscope/budget", bytes=10_000)
    try:
        started = page.client.start('for (int i = 0;; ++i) watch("endless", i, keep_all);')
        # The budget holds nine, and this page never moves on from them.
        while len(page.client.debug("cppscope/frames", **page.cursor)["frames"]) < 9:
            pass
        page.client.manager.interrupt_kernel()
        assert page.client.finish(started).reply["ename"] == "Interrupted"
    finally:
        page.client.debug("cppscope/budget", bytes=BUDGET)
    assert calls(page.read()[:9]) == list(range(1, 10))
    assert calls(page.run('for (int i : {1, 2}) watch("endless", i, keep_all);')["endless"]) == [
        1,
        2,
    ]


def test_an_expression_that_is_plotted_sends_nothing(page):
    page.run('int noisy() { watch("noise", 1, keep_all); return 5; }\nnoisy();')
    assert read(page.client, "noisy()")["values"] == [5]
    assert page.run(";") == page.ends == {}
