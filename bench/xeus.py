"""What the debug flags and the helper cost on xeus-cling, beside the bare kernel."""

import os
import statistics
import tempfile
import time
from pathlib import Path

from tests.kernels.installed import EIGEN, Foreign, start, xeus_cling

ROUNDS = 5
CELLS = {
    "including Eigen and xtensor": """#include <Eigen/Dense>
#include <xtensor/xarray.hpp>
#include <xtensor/xrandom.hpp>
#include <xtensor/xview.hpp>""",
    "a cell that uses both": """Eigen::MatrixXd A = Eigen::MatrixXd::Random(60, 60);
Eigen::VectorXd x = A.partialPivLu().solve(Eigen::VectorXd::Ones(60));
Eigen::VectorXd spectrum = (A.transpose() * A).selfadjointView<Eigen::Lower>().eigenvalues();
xt::xarray<double> field = xt::random::rand<double>({60, 60});
xt::xarray<double> waves = xt::sin(field) * 2 + xt::view(field, 0, xt::all());
double total = xt::sum(waves)() + x.sum() + spectrum.sum();""",
    "a trivial cell": "total += 1;",
}


def session(wrapped: bool, folder: Path) -> dict[str, float]:
    spec = xeus_cling()
    spec["argv"] += [f"-I{EIGEN}", f"-I{folder}"]
    spec["env"] = {"PATH": f"{Path(spec['argv'][0]).parent}:{os.environ['PATH']}"}
    began = time.perf_counter()
    with (start if wrapped else Foreign)(spec, folder) as client:
        seconds = {"starting": time.perf_counter() - began}
        for name, code in CELLS.items():
            began = time.perf_counter()
            client.ok(code)
            seconds[name] = time.perf_counter() - began
    return seconds


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # Alone, since the rest of /usr/include would clash with the kernel's own headers.
        for library in ("xtensor", "xtl"):
            (folder / library).symlink_to(f"/usr/include/{library}")
        rounds = [[session(wrapped, folder) for wrapped in (False, True)] for _ in range(ROUNDS)]
    for step in rounds[0][0]:
        bare, ours = (statistics.median(pair[k][step] for pair in rounds) for k in (0, 1))
        print(f"{step}: {bare:.3f} s bare, {ours:.3f} s with CppScope, {ours / bare:.2f}x")


if __name__ == "__main__":
    main()
