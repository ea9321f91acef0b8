"""Arguments that are too long for one message."""

import asyncio

import pytest

from jupyterlab_cppscope.bridge.parts import Parts
from jupyterlab_cppscope.inspection import InspectionError


def add(parts, key, start, text):
    parts.add({"id": key, "start": start, "text": text})


async def test_parts_join_in_any_order_and_only_once():
    parts = Parts()
    add(parts, "a", 6, "[1,2]}")
    add(parts, "b", 0, "{}")
    add(parts, "a", 0, '{"at":')
    assert parts.join({"id": "a", "length": 12}) == {"at": [1, 2]}
    assert parts.join({"id": "b", "length": 2}) == {}
    with pytest.raises(InspectionError, match="part of the request was lost"):
        parts.join({"id": "a", "length": 12})


@pytest.mark.parametrize(("text", "length"), [('{"at":1}', 9), ("[1]", 3), ("{", 1)])
async def test_parts_that_make_no_whole_object_are_refused(text, length):
    parts = Parts()
    add(parts, "a", 0, text)
    with pytest.raises(InspectionError):
        parts.join({"id": "a", "length": length})


async def test_abandoned_parts_take_bounded_room_for_a_while():
    parts = Parts(lifetime=0, capacity=10)
    add(parts, "a", 0, "12345678")
    with pytest.raises(InspectionError, match="Too many"):
        add(parts, "b", 0, '{"a":1}')
    await asyncio.sleep(0.01)
    add(parts, "b", 0, '{"a":1}')
    assert parts.join({"id": "b", "length": 7}) == {"a": 1}
