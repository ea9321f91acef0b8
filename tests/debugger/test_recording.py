"""Breakpoints that record, seen as a page sees them."""

from collections import defaultdict

import numpy as np
import pytest

from ..client import Refused
from .driver import Debuggee


class Page:
    def __init__(self, kernel: Debuggee):
        self.kernel = kernel
        self.cursor = {"page": "test", "after": 0}
        self.frames()

    def plot(self, *expressions):
        self.kernel.debug("cppscope/plotted", expressions=expressions, maxBytes=2**30)

    def record(self, code, **options):
        """Records at each line that ends with `// record`, and stops at those with `// stop`."""
        self.kernel.mark(code)
        path = self.kernel.debug("dumpCell", code=code)["sourcePath"]
        lines = [n for n, text in enumerate(code.split("\n"), 1) if text.endswith("// record")]
        marks = [{"line": line, **options} for line in lines]
        return self.kernel.debug("cppscope/record", path=path, marks=marks)["marks"]

    def run(self, code, **options):
        self.record(code, **options)
        self.kernel.launch(code)
        return self.kernel.stopped()

    def frames(self):
        """By name, the hit and the value or problem of each frame that is new."""
        found = defaultdict(list)
        while True:
            body, (data,) = self.kernel.request("cppscope/frames", self.cursor)
            self.cursor["bridge"] = body["bridge"]
            if not body["frames"]:
                return found
            for frame in body["frames"]:
                self.cursor["after"] = frame["number"]
                for item in frame["items"]:
                    found[item["name"]].append((item["origin"]["hit"], value_of(item, data)))

    def notices(self):
        events = [m["content"] for m in self.kernel.held["iopub"] if m["msg_type"] == "debug_event"]
        return [e["body"]["message"] for e in events if e["event"] == "cppscope/notice"]


def value_of(item, data):
    if "problem" in item:
        return item["problem"]
    start, length = item["parts"][0]["start"], item["parts"][0]["length"]
    values = np.frombuffer(data[start : start + length], item["dtype"])
    return values.reshape(item["shape"]).tolist()


@pytest.fixture
def page(kernel):
    page = Page(kernel)
    page.plot()
    return page


def test_each_hit_is_recorded_and_no_client_sees_a_stop(page, kernel):
    page.plot("now", "now[k % 2]", "grown", "now vs next", "k", "maybe,1")
    code = """{
  std::vector<double> now{1, 2}, next{0, 0}, grown;
  for (int k = 0; k < 6; ++k) {
    next = {now[0] + now[1], now[0]};
    now.swap(next);
    grown.push_back(k);
    double *maybe = k == 2 ? nullptr : &now[0];
    early_global = 41; // record
  }
}"""
    assert page.run(code) is None
    assert not [m for m in kernel.held["iopub"] if m["msg_type"] == "debug_event"]
    series = [2, 1, 3, 4, 7, 11, 18, 29]
    frames = page.frames()
    assert frames["k"] == [(k + 1, k) for k in range(6)]
    assert frames["now"] == [(k + 1, [series[k + 2], series[k + 1]]) for k in range(6)]
    assert [value for _, value in frames["now[k % 2]"]] == [3, 3, 7, 7, 18, 18]
    assert frames["grown"] == [(n, list(range(n))) for n in range(1, 7)]
    assert frames["now vs next"][5] == (6, [[18, 29], [11, 18]])
    maybe = [value for _, value in frames["maybe,1"]]
    assert "null" in maybe.pop(2)
    assert maybe == [[3], [4], [11], [18], [29]]


def test_a_map_is_recorded_by_key_while_its_keys_change(page, kernel):
    kernel.ok("#include <map>\n#include <string>\n#include <unordered_map>")
    page.plot("runs[1][1]", "scores.at(name)", "hashed[k]")
    code = """{
  std::map<int, std::vector<double>> runs{{1, {10, 11}}, {2, {20, 21}}};
  std::map<std::string, int> scores{{"a", 5}, {"b", 6}};
  std::unordered_map<int, double> hashed;
  std::string name = "a";
  for (int k = 0; k < 3; ++k) {
    runs[-k] = {0, 0};
    name[0] = 'a' + k;
    hashed[k] = k + 0.5;
    early_global = 41; // record
  }
}"""
    assert page.run(code) is None
    found = {name: [value for _, value in hits] for name, hits in page.frames().items()}
    assert 'has no key "c"' in found["scores.at(name)"].pop()
    assert found == {
        "runs[1][1]": [11, 11, 11],
        "scores.at(name)": [5, 6],
        "hashed[k]": [0.5, 1.5, 2.5],
    }


