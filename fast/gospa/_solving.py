"""One problem from start to end: its close pairs, their optimal matching, and its price."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._backends import Backend
from ._bases import Base, check_points, distances
from ._frames import Packed
from ._inputs import Floats, Indices, point_sets
from ._matching import optimal_matching
from ._pairs import ClosePairs, FramePairs, scan, too_many_pairs
from ._results import Metric, Result
from ._sampling import estimate_close_pairs

# Beside so few calls of a function as base, to collect the close pairs would take a notable time.
_FEW_CALLS = 4096


def solve_points(
    x: Floats, y: Floats, metric: Metric, base: Base, backend: Backend, max_pairs: int | None
) -> Result:
    if (result := backend.try_frame(x, y, metric, base, max_pairs)) is not None:
        return result
    if callable(base) and len(x) * len(y) <= min(_FEW_CALLS, max_pairs or _FEW_CALLS):
        check_points("truth", x, base)
        check_points("estimate", y, base)
        return solve_matrix(distances(x, y, base), metric, backend, max_pairs)
    close = close_points(x, y, metric.c, base, backend, max_pairs)
    return _solve(close, len(x), len(y), metric, backend)


def solve_matrix(
    matrix: NDArray[Any], metric: Metric, backend: Backend, max_pairs: int | None
) -> Result:
    if (result := backend.try_matrix(matrix, metric, max_pairs)) is not None:
        return result
    close = _close_entries(matrix, metric.c, max_pairs or backend.max_pairs)
    return _solve(close, matrix.shape[0], matrix.shape[1], metric, backend)


def _close_entries(matrix: NDArray[Any], c: float, limit: int) -> ClosePairs:
    """The matrix may be huge, so it is checked, and turned into doubles, a strip at a time."""

    def doubles(rows: Any, columns: Any) -> Floats:
        with np.errstate(all="ignore"):  # A long double may not fit, which shows as infinity.
            return np.asarray(matrix[rows, columns], dtype=np.float64)

    def checked_strip(rows: slice, columns: slice) -> Floats:
        strip = doubles(rows, columns)
        if not strip.min() >= 0:
            i, j = np.argwhere(~(strip >= 0))[0]
            raise ValueError(
                "matrix must hold distances, which are neither negative nor NaN, got"
                f" {strip[i, j]} at [{i + (rows.start or 0)}, {j + (columns.start or 0)}]"
            )
        return strip

    n, m = matrix.shape
    if n * m > limit:
        estimate = estimate_close_pairs(lambda i, j: doubles(i, j) < c, n, m, 1, limit)
        if estimate.is_past_limit:
            raise too_many_pairs(c, limit)
    return scan(checked_strip, n, m, 1, c, limit)


def close_points(
    x: Floats, y: Floats, c: float, base: Base, backend: Backend, max_pairs: int | None
) -> ClosePairs:
    check_points("truth", x, base)
    check_points("estimate", y, base)
    return backend.close_pairs(x, y, c, base, max_pairs)


def close_pairs_by_frame(
    x: Floats,
    x_offsets: Indices,
    y: Floats,
    y_offsets: Indices,
    *,
    c: float,
    base: Base,
    backend: Backend,
    max_pairs: int | None = None,
) -> FramePairs:
    """The close pairs of x[x_offsets[k]:x_offsets[k + 1]] and the same of y, for every k."""
    check_points("truth", x, base)
    check_points("estimate", y, base)
    sizes = np.column_stack([np.diff(x_offsets), np.diff(y_offsets)])
    return backend.close_pairs_by_frame(Packed(*point_sets(x, y), sizes), c, base, max_pairs)


def _solve(close: ClosePairs, n: int, m: int, metric: Metric, backend: Backend) -> Result:
    with np.errstate(all="ignore"):
        chosen = optimal_matching(close, metric.c, metric.p, backend).chosen
        distance, localisation = backend.price(close.distances[chosen], n, m, metric)
    partner = np.full(n, -1)
    truths, estimates = close.points(chosen)
    partner[truths] = estimates
    return Result(float(distance), float(localisation), partner, m, metric)
