"""Headers and libraries that change on disk, on any kernel behind the bridge."""

import re
import subprocess
from pathlib import Path


def changed(run):
    """The files that the cell's warning names."""
    found = re.findall(r"Warning: (.*) changed on disk.*Restart the kernel", run.stderr)
    return [Path(name).name for names in found for name in names.split(", ")]


def printed(client, expression):
    return client.ok(f"std::cout << {expression} << std::flush;")


def check_library(client, folder):
    library = folder / "librebuilt.so"

    def build(value):
        source = f'extern "C" int rebuilt() {{ return {value}; }}'
        command = ["g++", "-shared", "-fPIC", "-xc++", "-", "-o", library]
        subprocess.run(command, input=source, text=True, check=True)

    load = f'#pragma cling load("{library}")'
    build(1)
    assert changed(client.ok(load)) == []
    client.ok('extern "C" int rebuilt();')
    assert printed(client, "rebuilt()").stdout == "1"
    build(1)
    assert changed(client.ok(load)) == []
    build(2)
    for _ in range(2):
        assert changed(client.ok(load)) == ["librebuilt.so"]
    run = printed(client, "rebuilt()")
    assert (run.stdout, changed(run)) == ("1", [])
    library.unlink()


def check_header(client, folder):
    """The edited one is found on a path that the cell adds, and only through another header."""
    (folder / "my include").mkdir()
    inner, outer = folder / "my include" / "edited.h", folder / "outer.h"
    outer.write_text("#pragma once\n#include <edited.h>\n")

    def write(value):
        inner.write_text(f"#pragma once\ninline int edited() {{ return {value}; }}\n")

    include = f'#include "{outer}"'
    write(1)
    client.ok(f'#pragma cling add_include_path("{inner.parent}")')
    assert changed(client.ok(include)) == []
    write(1)
    assert changed(client.ok(include)) == []
    write(2)
    runs = [printed(client, "edited()") for _ in range(2)]
    assert [(run.stdout, changed(run)) for run in runs] == [("1", ["edited.h"]), ("1", [])]
    assert changed(client.ok(include)) == ["edited.h"]
    write(1)
    assert changed(client.ok(include)) == []


def check_corrected_header(client, folder):
    header = folder / "corrected.h"
    include = f'#include "{header}"'
    text = "#ifndef CORRECTED\n#define CORRECTED\ninline int corrected() {{ return {}; }}\n#endif\n"
    header.write_text(text.format("nope"))
    assert client.run(include).reply["status"] == "error"
    header.write_text(text.format("3333"))
    assert changed(client.ok(include)) == []
    assert printed(client, "corrected()").stdout == "3333"


CHECKS = [check_library, check_header, check_corrected_header]
