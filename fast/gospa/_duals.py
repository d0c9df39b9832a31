"""An optimal matching together with the prices that certify it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._backends import Backend, load
from ._bases import Base, check_base
from ._inputs import Floats, Indices, parameters, point_sets
from ._matching import optimal_matching
from ._pairs import ClosePairs
from ._pricing import relative_power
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
    backend = load("auto")
    close = close_points(x, y, c, base, backend, max_pairs)
    with np.errstate(all="ignore"):
        chosen = optimal_matching(close, c, p, backend).chosen
        # Prices for a lower cut-off hold for c too, but add up only if no point is left over.
        perfect = len(chosen) == len(x) == len(y)
        matched = close.distances[chosen]
        if perfect and not matched.any():  # The distance is 0, which needs no prices.
            scale, penalty, paid, prices = c, 0.0, np.zeros(len(x)), np.zeros(len(y))
        else:
            scale, penalty = _lowest_cutoff(matched, c, p) if perfect else (c, 1.0)
            paid, prices = _paid_and_prices(close, scale, penalty, p, backend)
        # Moving half of the penalty to the columns would drown small costs: move only what must be.
        shift = max(0.0, paid.max(initial=0) - 0.5) if perfect else 0.5
        a, b = (paid - shift) * penalty, (shift - prices) * penalty

    pairs = np.column_stack(close.points(chosen))
    pairs = pairs[np.argsort(pairs[:, 0])]
    return Certificate(pairs, b, a, scale) if close.swapped else Certificate(pairs, a, b, scale)


def _lowest_cutoff(matched: Floats, c: float, p: float) -> tuple[float, float]:
    """(scale, penalty) such that penalty * scale^p is twice the matching's cost, or else c^p.

    In these units the prices are of the size of their sum, however far below c the distances are.
    """
    scale = float(matched.max())
    penalty = 2 * float(relative_power(matched, scale, p).sum())
    return (scale, penalty) if penalty < relative_power(np.float64(c), scale, p) else (c, 1.0)


def _paid_and_prices(
    close: ClosePairs, scale: float, penalty: float, p: float, backend: Backend
) -> tuple[Floats, Floats]:
    """What each point of the rows pays, and the price of each point of the columns.

    A row pays 1 to stay unassigned, or else the cost of its pair and the price of its column.
    """
    paid, prices = np.ones(len(close.row_points)), np.zeros(len(close.column_points))
    costs = relative_power(close.distances, scale, p) / penalty
    kept = np.flatnonzero(costs < 1)
    if len(kept):
        starts = np.searchsorted(kept, close.starts)
        assigned, found = backend.assign_with_prices(starts, close.columns[kept], costs[kept])
        chosen, priced = kept[assigned], np.flatnonzero(found)
        paid[close.row_points[close.rows(chosen)]] = costs[chosen] + found[close.columns[chosen]]
        prices[close.column_points[priced]] = found[priced]
    return paid, prices
