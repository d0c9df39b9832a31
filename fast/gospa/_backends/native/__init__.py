"""The compiled backend: a spatial search, and shortest augmenting paths with their potentials.

Importing this compiles the kernels, or loads them from Numba's cache.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._bases import Base
from ..._control import reserve
from ..._frames import Packed, Totals
from ..._inputs import DOUBLE, Floats, Indices
from ..._pairs import ClosePairs, FramePairs, rows_of
from ..._pricing import is_resolved
from ..._results import Metric, Result
from ..._sampling import estimate_close_points
from ..backend import Backend
from . import finding
from .calls import from_python
from .dense import Costs, assign_dense, padded
from .encoding import NO_SHAPE, Encoded, encode_frame, encode_frames
from .frames import NEEDS_MATRIX, price, solve_frames
from .search import DENSE
from .space import GIVEN
from .sparse import NONE, PRICE, assign_sparse, path_scratch

_SMALL = 50_000  # Beyond this many points the general code is as fast, and sizes its arrays.
_ENTRIES_PER_PAIR = 3  # A close pair takes the memory of so many entries of a full matrix.
_INDEX = np.dtype(np.int64)
_NO_SIZES, _NO_MATRIX = np.empty((0, 0), np.int64), np.empty(0)

# Until it has once freed a large block, glibc gives the kernels' scratch back to the system after
# each call, and to fetch the pages again can take longer than the solve. This one is never touched.
np.empty(2**24, np.uint8)


class Native(Backend):
    name = "native"
    max_pairs = 50_000_000

    def assign(self, starts: Indices, columns: Indices, costs: Floats) -> Indices:
        return self.assign_with_prices(starts, columns, costs)[0]

    def assign_with_prices(
        self, starts: Indices, columns: Indices, costs: Floats
    ) -> tuple[Indices, Floats]:
        n, m = len(starts) - 1, int(columns.max()) + 1
        chosen, clock = np.empty(n, _INDEX), np.zeros(1, _INDEX)
        values, links = path_scratch(max(n, m))
        if len(costs) <= DENSE * n * padded(m):
            from_python(assign_sparse)(starts, columns, costs, n, m, chosen, values, links, clock)
            return chosen[chosen != NONE], values[PRICE, :m]
        matrix, rows = np.full((n, padded(m)), np.inf), rows_of(starts)
        matrix[rows, columns] = costs
        as_they_are = Costs(c=1.0, p=1.0, scale=1.0, weight=1.0)
        from_python(assign_dense)(matrix.ravel(), n, m, as_they_are, chosen, values, links, clock)
        return np.flatnonzero(chosen[rows] == columns), values[PRICE, :m]

    def is_resolved(self, total: float, all_rows_assigned: bool) -> bool:
        return is_resolved(total, penalty_unused=all_rows_assigned)

    def close_pairs(
        self, x: Floats, y: Floats, c: float, base: Base, max_pairs: int | None
    ) -> ClosePairs:
        if callable(base) or not len(x) or not len(y):
            return super().close_pairs(x, y, c, base, max_pairs)
        return finding.close_pairs(x, y, c, base, max_pairs or self.max_pairs)

    def close_pairs_by_frame(
        self, frames: Packed, c: float, base: Base, max_pairs: int | None
    ) -> FramePairs:
        if callable(base) or not len(frames.x) or not len(frames.y):
            return super().close_pairs_by_frame(frames, c, base, max_pairs)
        return finding.close_pairs_by_frame(frames, c, base, max_pairs or self.max_pairs)

    def price(self, matched: Floats, n: int, m: int, metric: Metric) -> tuple[float, float]:
        return from_python(price)(matched, n, m, *metric)

    def try_frame(
        self, x: Floats, y: Floats, metric: Metric, base: Base, max_pairs: int | None
    ) -> Result | None:
        """The result in a single compiled call, for a problem that is valid and ordinary."""
        n, m, limit = len(x), len(y), max_pairs or self.max_pairs
        if n + m > _SMALL and n * m > _ENTRIES_PER_PAIR * limit:
            return None
        if (encoded := encode_frame(base, x, y, limit)) is None:
            return None
        result = _solve(encoded, metric, limit, _NO_MATRIX)
        if result._distance >= 0:
            return result
        if result._distance != NEEDS_MATRIX:
            return None
        if n * m > limit and estimate_close_points(x, y, metric.c, base, limit).is_past_limit:
            return None
        return _solve_dense(encoded, metric, limit)

    def try_matrix(
        self, matrix: NDArray[Any], metric: Metric, max_pairs: int | None
    ) -> Result | None:
        (n, m), limit = matrix.shape, max_pairs or self.max_pairs
        if not 0 < n * m <= limit:
            return None
        # Some rows show whether so few pairs are close that it pays to collect them.
        if min(n, m) > 256 and (matrix[:: n // 16] < np.float64(metric.c)).mean() < DENSE / 10:
            return None
        if matrix.dtype != DOUBLE or not (matrix.flags.c_contiguous and matrix.flags.aligned):
            with np.errstate(all="ignore"):
                matrix = matrix.astype(DOUBLE, order="C")
        encoded = GIVEN, NO_SHAPE, matrix, np.empty((m, 0))
        result = _solve(encoded, metric, limit, _NO_MATRIX)
        if result._distance == NEEDS_MATRIX:
            return _solve_dense(encoded, metric, limit)
        return result if result._distance >= 0 else None

    def takes_whole_frames(self, base: Base) -> bool:
        return not callable(base)

    def try_frames(
        self, frames: Packed, metric: Metric, base: Base, max_pairs: int | None
    ) -> Totals:
        if (encoded := encode_frames(base, frames)) is None:
            return super().try_frames(frames, metric, base, max_pairs)
        partner, table = np.empty(len(frames.x), _INDEX), np.empty((len(frames.sizes), 3))
        limit = max_pairs or self.max_pairs
        arguments: tuple[Any, ...] = (
            *encoded,
            frames.sizes,
            *metric,
            limit,
            partner,
            table.ravel(),
        )
        solve_frames(*arguments)
        distance, localisation, pair_count = table.T
        distance[distance == NEEDS_MATRIX] = np.nan
        return Totals(distance, localisation, pair_count.astype(_INDEX), partner)


def _solve(encoded: Encoded, metric: Metric, limit: int, matrix: Floats) -> Result:
    """A result whose distance may be one of the refusals of `solve_frames`."""
    kind, shape, x, y = encoded
    c, p, alpha, normalised, rho = metric
    partner = np.empty(len(x), _INDEX)
    distance, localisation = solve_frames(
        kind, shape, x, y, _NO_SIZES, c, p, alpha, normalised, rho, limit, partner, matrix
    )
    return Result(distance, localisation, partner, len(y), metric)


def _solve_dense(encoded: Encoded, metric: Metric, limit: int) -> Result | None:
    n, m = len(encoded[2]), len(encoded[3])
    entries = n * padded(m) if n < m else m * padded(n)
    if entries > _ENTRIES_PER_PAIR * limit:
        return None
    reserve(entries // _ENTRIES_PER_PAIR)
    result = _solve(encoded, metric, limit, np.empty(entries))
    return result if result._distance >= 0 else None


BACKEND = Native()
