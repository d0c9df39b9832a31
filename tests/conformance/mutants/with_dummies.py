"""Proposition 1, with a dummy partner for each point. It returns the split.

The dummies are its cut-off: a pair is made if that is cheaper than two of them.
"""

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist


def gospa(truth, estimate, c, p):
    n, m = len(truth), len(estimate)
    d = cdist(truth, estimate)  # pair
    powers = d**p  # pair
    price = c**p / 2  # unassigned
    costs = np.full((n + m, n + m), price)  # cut-off
    costs[:n, :m] = powers  # assignment
    costs[n:, m:] = 0  # cut-off
    rows, columns = linear_sum_assignment(costs)  # assignment
    real = (rows < n) & (columns < m)  # assignment
    k = int(np.sum(real))
    chosen = powers[rows[real], columns[real]]  # assignment
    paid = np.sum(chosen)  # total
    unassigned = price * (n + m - 2 * k)  # unassigned
    distance = (paid + unassigned) ** (1 / p)  # total
    missed = c**p / 2 * (n - k)  # split
    false = c**p / 2 * (m - k)  # split
    return {"distance": distance, "localisation": paid, "missed": missed, "false": false}
