"""The true value of a case: by enumeration, or from a certificate."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

import gospa_reference
from gospa_reference import Enclosure

from ..._case import Array, Case, set_size

ENUMERATED_SIZE = 6  # beyond it, a certificate is quicker


@dataclass(frozen=True)
class Definition:
    reference: Callable[[Case], Enclosure]
    divisor: Callable[[int, int], int]  # of the total, by the sets' sizes


GOSPA = Definition(
    lambda case: gospa_reference.gospa(case.x, case.y, c=case.c, p=case.p, alpha=case.alpha),
    lambda n, m: 1,
)
OSPA = Definition(
    lambda case: gospa_reference.ospa(case.x, case.y, c=case.c, p=case.p),
    lambda n, m: max(n, m, 1),
)


def true_value(case: Case, definition: Definition) -> Enclosure:
    if set_size(case) <= ENUMERATED_SIZE:
        return definition.reference(case)
    x, y, c, p, alpha = case.x, case.y, case.c, case.p, case.alpha
    share = Fraction(1, definition.divisor(len(x), len(y)))
    certificate = _certificate(case)
    value = gospa_reference.check_certificate(x, y, *certificate, scale=c, c=c, p=p, alpha=alpha)
    return value * Enclosure(share, share) ** (1 / Fraction(p))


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
