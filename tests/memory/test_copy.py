"""Copies of this process's own NumPy arrays, checked against NumPy."""

import ctypes
import math
import mmap
import os
import threading
import tracemalloc

import numpy as np
import pytest

from jupyterlab_cppscope.inspection import InspectionError
from jupyterlab_cppscope.memory.copying import copy
from jupyterlab_cppscope.memory.plan import DTYPES, plan
from jupyterlab_cppscope.memory.reader import ProcessMemory

PAGE = mmap.PAGESIZE


@pytest.fixture(params=["call", "file"])
def memory(request):
    memory = ProcessMemory(os.getpid())
    memory.use_file = request.param == "file"
    return memory


def block(array, at=0):
    shape, strides = list(array.shape), list(array.strides)
    return {"address": array.ctypes.data, "shape": shape, "strides": strides, "at": at}


def request(array, **changes):
    name = array.dtype.name
    shape = list(array.shape)
    return {"scalar": name, "dtype": name, "shape": shape, "blocks": [block(array)], **changes}


def take(array, memory=None, **changes):
    return copy(memory or ProcessMemory(os.getpid()), plan(request(array, **changes)))


def refusal(array, memory=None, **changes):
    with pytest.raises(InspectionError) as caught:
        take(array, memory, **changes)
    return caught.value


@pytest.mark.parametrize("dtype", DTYPES)
def test_any_view_is_copied_in_row_major_order(memory, dtype):
    random = np.random.default_rng(list(DTYPES).index(dtype))
    for _ in range(25):
        ndim = random.integers(1, 5)
        shape = random.integers(1, [300_000, 700, 70, 24][ndim - 1], ndim)
        base = random.integers(0, 2 if dtype == "bool" else 120, shape).astype(dtype)
        steps = random.choice([1, 1, 1, -1, 2, -3, 17, -400], ndim)
        view = base[tuple(slice(None, None, s) for s in steps)].transpose(random.permutation(ndim))
        if random.random() < 0.2:
            view = np.broadcast_to(view, (3, *view.shape))
        assert take(view, memory).data.tobytes() == view.tobytes()


def test_a_field_of_packed_records_is_copied():
    records = np.zeros(100_000, [("tag", "u1"), ("x", "f8")])
    records["x"] = np.arange(100_000) / 7
    assert take(records["x"]).data.tobytes() == (np.arange(100_000) / 7).tobytes()


@pytest.mark.parametrize("shape", [(), (0,), (0, 3), (3, 0), (1, 1)])
def test_scalars_and_empty_arrays_are_copied(shape):
    array = np.full(shape, 2.5)
    made = take(array)
    assert made.data.tobytes() == array.tobytes()
    assert made.stats["mean"] == (2.5 if array.size else None)


def test_long_double_is_rounded_and_overflows_to_infinity():
    array = np.array(["0.1", "1e400", "-3"], np.longdouble)
    made = take(array, scalar="longdouble", dtype="float64")
    assert made.data.view("f8").tolist() == [0.1, math.inf, -3]
    array = np.array([1 + 2j, -3j], np.clongdouble)
    made = take(array, scalar="complexlongdouble", dtype="complex128")
    assert made.data.view("c16").tolist() == [1 + 2j, -3j]


def test_a_bool_with_a_stray_byte_is_one():
    array = np.array([0, 1, 2, 255], np.uint8)
    assert take(array, scalar="bool", dtype="bool").data.tolist() == [0, 1, 1, 1]
    assert take(array, scalar="bool", dtype="float64").data.view("f8").tolist() == [0, 1, 1, 1]


def test_many_ragged_rows_are_converted_and_padded_with_nan():
    random = np.random.default_rng(1)
    rows = [random.integers(-9, 9, n, np.int32) for n in random.integers(0, 8, 100_000)]
    expected = np.full((len(rows), 7), np.nan)
    for index, row in enumerate(rows):
        expected[index, : len(row)] = row
    blocks = [block(row, 7 * index) for index, row in enumerate(rows)]
    made = take(expected, scalar="int32", blocks=blocks)
    np.testing.assert_array_equal(made.data.view("f8"), expected.ravel())
    assert made.stats["nan"] == np.isnan(expected).sum()


def test_large_blocks_are_laid_where_they_say():
    parts = [np.asfortranarray(np.arange(120_000.0).reshape(300, 400) + k) for k in range(3)]
    blocks = [block(part, part.size * (2 - k)) for k, part in enumerate(parts)]
    expected = np.stack(parts[::-1])
    assert take(expected, blocks=blocks).data.tobytes() == expected.tobytes()


@pytest.mark.parametrize("view", [np.s_[:, 3], np.s_[:], np.s_[::-1, ::2]])
def test_no_temporary_is_the_size_of_the_data(view):
    matrix = np.ones((2000, 2000))
    matrix[::5, ::3] = np.nan
    tracemalloc.start()
    take(matrix[view])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < matrix[view].nbytes + 4 * 2**20


@pytest.mark.parametrize("step", [1, -2])
def test_a_large_copy_is_exact_and_leaves_no_thread_even_if_it_fails(step):
    array = np.arange(8_000_001.0)[::step]
    assert np.array_equal(take(array).data.view(np.float64), array)
    assert refusal(array, blocks=[{**block(array), "address": 2**46}]).code == "unmapped"
    assert "populate" not in [thread.name for thread in threading.enumerate()]


