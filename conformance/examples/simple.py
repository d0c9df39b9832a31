"""GOSPA in a few lines of NumPy and SciPy: gospa check simple.py:gospa"""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

Points = NDArray[np.float64]


def gospa(truth: Points, estimate: Points, c: float, p: float, alpha: float) -> float:
    costs = np.minimum(cdist(truth, estimate), c) ** p
    rows, columns = linear_sum_assignment(costs)
    surplus = abs(len(truth) - len(estimate))
    return float((costs[rows, columns].sum() + c**p / alpha * surplus) ** (1 / p))
