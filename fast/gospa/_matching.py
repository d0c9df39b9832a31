"""The optimal matching among the pairs closer than c, whatever the solver and the scales."""

from dataclasses import dataclass

import numpy as np

from ._backends import Backend
from ._inputs import Floats, Indices
from ._pairs import ClosePairs
from ._pricing import relative_power


@dataclass(frozen=True, eq=False)
class Matching:
    """Positions in `ClosePairs`, optimal at the cut-off whose p-th power is penalty * scale^p."""

    chosen: Indices
    scale: float
    penalty: float


def optimal_matching(close: ClosePairs, c: float, p: float, backend: Backend) -> Matching:
    """Solve, then lower the cut-off until the solver can tell the matched distances apart.

    Let a matching of the optimal size cost L. At any cut-off whose p-th power lies between L and
    c^p the optimum has the same size, so it is the same optimum: 2 L serves as well as c^p.
    """
    scale, penalty = c, 1.0
    chosen = _solve(close, costs_at(close, scale, penalty, p), backend)
    for attempt in range(4):
        matched = close.distances[chosen]
        total = relative_power(matched, scale, p).sum() / penalty
        if backend.is_resolved(total, len(chosen) == len(close.row_points)) or not matched.any():
            break
        if attempt == 2:
            # At large p each round gains little. This matching is within a factor of its size
            # of the optimum, which leaves the last two rounds little to do.
            matched = _bottleneck(close, matched, backend)
        if matched.any():
            scale = float(matched.max())
            penalty = 2 * float(relative_power(matched, scale, p).sum())
        else:  # Admit only the pairs of equal points.
            scale, penalty = float(close.distances[close.distances > 0].min()), 1.0
        chosen = _solve(close, costs_at(close, scale, penalty, p), backend)
    return Matching(chosen, scale, penalty)


def costs_at(close: ClosePairs, scale: float, penalty: float, p: float) -> Floats:
    costs: Floats = relative_power(close.distances, scale, p)
    if penalty != 1:
        costs /= penalty
    return costs


def _solve(close: ClosePairs, costs: Floats, backend: Backend) -> Indices:
    if len(costs) and costs.max() < 1:
        return backend.assign(close.starts, close.columns, costs)
    kept = np.flatnonzero(costs < 1)
    if not len(kept):
        return kept
    starts = np.searchsorted(kept, close.starts)
    return kept[backend.assign(starts, close.columns[kept], costs[kept])]


def _bottleneck(close: ClosePairs, matched: Floats, backend: Backend) -> Floats:
    """The distances of a matching as large as `matched` whose longest pair is shortest."""
    size = len(matched)
    lengths = np.unique(close.distances[close.distances < matched.max()])
    while len(lengths):
        middle = lengths[len(lengths) // 2]
        chosen = _solve(close, np.where(close.distances <= middle, 0.0, 1.0), backend)
        if len(chosen) >= size:
            matched = close.distances[chosen]
            lengths = lengths[lengths < matched.max()]
        else:
            lengths = lengths[lengths > middle]
    return matched
