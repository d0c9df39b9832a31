"""A matching of the greatest gain, whose close pairs are then priced."""

import numpy as np
from scipy.optimize import linear_sum_assignment


def gospa(truth, estimate, c, p, alpha):
    n, m = len(truth), len(estimate)
    d = np.zeros((n, m))
    for i in range(n):  # pair
        d[i] = np.linalg.norm(estimate - truth[i], axis=1)  # pair
    gains = np.maximum(c**p - d**p, 0)  # assignment
    rows, columns = linear_sum_assignment(gains, maximize=True)  # assignment
    lengths = d[rows, columns]  # assignment
    close = lengths[lengths < c]  # cut-off
    powers = close**p  # pair
    dropped = c**p * (min(n, m) - len(close))  # cut-off
    surplus = (max(n, m) - min(n, m)) * c**p / alpha  # unassigned
    total = np.sum(powers) + dropped + surplus  # total
    return np.power(total, 1 / p)  # total
