"""Right implementations, in as many algorithms and calling conventions as we could think of."""

import itertools
import math
import random
from collections import namedtuple
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist


def by_permutations(X, Y, c, p, alpha):
    """Factorial time, and lists only."""
    if len(X) > len(Y):
        X, Y = Y, X
    if not X:
        return (c**p / alpha * len(Y)) ** (1 / p)
    cost = [[min(math.dist(x, y), c) ** p for y in Y] for x in X]
    orders = itertools.permutations(range(len(Y)), len(X))
    best = min(sum(row[j] for row, j in zip(cost, order, strict=True)) for order in orders)
    return (best + c**p / alpha * (len(Y) - len(X))) ** (1 / p)


def by_subsets(ground_truth, tracks, order, cutoff):
    """Exponential time, in exact sums."""
    half = Fraction(cutoff**order) / 2

    @cache
    def best(i, used):
        if i == len(ground_truth):
            return half * (len(tracks) - used.bit_count())
        near = ((j, math.dist(ground_truth[i], y)) for j, y in enumerate(tracks))
        paired = [
            Fraction(d**order) + best(i + 1, used | 1 << j)
            for j, d in near
            if d < cutoff and not used >> j & 1
        ]
        return min([half + best(i + 1, used), *paired])

    return best(0, 0) ** (1 / order)


def augmented(estimates, truths, p, c):
    """Proposition 1 with a dummy for each point; estimates first, roots, a dict."""
    n, m = len(truths), len(estimates)
    cost = np.full((n + m, n + m), c**p / 2)
    cost[:n, :m], cost[n:, m:] = cdist(truths, estimates) ** p, 0
    chosen = zip(*linear_sum_assignment(cost), strict=True)
    pairs = [(i, j) for i, j in chosen if i < n and j < m]
    parts = {
        "localization_error": sum(cost[pair] for pair in pairs),
        "missed_error": c**p / 2 * (n - len(pairs)),
        "false_error": c**p / 2 * (m - len(pairs)),
    }
    roots = {name: value ** (1 / p) for name, value in parts.items()}
    return {"gospa": sum(parts.values()) ** (1 / p), **roots, "matches": pairs}


def by_gains(x, y, c, p, a):
    """Cancels when d << c, by no more than rounding in c^p."""
    gain = np.maximum(c**p - cdist(x, y) ** p, 0)
    best = gain[linear_sum_assignment(gain, maximize=True)].sum()
    total = c**p * min(len(x), len(y)) - best + c**p / a * abs(len(x) - len(y))
    return max(total, 0) ** (1 / p)


def in_columns(x_mat, y_mat, p, c, alpha):
    """A port of the MATLAB habit: columns, a 1-based vector, a struct."""
    n, m = x_mat.shape[1], y_mat.shape[1]
    d = np.sqrt(((x_mat[:, :, None] - y_mat[:, None, :]) ** 2).sum(axis=0))
    rows, columns = linear_sum_assignment(np.minimum(d, c) ** p)
    near = d[rows, columns] <= c
    assignment = np.zeros(n, dtype=int)
    assignment[rows[near]] = columns[near] + 1
    localisation, k = np.sum(d[rows, columns][near] ** p), near.sum()
    total = localisation + c**p * (min(n, m) - k) + c**p / alpha * abs(n - m)
    parts = {"localisation": localisation, "missed": (n - k) * c**p / 2}
    return total ** (1 / p), assignment, {**parts, "false": (m - k) * c**p / 2}


@dataclass
class Score:
    value: float
    loc_cost: float
    n_missed: int
    n_false: int
    assignment: dict


def _close_pairs(x, y, c, p):
    d = cdist(x, y)
    chosen = zip(*linear_sum_assignment(np.minimum(d, c) ** p), strict=True)
    pairs = [(int(i), int(j)) for i, j in chosen if d[i, j] < c]
    return pairs, math.fsum(d[pair] ** p for pair in pairs)


