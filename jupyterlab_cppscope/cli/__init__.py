"""The `cppscope` command."""

from __future__ import annotations

import argparse
import json
from collections.abc import Sequence
from pathlib import Path

from ..watch import INCLUDE
from .check_spec import check_spec
from .doctor import doctor
from .wrap import wrap_kernel


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="cppscope", description="Tools for CppScope.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    check = commands.add_parser("check-spec", help="print a spec file's entries, or its faults")
    check.add_argument("file", type=Path, metavar="FILE")
    check.set_defaults(run=lambda options: check_spec(options.file))

    examine = commands.add_parser("doctor", help="say what works here, and how to fix the rest")
    examine.set_defaults(run=lambda _: doctor())

    wrap = commands.add_parser("wrap", help="write a kernelspec that plots without the server")
    wrap.add_argument("kernel", metavar="KERNEL", help="a name from `jupyter kernelspec list`")
    wrap.add_argument("--name", help="the new kernelspec's name, if not the same")
    wrap.add_argument("--prefix", type=Path, help="write under PREFIX/share/jupyter")
    wrap.set_defaults(run=lambda options: wrap_kernel(options.kernel, options.name, options.prefix))

    schema = commands.add_parser("schema", help="print the JSON Schema of figure or spec files")
    schema.add_argument("kind", choices=["figure", "spec"])
    schema.set_defaults(run=lambda options: _print_schema(options.kind))

    include = commands.add_parser("include-dir", help="print the folder that holds cppscope.hpp")
    include.set_defaults(run=lambda _: _print_include_folder())

    options = parser.parse_args(arguments)
    return int(options.run(options))


def _print_schema(kind: str) -> int:
    path = Path(__file__).parents[1] / "static" / f"{kind}.schema.json"
    # As ASCII, which survives any console's encoding.
    print(json.dumps(json.loads(path.read_bytes()), indent=2))
    return 0


def _print_include_folder() -> int:
    print(INCLUDE)
    return 0
