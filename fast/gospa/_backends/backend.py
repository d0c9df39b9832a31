"""What a backend does. It must assign; for every other step it may keep the plain way."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._bases import Base, distances
from .._frames import Packed, Totals
from .._inputs import Floats, Indices
from .._pairs import ClosePairs, FramePairs, scan, too_many_pairs
from .._pricing import is_resolved, price
from .._results import Metric, Result
from .._sampling import estimate_close_points

MAX_ENTRIES = 50_000_000  # The most entries of a distance matrix that has to be computed in full.


class Backend(ABC):
    name: str
    max_pairs: int  # The most close pairs that it takes on by default: a few gigabytes.

    @abstractmethod
    def assign(self, starts: Indices, columns: Indices, costs: Floats) -> Indices:
        """The positions of the pairs in a cheapest matching, in rising order.

        The matrix is in compressed rows, with at least one entry. Each is a pair that costs less
        than 1, and a row costs 1 if it is left unassigned.
        """

    def assign_with_prices(
        self, starts: Indices, columns: Indices, costs: Floats
    ) -> tuple[Indices, Floats]:
        """`assign`, and prices of the columns at which no row would choose otherwise."""
        raise NotImplementedError(f"backend {self.name} gives no prices")

    def is_resolved(self, total: float, all_rows_assigned: bool) -> bool:
        """Is the rounding in `assign` negligible beside `total`, the cost of its pairs?"""
        return is_resolved(total, penalty_unused=False)

    def close_pairs(
        self, x: Floats, y: Floats, c: float, base: Base, max_pairs: int | None
    ) -> ClosePairs:
        """The close pairs of two valid sets."""
        (n, dim), m = x.shape, len(y)
        if n * m > (entries := max_pairs or MAX_ENTRIES):
            raise ValueError(
                f"{'a function as base' if callable(base) else f'backend {self.name}'} has to"
                f" measure all {n:,} x {m:,} pairs, which is more than max_pairs = {entries:,};"
                " use the native backend with a built-in base, or raise max_pairs"
            )
        limit = max_pairs or self.max_pairs
        sampled = n * m > limit and not callable(base)
        if sampled and estimate_close_points(x, y, c, base, limit).is_past_limit:
            raise too_many_pairs(c, limit)
        return scan(lambda i, j: distances(x[i], y[j], base), n, m, dim, c, limit)

    def close_pairs_by_frame(
        self, frames: Packed, c: float, base: Base, max_pairs: int | None
    ) -> FramePairs:
        """The close pairs within each of many valid frames. `max_pairs` applies to their total."""
        limit, count = max_pairs or self.max_pairs, 0
        found = [FramePairs(np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0))]
        for x_rows, y_rows in frames.with_pairs():
            close = self.close_pairs(frames.x[x_rows], frames.y[y_rows], c, base, max_pairs)
            count += len(close.distances)
            if count > limit:
                raise too_many_pairs(c, limit)
            i, j = close.points(np.arange(len(close.distances)))
            found.append(FramePairs(x_rows.start + i, y_rows.start + j, close.distances))
        return FramePairs(*map(np.concatenate, zip(*found, strict=True)))

    def price(self, matched: Floats, n: int, m: int, metric: Metric) -> tuple[float, float]:
        """The metric and its localisation cost, if the assigned pairs are `matched` apart."""
        c, alpha = np.float64(metric.c), np.float64(metric.alpha)
        return price(matched, n, m, c, metric.p, alpha, metric.normalised, metric.rho)

    def try_frame(
        self, x: Floats, y: Floats, metric: Metric, base: Base, max_pairs: int | None
    ) -> Result | None:
        """A shortcut past the steps above, for unchecked points, or None to take the steps."""
        return None

    def try_matrix(
        self, matrix: NDArray[Any], metric: Metric, max_pairs: int | None
    ) -> Result | None:
        """The same for a matrix of unchecked distances."""
        return None

    def takes_whole_frames(self, base: Base) -> bool:
        """Is `try_frames` of use, and does it let other threads run meanwhile?"""
        return False

    def try_frames(
        self, frames: Packed, metric: Metric, base: Base, max_pairs: int | None
    ) -> Totals:
        """`try_frame` for many frames at once."""
        return Totals.unsolved(frames.sizes)
