"""Cells with magics, on the real kernel."""

import os
import time

import numpy as np
import pytest

from jupyterlab_cppscope.cpp.paths import cell_path
from jupyterlab_cppscope.inspection import InspectionError
from jupyterlab_cppscope.magic.saving import save

from ..client import TIMEOUT, Refused

MIME_TYPES = {"application/vnd.cppscope.figure+json", "image/svg+xml", "text/plain"}


@pytest.fixture(scope="module")
def kernel(own_kernel):
    own_kernel.ok("#include <cstdio>\n#include <vector>\n#include <unistd.h>")
    own_kernel.ok("std::vector<double> v{1, 2, 3};")
    return own_kernel


def kinds(run):
    return [message["msg_type"] for message in run.messages]


def test_each_plot_is_drawn_at_its_place_in_one_execution(kernel, folder):
    count = kernel.ok("int first = 0;").reply["execution_count"] + 1
    code = (
        'std::vector<int> a{1, 2};\nputs("one");\n%plot a --save a1.npy\n'
        'a.push_back(7);\nputs("two");\n%plot a --save a2.npy\na.size()'
    )
    run = kernel.ok(code)
    order = ["stream", "display_data"] * 2
    seen = [k for k, after in zip(kinds(run), [*kinds(run)[1:], None], strict=True) if k != after]
    assert seen == ["status", "execute_input", *order, "execute_result", "status"]
    assert run.of("execute_input") == [{"code": code, "execution_count": count}]
    assert run.reply["execution_count"] == run.of("execute_result")[0]["execution_count"] == count
    assert run.value == "3"
    assert [set(shown["data"]) for shown in run.of("display_data")] == [MIME_TYPES] * 2
    assert np.load(folder / "a1.npy").tolist() == [1, 2]
    assert np.load(folder / "a2.npy").tolist() == [1, 2, 7]
    after = kernel.ok("first")
    assert after.reply["execution_count"] == count + 1
    assert after.of("execute_result")[0]["execution_count"] == count + 1


def test_the_same_data_gives_the_same_output(kernel):
    assert kernel.ok("%plot v").of("display_data") == kernel.ok("%plot v").of("display_data")


def test_queued_cells_do_not_change_what_a_line_captures(kernel, folder):
    cells = ["std::vector<float> q{0, 0};"]
    for k in (1, 2):
        cells += [f"%%plot q --save q{k}.npy\nq[0] = {k};", "q[0] = -1;"]
    for sent in [kernel.start(cell) for cell in cells]:
        assert kernel.finish(sent).reply["status"] == "ok"
    assert [np.load(folder / f"q{k}.npy").tolist() for k in (1, 2)] == [[1, 0], [2, 0]]


def test_a_page_sees_no_still_moment_inside_the_cell(kernel):
    epoch = kernel.debug("cppscope/still")["epoch"]
    sent = kernel.start("%plot v\nint late = 1;")
    still = kernel.debug("cppscope/still", after=epoch)
    assert kernel.debug("cppscope/locate", name="late", epoch=still["epoch"])["variable"]
    kernel.finish(sent)


def test_a_failed_body_draws_nothing_and_names_its_line(kernel):
    code = "%%plot v\n\nint wrong = absent;"
    run = kernel.run(code)
    assert run.reply["status"] == "error"
    assert f"{cell_path(code)}:3:" in run.error
    assert "display_data" not in kinds(run)


def test_a_failed_plot_stops_the_cell_and_the_queue(kernel, folder):
    gate = 'while (access("go", F_OK)) usleep(1000);'
    failing, queued = kernel.start(f'{gate}\n%plot absent\nputs("no");'), kernel.start("v")
    (folder / "go").touch()
    run = kernel.finish(failing)
    assert (run.reply["status"], run.stdout) == ("error", "")
    assert "Line 2" in run.error and "absent" in run.error
    assert kernel.finish(queued).reply["status"] == "aborted"


@pytest.mark.parametrize(
    ("magic", "hint"),
    [("%plot v --titel x", "--title"), ("for (;;) {\n%plot v\n}", "cppscope::watch")],
)
def test_a_mistake_is_reported_before_any_code_runs(kernel, magic, hint):
    run = kernel.run(f'puts("ran");\n{magic}')
    assert (run.reply["status"], run.stdout) == ("error", "")
    assert hint in run.error


