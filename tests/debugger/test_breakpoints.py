from .conftest import BEFORE_ATTACHING


def test_stops_in_a_function_defined_before_the_debugger_was_on(kernel):
    kernel.mark(BEFORE_ATTACHING)
    kernel.launch("\nint got = early(1);")
    assert kernel.stopped() == [("early", 9), ("cell", 2)]
    assert (kernel.value("x"), kernel.value("early_global")) == (1, 41)
    assert kernel.debug("source", source=kernel.frames[0]["source"])["content"] == BEFORE_ATTACHING
    assert kernel.go() is None


def test_a_top_level_loop_stops_each_time_round_and_again_when_the_cell_is_rerun(kernel):
    code = "int total = 0;\nfor (int i = 1; i <= 3; ++i) {\n  total += i; // stop\n}\ntotal"
    for _ in range(2):
        seen = []
        stack = kernel.stop_in(code)
        while stack:
            seen.append((stack, kernel.value("i"), kernel.value("total")))
            stack = kernel.go()
        assert seen == [([("cell", 3)], i, total) for i, total in [(1, 0), (2, 1), (3, 3)]]
        assert "6" in kernel.result.value


def test_stops_in_each_instance_of_a_template_and_in_methods_and_lambdas(kernel):
    code = """template <class T> T twice(T x) {
  return x + x; // stop
}
struct Counter {
  int operator()(int by) const {
    return by; // stop
  }
};
auto inc = [](int x) {
  return x + 1; // stop
};
twice(1);
twice(1.5);
Counter{}(2);
inc(3);"""
    assert kernel.stop_in(code) == [("twice", 2), ("cell", 12)]
    assert kernel.go() == [("twice", 2), ("cell", 13)]
    assert kernel.value("x") == 1.5
    assert kernel.go() == [("Counter::operator()", 6), ("cell", 14)]
    assert kernel.go() == [("lambda", 10), ("cell", 15)]
    assert kernel.go() is None


def test_a_line_without_code_stops_at_the_next_statement_of_its_own_function(kernel):
    code = """int unused() {
  return 1; // stop
}
int headed(int a) { // stop
  int b = a;
  double later; // stop
  return b;
}
// stop
int constant = 3;
constant = headed(4);
// stop"""
    points = kernel.mark(code)["breakpoints"]
    assert [point["line"] for point in points] == [2, 4, 6, 10, 12]
    assert [point["verified"] for point in points] == [True, True, True, True, False]
    kernel.launch(code)
    assert kernel.stopped() in ([("cell", 10)], [("cell", 11)])
    assert kernel.trail("continue") == [("headed", 5), ("headed", 7)]


def test_breakpoints_come_and_go_while_a_cell_runs(kernel):
    code = """volatile long spins = 0;
std::cout << "go" << std::endl;
while (spins >= 0) {
  spins = spins + 1;
}"""
    kernel.launch(code)
    kernel.take("iopub", lambda message: message["msg_type"] == "stream")
    kernel.set_breakpoints(code, 4)
    assert kernel.stopped() == [("cell", 4)]
    before = kernel.value("spins")
    kernel.set_breakpoints(code)
    kernel.debug("continue", threadId=1)
    kernel.set_breakpoints(code, 4)
    assert kernel.stopped() == [("cell", 4)]
    # The breakpoint may have come back before the thread left it.
    assert kernel.go() == [("cell", 4)]
    assert kernel.value("spins") > before


def test_stops_in_a_thread(kernel):
    code = """void work(int id) {
  int twice_id = 2 * id; // stop
  (void)twice_id;
}
std::thread worker(work, 21);
worker.join();"""
    assert kernel.stop_in(code) == [("work", 2)]
    thread = kernel.stop["threadId"]
    assert thread != 1
    assert kernel.debug("debugInfo")["stoppedThreads"] == [thread]
    assert thread in [entry["id"] for entry in kernel.debug("threads")["threads"]]
    assert kernel.go("next") == [("work", 4)]
    assert kernel.event("continued")["threadId"] == thread
    assert kernel.value("twice_id") == 42
    assert kernel.go() is None


def test_stops_where_an_exception_is_thrown_when_asked_to(kernel):
    kernel.debug("setExceptionBreakpoints", filters=["throw"])
    kernel.launch("try {\n  std::vector<int>().at(3);\n} catch (...) {}")
    stack = kernel.stopped()
    kernel.debug("setExceptionBreakpoints", filters=[])
    assert (stack, kernel.stop["reason"]) == ([("cell", 2)], "exception")
    assert kernel.go() is None


def test_stops_on_a_last_line_that_never_returns(kernel):
    assert kernel.stop_in('early(0);\nthrow std::runtime_error("no"); // stop') == [("cell", 2)]
