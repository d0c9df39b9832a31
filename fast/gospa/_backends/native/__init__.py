"""The compiled backend: a sparse search and shortest augmenting paths, with their potentials.

Importing this compiles the kernels, or loads them from Numba's cache.
"""

import numpy as np

from ..._bases import NAMES, Base, Mahalanobis
from ..._frames import Packed, Totals
from ..._inputs import Floats, Indices
from ..._pairs import ClosePairs, rows_of, too_many_pairs
from ..._pricing import is_resolved
from ..._results import Metric, Result
from ..backend import Backend
from .frames import price, solve_frames
from .measuring import GREAT_CIRCLE, MAHALANOBIS
from .paths import NONE, PRICE, augment_all, path_scratch
from .search import search, search_scratch

_SMALL = 50_000  # Beyond this many points the general code is as fast, and sizes its arrays.
_INDEX = np.dtype(np.int64)
_NO_TABLE, _NO_SIZES = np.empty((0, 0)), np.empty((0, 0), np.int64)
_BASES = {name: (kind, _NO_TABLE) for kind, name in enumerate(NAMES)}


def _encode(base: Base, dim: int) -> tuple[int, Floats] | None:
    """A base as the kernels take it, unless they cannot, or it is not one for this dimension."""
    if isinstance(base, str):
        if base == "iou":
            return None
        encoded = _BASES[base]
        return encoded if dim == 2 or encoded[0] != GREAT_CIRCLE else None
    if isinstance(base, Mahalanobis) and dim == len(base.covariance):
        return MAHALANOBIS, np.vstack([base.whitening, base.reach])
    return None


class Native(Backend):
    name = "native"
    max_pairs = 50_000_000

    def assign(self, starts: Indices, columns: Indices, costs: Floats) -> Indices:
        return self.assign_with_prices(starts, columns, costs)[0]

    def assign_with_prices(
        self, starts: Indices, columns: Indices, costs: Floats
    ) -> tuple[Indices, Floats]:
        n, m = len(starts) - 1, int(columns.max()) + 1
        # Full rows are scanned faster, so fill the gaps with costs of 1 if that takes little room.
        if n * m / 2 < len(costs) < n * m <= 2**24:
            places = rows_of(starts) * m + columns
            filled = np.ones(n * m)
            filled[places] = costs
            full_rows = np.arange(n + 1) * m, np.tile(np.arange(m), n)
            chosen, prices = self.assign_with_prices(*full_rows, filled)
            return np.flatnonzero(np.isin(places, chosen)), prices
        chosen, (values, links) = np.empty(n, np.int64), path_scratch(m)
        augment_all(starts, columns, costs, n, m, chosen, values, links)
        return chosen[chosen != NONE], values[PRICE]

    def is_resolved(self, total: float, all_rows_assigned: bool) -> bool:
        return is_resolved(total, penalty_unused=all_rows_assigned)

    def close_pairs(
        self, x: Floats, y: Floats, c: float, base: Base, max_pairs: int | None
    ) -> ClosePairs:
        """Too many are counted, but never held."""
        encoded = _encode(base, x.shape[1])
        if encoded is None or not len(x) or not len(y):
            return super().close_pairs(x, y, c, base, max_pairs)
        limit, swapped = max_pairs or self.max_pairs, len(x) > len(y)
        x, y = (y, x) if swapped else (x, y)
        n, m = len(x), len(y)
        scratch = search_scratch(encoded[0], x.shape[1], n, m)
        starts, row_points, column_points = (np.empty(size, np.int64) for size in (n + 1, n, m))
        room = min(n * m, limit, max(2**21, 16 * n), 2**24)  # If it is too little, search again.
        while True:
            columns, distances = np.empty(room, np.int64), np.empty(room)
            found = starts, columns, distances, row_points, column_points
            count = search(*encoded, x, y, c, limit, scratch, found)
            if count > limit:
                raise too_many_pairs(c, limit)
            if count <= room:
                pairs = columns[:count], distances[:count]
                return ClosePairs(starts, *pairs, row_points, column_points, swapped)
            room = count

    def price(self, matched: Floats, n: int, m: int, metric: Metric) -> tuple[float, float]:
        return price(matched, n, m, *metric)

    def try_frame(
        self, x: Floats, y: Floats, metric: Metric, base: Base, max_pairs: int | None
    ) -> Result | None:
        """The result in a single compiled call, for a problem that is valid and ordinary."""
        n, m = len(x), len(y)
        if n + m > _SMALL or (encoded := _encode(base, x.shape[1])) is None:
            return None
        kind, shape = encoded
        c, p, alpha, normalised, rho = metric
        partner, limit = np.empty(n, _INDEX), max_pairs or self.max_pairs
        distance, localisation = solve_frames(
            kind, shape, x, y, _NO_SIZES, c, p, alpha, normalised, rho, limit, partner, _NO_TABLE
        )
        return Result(distance, localisation, partner, m, metric) if distance >= 0 else None

    def takes_whole_frames(self, base: Base) -> bool:
        return not callable(base)

    def try_frames(
        self, frames: Packed, metric: Metric, base: Base, max_pairs: int | None
    ) -> Totals:
        if (encoded := _encode(base, frames.x.shape[1])) is None:
            return super().try_frames(frames, metric, base, max_pairs)
        partner, table = np.empty(len(frames.x), _INDEX), np.empty((len(frames.sizes), 3))
        solve_frames(*encoded, *frames, *metric, max_pairs or self.max_pairs, partner, table)
        distance, localisation, pair_count = table.T
        return Totals(distance, localisation, pair_count.astype(_INDEX), partner)


BACKEND = Native()
