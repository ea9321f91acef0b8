"""Arbitrary cells and watch frames give a result or a named error.

For a wider search: `FUZZ_SEED=7 FUZZ_TIMES=100 pytest tests/limits/test_noise.py`.
"""

import os
import random
import struct
import subprocess
import sys

import numpy as np
import pytest

from jupyterlab_cppscope.cpp.numbering import for_cling, for_xeus_cling
from jupyterlab_cppscope.inspection import InspectionError
from jupyterlab_cppscope.magic.cell import Plot, find_plots, steps, without_plots
from jupyterlab_cppscope.watch.faults import DAMAGED
from jupyterlab_cppscope.watch.frames import COLUMN_MAJOR, NESTED, decode
from jupyterlab_cppscope.watch.items import item_of

from ..client import TIMEOUT

SEED = int(os.environ.get("FUZZ_SEED", "1"))
RUNS = 1800 * int(os.environ.get("FUZZ_TIMES", "1"))

PIECES = [
    *"\n\n\n\n ;;{}()[]\"'\\#%\r\0é\u2028\ud800",
    *("%plot u", "\n%plot v\n", "%%plot", "%plot", "\\\n", "//", "/*", "*/", 'R"x(', ')x"'),
    *("#if 1", "#endif", "#include", "for", "else", "int a", "1'000"),
]


def test_any_cell_is_cut_into_steps_or_refused_by_line():
    generator, outcomes = random.Random(SEED), set()
    for _ in range(RUNS):
        pieces = generator.choices(PIECES, k=generator.randrange(14))
        noise = generator.randbytes(generator.choice([0, 0, 9])).decode("latin1")
        pieces.insert(generator.randrange(len(pieces) + 1), noise)
        code = "".join(pieces)
        blanked = without_plots(code)
        assert [c == "\n" for c in blanked] == [c == "\n" for c in code], code
        for number in (for_cling, for_xeus_cling):
            assert number(code, "cell").count("%plot") == code.count("%plot"), code
        try:
            plots = [step for step in steps(code) if isinstance(step, Plot)]
        except InspectionError as error:
            assert str(error).startswith("Line "), code
            outcomes.add("refused")
            continue
        assert sorted(plots, key=lambda plot: plot.start) == find_plots(code), code
        for plot in plots:
            assert code[plot.start :].startswith(("%plot", "%%plot")), code
            assert plot.line == code[: plot.start].count("\n") + 1, code
        outcomes.add(bool(plots))
    assert outcomes == {"refused", True, False}


REPEATS = r"""
from jupyterlab_cppscope.magic.cell import steps

for unit in ['"\\', "'\\", "/*", 'R"(', "1'", " ", "\\\n", "a %plot + "]:
    code = "%plot u\n" + unit * (200_000 // len(unit))
    print(repr(unit), flush=True)
    assert steps(code)
"""


def test_long_repeats_do_not_hang_the_cutting_of_a_cell():
    # In a process, since nothing else stops a regular expression.
    subprocess.run([sys.executable, "-c", REPEATS], check=True, timeout=TIMEOUT)


def frame(values, lengths, fixed, order=NESTED, sizes=()):
    """The numbers, the lengths and the words of the trailer, as frame.hpp has them."""
    head = [ord(values.dtype.kind), values.itemsize, 0, order, len(fixed)]
    shapes = [*fixed, *[0] * (16 - len(fixed)), len(sizes), *sizes, *[0] * (8 - len(sizes))]
    return values.tobytes(), lengths, [*head, *shapes, values.size, len(lengths), 1, 4096]


def file_of(numbers, lengths, trailer):
    words = [struct.pack(f"{len(part)}q", *part) for part in (lengths, trailer)]
    return numbers + words[0] + b"cppscope::detail::Tag<T>\0cell\0name\0" + words[1]


SIX = np.arange(6.0)
FRAMES = [
    (frame(SIX[:1], [], []), []),
    (frame(SIX > 2, [6], [0], sizes=[2, 3]), [2, 3]),
    (frame(SIX.astype("i8"), [3, 1, 2, 3], [0, 0]), [3, 3]),
    (frame(SIX.astype("c8"), [2, 3], [0, 0], COLUMN_MAJOR), [3, 2]),
    (frame(SIX.astype("g"), [2, 2, 2, 1, 2], [0, 0, 0], COLUMN_MAJOR), [2, 2, 2]),
    (frame(SIX[:0], [0], [0, 3]), [0, 3]),
]
WORDS = [*range(-2, 10), 16, 17, 32, 2**31, 2**40, 2**62, -(2**63), *b"biufcOSUVm"]


@pytest.mark.parametrize(("parts", "shape"), FRAMES)
def test_any_watch_frame_is_read_or_called_damaged(parts, shape):
    assert decode(file_of(*parts)).values.shape == tuple(shape)
    generator, outcomes = random.Random(SEED), set()
    for _ in range(RUNS // 6):
        numbers, lengths, trailer = parts[0], list(parts[1]), list(parts[2])
        for _ in range(generator.randint(1, 3)):
            if lengths and generator.random() < 0.3:
                lengths[generator.randrange(len(lengths))] = generator.choice(WORDS)
            else:
                trailer[generator.choice([*range(8), 21, 22, 23, 30, 31])] = generator.choice(WORDS)
        content = file_of(numbers, lengths, trailer)
        cut = generator.randrange(len(content))
        noisy = content[:cut] + generator.randbytes(1) + content[cut + 1 :]
        others = [content[:cut], content[cut:], noisy, generator.randbytes(cut)]
        try:
            item_of(generator.choice([content] * 8 + others), 1)
            outcomes.add("read")
        except InspectionError as error:
            outcomes.add("limit" if error.code == "limit" else str(error))
    assert outcomes - {"limit"} == {"read", DAMAGED}
