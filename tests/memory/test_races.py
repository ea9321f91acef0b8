"""Copies of this process's own memory, which changes at a chosen point."""

import os

import numpy as np
import pytest

from jupyterlab_cppscope.inspection import InspectionError
from jupyterlab_cppscope.memory.races import checked_copy
from jupyterlab_cppscope.memory.reader import ProcessMemory

from .test_copy import request


class Disturbed(ProcessMemory):
    """Calls `thread` after each read of `data`."""

    def __init__(self, data, thread):
        super().__init__(os.getpid())
        self.data, self.thread = data, thread

    def gather(self, addresses, length, into):
        super().gather(addresses, length, into)
        if 0 <= addresses[0] - self.data.ctypes.data < self.data.nbytes:
            self.thread()


def take(data, header, thread, **changes):
    """Only the first half of the word `header` counts."""
    expected = {"addresses": [header.ctypes.data], "masks": "0f", "bytes": header.tobytes().hex()}
    arguments = request(data, expected=expected | changes)
    return checked_copy(Disturbed(data, thread), arguments, lambda: None)


@pytest.mark.parametrize("data", [np.ones(5), np.ones(10)[::2], np.ones(400_000)])
def test_a_size_that_changes_during_the_copy_is_noticed_and_its_neighbour_is_not(data):
    header = np.array([5, 0], np.int32)
    made, body = take(data, header, lambda: header.put(1, header[1] + 1))
    assert (made.data.tobytes(), body.get("unsteady")) == (data.tobytes(), None)
    with pytest.raises(InspectionError) as caught:
        take(data, header, lambda: header.put(0, 6))
    assert caught.value.code == "changed"


def test_numbers_that_change_in_place_are_noticed():
    data = np.zeros(5)
    assert take(data, np.zeros(2, np.int32), lambda: data.put(4, data[4] + 1))[1]["unsteady"]


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"addresses": [8]}, "changed"),
        ({"addresses": [2**70]}, "failed"),
        ({"masks": ""}, "failed"),
        ({"bytes": "zz"}, "failed"),
    ],
)
def test_words_that_are_gone_or_ill_described_are_refused(changes, code):
    with pytest.raises(InspectionError) as caught:
        take(np.zeros(5), np.zeros(2, np.int32), lambda: None, **changes)
    assert caught.value.code == code
