"""The optimal matching among the pairs closer than c, whatever the solver and the scales."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ._inputs import Floats, Indices
from ._pricing import RESOLUTION, relative_power

# solver(rows, columns, costs) returns the positions of the pairs in a matching that minimises
# the sum of (cost - 1): a pair costs less than 1, and leaving it unmade costs 1.
# There is at least one pair, `rows` is sorted, and only small integers are used as labels.
Solver = Callable[[Indices, Indices, Floats], Indices]


@dataclass(frozen=True, eq=False)
class ClosePairs:
    """The pairs closer than c. Pair k joins truths[rows[k]] and estimates[columns[k]]."""

    rows: Indices
    columns: Indices
    distances: Floats
    truths: Indices
    estimates: Indices


@dataclass(frozen=True, eq=False)
class Matching:
    """Positions in `ClosePairs`, optimal at the cut-off whose p-th power is penalty * scale^p."""

    chosen: Indices
    scale: float
    penalty: float


def optimal_matching(close: ClosePairs, c: float, p: float, solver: Solver) -> Matching:
    """Solve, then lower the cut-off until the solver can tell the matched distances apart.

    Let a matching of the optimal size cost L. At any cut-off whose p-th power lies between L and
    c^p the optimum has the same size, so it is the same optimum: 2 L serves as well as c^p.
    """
    matching = Matching(_solve(close, costs_at(close, c, 1.0, p), solver), c, 1.0)
    for attempt in range(4):
        matched = close.distances[matching.chosen]
        total = relative_power(matched, matching.scale, p).sum()
        if total >= RESOLUTION * matching.penalty or not matched.any():
            break
        if attempt == 2:
            # At large p each round gains little. This matching is within a factor of its size
            # of the optimum, which leaves the last two rounds little to do.
            matched = _bottleneck(close, matched, solver)
        scale = float(matched.max()) or float(close.distances[close.distances > 0].min())
        penalty = 2 * float(relative_power(matched, scale, p).sum()) or 1.0
        matching = Matching(
            _solve(close, costs_at(close, scale, penalty, p), solver), scale, penalty
        )
    return matching


def costs_at(close: ClosePairs, scale: float, penalty: float, p: float) -> Floats:
    costs: Floats = relative_power(close.distances, scale, p)
    costs /= penalty
    return costs


def _solve(close: ClosePairs, costs: Floats, solver: Solver) -> Indices:
    useful = costs < 1
    if not useful.any():
        return np.empty(0, np.int64)
    if useful.all():
        return solver(close.rows, close.columns, costs)
    kept = np.flatnonzero(useful)
    return kept[solver(close.rows[kept], close.columns[kept], costs[kept])]


def _bottleneck(close: ClosePairs, matched: Floats, solver: Solver) -> Floats:
    """The distances of a matching as large as `matched` whose longest pair is shortest."""
    size = len(matched)
    lengths = np.unique(close.distances[close.distances < matched.max()])
    while len(lengths):
        middle = lengths[len(lengths) // 2]
        chosen = _solve(close, np.where(close.distances <= middle, 0.0, 1.0), solver)
        if len(chosen) >= size:
            matched = close.distances[chosen]
            lengths = lengths[lengths < matched.max()]
        else:
            lengths = lengths[lengths > middle]
    return matched
