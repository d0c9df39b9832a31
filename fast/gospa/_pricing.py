"""From the distances of a matching to the value of the metric, for every backend.

The native backend compiles these same functions, hence the loops. When they are interpreted they
need NumPy scalars, whose powers overflow to infinity where Python's raise an error.
"""

import math
from typing import Any

from ._inputs import Floats


def is_resolved(total: float, penalty_unused: bool) -> bool:
    """Is a solver's rounding negligible beside `total`, the cost of its pairs, at a penalty of 1?

    Its errors are relative to the penalty. But augmenting paths that assign every row have never
    added the penalty to anything, and then only underflow can have done harm.
    """
    return total >= (1e-200 if penalty_unused else 1 / 64)


def relative_power(distance: Any, scale: float, p: float) -> Any:
    """(distance / scale) ** p, of a scalar or an array."""
    if p == 2:
        ratio = distance / scale
        ratio *= ratio
        return ratio
    if p == 1:
        return distance / scale
    if p < 1:  # The quotient might underflow, and the powers cannot.
        return distance**p / scale**p
    return (distance / scale) ** p


def power_sum(distances: Floats, scale: float, p: float) -> float:
    """The sum of (d / scale) ** p, compensated so that its error does not grow with its length."""
    total = lost = 0.0
    for k in range(len(distances)):
        term = relative_power(distances[k], scale, p) + lost
        before, total = total, total + term
        if total == math.inf:
            break
        lost = term - (total - before)
    return total


def largest(distances: Floats) -> float:
    top = 0.0
    for k in range(len(distances)):
        if distances[k] > top:
            top = distances[k]
    return top


def price(
    distances: Floats,
    n: int,
    m: int,
    c: float,
    p: float,
    alpha: float,
    normalised: bool,
    rho: float,
) -> tuple[float, float]:
    """The metric and its localisation cost, if the pairs of the matching are `distances` apart."""
    localisation = power_sum(distances, 1.0, p)
    fewer, more = (n, m) if n < m else (m, n)
    cutoffs = fewer - len(distances) + (more - fewer) / alpha  # How many times c^p is paid.
    if rho != 0.5:  # Term by term: a correction to the line above would cancel.
        cutoffs = (1 - rho) * (n - len(distances)) + rho * (m - len(distances))
    size = more if normalised and more else 1
    cutoff_power = relative_power(c, 1.0, p) if cutoffs else 1.0
    total = (localisation + cutoffs * cutoff_power) / size
    if 1e-30 < total < 1e30 and cutoff_power > 1e-300:
        return (math.sqrt(total) if p == 2 else total ** (1 / p)), localisation

    # Work in units of the largest term, so that only negligible ones underflow.
    scale = c if cutoffs else largest(distances)
    if scale == 0:
        return 0.0, 0.0
    total = (power_sum(distances, scale, p) + cutoffs) / size
    root = total ** (1 / p)
    if 1e-300 < root < math.inf:
        return scale * root, localisation
    # A tiny alpha or p can put the root out of range and leave its product with the scale inside.
    if total < math.inf:
        half_root = total ** (0.5 / p)
    else:
        half_root = (math.sqrt(more - fewer) / alpha**0.5) ** (1 / p)
    return scale * half_root * half_root, localisation
