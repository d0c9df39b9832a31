"""One problem from start to end: its close pairs, their optimal matching, and its price."""

from collections.abc import Callable
from typing import Any

import numpy as np

from . import _backends, _bases
from ._bases import Base
from ._inputs import Floats, show
from ._matching import ClosePairs, optimal_matching
from ._pricing import price
from ._results import Metric, Result

BLOCK = 2**18  # Distances are computed about this many coordinates at a time.


def choose_backend(backend: Any) -> str:
    if isinstance(backend, str):
        if backend == "auto":
            return _backends.DEFAULT
        if backend in _backends.BACKENDS:
            return backend
    raise ValueError(
        f"backend must be one of auto, {', '.join(_backends.BACKENDS)}, got {show(backend)}"
    )


def solve_points(
    x: Floats, y: Floats, metric: Metric, base: Base, backend: str, max_pairs: int | None
) -> Result:
    close = close_points(x, y, metric[0], base, backend, max_pairs)
    return _solve(close, len(x), len(y), metric, backend)


def solve_matrix(matrix: Floats, metric: Metric, backend: str, max_pairs: int | None) -> Result:
    n, m = matrix.shape
    limit = max_pairs or _backends.MAX_PAIRS[backend]
    close = _scan(matrix.__getitem__, n, m, 1, metric[0], limit)
    return _solve(close, n, m, metric, backend)


def close_points(
    x: Floats, y: Floats, c: float, base: Base, backend: str, max_pairs: int | None
) -> ClosePairs:
    _bases.check_points("truth", x, base)
    _bases.check_points("estimate", y, base)
    limit = max_pairs or _backends.MAX_PAIRS[backend]
    n, m = len(x), len(y)
    if n * m > (entries := max_pairs or _backends.MAX_ENTRIES):
        raise ValueError(
            f"{'a function as base' if callable(base) else f'backend {backend}'} has to measure"
            f" all {n:,} x {m:,} pairs, which is more than max_pairs = {entries:,}; use the native"
            " backend with a built-in base, or raise max_pairs"
        )
    return _scan(lambda block: _bases.distances(x[block], y, base), n, m, x.shape[1], c, limit)


def too_many_pairs(c: float, limit: int) -> ValueError:
    return ValueError(
        f"more than max_pairs = {limit:,} pairs are closer than c = {c};"
        " lower c, or raise max_pairs if there is memory for it"
    )


def _scan(
    distances: Callable[[slice], Floats], n: int, m: int, dim: int, c: float, limit: int
) -> ClosePairs:
    """Collect the close pairs from a matrix that is seen a block of rows at a time."""
    positions, values, count = [np.empty(0, np.int64)], [np.empty(0)], 0
    step = max(1, BLOCK // max(1, m * dim))
    for first in range(0, n if m else 0, step):
        block = distances(slice(first, first + step)).ravel()
        found = np.flatnonzero(block < c)
        count += len(found)
        if count > limit:
            raise too_many_pairs(c, limit)
        positions.append(found + first * m)
        values.append(block[found])
    rows, columns = np.divmod(np.concatenate(positions), max(m, 1))
    return ClosePairs(rows, columns, np.concatenate(values), np.arange(n), np.arange(m))


def _solve(close: ClosePairs, n: int, m: int, metric: Metric, backend: str) -> Result:
    c, p, alpha, normalise = metric
    with np.errstate(all="ignore"):
        chosen = optimal_matching(close, c, p, _backends.solver(backend)).chosen
        distance, localisation = price(
            close.distances[chosen], n, m, np.float64(c), p, np.float64(alpha), normalise
        )
    partner = np.full(n, -1)
    partner[close.truths[close.rows[chosen]]] = close.estimates[close.columns[chosen]]
    return Result(float(distance), float(localisation), partner, m, metric)
