"""What a foreign kernel's user sees of the bridge, apart from plots."""

import json
import os
import re
from pathlib import Path

import pytest

from jupyterlab_cppscope.cpp.paths import cell_path, without_line_marks
from jupyterlab_cppscope.inspection import InspectionError

from ..client import Refused
from ..reading import read
from .installed import Foreign, kernelspec, start

NUMBERED = """#include <map>

#include <set>
// A comment.

int numbered()
{

  const char* text = R"(a

  b)";
  return 1;
}

int fine = 1;
int wrong = "text";"""


def history(client):
    asked = client.kc.history(hist_access_type="tail", n=1000)
    return [entry[2] for entry in client.child("shell", asked)["content"]["history"]]


def test_probes_leave_count_history_and_output_alone(foreign):
    code = "std::vector<short> quiet{4, 5};\n\nint quieter = 0;"
    count = foreign.ok(code).reply["execution_count"]
    before = history(foreign)
    # ROOT answers with its last session's history, which the last test here checks.
    assert before[-1:] == [code] or foreign.profile == "root"
    foreign.held["iopub"].clear()
    assert read(foreign, "quiet")["values"] == [4, 5]
    with pytest.raises(InspectionError, match="absent"):
        read(foreign, "absent")
    assert history(foreign) == before
    assert foreign.ok("quieter++;").reply["execution_count"] == count + 1
    assert {message["msg_type"] for message in foreign.held["iopub"]} <= {"status"}


def test_a_private_member_is_read_and_stays_private(foreign):
    foreign.ok("class Vault { double coins[2] = {3, 4}; };")
    foreign.ok("Vault vault;")
    assert read(foreign, "vault.coins")["values"] == [3, 4]
    assert "private" in foreign.run("double stolen = vault.coins[0];").stderr


def test_a_redefined_variable_means_its_newest_definition(foreign):
    foreign.ok("std::vector<float> again{1, 2};")
    assert read(foreign, "again")["values"] == [1, 2]
    run = foreign.run("double again[3] = {3, 4, 5};")
    # Whether a redefinition is allowed is the kernel's choice.
    expected = [1, 2] if "redefinition" in run.stderr + run.error else [3, 4, 5]
    assert foreign.printed("again[0]") == str(expected[0])
    assert read(foreign, "again")["values"] == expected


def test_cpp_is_evaluated_without_changing_the_program(foreign):
    foreign.ok("struct Counter { int calls = 0; int next() { return ++calls; } };")
    foreign.ok("Counter counter;")
    assert read(foreign, "counter.next() + 1")["values"] == [2]
    assert foreign.printed("counter.calls") == "0"
    foreign.ok("double doubled(double x) { return 2 * x; }")
    curve = read(foreign, "doubled")["values"]
    assert curve
    assert curve[1::2] == [2 * x for x in curve[::2]]


def test_failed_probes_do_not_poison_the_session(foreign):
    foreign.ok("template <class T> struct Trap { typename T::missing field; };")
    foreign.ok("Trap<int>* trap = nullptr; std::vector<long> sound{1, 2};")
    foreign.ok("extern double unlinked[2];")
    for expression in ("trap", "unlinked", "later", "sound.nothing", "std", "sound + nothing"):
        with pytest.raises(InspectionError):
            read(foreign, expression)
        assert foreign.printed("sound.size()") == "2", expression
    foreign.ok("std::vector<long> later{7};")
    assert [int(value) for value in read(foreign, "later")["values"]] == [7]


def test_a_diagnostic_names_the_cells_own_line(foreign):
    # xeus-cpp forgets a namespace that a failed cell has opened, even `std`.
    foreign.ok("#include <map>\n#include <set>")
    for code in (NUMBERED, NUMBERED.replace("return 1", "return text").rpartition("\n")[0]):
        line = 16 if code == NUMBERED else 12
        code = code.replace("numbered", f"numbered{line}")
        stderr = foreign.run(code).stderr
        assert re.findall(r"(\S+):(\d+):\d+: error", stderr) == [(cell_path(code), str(line))]


def test_a_last_expression_is_printed_as_by_the_bare_kernel(foreign):
    shown = foreign.ok("#include <set>\n\nstd::set<int> few{40, 41};\n\n*few.begin() + 2")
    hidden = foreign.ok("int six = 6;\n\nsix * 7;")
    # xeus-cpp prints no values.
    assert "42" in shown.value + shown.stdout or foreign.profile == "xeus-cpp"
    assert hidden.value + hidden.stdout == ""


