"""`cppscope schema`."""

from __future__ import annotations

import json
from pathlib import Path


def print_schema(kind: str) -> int:
    path = Path(__file__).parents[1] / "static" / f"{kind}.schema.json"
    # As ASCII, which survives any console's encoding.
    print(json.dumps(json.loads(path.read_bytes()), indent=2))
    return 0
