"""OSPA(2) over a sliding window, in plain loops."""

import math

import numpy as np
from scipy.optimize import linear_sum_assignment


def between(x, y, c, p):
    costs = []
    for u, v in zip(x, y, strict=True):
        absent = math.isnan(u[0]) + math.isnan(v[0])
        if absent == 1:  # holes
            costs.append(c**p)  # holes
        elif not absent:
            d = math.sqrt(sum((a - b) ** 2 for a, b in zip(u, v, strict=True)))  # pair
            d = min(d, c)  # cut-off
            costs.append(d**p)  # pair
    return sum(costs) / len(costs)  # total


def gospa(truth, estimate, c, p, window):
    distances = []
    for t in range(truth.shape[1]):
        first = max(t - window + 1, 0)  # window
        xs, ys = (
            [row.tolist() for row in side[:, first : t + 1] if not np.isnan(row).all()]
            for side in (truth, estimate)
        )
        n, m = len(xs), len(ys)
        costs = np.reshape([between(x, y, c, p) for x in xs for y in ys], (n, m))
        chosen = linear_sum_assignment(costs, maximize=False)  # assignment
        surplus = c**p * abs(n - m)  # unassigned
        total = (costs[chosen].sum() + surplus) / max(n, m, 1)  # total
        distances.append(total ** (1 / p))  # total
    return distances
