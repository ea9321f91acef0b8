"""Each limit is passed on a real kernel: a refusal with the way out, in little time and memory."""

import json
import re
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np
import psutil
import pytest

from jupyterlab_cppscope.inspection import InspectionError

from ..reading import read
from ..values.states import STATES, declared_in

#: How far any process may grow during one refusal. What is refused would take gigabytes.
MEMORY_CAP = 300 * 2**20
MIME = "application/vnd.cppscope.figure+json"

TYPES = """#include <cstdlib>
#include <forward_list>
#include <list>
#include <vector>
struct Wide { double* data; long rows, step; };
struct Marked { double* data; int n; };
int launched = 0;
int launch() { return ++launched; }"""

# The large ones are mapped and never touched, so they cost no memory. Lists are laid out as
# libstdc++ does it, and never destroyed.
VALUES = """
double* p = (double*)calloc(200000000, 8);
auto& big = *(double (*)[200000000])p;
auto& rows = *(std::vector<double> (*)[2000000])p;
Wide wide{p, 1L << 20, 0};
Wide lone{p, 1, 1L << 62};
std::vector<std::vector<char>> ragged(20000);
ragged[0].resize(20000);
char nine[1][1][1][1][1][1][1][1][2] = {};
auto& looped = *new std::list<int>{1, 2, 3};
std::prev(looped.end())._M_node->_M_next = looped.begin()._M_node;
auto& circle = *new std::forward_list<int>(5000);
std::next(circle.begin(), 4999)._M_node->_M_next = std::next(circle.begin(), 7)._M_node;
Marked marked{p, 2};
"""
WIDE = {
    "TypeName": "Wide",
    "MemberPointer": "data",
    "Shape": ["rows", "rows"],
    "Strides": ["step", "step"],
}

REFUSALS = [
    ("big", r"1.49 GiB\), over the limit of 1 GiB .* such as big\[::4\]"),
    ("p,20000,10000", "over the limit of 1 GiB .* fewer elements"),
    ("big[:100000000] vs big[100000000:]", "over the limit of 1 GiB .* fewer elements"),
    ("wide", r"8 TiB\), over the limit of 1 GiB .* a slice"),
    ("ragged", r"2.98 GiB\), over the limit of 1 GiB .* a slice"),
    ("rows", "the limit is 1000000. Plot a slice"),
    ("nine", r"9 dimensions, and the limit is 8. .* nine\[0\]"),
    ("p,1,1,1,1,1,1,1,1,2", "9 dimensions, and the limit is 8. Give fewer"),
    (f"p,0,{10**30}", "claims 0 x 1.0e30 elements"),
    ("big" + "[:]" * 1400, "over the limit of 4 KB. Assign it"),
    ("looped", "links that loop .* Step past"),
    ("circle", "links that loop .* Step past"),
]


def peak(process):
    return 1024 * int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process}/status").read_text())[1])


@contextmanager
def capped(client):
    """Checks the peak memory of the bridge, the kernel, the debugger, and the core that runs here.

    Time is capped by the client's timeout.
    """
    bridge = psutil.Process(client.manager.provisioner.pid)
    before = {}
    for process in [psutil.Process(), bridge, *bridge.children(recursive=True)]:
        # A probe's child may end at any moment.
        with suppress(FileNotFoundError, ProcessLookupError, TypeError):
            Path(f"/proc/{process.pid}/clear_refs").write_text("5")
            before[process.pid] = peak(process.pid)
    yield
    growth = {}
    for pid, start in before.items():
        with suppress(FileNotFoundError, ProcessLookupError, TypeError):
            growth[pid] = peak(pid) - start
    assert bridge.pid in growth
    assert max(growth.values()) < MEMORY_CAP


@pytest.fixture(scope="module")
def kernel(own_kernel):
    own_kernel.ok(TYPES)
    return own_kernel


@pytest.fixture(autouse=True)
def spec(folder):
    path = folder / "cppscope.spec.json"
    path.write_text(json.dumps({"Arrays": [WIDE]}))
    return path


