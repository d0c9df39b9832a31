"""What the right answer is, and how far from it rounding alone can lead.

Totals are p-th powers in units of c^p. docs/tolerance.md derives the slack.
"""

import math
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

import gospa_reference

from ..._answer import Answer, Pairs, Split
from ..._case import Array, Case
from ..interface import ROUNDED_CUT_OFF, Expected, Optimum
from .exact import Definition, total_in_doubles, true_value

STRICT_TOLERANCE = 1e-12

_MARGIN = 1 / 4  # of the slack; doubles find the total to within a sixteenth of it
_BLIND = 1 / 4  # a slack at which even the number of close pairs is open


class Precision(NamedTuple):
    type: type[np.floating]
    roundoff: float
    safety: int  # times the first-order bound
    safe_decades: int  # its range, less room for sums and sentinels


PRECISIONS = {
    "double": Precision(np.float64, 2.0**-53, 64, 280),
    "single": Precision(np.float32, 2.0**-24, 8, 30),
}


def overflows(case: Case, precision: str) -> bool:
    """Whether a square or a p-th power of c, or of the points' spread, may leave the floats."""
    columns = zip(*case.x, *case.y, strict=True)
    spread = math.hypot(*(max(column) - min(column) for column in columns))
    decades = max(abs(math.log10(case.c)), math.log10(max(spread, 1)))
    return decades * max(case.p, 2) > PRECISIONS[precision].safe_decades


@lru_cache(maxsize=4096)
def expect(case: Case, definition: Definition, extreme: bool) -> Expected:
    exact = true_value(case, definition)
    lower, upper = float(exact.lower), float(exact.upper)
    if extreme or overflows(case, "double"):
        margin = STRICT_TOLERANCE * upper
        return Expected(float(exact), lower - margin, upper + margin, extreme=True)
    divisor = definition.divisor(len(case.x), len(case.y))
    least, most = (divisor * (end / case.c) ** case.p for end in (lower, upper))
    expected = _within(case, definition, least, most, _slack(case, definition, most))
    return replace(expected, distance=float(exact))


@lru_cache(maxsize=8192)
def bracket(case: Case, definition: Definition) -> tuple[Expected, Expected] | None:
    """A stricter and a laxer expectation than the exact one, from a certificate in doubles."""
    if overflows(case, "double"):
        return None
    least, most = total_in_doubles(case, definition)
    if not most - least < (slack := _slack(case, definition, most)) * _MARGIN / 2 + 1e-300:
        return None
    strict, lax = (
        _within(case, definition, most, most, slack * (1 + k * _MARGIN)) for k in (-1, 1)
    )
    return strict, lax


def _within(
    case: Case, definition: Definition, least: float, most: float, slack: float
) -> Expected:
    n, m, c, p = len(case.x), len(case.y), case.c, case.p
    distance, lowest, highest = (
        c * (max(total, 0) / definition.divisor(n, m)) ** (1 / p)
        for total in (most, least - slack, most + slack)
    )
    slack += most - least
    return Expected(
        distance,
        lowest,
        highest,
        extreme=definition.precision != "double" and overflows(case, definition.precision),
        split_tolerance=2 * slack * c**p if case.alpha == 2 else None,
        optimum=most - (1 / case.alpha - 1 / 2) * abs(n - m),
        slack=slack,
    )


def _slack(case: Case, definition: Definition, total: float) -> float:
    n, m, p = len(case.x), len(case.y), case.p
    precision = PRECISIONS[definition.precision]
    logarithm = abs(math.log(total) + p * math.log(case.c)) if total > 0 else 0
    arithmetic = (p * (case.dim + 4) + n + m + logarithm) * total
    solver = (n + m) ** 2
    reach = definition.distances(np.vstack(case.arrays()), np.zeros((1, case.dim))).max(initial=0)
    coordinates = p * min(n, m) * float(reach) / case.c
    return precision.roundoff * (precision.safety * (arithmetic + solver) + 8 * coordinates)