def test_a_shell_escape_reaches_the_kernel_untouched(foreign):
    run = foreign.ok("!echo escaped")
    assert "escaped" in run.stdout
    assert "#line" not in run.stdout


def test_the_sidebar_lists_and_plots_whether_or_not_the_kernel_can_stop(foreign):
    foreign.ok("std::vector<double> listed{1, 2, 3};")
    foreign.attach()
    rows = {row["name"]: row for row in foreign.debug("inspectVariables")["variables"]}
    assert rows["listed"]["cppscope"]["expression"] == "listed"
    assert rows["listed"]["cppscope"]["types"][0]["id"] == "series"
    inside = foreign.debug("variables", variablesReference=rows["listed"]["variablesReference"])
    assert [row["value"] for row in inside["variables"]] == ["1", "2", "3"]

    code = "listed[0] = 5;\nlisted[1] = 6;"
    for lines in ([1], [1, 2]):
        points = foreign.set_breakpoints(code, *lines)["breakpoints"]
    if foreign.profile != "root":
        running = foreign.start(code)
        for _ in points:
            foreign.debug("continue", threadId=foreign.event("stopped")["threadId"])
        foreign.finish(running)
    else:
        foreign.ok(code)
        assert [point["verified"] for point in points] == [False, False]
        notice = foreign.event("cppscope/notice")["message"]
        assert re.search(r"cannot stop .* because .* Set CLING_DEBUG=1", notice)
        assert not [m for m in foreign.held["iopub"] if m["msg_type"] == "debug_event"]
        with pytest.raises(Refused, match=r"cppscope::watch.* cannot stop"):
            foreign.debug("cppscope/record", path=points[0]["source"]["path"], marks=[{"line": 1}])
    assert read(foreign, "listed")["values"] == [5, 6, 3]
    foreign.debug("disconnect")


def test_roots_kernelspec_behaves_the_same_when_wrapped(tmp_path):
    cells = [
        "int twice(int x) { return 2 * x; }\nint four = twice(2);\nfour",
        'std::cout << "out" << std::endl;\nstd::cerr << "err" << std::endl;',
        "%%cpp -d\nint a() { return 1; }\nint b() { return 2; }",
        "struct Pair {\n  int x, y;\n};\nPair both{a(), b()};\nboth.y",
        "if (four < 0) {\n}\nelse {\n  four = 5;\n}\nfour",
        "!echo shell",
        "%%python\nprint(6 * 7)",
    ]

    def transcript(client, between=lambda: None):
        with client:
            info = client.child("shell", client.kc.kernel_info())["content"]
            runs = [client.run(code) for code in cells]
            between()
            matches = client.child("shell", client.kc.complete("gROO"))["content"]["matches"]
        (saved,) = client.home.rglob("history/*.json")
        return [
            *((run.reply, run.of("execute_input"), run.stdout, run.stderr) for run in runs),
            (info["implementation"], info["language_info"], matches),
            [without_line_marks(code) for code in json.loads(saved.read_text())],
        ]

    bare = transcript(Foreign(kernelspec("root"), tmp_path / "bare"))
    assert (bare[0][2], bare[-1]) == ("(int) 4\n", cells)
    wrapped = start(kernelspec("root"), tmp_path / "wrapped")
    assert transcript(wrapped, lambda: read(wrapped, "four")) == bare


def test_xeus_clings_kernelspec_behaves_the_same_when_wrapped(tmp_path):
    cells = [
        "#include <iostream>\n\n// A comment.\nint twice(int x)\n{\n\n  return 2 * x;\n}\n",
        "struct Pair\n{\n  int x, y;\n}\nboth{twice(1), twice(2)};",
        "if (both.x < 0) {\n}\nelse {\n  both.x = 5;\n}\nstd::cout << both.x << std::flush;",
        'std::cerr << R"(a\n\nb)" << __GLIBCXX__ << std::endl;',
        "%%file note.txt\nhello",
        "!cat note.txt",
    ]

    def transcript(client):
        with client:
            runs = [client.ok(code) for code in cells]
        return [(run.reply, run.stdout, run.stderr) for run in runs]

    spec = kernelspec("xeus-cling")
    activated = {"PATH": f"{Path(spec['argv'][0]).parent}:{os.environ['PATH']}"}
    bare = transcript(Foreign({**spec, "env": activated}, tmp_path / "bare"))
    assert (bare[2][1], bare[5][1].strip()) == ("5", "hello")
    assert transcript(start(spec, tmp_path / "wrapped")) == bare
