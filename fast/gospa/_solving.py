"""One problem from start to end: its close pairs, their optimal matching, and its price."""

import numpy as np

from ._backends import Backend, load
from ._bases import Base, check_points
from ._frames import Packed
from ._inputs import Floats, Indices, point_sets
from ._matching import optimal_matching
from ._pairs import ClosePairs, FramePairs, scan
from ._results import Metric, Result


def solve_points(
    x: Floats, y: Floats, metric: Metric, base: Base, backend: Backend, max_pairs: int | None
) -> Result:
    if (result := backend.try_frame(x, y, metric, base, max_pairs)) is not None:
        return result
    close = close_points(x, y, metric.c, base, backend, max_pairs)
    return _solve(close, len(x), len(y), metric, backend)


def solve_matrix(matrix: Floats, metric: Metric, backend: Backend, max_pairs: int | None) -> Result:
    n, m = matrix.shape
    limit = max_pairs or backend.max_pairs
    close = scan(lambda rows, columns: matrix[rows, columns], n, m, 1, metric.c, limit)
    return _solve(close, n, m, metric, backend)


def close_points(
    x: Floats, y: Floats, c: float, base: Base, backend: Backend, max_pairs: int | None
) -> ClosePairs:
    backend = load(backend) if isinstance(backend, str) else backend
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
