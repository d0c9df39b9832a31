"""The compiled backend: a sparse search and shortest augmenting paths, with their potentials.

Importing this compiles the kernels, or loads them from Numba's cache.
"""

import numpy as np

from ..._bases import NAMES, Base, Mahalanobis
from ..._inputs import Floats, Indices
from ..._matching import ClosePairs, too_many_pairs
from ..._results import Metric, Result
from .. import MAX_PAIRS, rows_of
from .frames import price, solve_frames
from .measuring import GREAT_CIRCLE, MAHALANOBIS
from .paths import NONE, PRICE, augment_all, path_scratch
from .search import search, search_scratch

__all__ = ["assign", "assign_with_prices", "close_pairs", "price", "try_frame", "try_frames"]

_SMALL = 50_000  # Beyond this many points the general code is as fast, and sizes its arrays.
_LIMIT = MAX_PAIRS["native"]
_INDEX = np.dtype(np.int64)
_NO_TABLE, _NO_SIZES = np.empty((0, 0)), np.empty((0, 0), np.int64)
_BASES = {name: (kind, _NO_TABLE) for kind, name in enumerate(NAMES)}


def _encode(base: Base, dim: int) -> tuple[int, Floats] | None:
    """A base as the kernels take it, unless they cannot, or it is not one for this dimension."""
    if isinstance(base, str):
        encoded = _BASES[base]
        return encoded if dim == 2 or encoded[0] != GREAT_CIRCLE else None
    if isinstance(base, Mahalanobis) and dim == len(base.covariance):
        return MAHALANOBIS, np.vstack([base.whitening, base.reach])
    return None


def try_frame(x: Floats, y: Floats, metric: Metric, base: Base, limit: int | None) -> Result | None:
    """The result in a single compiled call, for a problem that is valid and ordinary."""
    n, m = len(x), len(y)
    if n + m > _SMALL or (encoded := _encode(base, x.shape[1])) is None:
        return None
    kind, shape = encoded
    c, p, alpha, normalise = metric
    partner = np.empty(n, _INDEX)
    distance, localisation = solve_frames(
        kind, shape, x, y, _NO_SIZES, c, p, alpha, normalise, limit or _LIMIT, partner, _NO_TABLE
    )
    return Result(distance, localisation, partner, m, metric) if distance >= 0 else None


def try_frames(
    x: Floats,
    y: Floats,
    sizes: Indices,
    metric: Metric,
    base: Base,
    limit: int | None,
    partner: Indices,
    totals: Floats,
) -> None:
    """`try_frame` for each frame, into `partner` and `totals`: see `solve_frames`."""
    if (encoded := _encode(base, x.shape[1])) is not None:
        kind, shape = encoded
        solve_frames(kind, shape, x, y, sizes, *metric, limit or _LIMIT, partner, totals)


def close_pairs(x: Floats, y: Floats, c: float, base: Base, limit: int) -> ClosePairs:
    """The close pairs of two valid sets. Too many are counted, but never held."""
    encoded = _encode(base, x.shape[1])
    assert encoded is not None
    swapped = len(x) > len(y)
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


def assign(starts: Indices, columns: Indices, costs: Floats) -> Indices:
    return assign_with_prices(starts, columns, costs)[0]


def assign_with_prices(starts: Indices, columns: Indices, costs: Floats) -> tuple[Indices, Floats]:
    """The chosen pairs, and prices of the columns at which no row would choose otherwise."""
    n, m = len(starts) - 1, int(columns.max()) + 1
    # Full rows are scanned faster, so fill the gaps with costs of 1 if that takes little memory.
    if n * m / 2 < len(costs) < n * m <= 2**24:
        places = rows_of(starts) * m + columns
        filled = np.ones(n * m)
        filled[places] = costs
        chosen, prices = assign_with_prices(np.arange(n + 1) * m, np.tile(np.arange(m), n), filled)
        return np.flatnonzero(np.isin(places, chosen)), prices
    chosen, (values, links) = np.empty(n, np.int64), path_scratch(m)
    augment_all(starts, columns, costs, n, m, chosen, values, links)
    return chosen[chosen != NONE], values[PRICE]
