import pytest

from tests.client import BARE, Client


@pytest.mark.parametrize(
    "loop",
    [
        "for (;;) {}",
        "for (;;) { std::vector<double> grown(1000); }",
        'for (;;) std::cout << "again" << std::endl;',
        "std::this_thread::sleep_for(std::chrono::hours(1));",
    ],
)
def test_output_streams_and_an_interrupt_keeps_the_variables(kernel, loop):
    request = kernel.start(f'int kept = 5; printf("started"); {loop}')
    while kernel.child("iopub", request)["msg_type"] != "stream":
        pass
    kernel.manager.interrupt_kernel()
    assert kernel.finish(request).reply["ename"] == "Interrupted"
    assert kernel.ok("kept").value == "5"


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ('throw std::runtime_error("no root");', "std::runtime_error: no root"),
        ("int* null = nullptr; *null = 1;", "Segmentation fault"),
        ("Eigen::MatrixXd small(2, 2); small(5, 5) = 1;", "failed assertion"),
        ("int endless(int n) { return endless(n + 1) + 1; } endless(0)", "Stack overflow"),
        ("raise(SIGFPE);", "SIGFPE"),
        ("exit(3);", "exit(3)"),
    ],
)
def test_a_crash_says_what_happened_and_keeps_the_variables(kernel, code, cause):
    kernel.ok("#include <csignal>\nint kept = 6;")
    assert cause in kernel.run(code).error
    assert kernel.ok("kept").value == "6"


def test_a_crash_in_a_thread_announces_the_restart():
    with Client(BARE) as kernel:
        run = kernel.run("#include <thread>\nstd::thread([] { abort(); }).join();")
        assert "The kernel restarts" in run.error
