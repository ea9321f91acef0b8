PIECES = """int first = early(1); // stop
int square(int x) {
  int y = x * x;
  return y;
}
std::vector<int> made(3, first);
first = square(2);
int last = square(first);
made.push_back(last);"""


def test_step_over_visits_each_line_of_a_cell_once_and_then_finishes_it(kernel):
    assert kernel.stop_in(PIECES) == [("cell", 1)]
    assert kernel.trail("next") == [("cell", line) for line in (6, 7, 8, 9)]
    kernel.launch("first = square(3);")
    assert kernel.stopped() is None


def test_step_in_enters_the_users_functions_and_no_library(kernel):
    kernel.stop_in(PIECES)
    early = [("early", 9), ("early", 10)]
    square = [("square", 3), ("square", 4)]
    calls = [*early, ("cell", 1), ("cell", 6), ("cell", 7), *square, ("cell", 7), ("cell", 8)]
    assert kernel.trail("stepIn") == [*calls, *square, ("cell", 8), ("cell", 9)]


def test_step_out_returns_to_the_caller(kernel):
    code = """int inner(int x) {
  x += 1; // stop
  return x;
}
int outer(int x) {
  return 2 * inner(x);
}
int result = outer(1);
result += 1;"""
    assert kernel.stop_in(code) == [("inner", 2), ("outer", 6), ("cell", 8)]
    assert kernel.trail("stepOut") == [("outer", 6), ("cell", 8)]


def test_step_over_stays_in_its_own_call_of_a_recursion(kernel):
    code = """int factorial(int n) {
  if (n < 2) return 1;
  int rest = factorial(n - 1);
  return n * rest;
}
int product = factorial(5); // stop"""
    kernel.stop_in(code)
    kernel.go("stepIn")
    assert kernel.go("next")[0] == ("factorial", 3)
    assert kernel.go("next") == [("factorial", 4), ("cell", 6)]
    assert kernel.value("rest") == 24


def test_step_in_reaches_callbacks_through_the_library(kernel):
    code = """bool before(int a, int b) {
  return a < b;
}
std::vector<int> items{2, 1};
std::function<int(int)> call = [](int x) {
  return -x;
};
std::sort(items.begin(), items.end(), before); // stop
items[0] = call(1);"""
    kernel.stop_in(code)
    assert kernel.go("stepIn") == [("before", 2), ("cell", 8)]
    assert kernel.go("stepOut")[0][0] == "cell"
    assert ("lambda", 6) in kernel.trail("stepIn")


def test_step_over_a_throw_lands_in_the_handler(kernel):
    code = """int caught = 0;
try {
  std::vector<int>().at(1); // stop
  caught = -1;
} catch (const std::exception&) {
  caught = 1;
}"""
    kernel.stop_in(code)
    lines = [line for _, line in kernel.trail("next")]
    assert 6 in lines
    assert 4 not in lines


def test_pause_shows_the_users_line_and_not_the_library(kernel):
    kernel.launch("""void nap() {
  for (std::cout << "go" << std::endl;;) std::this_thread::sleep_for(std::chrono::milliseconds(5));
}
nap();""")
    kernel.take("iopub", lambda message: message["msg_type"] == "stream")
    kernel.debug("pause", threadId=1)
    assert kernel.stopped() == [("nap", 2), ("cell", 4)]
    assert kernel.stop["reason"] == "pause"


def test_a_constructor_is_one_frame(kernel):
    kernel.stop_in("""struct Made {
  int k;
  Made(int n) {
    k = n;
  }
};
Made one(1); // stop""")
    assert kernel.go("stepIn") == [("Made::Made", 3), ("cell", 7)]
    assert kernel.go("stepIn") == [("Made::Made", 4), ("cell", 7)]
    assert kernel.go("stepOut") == [("cell", 7)]