def test_a_hole_is_unmapped_only_for_a_copy_that_touches_it(memory):
    pages = np.frombuffer(mmap.mmap(-1, 600 * PAGE), np.uint8).reshape(600, PAGE)
    pages[:, 0] = np.arange(600) % 256
    start = pages.ctypes.data
    assert ctypes.CDLL(None).mprotect(ctypes.c_void_p(start + PAGE), PAGE, 0) == 0
    assert take(pages[::2, 0], memory).data.tolist() == [k % 256 for k in range(0, 600, 2)]
    assert refusal(pages[:, 0], memory).code == "unmapped"
    assert refusal(pages, memory).code == "unmapped"
    ranges = [(0, PAGE), (1, PAGE), (0, 600 * PAGE), (2 * PAGE, 598 * PAGE), (2 * PAGE - 1, 2)]
    found = [memory.mapped(start + offset, length) for offset, length in ranges]
    assert found == [True, False, False, True, False]


@pytest.mark.parametrize("address", [0, 8, 2**47 - 8, 2**63, 2**64 - 8, 1.8e19, 1e30, -8])
@pytest.mark.parametrize("stride", [8, -8, 2**70])
def test_a_wild_pointer_is_unmapped(memory, address, stride):
    wild = {"address": address, "shape": [4], "strides": [stride], "at": 0}
    assert refusal(np.ones(4), memory, blocks=[wild]).code == "unmapped"
    assert not memory.mapped(int(address), 32)


@pytest.mark.parametrize(
    ("changes", "code", "words"),
    [
        ({"shape": [2**40]}, "limit", "slice"),
        ({"shape": [1] * 9}, "limit", "9 dimensions"),
        ({"shape": [3]}, "failed", "past the end"),
        ({"shape": [-4]}, "failed", "negative"),
        ({"shape": [4.5]}, "failed", "whole number"),
        ({"dtype": "object"}, "failed", "one of"),
        ({"dtype": "int32"}, "failed", "cannot be copied"),
        ({"scalar": "int64", "dtype": "int64", "shape": [5]}, "failed", "gaps"),
        ({"blocks": None}, "failed", "list"),
    ],
)
def test_a_bad_request_is_refused_with_its_cause(changes, code, words):
    error = refusal(np.ones(4), **changes)
    assert (error.code, words in str(error)) == (code, True)


def test_the_digest_follows_values_dtype_and_shape_but_not_storage():
    matrix = np.arange(240_000.0).reshape(400, 600)
    changed = matrix.copy()
    changed[-1, -1] += 1
    assert take(matrix).digest == take(np.asfortranarray(matrix)).digest
    others = [matrix, changed, matrix.reshape(600, 400), matrix.view(np.int64)]
    assert len({take(other).digest for other in others}) == 4


SHAPES = [(100_003,), (701, 523), (200_001, 2), (3, 400_001), (41, 53, 67), (2, 5, 70_001), (50, 9)]


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("dtype", ["float64", "float32", "complex64", "int64"])
def test_stats_and_overview_agree_with_numpy(shape, dtype):
    random = np.random.default_rng(2)
    array = random.normal(50, 1000, shape).astype(dtype)
    if dtype == "complex64":
        array.imag = random.normal(0, 1000, shape)
    if dtype != "int64":
        for special in (np.nan, np.inf, -np.inf):
            array.flat[random.integers(0, array.size // 3, 20)] = special
        array.flat[: array.size // 10] = np.nan
    values = np.abs(array.astype("c16")) if dtype == "complex64" else array.astype("f8")
    finite = values[np.isfinite(values)]
    made = take(array)
    assert made.stats == {
        "min": finite.min(),
        "max": finite.max(),
        "mean": pytest.approx(finite.mean(), rel=1e-12),
        "nan": np.isnan(values).sum(),
        "infinite": np.isinf(values).sum(),
    }
    overview = made.overview
    assert (overview is None) == (array.nbytes <= 256 * 1024)
    if overview is None:
        return
    most = 4096 if len(shape) == 1 else 65536
    assert most / 2 < overview.flags.size <= most
    corner = tuple(n - 1 for n in overview.flags.shape)
    for index in [corner, *map(tuple, random.integers(0, overview.flags.shape, (300, len(shape))))]:
        place = zip(index, overview.block, strict=True)
        part = values[tuple(slice(i * size, (i + 1) * size) for i, size in place)]
        good = part[np.isfinite(part)]
        flags = np.isnan(part).any() + 2 * (part == np.inf).any() + 4 * (part == -np.inf).any()
        np.testing.assert_equal(
            (overview.minima[index], overview.maxima[index], overview.flags[index]),
            (good.min(), good.max(), flags) if good.size else (np.nan, np.nan, flags),
        )


@pytest.mark.parametrize(
    ("values", "mean"),
    [
        ([1.7e308] * 100_000, 1.7e308),
        ([1.6e308, 1.6e308, -1.6e308, 0.0], 4e307),
        ([5e-324] * 3, 5e-324),
        ([0.1] * 3, 0.1),
        ([math.nan, math.inf], None),
    ],
)
def test_the_mean_holds_at_the_ends_of_the_range(values, mean):
    assert take(np.array(values)).stats["mean"] == mean


def test_a_signalling_nan_is_passed_over():
    array = np.array([1.0, 0.0, 3.0])
    array.view(np.uint64)[1] = 0x7FF0000000000001
    assert take(array).stats == {"min": 1, "max": 3, "mean": 2, "nan": 1, "infinite": 0}