@pytest.fixture(scope="class", params=STATES)
def client(request, kernel):
    with declared_in(request.param, kernel, VALUES):
        yield kernel


class TestReading:
    @pytest.mark.parametrize(("expression", "message"), REFUSALS, ids=lambda text: text[:20])
    def test_a_value_past_a_limit_is_refused(self, client, expression, message):
        with capped(client), pytest.raises(InspectionError, match=message):
            read(client, expression)

    @pytest.mark.parametrize(
        ("expression", "shape"),
        [("big[::50000000]", [4]), ("nine[0]", [1] * 7 + [2]), ("lone", [1])],
    )
    def test_the_way_out_works(self, client, expression, shape):
        with capped(client):
            assert read(client, expression)["shape"] == shape

    def test_a_spec_file_past_its_limit_is_named(self, client, spec):
        with spec.open("ab") as file:
            file.truncate(2**31)
        with capped(client), pytest.raises(InspectionError, match=r"1 MB.* Shorten it"):
            read(client, "wide", evaluate=False)

    def test_code_and_commands_in_a_spec_file_stay_text(self, client, spec, folder):
        marker = folder / "ran"
        texts = [
            "launch()",
            "n + launched++",
            "n; launch()",
            f"n\nshell touch {marker}",
            f'$_shell("touch {marker}")',
            f"`script open('{marker}', 'w')",
            "n) + launch() + (n",
            "n\n#include <absent>",
        ]
        entry = {"TypeName": "Marked", "MemberPointer": "data", "MemberSize": "n"}
        sent, request = [], client.request
        client.request = lambda name, body: sent.append(json.dumps(body)) or request(name, body)
        try:
            for key in ["TypeName", "MemberPointer", "MemberSize", "When", "Element"]:
                spec.write_text(json.dumps({"Vectors": [entry | {key: text} for text in texts]}))
                with pytest.raises(InspectionError, match=rf"Vectors\[\d\]: {key} .* not valid"):
                    read(client, "marked")
        finally:
            del client.request
        assert sent and not re.search("launch|touch|script|absent", "".join(sent))
        spec.write_text(json.dumps({"Vectors": [entry | {"Comment": texts[3]}]}))
        assert read(client, "marked")["shape"] == [2]
        assert read(client, "launched")["values"] == [0]
        assert not marker.exists()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("launched --figure huge.json", "limit of 20 MB .* smaller images"),
        (" ".join(f"zeros[{at}:]" for at in range(129)), "Plot fewer values at once, 128"),
    ],
    ids=lambda text: text[:20],
)
def test_the_magic_refuses_what_is_past_a_limit(kernel, folder, line, message):
    with (folder / "huge.json").open("wb") as file:
        file.truncate(2**31)
    kernel.ok("char zeros[140];")
    with capped(kernel):
        assert re.search(message, kernel.run(f"%plot {line}").error)


def test_an_output_and_a_figure_file_hold_a_marked_overview(kernel, folder):
    kernel.ok("std::vector<double> noise(3000000);\nfor (auto& x : noise) x = drand48();")
    # The first plot starts V8, which must not count as growth when this test runs alone.
    kernel.ok("%plot noise[:2]")
    with capped(kernel):
        (output,) = kernel.ok("%plot noise --save noise.json").of("display_data")
    assert len(json.dumps(output, indent=1)) <= 2_000_000
    assert "the figure holds an overview" in output["data"]["text/plain"]
    assert (folder / "noise.json").stat().st_size <= 20_000_000
    for stored in (output["data"][MIME], json.loads((folder / "noise.json").read_text())):
        assert "overview" in stored["data"][0]


def test_a_magic_holds_a_large_value_only_once(kernel, folder):
    kernel.ok("double* ramp = new double[25000000];\nfor (int i = 0; i < 25e6; ++i) ramp[i] = i;")
    kernel.ok("%plot ramp,2")
    with capped(kernel):
        kernel.ok("%plot ramp,25000000 --save ramp.npy")
    kernel.ok("delete[] ramp;")
    assert np.array_equal(np.load(folder / "ramp.npy"), np.arange(25_000_000))
