"""Starts the kernel."""

import sys
from pathlib import Path

from .server import Server
from .wire import Wire

USAGE = "usage: python -m jupyterlab_cppscope.kernel -f CONNECTION_FILE [compiler flags]"


def main(arguments: list[str]) -> None:
    # Not argparse, which would read -ffast-math as -f with a value.
    if "-f" not in arguments[:-1]:
        sys.exit(USAGE)
    at = arguments.index("-f")
    Server(Wire(Path(arguments[at + 1])), arguments[:at] + arguments[at + 2 :]).serve()


if __name__ == "__main__":
    main(sys.argv[1:])
