"""An optimal matching together with the prices that certify it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._backends import load
from ._bases import Base, check_base
from ._inputs import Floats, Indices, parameters, point_sets
from ._matching import costs_at, optimal_matching
from ._solving import close_points


class Certificate(NamedTuple):
    """An optimal matching, and prices in units of scale ** p.

    Up to rounding, no price exceeds (c / scale) ** p / 2, the prices of a truth and an estimate sum
    to at most (d / scale) ** p, and all prices sum to (GOSPA / scale) ** p at alpha = 2.
    """

    pairs: Indices
    truth_prices: Floats
    estimate_prices: Floats
    scale: float


def solve_with_duals(
    truth: ArrayLike,
    estimate: ArrayLike,
    *,
    c: float,
    p: float = 2,
    base: Base = "euclidean",
    max_pairs: int | None = None,
) -> Certificate:
    c, p, _ = parameters(c, p, 2, True)
    check_base(base)
    x, y = point_sets(truth, estimate)
    close = close_points(x, y, c, base, "native", max_pairs)
    n, m = len(close.row_points), len(close.column_points)
    with np.errstate(all="ignore"):
        matching = optimal_matching(close, c, p, "native")
        # Prices for a lower cut-off hold for c too, but add up only if no point is left over.
        perfect = len(matching.chosen) == n == m
        scale, penalty = (matching.scale, matching.penalty) if perfect else (c, 1.0)
        costs = costs_at(close, scale, penalty, p)

    # A row pays 1 to stay unassigned, or else the cost of its pair and the price of its column.
    paid, prices = np.ones(n), np.zeros(m)
    if len(costs):
        chosen, found = load("native").assign_with_prices(close.starts, close.columns, costs)
        prices[: len(found)] = found
        paid[close.rows(chosen)] = costs[chosen] + prices[close.columns[chosen]]
    # Moving half of the penalty to the columns would drown small costs; move no more than needed.
    shift = max(0.0, paid.max(initial=0) - 0.5) if perfect else 0.5
    a, b = np.empty(n), np.full(m, shift * penalty)
    a[close.row_points] = (paid - shift) * penalty
    priced = np.flatnonzero(prices)
    b[close.column_points[priced]] = (shift - prices[priced]) * penalty

    pairs = np.column_stack(close.points(matching.chosen))
    pairs = pairs[np.argsort(pairs[:, 0])]
    return Certificate(pairs, b, a, scale) if close.swapped else Certificate(pairs, a, b, scale)
