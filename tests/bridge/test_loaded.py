import os

import pytest

from ..rebuilding import CHECKS, changed


@pytest.fixture(scope="module")
def kernel(own_kernel):
    own_kernel.ok("#include <iostream>\n#include <unistd.h>")
    return own_kernel


@pytest.mark.parametrize("check", CHECKS)
def test_a_file_that_changes_on_disk_is_loaded_or_named(kernel, folder, check):
    check(kernel, folder)


def test_a_cell_is_warned_while_it_runs(kernel, folder):
    header = folder / "running.h"
    header.write_text("int running = 1;\n")
    kernel.ok('#include "running.h"')
    header.write_text("int running = 2;\n")
    request = kernel.start('while (access("finish", F_OK) != 0) usleep(10000);')
    while (message := kernel.child("iopub", request))["msg_type"] != "stream":
        pass
    (folder / "finish").touch()
    assert message["content"]["text"].startswith("Warning: running.h changed on disk")
    assert changed(kernel.finish(request)) == []
    header.write_text("int running = 1;\n")


def test_a_header_that_cling_refuses_to_read_again_is_named(kernel, folder):
    header = folder / "longer.h"
    for value in ("nope", "1234567"):
        header.write_text(f"int longer = {value};\n")
        # Cling reads it again if it was written in another second.
        os.utime(header, (1e9, 1e9))
        run = kernel.run('#include "longer.h"')
    assert changed(run) == ["longer.h"]
