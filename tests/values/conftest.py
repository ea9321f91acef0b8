import pytest

from .libraries import SHOW


@pytest.fixture(scope="module")
def with_library(request, own_kernel):
    """The kernel after the module's PRELUDE."""
    own_kernel.ok(request.module.PRELUDE)
    own_kernel.ok(SHOW)
    return own_kernel
