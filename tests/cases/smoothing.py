"""Prints smoothing.json, SciPy's smoothing splines: python tests/cases/smoothing.py"""

import json

import numpy as np
import scipy
from scipy.interpolate import make_smoothing_spline

random = np.random.default_rng(6)
x = np.sort(random.uniform(0, 10, 40)).round(3)
y = (np.sin(x) + 0.1 * x + random.normal(0, 0.25, x.size)).round(3)
again = (y + random.normal(0, 0.25, x.size)).round(3)
at = np.linspace(x[0], x[-1], 13)


def fitted(values, **options):
    return make_smoothing_spline(x, values, **options)(at).round(10).tolist()


# SciPy refuses a repeated x. Two values there count as their mean with twice the weight.
weights = np.where(np.arange(x.size) < 10, 2.0, 1.0)
means = np.where(weights == 2, (y + again) / 2, y)
case = {
    "scipy": scipy.__version__,
    "x": x.tolist(),
    "y": y.tolist(),
    "again": again[:10].tolist(),
    "at": at.tolist(),
    "auto": fitted(y),
    "fixed": {lam: fitted(y, lam=lam) for lam in (0, 0.01, 3, 1000)},
    "repeated": fitted(means, w=weights, lam=3),
}
print(json.dumps(case))
