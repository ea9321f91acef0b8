"""What `cppscope::watch` costs in our kernel, at -O0, while a page reads its frames.

It exits with 1 if a limit is passed. `npm run bench:watch` runs it.
"""

import json
import statistics
import sys
import time
from pathlib import Path

from tests.client import Client
from tests.watch.page import Page

TOUR = Path(__file__).parents[1] / "examples" / "tour.ipynb"
ROUNDS = 9
CALLS = 3_000_000
#: Of ten steps each. A round must span many frames, or its best time would hold none.
FRAMES = 2000
KEPT = 5000

SETUP = """
#include <Eigen/Core>
#include <cstdio>
#include <vector>
std::vector<double> v(100);
double seconds(clockid_t clock) {
    timespec now;
    clock_gettime(clock, &now);
    return now.tv_sec + 1e-9 * now.tv_nsec;
}"""


def timed(page, code):
    """The thread's processor time, and the time that passed."""
    started = page.client.start(f"""{{
        double cpu = seconds(CLOCK_THREAD_CPUTIME_ID), wall = seconds(CLOCK_MONOTONIC);
        {code};
        printf("%g %g", seconds(CLOCK_THREAD_CPUTIME_ID) - cpu, seconds(CLOCK_MONOTONIC) - wall);
    }}""")
    while not (page.client.held["shell"] or page.client.kc.shell_channel.msg_ready()):
        page.read()
        time.sleep(1 / 60)
    run = page.client.finish(started)
    assert run.reply["status"] == "ok" and not run.stderr, run.error + run.stderr
    page.client.debug("cppscope/still")
    cpu, wall = map(float, run.stdout.split())
    return cpu, wall


def define_heat(client):
    """The tour's `plate`, and `plate_watched`, which watches the plate after every step."""
    cells = ["".join(cell["source"]) for cell in json.loads(TOUR.read_bytes())["cells"]]
    diffuse = next(cell for cell in cells if cell.startswith("void diffuse("))
    plate = next(cell for cell in cells if cell.startswith("Eigen::MatrixXd plate("))
    plain = diffuse + "\n" + plate[: plate.index("\n}") + 2]
    watched = plain.replace("u.swap(next);", 'u.swap(next); cppscope::watch("u", u);')
    assert watched != plain, "The tour's heat equation has changed."
    client.ok(plain)
    client.ok(watched.replace("diffuse(", "diffuse_watched(").replace("plate(", "plate_watched("))


def measure(page):
    """Rows of what was measured, its figure, its unit and its limit."""
    started = time.perf_counter()
    page.client.ok("#include <cppscope.hpp>")
    yield "`#include <cppscope.hpp>`", 1e3 * (time.perf_counter() - started), "ms", None
    page.client.ok(SETUP)

    for call in ('watch("v", v)', 'watch("p", p, 10, 10)'):
        loop = f"double* p = v.data(); for (int i = 0; i < {CALLS}; ++i) cppscope::{call}"
        cpu = statistics.median(timed(page, loop)[0] for _ in range(ROUNDS))
        yield f"`{call}`, not due, with its loop", 1e9 * cpu / CALLS, "ns", 100

    define_heat(page.client)
    # In turns, so that a change in the machine's load meets both.
    pairs = [
        (timed(page, f"plate({FRAMES})"), timed(page, f"plate_watched({FRAMES})"))
        for _ in range(ROUNDS)
    ]
    for clock, name in enumerate(("processor time", "elapsed time")):
        ratio = statistics.median(watched[clock] / plain[clock] for plain, watched in pairs)
        yield f"the tour's heat equation, added {name}", 100 * (ratio - 1), "%", 10

    loop = f'for (int i = 0; i < {KEPT}; ++i) v[0] = i, cppscope::watch("v", v, cppscope::keep_all)'
    wall = min(timed(page, loop)[1] for _ in range(3))
    yield "a `keep_all` call with 100 doubles, sustained", 1e6 * wall / KEPT, "µs", None


def main():
    over = False
    print("| What | Measured | Limit |\n| --- | --- | --- |")
    with Client() as client:
        for what, figure, unit, limit in measure(Page(client)):
            print(f"| {what} | {figure:.1f} {unit} | {f'{limit} {unit}' if limit else ''} |")
            over |= bool(limit and figure >= limit)
    return int(over)


if __name__ == "__main__":
    sys.exit(main())
