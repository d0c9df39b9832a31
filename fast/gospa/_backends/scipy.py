"""SciPy's solver of the dense rectangular assignment problem."""

import numpy as np
from scipy.optimize import linear_sum_assignment

from .._inputs import Floats, Indices
from . import rows_of


def assign(starts: Indices, columns: Indices, costs: Floats) -> Indices:
    rows = rows_of(starts)
    # To assign a row to a column that it is not close to is to leave both unassigned.
    matrix = np.ones((rows[-1] + 1, columns.max() + 1))
    matrix[rows, columns] = costs
    partner = np.full(len(matrix), -1)
    assigned, partners = linear_sum_assignment(matrix)
    partner[assigned] = partners
    return np.flatnonzero(partner[rows] == columns)
