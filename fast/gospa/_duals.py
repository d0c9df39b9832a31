"""An optimal matching together with the prices that certify it."""

import numpy as np
from numpy.typing import ArrayLike

from . import _backends
from ._bases import Base, check_base
from ._inputs import Floats, Indices, parameters, point_sets
from ._matching import costs_at, optimal_matching
from ._solving import close_points


def solve_with_duals(
    truth: ArrayLike,
    estimate: ArrayLike,
    *,
    c: float,
    p: float = 2,
    base: Base = "euclidean",
    max_pairs: int | None = None,
) -> tuple[Indices, Floats, Floats, float]:
    """Return (pairs, a, b, scale): an optimal matching, and prices in units of scale ** p.

    Up to rounding, no price exceeds (c / scale) ** p / 2, a[i] + b[j] <= (d_ij / scale) ** p,
    and all prices sum to (GOSPA / scale) ** p at alpha = 2.
    """
    c, p, _ = parameters(c, p, 2, True)
    check_base(base)
    x, y = point_sets(truth, estimate)
    close = close_points(x, y, c, base, "scipy", max_pairs or 10**9)
    with np.errstate(all="ignore"):
        matching = optimal_matching(close, c, p, _backends.solver("scipy"))
        chosen = matching.chosen
        perfect = len(chosen) == len(x) == len(y)
        scale, penalty = (matching.scale, matching.penalty) if perfect else (c, 1.0)
        costs = costs_at(close, scale, penalty, p)
    rows, columns = close.rows, close.columns
    u, v = np.ones(len(x)), np.zeros(len(y))
    for _round in range(len(x) + 2):
        u[rows[chosen]] = costs[chosen] - v[columns[chosen]]
        before = v.copy()
        np.minimum.at(v, columns, costs - u[rows])
        if (before - v).max(initial=0) < 1e-16:
            break
    shift = max(0.0, u.max(initial=0) - 0.5) if perfect else 0.5
    pairs = np.column_stack([rows[chosen], columns[chosen]])
    return pairs, (u - shift) * penalty, (v + shift) * penalty, scale
