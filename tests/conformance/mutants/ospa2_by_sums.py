"""OSPA(2) from running sums, on arrays."""

import numpy as np
from scipy.optimize import linear_sum_assignment


def gospa(truth, estimate, c, p, window):
    x_here, y_here = (~np.isnan(side[:, :, 0]) for side in (truth, estimate))
    both = x_here[:, None] & y_here  # holes
    either = x_here[:, None] | y_here
    d = np.sqrt(((truth[:, None] - estimate) ** 2).sum(axis=3))  # pair
    d = np.minimum(d, c)  # cut-off
    powers = d**p  # pair
    costs = np.where(both, powers, either * c**p)  # holes
    sums = [np.insert(a, 0, 0, -1).cumsum(-1) for a in (costs, 1 * either, 1 * x_here, 1 * y_here)]
    distances = []
    for end in range(1, truth.shape[1] + 1):
        start = max(0, end - window)  # window
        cost, count, x_count, y_count = (a[..., end] - a[..., start] for a in sums)
        kept = np.ix_(x_count > 0, y_count > 0)
        means = cost[kept] / count[kept]  # total
        n, m = means.shape
        larger = max(n, m)  # total
        paid = means[linear_sum_assignment(means)].sum()
        surplus = (larger - min(n, m)) * c**p  # unassigned
        distances.append(((paid + surplus) / larger) ** (1 / p) if larger else 0.0)  # total
    return distances
