"""What the right answer is, and how far from it rounding alone can lead.

Totals are p-th powers in units of c^p. docs/tolerance.md derives the slack.
"""

import math
from fractions import Fraction
from functools import lru_cache

import numpy as np
from scipy.optimize import linear_sum_assignment

import gospa_reference

from ..._answer import Answer, Pairs, Split
from ..._case import Array, Case
from ..interface import ROUNDED_CUT_OFF, Expected, Optimum
from .exact import Definition, relative_costs, true_value

STRICT_TOLERANCE = 1e-12

_ROUNDOFF = 2.0**-53
_SAFETY = 64  # times the first-order bound
_SAFE_DECADES = 280  # doubles reach 1e308, less room for sums and sentinels


def overflows(case: Case) -> bool:
    """Whether a square or a p-th power of c, or of the points' spread, may leave the doubles."""
    columns = zip(*case.x, *case.y, strict=True)
    spread = math.hypot(*(max(column) - min(column) for column in columns))
    decades = max(abs(math.log10(case.c)), math.log10(max(spread, 1)))
    return decades * max(case.p, 2) > _SAFE_DECADES


@lru_cache(maxsize=4096)
def expect(case: Case, definition: Definition, extreme: bool) -> Expected:
    n, m, c, p = len(case.x), len(case.y), case.c, case.p
    alpha, size = case.alpha, definition.divisor(n, m)
    exact = true_value(case, definition)
    lower, upper = float(exact.lower), float(exact.upper)
    if extreme:
        margin = STRICT_TOLERANCE * upper
        return Expected(float(exact), lower - margin, upper + margin, extreme=True)
    least, most = (size * (end / c) ** p for end in (lower, upper))
    slack = _slack(case, most)
    lowest, highest = (c * (max(t, 0) / size) ** (1 / p) for t in (least - slack, most + slack))
    optimum = most - (1 / alpha - 1 / 2) * abs(n - m)
    slack += most - least
    split_tolerance = 2 * slack * c**p if alpha == 2 else None
    return Expected(float(exact), lowest, highest, False, split_tolerance, optimum, slack)


def _slack(case: Case, total: float) -> float:
    n, m, p = len(case.x), len(case.y), case.p
    logarithm = abs(math.log(total) + p * math.log(case.c)) if total > 0 else 0
    arithmetic = (p * (case.dim + 4) + n + m + logarithm) * total
    solver = (n + m) ** 2
    reach = max((math.hypot(*point) for point in case.x + case.y), default=0)
    coordinates = p * min(n, m) * reach / case.c
    return _ROUNDOFF * (_SAFETY * (arithmetic + solver) + 8 * coordinates)


def symptoms(case: Case, expected: Expected, answer: Answer) -> frozenset[str]:
    if not expected.lowest <= answer.distance <= expected.highest:
        return frozenset(["distance"])
    if expected.extreme:
        return frozenset()
    has_split = case.alpha == 2
    split, pairs = answer.split if has_split else None, answer.pairs
    found = set()
    if split and not _is_optimal_split(case, expected, split):
        found.add("split")
    far_allowed = answer.far_pairs or not has_split
    if pairs is not None and not _are_optimal_pairs(case, expected, pairs, far_allowed):
        found.add("pairs")
    if found and _may_miss_far_pairs(case):
        split_fits = "split" not in found or (split and _counts_far_pairs(case, expected, split))
        if split_fits and (pairs is None or _are_optimal_pairs(case, expected, pairs, True)):
            found.add(ROUNDED_CUT_OFF)
    return frozenset(found)


def _may_miss_far_pairs(case: Case) -> bool:
    """Unless c^p is a double, min(d, c)^p and c^p can differ: NumPy's power is not Python's."""
    power = gospa_reference.Enclosure(Fraction(case.c), Fraction(case.c)) ** case.p
    return not power.lower == power.upper == case.c**case.p


def _counts_far_pairs(case: Case, expected: Expected, split: Split) -> bool:
    """Whether the split is an optimal one, but for far pairs that were taken for close ones."""
    unit = case.c**case.p
    return any(
        _agrees(split, (paid + booked, missed - far * unit / 2, false - far * unit / 2), expected)
        for (paid, missed, false), pairs in optima(case, expected)
        for far in range(1, min(len(case.x), len(case.y)) - len(pairs) + 1)
        for booked in (far * unit, 0)
    )


def _agrees(given: Split, right: tuple[float, ...], expected: Expected) -> bool:
    tolerance = expected.split_tolerance or 0
    return all(a is None or abs(a - b) <= tolerance for a, b in zip(given, right, strict=True))


def _costs(case: Case) -> Array:
    """(d / c)^p, capped above what leaving every point unassigned costs."""
    return relative_costs(case, len(case.x) + len(case.y) + 1)


def _are_optimal_pairs(case: Case, expected: Expected, pairs: Pairs, far_allowed: bool) -> bool:
    n, m = len(case.x), len(case.y)
    rows, columns = {i for i, _ in pairs if i < n}, {j for _, j in pairs if j < m}
    if not len(pairs) == len(rows) == len(columns):
        return False
    costs = _costs(case)
    paid = sum(min(costs[pair], 1) if far_allowed else costs[pair] for pair in pairs)
    return bool(paid + (n + m) / 2 - len(pairs) <= expected.optimum + expected.slack)


def _is_optimal_split(case: Case, expected: Expected, split: Split) -> bool:
    n, m, unit = len(case.x), len(case.y), case.c**case.p
    unassigned, size = (split[1], n) if split[1] is not None else (split[2] or 0, m)
    count = size - 2 * unassigned / unit
    if not -0.5 < count < min(n, m) + 0.5:
        return False
    best = optimum_with(case, expected, round(count))
    return best is not None and _agrees(split, best.split, expected)


def optimum_with(case: Case, expected: Expected, count: int) -> Optimum | None:
    """The split and the pairs of an optimum with this many pairs, if rounding allows for one."""
    n, m, unit = len(case.x), len(case.y), case.c**case.p
    padded = np.zeros((n + m - count, n + m - count))
    padded[:n, :m], padded[n:, m:] = _costs(case), np.inf
    chosen = zip(*linear_sum_assignment(padded), strict=True)
    pairs = tuple((int(i), int(j)) for i, j in chosen if i < n and j < m)
    paid = math.fsum(padded[pair] for pair in pairs)
    if paid + (n + m) / 2 - count > expected.optimum + expected.slack:
        return None
    return Optimum((paid * unit, (n - count) * unit / 2, (m - count) * unit / 2), pairs)


def optima(case: Case, expected: Expected) -> list[Optimum]:
    """One optimum for each split that passes, fewest pairs first."""
    found = []
    for count in range(min(len(case.x), len(case.y)), -1, -1):
        if optimum := optimum_with(case, expected, count):
            found.append(optimum)
        elif found:  # The best total is convex in the number of pairs.
            break
    return found[::-1]
