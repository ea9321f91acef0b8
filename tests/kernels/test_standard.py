"""xeus-cling has a C++11 kernel. cppyy's Cling starts only as C++17, so g++ is the judge."""

import subprocess
from pathlib import Path
from types import SimpleNamespace

from jupyterlab_cppscope.bridge.contracts import Cell, Outcome
from jupyterlab_cppscope.probe import Prober

from .installed import Foreign, kernelspec

CELL = """#include <array>
struct Base { int id; };
class Grid : Base { std::array<double, 2> cells; };
Grid grid;"""


async def test_probes_are_cpp11(tmp_path):
    accepted = []
    with Foreign(kernelspec("cling09"), tmp_path) as client:

        async def run_silent(code):
            ok = client.run(code, silent=True).reply["status"] == "ok"
            accepted.extend([code] * ok)
            return Outcome(ok, "")

        client.ok(CELL)
        cells = [Cell(CELL, "", 1)]
        prober = Prober(SimpleNamespace(cells=cells, scratch=tmp_path, run_silent=run_silent))
        (grid,) = await prober.variables()
        layout = await prober.layout(grid["type"]["id"], grid["address"])
        assert [part["offset"] for part in layout["bases"] + layout["fields"]] == [0, 8]
        element = await prober.argument(layout["fields"][0]["type"]["id"], 0)
        assert element["name"] == "double"

    # Warnings are off in a system header.
    probes = [Path(code.split('"')[1]).read_text() for code in accepted]
    source = "\n".join([CELL, *probes]).replace("#pragma clang system_header", "")
    later = [f"-Werror=c++{year}-extensions" for year in (14, 17, 20)]
    command = ["g++", "-std=c++11", "-Wpedantic", *later, "-fsyntax-only", "-xc++", "-"]
    done = subprocess.run(command, input=source, text=True, capture_output=True)
    assert done.returncode == 0, done.stderr
