"""jupyter_client encrypts the link to a kernel whose kernelspec says that it can."""

import json
from pathlib import Path

import pytest
from jupyter_client.manager import KernelManager

from jupyterlab_cppscope.kernelspecs import unwrap, wrap

from ..client import BARE, Client

OWN = json.loads(
    (Path(__file__).parents[2] / "jupyter-data/kernels/cppscope/kernel.json").read_text()
)
FOREIGN = {"argv": ["xcpp"], "language": "cpp"}


@pytest.mark.parametrize(
    ("spec", "policy"),
    [
        (OWN, "required"),
        (unwrap(OWN), "required"),
        (wrap({"argv": BARE, "language": "c++"}), "auto"),
    ],
    ids=["ours", "unwrapped", "wrapped"],
)
def test_a_kernel_starts_encrypted(spec, policy):
    manager = KernelManager(transport_encryption=policy)
    with Client(spec["argv"], manager=manager, metadata=spec["metadata"]) as client:
        assert json.loads(Path(manager.connection_file).read_text())["curve_secretkey"]
        assert client.ok("6 * 7").value == "42"


def test_a_foreign_kernel_claims_encryption_only_inside_the_bridge():
    assert wrap(FOREIGN)["metadata"]["supported_encryption"] == ["curve"]
    assert "supported_encryption" not in unwrap(wrap(FOREIGN))["metadata"]
