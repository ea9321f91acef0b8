import sys

import pytest

from ..client import Client, bridged

#: ipykernel has every feature of the protocol, and takes the bridge's `#line` as a comment.
IPYKERNEL = ["python", "-m", "ipykernel_launcher", "-f", "{connection_file}"]


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    env = {"IPYTHONDIR": str(tmp_path_factory.mktemp("ipython"))}
    with Client(bridged(IPYKERNEL), env=env) as client:
        assert client.ok("import sys; print(sys.executable)").stdout.strip() == sys.executable
        yield client


def started(client, code):
    """Starts a cell, and waits for its first output."""
    msg_id = client.start(code)
    client.take(
        "iopub", lambda m: m["msg_type"] == "stream" and m["parent_header"]["msg_id"] == msg_id
    )
    return msg_id