def test_every_nth_hit_counts_over_threads_and_starts_anew_with_each_run(page, kernel):
    code = """void visit(int id) {
  int own = id; // record
}"""
    crowd = """{
  std::vector<std::thread> all;
  for (int t = 0; t < 4; ++t)
    all.emplace_back([t] { for (int i = 0; i < 10; ++i) visit(10 * t + i); });
  for (auto &one : all) one.join();
}"""
    assert page.run(code, expressions=["id"]) is None
    kernel.ok(crowd)
    hits, ids = zip(*page.frames()["id"], strict=True)
    assert list(hits) == list(range(1, 41))
    assert sorted(ids) == list(range(40))
    page.record(code, expressions=["id"], every=8)
    kernel.ok(crowd)
    assert [hit for hit, _ in page.frames()["id"]] == [8, 16, 24, 32, 40]


def test_steps_and_plain_breakpoints_lose_no_hit_and_count_none_twice(page, kernel):
    page.plot("total")
    code = """int total = 0;
void add_twice(int n) {
  for (int i = 0; i < 2; ++i)
    total += n; // record
}
void adding() {
  add_twice(1); // stop
  add_twice(10);
  total += 100; // record
  add_twice(1000);
}
adding();"""
    assert page.run(code)[0] == ("adding", 7)
    assert kernel.go("next")[0] == ("adding", 8)
    assert kernel.go("next")[0] == ("adding", 9)
    assert kernel.value("total") == 22
    assert kernel.go() is None
    assert page.frames()["total"] == [(1, 0), (2, 1), (3, 2), (4, 12), (1, 22), (5, 122), (6, 1122)]


def test_it_stops_once_for_the_first_non_finite_value_and_not_for_ragged_rows(page, kernel):
    page.plot("x", "ragged")
    code = """{
  std::vector<std::vector<double>> ragged{{1, 2}, {3}};
  std::vector<double> x{1, 1};
  for (int i = 0; i < 6; ++i) {
    x[1] *= 1e120;
    x[0] = i; // record
  }
}"""
    assert page.run(code, stopOnNonFinite=True) == [("cell", 6)]
    why = "Stopped at hit 3 of line 6: x holds infinity for the first time."
    assert kernel.stop["description"] == why
    assert kernel.value("i") == 2
    assert kernel.go() is None
    assert page.notices() == [why]
    assert [hit for hit, _ in page.frames()["x"]] == [1, 2, 3, 4, 5, 6]


def test_pause_and_interrupt_reach_a_loop_that_records(page, kernel):
    page.plot("turn")
    code = """for (long turn = 1;; ++turn) {
  early_global = 41; // record
}"""
    page.record(code)
    kernel.launch(code)
    turns = []
    for _ in range(3):
        kernel.debug("cppscope/fed", **page.cursor)
        kernel.debug("pause", threadId=1)
        assert kernel.stopped()[0][0] == "cell"
        assert kernel.stop["reason"] == "pause"
        turns += page.frames()["turn"]
        kernel.debug("continue", threadId=1)
    kernel.debug("cppscope/fed", **page.cursor)
    kernel.manager.interrupt_kernel()
    assert kernel.finish(kernel.running).reply["status"] == "error"
    turns += page.frames()["turn"]
    assert len(turns) > 3
    assert turns == [(n, n) for n in range(1, len(turns) + 1)]


def test_an_interrupt_ends_a_function_that_records_at_its_last_hit(page, kernel):
    kernel.ok("volatile long paces = 0;")
    code = "void pace() {\n  for (;;)\n    paces = paces + 1; // record\n}\npace();"
    page.record(code, expressions=["paces"])
    kernel.launch(code)
    kernel.debug("cppscope/fed", **page.cursor)
    kernel.manager.interrupt_kernel()
    assert kernel.finish(kernel.running).reply["ename"] == "Interrupted"
    _, last = page.frames()["paces"][-1]
    # Between two hits, the statement of the first has run.
    assert kernel.value("paces") in (last, last + 1)


