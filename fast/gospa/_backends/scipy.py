"""SciPy's solver of the dense rectangular assignment problem."""

import numpy as np
from scipy.optimize import linear_sum_assignment

from .._inputs import Floats, Indices
from .._pairs import rows_of
from .backend import Backend


class SciPy(Backend):
    name = "scipy"
    max_pairs = 50_000_000

    def assign(self, starts: Indices, columns: Indices, costs: Floats) -> Indices:
        rows = rows_of(starts)
        # To assign a row to a column that it is not close to is to leave both unassigned.
        matrix = np.ones((rows[-1] + 1, columns.max() + 1))
        matrix[rows, columns] = costs
        partner = np.full(len(matrix), -1)
        assigned, partners = linear_sum_assignment(matrix)
        partner[assigned] = partners
        return np.flatnonzero(partner[rows] == columns)


BACKEND = SciPy()
