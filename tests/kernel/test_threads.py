import subprocess

import pytest


def last_value(kernel, cells):
    runs = [kernel.ok(cell) for cell in cells]
    assert [run.stderr for run in runs] == [""] * len(runs)
    return runs[-1].value


@pytest.mark.parametrize(
    ("cells", "value"),
    [
        (["std::thread t([]{});", "t.join(); t.joinable()"], "false"),
        (["int n = 0;", "std::thread t([&]{ n = 1; });", "t.join(); n"], "1"),
        (["int n = 0; std::thread t([]{ n = 2; });", "t.join(); n"], "2"),
        (["int n = 0;", "std::thread a{[&n]{ n = 3; }}, b{[]{}};", "a.join(); b.join(); n"], "3"),
        (["int n = 4; std::function<int()> f([=]{ return n; });", "n = 0; f()"], "4"),
        (["int n = 5;", "std::function<int()> f([n]{ return n; });", "n = 0; f()"], "5"),
        (["int n = 6;", "auto f = [&]{ return [n]{ return n; }; };", "f()()"], "6"),
        (["int n = 0; do { ++n; } while ([]{ return n < 7; }()); n"], "7"),
        (["int n = 8; []{ return n; }()"], "8"),
        (["int n = 0; std::shared_ptr<int> p(&n, [](int* p){ *p = 9; });", "p.reset(); n"], "9"),
        (
            [
                "template <class F> struct Holder { F f; Holder(F f) : f(f) {} };",
                "Holder held([](int x) { return x + 1; });",
                "std::function<int(int)>(held.f)(9)",
            ],
            "10",
        ),
    ],
)
def test_a_lambda_can_be_any_argument_and_use_any_cells_variables(kernel, cells, value):
    assert last_value(kernel, cells) == value


def test_a_true_error_beside_a_lambda_keeps_its_place(kernel):
    code = "int m = 6;\nif (m < 0) m = 1;\nelse []{ m++; nope; }();"
    assert kernel.run(code).reply["evalue"].startswith("cell:3:15: error: use of undeclared")
    assert "cannot be implicitly captured" in kernel.run("{ int k = 1; []{ return k; }(); }").error


@pytest.mark.parametrize(
    ("cells", "value"),
    [
        (["std::async([]{ return 3; }).get()"], "3"),
        (["int later() { return std::async([]{ return 4; }).get(); }", "later()"], "4"),
        (
            [
                "std::promise<int> promise; auto shared = promise.get_future().share();",
                "std::thread t([]{ promise.set_value_at_thread_exit(5); });",
                "t.join(); shared.get() + shared.get()",
            ],
            "10",
        ),
        (
            [
                "std::packaged_task<int(int)> task([](int x) -> int { throw x; });",
                "auto result = task.get_future(); std::jthread(std::move(task), 6);",
                "int caught = 0; try { result.get(); } catch (int x) { caught = x; } caught",
            ],
            "6",
        ),
        (
            [
                "std::once_flag once; int n = 0;",
                "for (int i : {7, 8}) std::call_once(once, [&]{ n += i; }); n",
            ],
            "7",
        ),
    ],
)
def test_futures_work(kernel, cells, value):
    assert last_value(kernel, ["#include <future>", *cells]) == value


def test_each_thread_constructs_and_destroys_the_thread_locals_of_every_cell(kernel):
    cells = [
        "thread_local std::vector<int> first(3);",
        "thread_local std::vector<int> second(first.size() + 1);",
        'namespace inner { static thread_local std::string third = "xy"; }',
        "int ended = 0; struct Last { int by = 1; ~Last() { ended += by; } };",
        "struct Owner { static inline thread_local Last last; };",
        "int calls() { thread_local int count = 0; return ++count; }",
        "second.clear(); inner::third += 'z'; calls(); std::string seen;",
        """std::thread([]{
          Owner::last.by += 4;
          seen = inner::third + std::to_string(second.size()) + std::to_string(calls());
        }).join();""",
        "std::tuple{seen, ended, inner::third, second.size(), calls()}",
    ]
    assert last_value(kernel, cells) == '("xy41", 5, "xyz", 0, 2)'


@pytest.mark.parametrize(
    ("name", "body"),
    [
        ("fixed", "static Counted a, b;"),
        ("unnamed", "namespace { Counted a, b; }"),
        ("threaded", "static thread_local Counted a, b;"),
    ],
)
def test_a_variable_is_constructed_once_however_many_cells_use_it(kernel, name, body):
    cells = [
        "int made = 0; struct Counted { int value = ++made; };",
        f"namespace {name} {{ {body} }}",
        f"{name}::a.value += 10; {name}::b.value += 20;",
        f"std::tuple{{{name}::a.value, {name}::b.value, made}}",
    ]
    assert last_value(kernel, cells) == "(11, 22, 2)"


def test_a_thread_local_can_be_used_before_it_is_defined(kernel):
    cells = [
        "namespace ahead { extern thread_local int k; int get() { return k; } }",
        "namespace ahead { thread_local int k = 3; } ahead::get()",
    ]
    assert last_value(kernel, cells) == "3"


def test_cells_share_a_librarys_variables_and_thread_locals(kernel, tmp_path):
    source = """int global = 1; int start() { return 20; }
    thread_local int constant = 300, computed = start();
    int total() { return global + computed + constant; }"""
    library = tmp_path / "libshared.so"
    command = ["g++", "-shared", "-fPIC", "-xc++", "-", "-o", library]
    subprocess.run(command, input=source, text=True, check=True)
    declarations = """extern int global; extern thread_local int constant, computed;
    extern int total();"""
    cells = [
        f'#pragma cling load("{library}")\n{declarations}',
        declarations,
        "global = 2; constant = 400; int elsewhere = 0;",
        "std::thread([]{ computed += 10; elsewhere = total(); }).join();",
        "std::pair{total(), elsewhere}",
    ]
    assert last_value(kernel, cells) == "(422, 332)"
