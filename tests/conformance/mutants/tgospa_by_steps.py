"""The integer form by dynamic programming, in plain loops."""

import itertools
import math


def state_cost(u, v, c, p):
    absent = math.isnan(u[0]) + math.isnan(v[0])
    if absent == 2:
        return 0  # holes
    if absent == 1:
        return c**p / 2  # holes
    d = math.sqrt(sum((a - b) ** 2 for a, b in zip(u, v, strict=True)))  # pair
    if d < c:  # cut-off
        return d**p  # pair
    return c**p  # cut-off


def step_cost(truth, estimate, k, partners, c, p):
    pairs = [(i, j) for i, j in enumerate(partners) if j is not None]
    alone = [x[k] for x, j in zip(truth, partners, strict=True) if j is None]
    alone += [y[k] for j, y in enumerate(estimate) if j not in partners]
    paired = sum(state_cost(truth[i][k], estimate[j][k], c, p) for i, j in pairs)
    price = c**p / 2  # unassigned
    return paired + price * sum(not math.isnan(state[0]) for state in alone)


def half_switches(before, after):
    count = 0  # switches
    for a, b in zip(before, after, strict=True):
        if a != b:
            count += 1 if None in (a, b) else 2  # switches
    return count


def gospa(truth, estimate, c, p, gamma, weights, switch_weights):
    options = itertools.product([None, *range(len(estimate))], repeat=len(truth))
    options = [a for a in options if len(set(a) - {None}) == len(a) - a.count(None)]
    halves = [[half_switches(a, b) for a in options] for b in options]
    truth, estimate, best = truth.tolist(), estimate.tolist(), [0.0] * len(options)
    for k in range(len(weights)):
        if k:
            half = gamma**p / 2  # switches
            half *= switch_weights[k - 1]  # weights
            reached = [
                [cost + half * h for cost, h in zip(best, row, strict=True)] for row in halves
            ]
            best = [min(costs) for costs in reached]  # assignment
        costs = [step_cost(truth, estimate, k, a, c, p) for a in options]
        costs = [weights[k] * cost for cost in costs]  # weights
        best = [cost + more for cost, more in zip(best, costs, strict=True)]  # total
    total = min(best)  # assignment
    return total ** (1 / p)  # total