def with_counts(targets, detections, *, cutoff=10.0, order=2):
    pairs, paid = _close_pairs(targets, detections, cutoff, order)
    missed, false = len(targets) - len(pairs), len(detections) - len(pairs)
    value = (paid + cutoff**order / 2 * (missed + false)) ** (1 / order)
    return Score(value, paid, missed, false, dict(pairs))


def planar_rms(gt, est, c):
    """Only p = 2, only the plane, and a bare tuple."""
    gt, est = (np.array([(u, v) for u, v in points]).reshape(-1, 2) for points in (gt, est))
    pairs, paid = _close_pairs(gt, est, c, 2)
    rest = [c * c / 2 * (len(points) - len(pairs)) for points in (gt, est)]
    return math.sqrt(paid + sum(rest)), paid, rest[0], rest[1]


def shuffling(truth, estimate, c, p, alpha):
    """Breaks ties by chance, and keeps a pair at exactly c by chance."""
    rows, columns = (random.sample(range(len(s)), len(s)) for s in (truth, estimate))
    d = cdist(truth[rows], estimate[columns])
    chosen = zip(*linear_sum_assignment(np.minimum(d, c) ** p), strict=True)
    kept = [(i, j) for i, j in chosen if d[i, j] < c or (d[i, j] == c and random.random() < 0.5)]
    n, m, k = len(truth), len(estimate), len(kept)
    total = sum(d[pair] ** p for pair in kept) + c**p * (min(n, m) - k + abs(n - m) / alpha)
    return {
        "distance": total ** (1 / p),
        "missed": (n - k) * c**p / 2,
        "false": (m - k) * c**p / 2,
        "pairs": np.array([(rows[i], columns[j]) for i, j in kept]),
    }


def scaled_first(a, b, c, p, alpha):
    """Divides the points by c before subtracting, sums in logarithms, and chatters."""
    print("scoring", len(a), "against", len(b), end="")
    cost = np.minimum(cdist(a / c, b / c), 1) ** p
    total = cost[linear_sum_assignment(cost)].sum() + abs(len(a) - len(b)) / alpha
    return np.array([math.exp((math.log(total) + p * math.log(c)) / p) if total else 0.0])


def by_flow(reference, hypothesis, c, p):
    import networkx as nx

    if max(len(reference), len(hypothesis)) > 40:
        raise NotImplementedError("more than 40 points")
    graph = nx.Graph()
    for (i, j), d in np.ndenumerate(cdist(reference, hypothesis)):
        if d < c:
            graph.add_edge(i, ~j, cost=d**p, weight=int(Fraction(c**p - d**p) * 2**200))
    pairs = nx.max_weight_matching(graph)
    unassigned = len(reference) + len(hypothesis) - 2 * len(pairs)
    return (sum(graph.edges[pair]["cost"] for pair in pairs) + c**p / 2 * unassigned) ** (1 / p)


Parts = namedtuple("Parts", "total localisation missed false")


def comparing_powers(truth, estimate, c, p):
    """Tells far pairs by their cost, which may differ from c^p in the last bit."""
    cost = np.minimum(cdist(truth, estimate), c) ** p
    paid = [w for w in cost[linear_sum_assignment(cost)] if w < c**p]
    parts = sum(paid), *(c**p / 2 * (len(s) - len(paid)) for s in (truth, estimate))
    return Parts(sum(parts) ** (1 / p), *parts)


def nameless(*values):
    first, second, p, c = values
    pairs, paid = _close_pairs(first, second, c, p)
    return (paid + c**p * (len(first) / 2 + len(second) / 2 - len(pairs))) ** (1 / p)


def false_first(truth, estimate, c, p):
    pairs, loc = _close_pairs(truth, estimate, c, p)
    miss, fa = (c**p / 2 * (len(points) - len(pairs)) for points in (truth, estimate))
    return (loc + miss + fa) ** (1 / p), pairs, loc, fa, miss


ALL = [
    by_permutations,
    by_subsets,
    augmented,
    by_gains,
    in_columns,
    with_counts,
    planar_rms,
    shuffling,
    scaled_first,
    by_flow,
    comparing_powers,
    nameless,
    false_first,
]
