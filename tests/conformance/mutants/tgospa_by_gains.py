"""The LP form, as the gains of close pairs, on arrays."""

import numpy as np
from scipy.optimize import LinearConstraint, milp


def gospa(truth, estimate, c, p, gamma, weights, switch_weights):
    (n, steps, _), m = truth.shape, len(estimate)
    here = 1 - np.isnan(np.concatenate([truth, estimate])[:, :, 0])  # holes
    states = weights * here  # weights
    unassigned = 0.5 * c**p * states.sum()  # unassigned
    if not n * m:
        return unassigned ** (1 / p)  # total
    d = np.sqrt(((truth[:, None] - estimate) ** 2).sum(axis=3))  # pair
    powers = d**p  # pair
    gains = np.where(d < c, c**p - powers, 0)  # cut-off
    gains = gains * weights  # weights
    half = 0.5 * gamma**p  # switches
    halves = half * switch_weights  # weights
    z = np.eye(gains.size).reshape(n, m, steps, -1)
    sums = np.concatenate([z.sum(axis=0), z.sum(axis=1)]).reshape(-1, gains.size)
    change = z[:, :, 1:] - z[:, :, :-1]  # switches
    change = change.reshape(-1, gains.size)
    bounds = np.eye(len(change))
    rows = np.block(
        [[sums, np.zeros((len(sums), len(bounds)))], [change, -bounds], [-change, -bounds]]
    )
    most = np.full(len(sums), 1)  # assignment
    limits = LinearConstraint(rows, ub=np.append(most, np.zeros(2 * len(change))))
    loss = milp(np.append(-gains, np.tile(halves, n * m)), constraints=limits).fun
    total = unassigned + loss  # total
    return max(total, 0) ** (1 / p)  # total
