import pytest

from tests.client import BARE, Client


@pytest.fixture(scope="module")
def kernel():
    with Client(BARE) as client:
        client.ok("#include <iostream>\n#include <thread>\n#include <Eigen/Core>")
        yield client