def test_a_pause_among_skipped_hits_counts_none_twice(page, kernel):
    code = """for (long lap = 1;; ++lap) {
  early_global = 41; // record
}"""
    page.record(code, every=15, expressions=["lap"])
    kernel.launch(code)
    laps = []
    for _ in range(4):
        kernel.debug("cppscope/fed", **page.cursor)
        laps += page.frames()["lap"]
        kernel.debug("pause", threadId=1)
        assert kernel.stopped()
        kernel.debug("continue", threadId=1)
    assert laps == [(15 * n, 15 * n) for n in range(1, max(4, len(laps)) + 1)]


def test_a_signal_that_the_program_handles_counts_no_hit_twice(page, kernel):
    kernel.ok("""#include <csignal>
#include <sys/time.h>
#include <pthread.h>
volatile int rings = 0;
pthread_t ringing = pthread_self();
void ring(int) {
  if (pthread_equal(pthread_self(), ringing)) rings = rings + 1;
  else pthread_kill(ringing, SIGALRM);
}
void ring_every(int micros) {
  itimerval timer{{0, micros}, {0, micros}};
  std::signal(SIGALRM, ring), setitimer(ITIMER_REAL, &timer, nullptr);
}""")
    code = """ring_every(100000);
for (long tick = 1; rings < 5 || tick < 32; ++tick) {
  early_global = 41; // record
}
ring_every(0);"""
    assert page.run(code, every=15, expressions=["tick"]) is None
    ticks = page.frames()["tick"]
    assert ticks == [(15 * n, 15 * n) for n in range(1, max(2, len(ticks)) + 1)]


def test_a_mark_lasts_as_long_as_its_breakpoint_and_can_be_turned_back(page, kernel):
    code = "for (int i = 0; i < 2; ++i) {\n  // record\n  early_global = 41;\n}"
    (mark,) = page.record(code)
    assert mark == {"line": 3, "every": 1, "stopOnNonFinite": False, "expressions": []}
    kernel.set_breakpoints(code, 3)
    ((path, marks),) = kernel.debug("debugInfo")["cppscopeMarks"].items()
    assert marks == [mark]
    kernel.launch(code)
    assert kernel.stopped() is None
    assert [notice[:42] for notice in page.notices()] == [
        "Line 3 has nothing to record. Plot a varia"
    ]
    kernel.debug("cppscope/record", path=path, marks=[])
    kernel.launch(code)
    assert kernel.stopped() == [("cell", 3)]
    kernel.debug("cppscope/record", path=path, marks=[mark])
    assert kernel.go() is None
    kernel.set_breakpoints(code)
    assert kernel.debug("debugInfo")["cppscopeMarks"] == {}


def test_cpp_is_never_run_at_a_hit(page, kernel):
    assert page.run("early_global = 41; // record", expressions=["++early_global"]) is None
    ((_, problem),) = page.frames()["++early_global"]
    assert "Assign it to a variable" in problem
    assert page.notices() == [f"++early_global was not recorded at hit 1: {problem}"]
    assert "41" in kernel.ok("early_global").value


@pytest.mark.parametrize(
    ("mark", "message"),
    [({"line": 1, "every": 0}, "1 or more"), ({"line": 9}, "No code follows")],
)
def test_a_bad_mark_is_refused(kernel, mark, message):
    path = kernel.debug("dumpCell", code="early(1);")["sourcePath"]
    with pytest.raises(Refused, match=message):
        kernel.debug("cppscope/record", path=path, marks=[mark])


def test_a_plotted_global_is_recorded_behind_a_local_of_its_name(page, kernel):
    kernel.ok("int bound = 0, unbound = 0;")
    kernel.debug("cppscope/plotted", expressions=["bound"], bindings={"bound": {}})
    code = """for (int k = 1; k <= 2; ++k) {
  bound = unbound = k;
  int bound = -k, unbound = -k;
  bound += unbound; // record
}"""
    assert page.run(code, expressions=["unbound"]) is None
    assert page.frames() == {"bound": [(1, 1), (2, 2)], "unbound": [(1, -1), (2, -2)]}
    (notice,) = page.notices()
    assert notice.startswith("Line 4 records the bound that is plotted")
