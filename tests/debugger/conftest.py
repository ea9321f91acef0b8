import pytest

from .driver import Debuggee

BEFORE_ATTACHING = """#include <algorithm>
#include <iostream>
#include <functional>
#include <stdexcept>
#include <thread>
#include <vector>
int early_global = 41;
int early(int x) {
  int y = x + early_global; // stop
  return y;
}
early(0);"""


@pytest.fixture(scope="package")
def attached():
    with Debuggee() as client:
        client.ok(BEFORE_ATTACHING)
        client.attach()
        yield client


@pytest.fixture
def kernel(attached):
    yield attached
    attached.reset()
