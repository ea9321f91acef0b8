import pytest

from tests.client import BARE, Client

# So many new functions that the unwinder must take the heap's lock to sort them.
FRESH_CODE = "struct Key {}; std::map<Key*, std::vector<Key>> fresh{{nullptr, {Key()}}};"


def interrupt(kernel, code):
    request = kernel.start(f'int kept = 5; printf("started"); {code}')
    while kernel.child("iopub", request)["msg_type"] != "stream":
        pass
    kernel.manager.interrupt_kernel()
    assert kernel.finish(request).reply["ename"] == "Interrupted"
    assert kernel.ok("kept").value == "5"


@pytest.mark.parametrize(
    "loop",
    [
        "for (;;) {}",
        "for (;;) { std::vector<double> grown(1000); }",
        'for (;;) std::cout << "again" << std::endl;',
        "std::this_thread::sleep_for(std::chrono::hours(1));",
        "int dive(int n) { while (!n) {} return dive(n - 1) + 1; } dive(50000);",
    ],
)
def test_output_streams_and_an_interrupt_keeps_the_variables(kernel, loop):
    interrupt(kernel, loop)


@pytest.mark.parametrize(
    "loop",
    [
        pytest.param(f"{{ {FRESH_CODE} for (;;) malloc_trim(0); }}", id="heap"),
        pytest.param("for (;;) try { throw 1; } catch (int) {}", id="unwinder"),
        pytest.param(
            "for (;;) try { [] { std::vector<std::string> s(200); throw 1; }(); } catch (int) {}",
            id="destructors",
        ),
        pytest.param('for (;;) dlsym(RTLD_DEFAULT, "cos");', id="loader"),
    ],
)
def test_an_interrupt_may_land_inside_the_runtime(kernel, loop):
    kernel.ok("#include <dlfcn.h>\n#include <malloc.h>")
    # Where it lands is chance.
    for _ in range(12):
        interrupt(kernel, loop)


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ('throw std::runtime_error("no root");', "std::runtime_error: no root"),
        ("int* null = nullptr; *null = 1;", "Segmentation fault"),
        ("Eigen::MatrixXd small(2, 2); small(5, 5) = 1;", "failed assertion"),
        ("int endless(int n) { return endless(n + 1) + 1; } endless(0)", "Stack overflow"),
        ("void (*nowhere)() = nullptr; nowhere();", "Segmentation fault"),
        ("char* volatile nothing = nullptr; strlen(nothing)", "Segmentation fault"),
        ("void firm() noexcept { [] { throw 1; }(); } firm();", "std::terminate"),
        ("raise(SIGFPE);", "SIGFPE"),
        ("exit(3);", "exit(3)"),
    ],
)
def test_a_crash_says_what_happened_and_keeps_the_variables(kernel, code, cause):
    kernel.ok("#include <csignal>\nint kept = 6;")
    assert cause in kernel.run(code).error
    assert kernel.ok("kept").value == "6"


def test_a_crash_in_a_forked_child_ends_the_child(kernel):
    kernel.ok("#include <csignal>\n#include <sys/wait.h>\n#include <unistd.h>\nint status = 0;")
    kernel.ok("if (pid_t child = fork()) waitpid(child, &status, 0); else raise(SIGBUS);")
    assert kernel.ok("WIFSIGNALED(status) && WTERMSIG(status) == SIGBUS").value == "true"


# With one arena, no thread can allocate after the crash.
@pytest.mark.parametrize("arenas", ["64", "1"])
def test_a_crash_that_leaves_the_heap_locked_ends_the_kernel(arenas):
    with Client(BARE, env={"MALLOC_ARENA_MAX": arenas}) as kernel:
        request = kernel.start(
            f"{{ {FRESH_CODE} void *a = malloc(8000), *b = malloc(8000); free(a); free(a); }}"
        )
        if arenas != "1":
            assert "The heap is damaged.\nThe kernel restarts" in kernel.finish(request).error
        assert kernel.manager.provisioner.process.wait(60) != 0


def test_a_crash_in_a_thread_announces_the_restart():
    with Client(BARE) as kernel:
        run = kernel.run("#include <thread>\nstd::thread([] { abort(); }).join();")
        assert "The kernel restarts" in run.error
