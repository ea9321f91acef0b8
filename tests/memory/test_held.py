import asyncio

import pytest

from jupyterlab_cppscope.inspection import InspectionError
from jupyterlab_cppscope.memory.held import HeldCopies


async def test_the_copy_asked_for_longest_ago_goes_first():
    held = HeldCopies(capacity=5)
    first, second = held.hold(memoryview(b"aa")), held.hold(memoryview(b"bb"))
    held.get(first)
    third = held.hold(memoryview(b"cc"))
    assert [bytes(held.get(handle)) for handle in (first, third)] == [b"aa", b"cc"]
    with pytest.raises(InspectionError, match="no longer"):
        held.get(second)


async def test_the_newest_copy_stays_even_beyond_the_capacity():
    held = HeldCopies(capacity=1)
    assert bytes(held.get(held.hold(memoryview(b"abc")))) == b"abc"


async def test_a_forgotten_copy_is_dropped():
    held = HeldCopies(lifetime=0.01)
    handle = held.hold(memoryview(b"a"))
    await asyncio.sleep(0.05)
    with pytest.raises(InspectionError, match="no longer"):
        held.get(handle)