def symptoms(
    case: Case, definition: Definition, expected: Expected, answer: Answer
) -> frozenset[str]:
    if not expected.lowest <= answer.distance <= expected.highest:
        return frozenset(["distance"])
    if expected.extreme or expected.slack > _BLIND:
        return frozenset()
    has_split = case.alpha == 2
    split, pairs = answer.split if has_split else None, answer.pairs
    found = set()
    if split and not _is_optimal_split(case, definition, expected, split):
        found.add("split")
    far_allowed = answer.far_pairs or not has_split
    if pairs is not None and not _are_optimal_pairs(case, definition, expected, pairs, far_allowed):
        found.add("pairs")
    if found and power_is_rounded(case.c, case.p, definition.precision):
        split_fits = "split" not in found or (
            split and _counts_far_pairs(case, definition, expected, split)
        )
        if split_fits and (
            pairs is None or _are_optimal_pairs(case, definition, expected, pairs, True)
        ):
            found.add(ROUNDED_CUT_OFF)
    return frozenset(found)


def power_is_rounded(c: float, p: float, precision: str) -> bool:
    """Unless c^p is a double, min(d, c)^p and c^p can differ: NumPy's power is not Python's."""
    power = gospa_reference.Enclosure(Fraction(c), Fraction(c)) ** p
    rounded = PRECISIONS[precision].type
    return not (float(rounded(c)) == c and power.lower == power.upper == float(rounded(c**p)))


def _counts_far_pairs(case: Case, definition: Definition, expected: Expected, split: Split) -> bool:
    """Whether the split is an optimal one, but for far pairs that were taken for close ones."""
    unit = case.c**case.p
    return any(
        _agrees(split, (paid + booked, missed - far * unit / 2, false - far * unit / 2), expected)
        for (paid, missed, false), pairs in optima(case, definition, expected)
        for far in range(1, min(len(case.x), len(case.y)) - len(pairs) + 1)
        for booked in (far * unit, 0)
    )


def _agrees(given: Split, right: tuple[float, ...], expected: Expected) -> bool:
    tolerance = expected.split_tolerance or 0
    return all(a is None or abs(a - b) <= tolerance for a, b in zip(given, right, strict=True))


def _costs(case: Case, definition: Definition) -> Array:
    """(d / c)^p, capped above what leaving every point unassigned costs."""
    return definition.relative_costs(case, len(case.x) + len(case.y) + 1)


def _are_optimal_pairs(
    case: Case, definition: Definition, expected: Expected, pairs: Pairs, far_allowed: bool
) -> bool:
    n, m = len(case.x), len(case.y)
    rows, columns = {i for i, _ in pairs if i < n}, {j for _, j in pairs if j < m}
    if not len(pairs) == len(rows) == len(columns):
        return False
    costs = _costs(case, definition)
    paid = sum(min(costs[pair], 1) if far_allowed else costs[pair] for pair in pairs)
    return bool(paid + (n + m) / 2 - len(pairs) <= expected.optimum + expected.slack)


def _is_optimal_split(case: Case, definition: Definition, expected: Expected, split: Split) -> bool:
    n, m, unit = len(case.x), len(case.y), case.c**case.p
    unassigned, size = (split[1], n) if split[1] is not None else (split[2] or 0, m)
    count = size - 2 * unassigned / unit
    if not -0.5 < count < min(n, m) + 0.5:
        return False
    best = optimum_with(case, definition, expected, round(count))
    return best is not None and _agrees(split, best.split, expected)


def optimum_with(
    case: Case, definition: Definition, expected: Expected, count: int
) -> Optimum | None:
    """The split and the pairs of an optimum with this many pairs, if rounding allows for one."""
    n, m, unit = len(case.x), len(case.y), case.c**case.p
    padded = np.zeros((n + m - count, n + m - count))
    padded[:n, :m], padded[n:, m:] = _costs(case, definition), np.inf
    chosen = zip(*linear_sum_assignment(padded), strict=True)
    pairs = tuple((int(i), int(j)) for i, j in chosen if i < n and j < m)
    paid = math.fsum(padded[pair] for pair in pairs)
    if paid + (n + m) / 2 - count > expected.optimum + expected.slack:
        return None
    return Optimum((paid * unit, (n - count) * unit / 2, (m - count) * unit / 2), pairs)


def optima(case: Case, definition: Definition, expected: Expected) -> list[Optimum]:
    """One optimum for each split that passes, fewest pairs first."""
    found = []
    for count in range(min(len(case.x), len(case.y)), -1, -1):
        if optimum := optimum_with(case, definition, expected, count):
            found.append(optimum)
        elif found:  # The best total is convex in the number of pairs.
            break
    return found[::-1]
