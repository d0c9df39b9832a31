"""Definition 1 in NumPy, with a path of its own for empty sets."""

import numpy as np
from scipy.optimize import linear_sum_assignment


def gospa(truth, estimate, c, p, alpha):
    n, m = len(truth), len(estimate)
    if n == 0 or m == 0:  # unassigned
        alone = c**p / alpha * (n + m)  # unassigned
        return alone ** (1 / p)  # total
    differences = truth[:, None, :] - estimate[None, :, :]  # pair
    d = np.sqrt(np.sum(differences**2, axis=2))  # pair
    cut = np.minimum(d, c)  # cut-off
    costs = cut**p  # pair
    rows, columns = linear_sum_assignment(costs, maximize=False)  # assignment
    paid = costs[rows, columns]  # assignment
    surplus = c**p / alpha * abs(n - m)  # unassigned
    total = np.sum(paid) + surplus  # total
    return total ** (1 / p)  # total
