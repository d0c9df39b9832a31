"""The true value of a case: by enumeration, or from a certificate."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

import gospa_reference
from gospa_reference import Enclosure

from ..._case import Array, Case, set_size

ENUMERATED_SIZE = 6  # beyond it, a certificate is quicker

BASES = {"euclidean": "euclidean", "manhattan": "cityblock", "chebyshev": "chebyshev"}  # in SciPy


@dataclass(frozen=True)
class Definition:
    """What a candidate is held to."""

    reference: Callable[[Case, str], Enclosure]  # of the case and the base
    divisor: Callable[[int, int], int]  # of the total, by the sets' sizes
    base: str = "euclidean"
    precision: str = "double"

    def distances(self, x: Array, y: Array) -> Array:
        found: Array = cdist(x, y, BASES[self.base])  # type: ignore[call-overload]
        return found

    def relative_costs(self, case: Case, most: float) -> Array:
        """(d / c)^p, or `most` if that is less."""
        with np.errstate(over="ignore", under="ignore"):
            costs: Array = np.minimum((self.distances(*case.arrays()) / case.c) ** case.p, most)
        return costs


def _gospa(case: Case, base: str) -> Enclosure:
    return gospa_reference.gospa(case.x, case.y, c=case.c, p=case.p, alpha=case.alpha, base=base)


def _ospa(case: Case, base: str) -> Enclosure:
    return gospa_reference.ospa(case.x, case.y, c=case.c, p=case.p, base=base)


GOSPA = Definition(_gospa, lambda n, m: 1)
OSPA = Definition(_ospa, lambda n, m: max(n, m, 1))


def true_value(case: Case, definition: Definition) -> Enclosure:
    if set_size(case) <= ENUMERATED_SIZE:
        return definition.reference(case, definition.base)
    n, m = len(case.x), len(case.y)
    _, partners, a, b = _solve(case, definition)
    shift = a.max() - 1 / 2
    pairs = [(i, j) for i, j in enumerate(partners[:n].tolist()) if j < m]
    value = gospa_reference.check_certificate(
        *(case.x, case.y, pairs, a[:n] - shift, b[:m] + shift),
        scale=case.c,
        c=case.c,
        p=case.p,
        alpha=case.alpha,
        base=definition.base,
    )
    share = Fraction(1, definition.divisor(n, m))
    return value * Enclosure(share, share) ** (1 / Fraction(case.p))


def total_in_doubles(case: Case, definition: Definition) -> tuple[float, float]:
    """Bounds on the total in units of c^p, but for rounding. The solver need not be trusted."""
    n, m = len(case.x), len(case.y)
    surplus = abs(n - m) / case.alpha
    if not (n and m):
        return surplus, surplus
    costs, partners, _, b = _solve(case, definition)
    if sorted(partners.tolist()) != list(range(len(costs))):
        return 0, math.inf
    paid = costs[np.arange(len(costs)), partners]
    most = math.fsum(paid[:n][partners[:n] < m]) + surplus
    gap = math.fsum([*paid, *-b, *-(costs - b).min(axis=1)])
    return most - max(gap, 0), most


class _Solution(NamedTuple):
    costs: Array  # square: a point without a partner costs 1, like a far pair
    partners: NDArray[np.intp]  # of each row
    row_prices: Array
    column_prices: Array


def _solve(case: Case, definition: Definition) -> _Solution:
    """Good to rounding in c^p, as a check needs. `certify` does better, but must be compiled."""
    size = set_size(case)
    costs = np.ones((size, size))
    costs[: len(case.x), : len(case.y)] = definition.relative_costs(case, 1)
    rows, partners = linear_sum_assignment(costs)
    b = np.zeros(size)
    for _ in range(size):  # Bellman and Ford: lower the prices until no pair is underpriced.
        a = costs[rows, partners] - b[partners]
        b, before = np.minimum(b, (costs - a[:, None]).min(axis=0)), b
        if (before - b).max() < 1e-15:
            break
    return _Solution(costs, partners, a, b)
