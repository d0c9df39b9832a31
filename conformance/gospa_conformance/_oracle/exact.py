"""The true value of a case: by enumeration, or from a certificate."""

from fractions import Fraction

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

import gospa_reference
from gospa_reference import Enclosure

from .._case import Array, Case, set_size

ENUMERATED_SIZE = 6  # beyond it, a certificate is quicker


def true_value(case: Case, metric: str) -> Enclosure:
    x, y, c, p = case.x, case.y, case.c, case.p
    if set_size(case) <= ENUMERATED_SIZE:
        if metric == "ospa":
            return gospa_reference.ospa(x, y, c=c, p=p)
        return gospa_reference.gospa(x, y, c=c, p=p, alpha=case.alpha)
    alpha, share = (case.alpha, 1) if metric == "gospa" else (1, Fraction(1, set_size(case)))
    certificate = _certificate(case)
    value = gospa_reference.check_certificate(x, y, *certificate, scale=c, c=c, p=p, alpha=alpha)
    return value * Enclosure(Fraction(share), Fraction(share)) ** (1 / Fraction(p))


def relative_costs(case: Case, most: float) -> Array:
    """(d / c)^p, or `most` if that is less."""
    with np.errstate(over="ignore", under="ignore"):
        costs: Array = np.minimum((cdist(*case.arrays()) / case.c) ** case.p, most)
    return costs


def _certificate(case: Case) -> tuple[list[tuple[int, int]], Array, Array]:
    """Good to rounding in c^p, as a check needs. `certify` does better, but must be compiled."""
    n, m, size = len(case.x), len(case.y), set_size(case)
    costs = np.ones((size, size))
    costs[:n, :m] = relative_costs(case, 1)
    rows, partners = linear_sum_assignment(costs)
    b = np.zeros(size)
    for _ in range(size):  # Bellman and Ford: lower the prices until no pair is underpriced.
        a = costs[rows, partners] - b[partners]
        b, before = np.minimum(b, (costs - a[:, None]).min(axis=0)), b
        if (before - b).max() < 1e-15:
            break
    shift = a.max() - 1 / 2
    pairs = [(i, j) for i, j in enumerate(partners[:n].tolist()) if j < m]
    return pairs, a[:n] - shift, b[:m] + shift
