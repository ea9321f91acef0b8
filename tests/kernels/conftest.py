import shutil

import pytest

from ..values.cases import CASES_FOLDER
from .installed import EIGEN, NAMES, kernelspec, start


@pytest.fixture(scope="session", params=NAMES)
def foreign(request, tmp_path_factory):
    """Each foreign kernel behind the bridge, with the cases' headers."""
    folder = tmp_path_factory.mktemp("foreign")
    shutil.copy(CASES_FOLDER / "mathwrist.gde.spec.json", folder)
    with start(kernelspec(request.param), folder) as client:
        prelude = (CASES_FOLDER / "prelude.hpp").read_text().replace("#include <span>\n", "")
        if client.profile == "xeus-cpp":
            # It finds gcc's headers for vector instructions before Clang's, and crashes on them.
            client.ok("#define EIGEN_DONT_VECTORIZE")
        client.ok(prelude.replace("<Eigen/Core>", f'"{EIGEN}/Eigen/Core"'))
        client.ok("#include <iostream>")
        yield client
