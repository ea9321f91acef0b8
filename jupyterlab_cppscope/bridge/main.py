"""The bridge's command line."""

from __future__ import annotations

import argparse
import json
import os
import signal
import sys
import tempfile
from pathlib import Path
from typing import NoReturn

from ..disk import is_full, no_temporary_room
from ..profiles import PROFILES, detect
from .process import KernelProcess


def parse(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python -m jupyterlab_cppscope.bridge",
        description="Runs a C++ kernel, and adds a debugger and a view of its memory.",
    )
    parser.add_argument("--connection-file", required=True, metavar="FILE")
    parser.add_argument(
        "--profile", choices=PROFILES, help="the kind of kernel, if its command does not tell"
    )
    parser.add_argument("command", nargs="+", help="the kernel's own command, after --")
    return parser.parse_args(arguments)


def main(arguments: list[str]) -> NoReturn:
    # An interrupt must not end the start. A handler, since a child would inherit SIG_IGN.
    signal.signal(signal.SIGINT, lambda *_: None)
    options = parse(arguments)
    profile = PROFILES[options.profile] if options.profile else detect(options.command)
    try:
        connection = json.loads(Path(options.connection_file).read_bytes())
    except (OSError, ValueError) as error:
        sys.exit(f"CppScope cannot read the connection file {options.connection_file}: {error}")
    try:
        process = KernelProcess(options.command, options.connection_file, profile)
    except OSError as error:
        # `tempfile` has chosen no folder if it could write to none.
        if is_full(error) or not tempfile.tempdir:
            sys.exit(no_temporary_room(error.strerror))
        sys.exit(f"CppScope cannot start {options.command[0]}: {error}. Check its kernelspec.")

    try:
        # Imported only now, so that they load while the kernel starts.
        import asyncio
        import logging

        from .relay import serve

        logging.basicConfig(format="[CppScope] %(message)s")
        process.settle()
        if process.no_helper:
            logging.warning("%s runs without a helper, because %s", profile.name, process.no_helper)
        loop = asyncio.new_event_loop()
        status = loop.run_until_complete(serve(connection, process, profile))
    finally:
        process.close()
    # A thread that is in the middle of a large copy must not delay a restart.
    os._exit(status)
