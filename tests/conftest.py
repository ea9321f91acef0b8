import os
import sys
from pathlib import Path

import pytest

from .client import Client

# Kernelspecs and the debug adapter are found on PATH, also when the environment is not activated.
os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The notebook's folder, where `own_kernel` runs."""
    return tmp_path_factory.mktemp("notebook")


@pytest.fixture(scope="module")
def own_kernel(folder):
    """Our kernel behind the bridge, one for each module."""
    with Client(cwd=folder) as client:
        yield client