def test_help_is_printed(kernel):
    assert "--save" in kernel.ok("%plot --help").stdout


def test_an_interrupt_ends_a_plot_that_would_not(kernel, folder):
    kernel.ok('int spin() { fclose(fopen("spinning", "w")); for (;;) usleep(1000); }')
    sent = kernel.start('%plot "spin()"\nputs("no");')
    wait_for((folder / "spinning").exists)
    kernel.manager.interrupt_kernel()
    run = kernel.finish(sent)
    assert (run.reply["ename"], run.stdout) == ("KeyboardInterrupt", "")
    assert kernel.ok("%plot v").of("display_data")


def wait_for(condition):
    deadline = time.monotonic() + TIMEOUT
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_a_save_follows_the_kernels_folder_and_links_and_keeps_the_mode(kernel, folder):
    (folder / "sub").mkdir()
    real = folder / "real.npy"
    real.write_text("old")
    real.chmod(0o640)
    (folder / "sub/link.npy").symlink_to(real)
    kernel.ok(
        "std::vector<int> big(3000000);\nfor (int i = 0; i < 3000000; ++i) big[i] = i;\n"
        'chdir("sub");\n%plot big --save link.npy\nchdir("..");'
    )
    assert np.array_equal(np.load(real), np.arange(3_000_000))
    assert real.stat().st_mode & 0o777 == 0o640
    assert (folder / "sub/link.npy").is_symlink()
    assert "no folder" in kernel.run("%plot v --save absent/v.npy").error


async def test_a_save_that_fails_midway_leaves_the_old_file(tmp_path):
    parts = [InspectionError("The data is gone."), b"new"]

    def pull():
        if isinstance(part := parts.pop(), Exception):
            raise part
        return part

    (tmp_path / "kept.npy").write_text("old")
    with pytest.raises(InspectionError, match="gone"):
        await save(str(tmp_path / "kept.npy"), os.getpid(), pull)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("kept.npy", "old")]


def test_a_page_cannot_save(kernel):
    with pytest.raises(Refused, match="no request save"):
        kernel.ask("save", path="page.npy", file=0)


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("// 🙂\n%plot v --ti", "// 🙂\n%plot v --title"),
        ("double unrun[3];\n%plot unr", "double unrun[3];\n%plot unrun"),
        ("%%plot tabb", "%%plot tabbed"),
        ("%pl", "%plot"),
    ],
)
def test_tab_completes(kernel, code, expected):
    kernel.ok("double tabbed[2];")
    reply = kernel.child("shell", kernel.kc.complete(code))["content"]
    (match,) = reply["matches"]
    assert code[: reply["cursor_start"]] + match + code[reply["cursor_end"] :] == expected


@pytest.mark.parametrize(
    ("code", "status"),
    [
        ("%plot v --title :(", "complete"),
        ("f();\n%plot v --title :(", "complete"),
        ("%plot v\nif (x) {", "incomplete"),
        ("%%plot v\nf();", "incomplete"),
        ("%%plot v\nf();\n", "complete"),
    ],
)
def test_a_console_knows_when_the_input_is_whole(kernel, code, status):
    assert kernel.child("shell", kernel.kc.is_complete(code))["content"]["status"] == status


def test_breakpoints_and_steps_keep_their_lines(kernel):
    code = 'v[0] = 4;\nv[1] = 5;\n%plot v\nv[2] = 6;\n%plot "std::vector<double>(v)"\nv[0] = 1;'
    kernel.attach()
    placed = kernel.set_breakpoints(code, 2, 5)["breakpoints"]
    assert [point["line"] for point in placed] == [2, 6]
    sent = kernel.start(code)
    stops = []
    for motion in ("next", "continue", "continue"):
        thread = kernel.event("stopped")["threadId"]
        frame = kernel.debug("stackTrace", threadId=thread)["stackFrames"][0]
        stops.append((frame["source"]["path"], frame["line"]))
        kernel.debug(motion, threadId=thread)
    assert stops == [(cell_path(code), line) for line in (2, 4, 6)]
    assert len(kernel.finish(sent).of("display_data")) == 2
    assert kernel.debug("source", source={"path": cell_path(code)})["content"] == code
    kernel.debug("disconnect")
