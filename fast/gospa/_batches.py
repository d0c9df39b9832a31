"""Many frames in one call."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._bases import Base, check_base
from ._inputs import Floats, Indices, parameters, point_sets
from ._results import BatchResult, Metric
from ._solving import choose_backend, solve_points


def gospa_batch(
    truths: Iterable[ArrayLike],
    estimates: Iterable[ArrayLike],
    *,
    c: float,
    p: float = 2,
    alpha: float = 2,
    base: Base = "euclidean",
    backend: str = "auto",
    beyond_paper: bool = False,
    max_pairs: int | None = None,
    threads: int | None = None,
) -> BatchResult:
    """`gospa` for each frame."""
    metric = (*parameters(c, p, alpha, beyond_paper), False)
    return _frames(list(truths), list(estimates), metric, base, backend, max_pairs)


def ospa_batch(
    truths: Iterable[ArrayLike],
    estimates: Iterable[ArrayLike],
    *,
    c: float,
    p: float = 2,
    base: Base = "euclidean",
    backend: str = "auto",
    beyond_paper: bool = False,
    max_pairs: int | None = None,
    threads: int | None = None,
) -> BatchResult:
    """`ospa` for each frame."""
    metric = (*parameters(c, p, 1, beyond_paper), True)
    return _frames(list(truths), list(estimates), metric, base, backend, max_pairs)


def solve_packed(
    x: Floats,
    x_offsets: Indices,
    y: Floats,
    y_offsets: Indices,
    *,
    c: float,
    p: float = 2,
    alpha: float = 2,
    base: Base = "euclidean",
    metric: str = "gospa",
    backend: str = "auto",
    max_pairs: int | None = None,
    threads: int | None = None,
) -> BatchResult:
    """Frame k is x[x_offsets[k]:x_offsets[k + 1]] against the same of y. Any alpha, p > 0."""
    ospa = metric == "ospa"
    settings = (*parameters(c, p, 1 if ospa else alpha, True), ospa)
    truths = [x[a:b] for a, b in zip(x_offsets[:-1], x_offsets[1:], strict=True)]
    estimates = [y[a:b] for a, b in zip(y_offsets[:-1], y_offsets[1:], strict=True)]
    return _frames(truths, estimates, settings, base, backend, max_pairs)


def _frames(
    truths: list[Any], estimates: list[Any], metric: Metric, base: Base, backend: str, limit: Any
) -> BatchResult:
    check_base(base)
    backend = choose_backend(backend)
    results = []
    for frame, sets in enumerate(zip(truths, estimates, strict=True)):
        try:
            results.append(solve_points(*point_sets(*sets), metric, base, backend, limit))
        except ValueError as error:
            raise ValueError(f"frame {frame}: {error}") from error
    x_offsets = np.cumsum([0, *(len(r._partner) for r in results)])
    y_offsets = np.cumsum([0, *(r._estimates for r in results)])
    partners = [
        np.where(r._partner < 0, -1, r._partner + first)
        for r, first in zip(results, y_offsets, strict=False)
    ]
    return BatchResult(
        np.array([r.distance for r in results]),
        np.array([len(r.missed_indices) for r in results], dtype=np.int64),
        np.array([len(r.false_indices) for r in results], dtype=np.int64),
        np.array([r._localisation for r in results]),
        np.concatenate([np.empty(0, np.int64), *partners]),
        x_offsets,
        y_offsets,
        metric,
    )
