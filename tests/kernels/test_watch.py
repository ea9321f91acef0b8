"""Live watch, which is how a loop is seen on kernels that cannot stop."""

from ..watch.page import Page


def test_a_loop_is_watched_from_several_threads_and_over_several_cells(foreign):
    page = Page(foreign)
    foreign.ok("#include <cppscope.hpp>\n#include <thread>")
    foreign.ok("Eigen::MatrixXd wm = Eigen::MatrixXd::Zero(2, 3); std::list<int> wl{1, 2};")
    foreign.ok("""void both() {
        auto work = [] { for (int i = 0; i < 9; ++i) cppscope::watch("wl", wl, cppscope::keep_all); };
        std::thread other(work);
        work();
        other.join();
    }""")  # noqa: E501
    sent = page.run("both();")
    assert sorted(item["origin"]["call"] for item in sent["wl"]) == list(range(1, 19))
    assert [item["values"].tolist() for item in sent["wl"]] == [[1, 2]] * 18

    sent = page.run(
        'for (int i = 1; i <= 9999; ++i) {\n wm(0, 1) = i; cppscope::watch("wm", wm); }'
    )
    (last,) = sent["wm"][-1:]
    assert last["values"].tolist() == [[0, last["origin"]["call"], 0], [0, 0, 0]]
    assert last["origin"]["line"] == 2
    assert page.ends["wm"]["calls"] == 9999
    assert page.ends["wm"]["values"].tolist() == [[0, 9999, 0], [0, 0, 0]]

    sent = page.run('for (int i = 1; i <= 1000; ++i) cppscope::watch("wi", &i, 1);')
    assert (sent["wi"][-1]["origin"]["call"], sent["wi"][-1]["values"].tolist()) == (1000, [1000])

    page.run('cppscope::watch("wp", (const float*)64, 2, 2);')
    assert "unmapped memory" in page.last.stderr
