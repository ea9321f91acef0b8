"""Declares values in a real kernel, where the program itself prints what they hold."""

import json
from contextlib import contextmanager

from .states import define_cases, paused_in

# `show` prints a line of JSON: the name, the extents, and `at(i, j, k)` in row-major order.
SHOW = r"""
#include <complex>
#include <cstdio>
#include <memory>
#include <vector>
void put(double x) { printf("%.17g,", x); }
void put(std::complex<double> z) { put(z.real()); put(z.imag()); }
template <class At> void show(const char* name, std::vector<long> shape, At at) {
  printf("[\"%s\",[", name);
  for (long extent : shape) put(extent);
  printf("0],[");
  shape.resize(3, 1);
  for (long i = 0; i < shape[0]; i++)
    for (long j = 0; j < shape[1]; j++)
      for (long k = 0; k < shape[2]; k++) put(at(i, j, k));
  printf("0]]\n");
  fflush(stdout);
}
"""


def printed(output):
    """By name, the shape and the values. A matrix of one row or column is a vector."""
    found = {}
    for name, extents, values in map(json.loads, output.splitlines()):
        shape = extents[:-1]
        if len(shape) == 2 and 1 in shape:
            shape = [shape[0] * shape[1]]
        found[name] = (shape, values[:-1])
    return found


@contextmanager
def idle_or_paused(client, state, declarations, prints):
    """Gives the client once it sees the declarations, and what `prints` wrote."""
    if state == "idle":
        client.ok(declarations)
        client.ok(f"void prints() {{\n{prints}\n}}")
        yield client, printed(client.ok("prints();").stdout)
        return
    function = define_cases(client, f"{declarations}\n{prints}")
    expected = printed(client.ok("cases();").stdout)
    client.attach()
    with paused_in(client, function):
        yield client, expected
