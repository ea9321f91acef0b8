"""Prints as JSON the milliseconds of trivial cells, through the bridge and without, in turns."""

import json
import time

from tests.client import BARE, Client

#: A cell takes so little time that five rounds would measure the noise.
CELLS = 101


def time_cell(client: Client, code: str) -> float:
    start = time.perf_counter()
    client.ok(code)
    return 1000 * (time.perf_counter() - start)


def main() -> None:
    with Client() as wrapped, Client(BARE) as unwrapped:
        cells = ["int n = 0;", *(f"n = {k};" for k in range(CELLS))]
        turns = [[time_cell(client, code) for client in (wrapped, unwrapped)] for code in cells]
    print(json.dumps(list(zip(*turns, strict=True))))


if __name__ == "__main__":
    main()
