"""One problem from start to end: its close pairs, their optimal matching, and its price."""

from collections.abc import Callable
from typing import Any

import numpy as np

from . import _bases
from ._backends import BACKENDS, MAX_ENTRIES, MAX_PAIRS, load
from ._bases import Base
from ._inputs import Floats, show
from ._matching import ClosePairs, optimal_matching, too_many_pairs
from ._pricing import price
from ._results import Metric, Result

BLOCK = 2**18  # Distances are computed about this many coordinates at a time.


def choose_backend(backend: Any) -> str:
    if isinstance(backend, str):
        if backend == "auto":
            return "native"
        if backend in BACKENDS:
            return backend
    raise ValueError(f"backend must be one of auto, {', '.join(BACKENDS)}, got {show(backend)}")


def solve_points(
    x: Floats, y: Floats, metric: Metric, base: Base, backend: str, max_pairs: int | None
) -> Result:
    if backend == "native":
        result: Result | None = load("native").try_frame(x, y, metric, base, max_pairs)
        if result is not None:
            return result
    close = close_points(x, y, metric[0], base, backend, max_pairs)
    return _solve(close, len(x), len(y), metric, backend)


def solve_matrix(matrix: Floats, metric: Metric, backend: str, max_pairs: int | None) -> Result:
    n, m = matrix.shape
    limit = max_pairs or MAX_PAIRS[backend]
    close = _scan(lambda rows, columns: matrix[rows, columns], n, m, 1, metric[0], limit)
    return _solve(close, n, m, metric, backend)


def close_points(
    x: Floats, y: Floats, c: float, base: Base, backend: str, max_pairs: int | None
) -> ClosePairs:
    _bases.check_points("truth", x, base)
    _bases.check_points("estimate", y, base)
    limit = max_pairs or MAX_PAIRS[backend]
    n, m = len(x), len(y)
    if backend == "native" and not callable(base) and n and m:
        close: ClosePairs = load("native").close_pairs(x, y, c, base, limit)
        return close
    if n * m > (entries := max_pairs or MAX_ENTRIES):
        raise ValueError(
            f"{'a function as base' if callable(base) else f'backend {backend}'} has to measure"
            f" all {n:,} x {m:,} pairs, which is more than max_pairs = {entries:,}; use the native"
            " backend with a built-in base, or raise max_pairs"
        )
    return _scan(lambda i, j: _bases.distances(x[i], y[j], base), n, m, x.shape[1], c, limit)


def _scan(
    distances: Callable[[slice, slice], Floats], n: int, m: int, dim: int, c: float, limit: int
) -> ClosePairs:
    """Collect the close pairs from an n by m matrix that is seen a strip at a time."""
    fewer, more = sorted((n, m))
    starts, columns, values = np.zeros(fewer + 1, np.int64), [np.empty(0, np.int64)], [np.empty(0)]
    step = max(1, BLOCK // max(1, more * dim))
    for first in range(0, fewer, step):
        part, whole = slice(first, first + step), slice(None)
        strip = distances(whole, part).T if n > m else distances(part, whole)
        close = strip < c
        starts[1:][part] = starts[first] + np.cumsum(np.count_nonzero(close, axis=1))
        if starts[first + len(strip)] > limit:
            raise too_many_pairs(c, limit)
        columns.append(np.broadcast_to(np.arange(more), close.shape)[close])
        values.append(strip[close])
    pairs = np.concatenate(columns), np.concatenate(values)
    return ClosePairs(starts, *pairs, np.arange(fewer), np.arange(more), swapped=n > m)


def _solve(close: ClosePairs, n: int, m: int, metric: Metric, backend: str) -> Result:
    c, p, alpha, normalise = metric
    with np.errstate(all="ignore"):
        chosen = optimal_matching(close, c, p, backend).chosen
        if backend == "native":
            distance, localisation = load("native").price(close.distances[chosen], n, m, *metric)
        else:
            distance, localisation = price(
                close.distances[chosen], n, m, np.float64(c), p, np.float64(alpha), normalise
            )
    partner = np.full(n, -1)
    truths, estimates = close.points(chosen)
    partner[truths] = estimates
    return Result(float(distance), float(localisation), partner, m, metric)
