"""The optimal matching among the pairs closer than c, whatever the solver and the scales."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ._backends import load
from ._inputs import Floats, Indices
from ._pricing import is_resolved, relative_power


@dataclass(frozen=True, eq=False)
class ClosePairs:
    """The pairs closer than c, as a sparse matrix: those of row i begin at starts[i].

    The rows are the smaller set, which makes for short augmenting paths: the truths, or the
    estimates if `swapped`. Row i is the point row_points[i] of its set, and likewise for columns.
    """

    starts: Indices
    columns: Indices
    distances: Floats
    row_points: Indices
    column_points: Indices
    swapped: bool

    def rows(self, chosen: Indices) -> Indices:
        return np.searchsorted(self.starts, chosen, side="right") - 1

    def points(self, chosen: Indices) -> tuple[Indices, Indices]:
        """The truths and the estimates of these pairs."""
        ends = self.row_points[self.rows(chosen)], self.column_points[self.columns[chosen]]
        return ends[::-1] if self.swapped else ends


@dataclass(frozen=True, eq=False)
class Matching:
    """Positions in `ClosePairs`, optimal at the cut-off whose p-th power is penalty * scale^p."""

    chosen: Indices
    scale: float
    penalty: float


def too_many_pairs(c: float, limit: int) -> ValueError:
    return ValueError(
        f"more than max_pairs = {limit:,} pairs are closer than c = {c};"
        " lower c, or raise max_pairs if there is memory for it"
    )


def optimal_matching(close: ClosePairs, c: float, p: float, backend: str) -> Matching:
    """Solve, then lower the cut-off until the solver can tell the matched distances apart.

    Let a matching of the optimal size cost L. At any cut-off whose p-th power lies between L and
    c^p the optimum has the same size, so it is the same optimum: 2 L serves as well as c^p.
    """
    scale, penalty = c, 1.0
    chosen = _solve(close, costs_at(close, scale, penalty, p), backend)
    for attempt in range(4):
        matched = close.distances[chosen]
        total = relative_power(matched, scale, p).sum() / penalty
        penalty_unused = backend == "native" and len(chosen) == len(close.row_points)
        if is_resolved(total, penalty_unused) or not matched.any():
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


def _solve(close: ClosePairs, costs: Floats, backend: str) -> Indices:
    assign: Callable[[Indices, Indices, Floats], Indices] = load(backend).assign
    if len(costs) and costs.max() < 1:
        return assign(close.starts, close.columns, costs)
    kept = np.flatnonzero(costs < 1)
    if not len(kept):
        return kept
    return kept[assign(np.searchsorted(kept, close.starts), close.columns[kept], costs[kept])]


def _bottleneck(close: ClosePairs, matched: Floats, backend: str) -> Floats:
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
