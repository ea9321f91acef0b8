"""Seeded sequences of good and bad expressions, after which cells must work as they would have."""

import random

import pytest

from jupyterlab_cppscope.inspection import InspectionError

from ..reading import read

INCLUDES = "algorithm array complex cstdio deque memory numeric vector"
SETUP = """namespace N {
typedef T Number;
std::vector<Number> u(3, Number(2)), w(3, Number(1));
int made = 0;
template <class X> struct Counted { static int serial; };
template <class X> int Counted<X>::serial = ++made;
template <class X> int rank(X) { return 1; }
int missing(int);
template <class X> struct Box { X content; };
Box<Number>* box = nullptr;
struct Shelf { Box<Number>* box; std::shared_ptr<Box<Number>> shared; } shelf;
std::vector<Number>* to_u = &u;
// No cell instantiates what this points to.
template <class X, int Size> struct Wrapper : std::array<X, Size> {};
auto wrapped = (Wrapper<Number, 2>*)(void*)u.data();
}"""
# With the values, in which a complex number counts by its real part.
GOOD = {
    "N::wrapped": [2, 2],
    "N::to_u": [2, 2, 2],
    "N::u[1:]": [2, 2],
    "std::vector<N::Number>(N::u.rbegin(), N::u.rend())": [2, 2, 2],
    "std::deque<N::Number>(2, N::w[0])": [1, 1],
    "std::accumulate(N::u.begin(), N::u.end(), N::Number())": [6],
    "N::rank(N::u[0]) + 0": [1],
    "N::Counted<N::Number>::serial + 0": [1],
}
BAD = [
    "N::box",
    "N::shelf.box",
    "N::shelf.shared",
    "N::nothing",
    "N::u.nothing",
    "N::u[3]",
    "N::u - N::w",
    "N::u.begin() * 2",
    "std::deque<N::Number>(2).nothing()",
    "[] { std::sort(N::u.begin(), N::u.end(), 3); return 1; }()",
    "N::missing(std::deque<N::Number>(N::u.begin(), N::u.end()).size())",
    "std::vector<N::Number>(N::w).at(3)",
]
LATER = [
    "namespace N { template <> struct Box<Number> { Number content[2]; }; }",
    "namespace N { template <> struct Wrapper<Number, 2> {}; }",
    "namespace N { template <> int rank(Number) { return 2; } }",
    """namespace N { void later() {
  Number sum = 0;
  for (Number c : u) sum += c;
  std::deque<Number> d(u.begin(), u.end());
  sum += std::accumulate(d.begin(), d.end(), Number()) + std::vector<Number>(w).at(2);
  printf("%d %d %d\\n", int(sum == Number(13)), rank(sum), made);
  fflush(stdout);
} }""",
]


def check(client, seed, types):
    chance = random.Random(seed)
    client.ok("\n".join(f"#include <{name}>" for name in INCLUDES.split()))
    for index, type in enumerate(types):
        space = f"sequence{seed}_{index}"

        def named(text, space=space):
            return text.replace("N::", f"{space}::").replace("namespace N", f"namespace {space}")

        client.ok(named(SETUP).replace("typedef T", f"typedef {type}"))
        for text in chance.sample([*GOOD, *BAD], len(GOOD) + len(BAD)):
            if text in GOOD:
                result = read(client, named(text))
                step = 2 if result["dtype"].startswith("complex") else 1
                assert result["values"][::step] == GOOD[text], text
            else:
                with pytest.raises(InspectionError):
                    read(client, named(text))
        for cell in LATER:
            client.ok(named(cell))
        assert client.ok(named("N::later();")).stdout == "1 2 0\n"
