"""SciPy's solver of the dense rectangular assignment problem."""

from functools import partial

import numpy as np
from scipy.optimize import linear_sum_assignment

from .._control import interruptible
from .._inputs import Floats, Indices
from .._pairs import renumbered, rows_of
from .backend import Backend


class SciPy(Backend):
    name = "scipy"
    max_pairs = 50_000_000

    def assign(self, starts: Indices, columns: Indices, costs: Floats) -> Indices:
        rows, columns = renumbered(rows_of(starts)), renumbered(columns)
        # To assign a row to a column that it is not close to is to leave both unassigned.
        matrix = np.ones((rows[-1] + 1, columns.max() + 1))
        matrix[rows, columns] = costs
        partner = np.full(len(matrix), -1)
        assigned, partners = interruptible(partial(linear_sum_assignment, matrix), matrix.size)
        partner[assigned] = partners
        return np.flatnonzero(partner[rows] == columns)


BACKEND = SciPy()
