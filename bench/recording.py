"""What a recorded hit costs under each debugger. `npm run bench:recording` runs it."""

import os
import statistics
import time

from tests.debugger.driver import Debuggee
from tests.debugger.test_recording import Page

ROUNDS = 5
HITS = 300
LOOP = f"""{{
  std::vector<double> a(100), b(100);
  for (int k = 0; k < {HITS}; ++k) {{
    a[0] = b[0] = k;
    a[1] += 1; // record
  }}
}}"""
#: What is recorded, and at every how many hits.
WORK = {
    "one vector": (["a"], 1),
    "two vectors and a scalar": (["a", "b", "k"], 1),
    'skipped by "every Nth"': (["a"], HITS),
}


def time_hit(page: Page, expressions: list[str], every: int) -> float:
    times = []
    for _ in range(ROUNDS + 1):
        start = time.perf_counter()
        page.run(LOOP, expressions=expressions, every=every)
        times.append(1000 * (time.perf_counter() - start) / HITS)
        if len(page.frames()["a"]) != HITS // every:
            raise RuntimeError("A hit was lost.")
    return statistics.median(times[1:])


def time_work(adapter: str) -> list[float]:
    os.environ["CPPSCOPE_ADAPTER"] = adapter
    with Debuggee() as kernel:
        kernel.ok("#include <vector>")
        kernel.attach()
        page = Page(kernel)
        page.plot()
        return [time_hit(page, *work) for work in WORK.values()]


def main() -> None:
    print("| Hit | gdb | lldb-dap |\n| --- | --- | --- |")
    for name, gdb, lldb in zip(WORK, time_work("gdb"), time_work("lldb"), strict=True):
        print(f"| {name} | {gdb:.1f} ms | {lldb:.1f} ms |")


if __name__ == "__main__":
    main()
