"""GOSPA and OSPA between two sets."""

from functools import lru_cache
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._backends import check_backend, load
from ._bases import Base, check_base
from ._inputs import DOUBLE, number_array, optional_count, parameters, point_sets, show
from ._results import Metric, Result
from ._solving import solve_matrix, solve_points


def gospa(
    truth: ArrayLike,
    estimate: ArrayLike,
    *,
    c: float,
    p: float = 2,
    alpha: float = 2,
    rho: float = 0.5,
    base: Base = "euclidean",
    backend: str = "auto",
    beyond_paper: bool = False,
    max_pairs: int | None = None,
) -> Result:
    """The generalized optimal sub-pattern assignment metric between two sets of points.

    With n <= m points in the two sets, it is the minimum, over all ways to give each of the n
    its own partner among the m, of::

        (sum of min(d, c) ** p over the n pairs  +  c ** p / alpha * (m - n)) ** (1 / p)

    Parameters
    ----------
    truth, estimate
        Points as the rows of an (n, dim) array. A flat list is points on a line, and `[]` is the
        empty set. Equal points count separately.
    c
        The cut-off, above 0: points this far apart are not paired.
    p
        The order, at least 1.
    alpha
        Above 0 and at most 2. With 2 the result splits into localisation, missed and false;
        1 gives unnormalized OSPA.
    rho
        Between 0 and 1, at alpha = 2: a false point costs rho * c ** p, and a missed one the rest
        of c ** p. At any value but 0.5 the result is not symmetric in the two sets.
    base
        The distance d: "euclidean", "manhattan", "chebyshev", "great_circle" (latitude and
        longitude in degrees, to metres), "iou" (1 - IoU of boxes: left, top, width, height),
        `mahalanobis(covariance)`, or a function of two points.
    backend
        "auto" or one of `BACKENDS`. They differ in speed, and in how they break ties.
    beyond_paper
        Allow any alpha > 0 and p > 0, where the result need not be a metric.
    max_pairs
        Refuse a problem with more pairs than this, instead of the backend's own limit.

    Examples
    --------
    >>> from gospa import gospa
    >>> result = gospa([[0, 0], [50, 0]], [[1, 0]], c=4)
    >>> result
    Result(distance=3.0, localisation=1.0, missed=8.0, false=0.0)
    >>> result.pairs.tolist(), result.missed_indices.tolist()
    ([[0, 0]], [1])
    """
    metric = gospa_metric(c, p, alpha, rho, beyond_paper)
    return _between(truth, estimate, metric, base, backend, max_pairs)


def ospa(
    truth: ArrayLike,
    estimate: ArrayLike,
    *,
    c: float,
    p: float = 2,
    base: Base = "euclidean",
    backend: str = "auto",
    beyond_paper: bool = False,
    max_pairs: int | None = None,
) -> Result:
    """The OSPA metric: `gospa` at alpha = 1, its p-th power divided by the larger set's size.

    It is 0 for two empty sets. The arguments are those of `gospa`.

    >>> from gospa import ospa
    >>> ospa([0, 50], [1], c=7).distance
    5.0
    """
    metric = ospa_metric(c, p, beyond_paper)
    return _between(truth, estimate, metric, base, backend, max_pairs)


def gospa_from_distances(
    matrix: ArrayLike,
    *,
    c: float,
    p: float = 2,
    alpha: float = 2,
    rho: float = 0.5,
    backend: str = "auto",
    beyond_paper: bool = False,
    max_pairs: int | None = None,
) -> Result:
    """`gospa` between any objects, where `matrix[i][j]` is from truth i to estimate j.

    An infinite entry, like any from c up, is a pair that is never made. An empty set is a matrix
    of shape (0, m) or (n, 0). The other arguments are those of `gospa`.

    >>> from gospa import gospa_from_distances
    >>> gospa_from_distances([[2, 5], [1, 2]], c=9, p=1).distance
    4.0
    """
    metric = gospa_metric(c, p, alpha, rho, beyond_paper)
    check_backend(backend)
    if max_pairs is not None:
        max_pairs = optional_count("max_pairs", max_pairs)
    return solve_matrix(_as_matrix(matrix), metric, load(backend), max_pairs)


def _as_matrix(value: Any) -> NDArray[Any]:
    if type(value) is np.ndarray and value.dtype is DOUBLE and value.ndim == 2:
        return value
    array = number_array("matrix", value)
    if array.shape == (0,):
        return array.reshape(0, 0)
    if array.ndim != 2:
        raise ValueError(f"matrix must have shape (truths, estimates), got shape {array.shape}")
    return array


def gospa_metric(c: Any, p: Any, alpha: Any, rho: Any, beyond_paper: Any) -> Metric:
    try:  # To check the same numbers again would be a sixth of the time of a small problem.
        return _remembered_metric(c, p, alpha, rho, beyond_paper)
    except TypeError:  # One cannot be hashed.
        pass
    return _checked_metric(c, p, alpha, rho, beyond_paper)


def _checked_metric(c: Any, p: Any, alpha: Any, rho: Any, beyond_paper: Any) -> Metric:
    c, p, alpha = parameters(c, p, alpha, beyond_paper)
    rho = check_rho(rho)
    if rho != 0.5 and alpha != 2:
        raise ValueError(
            f"rho = {rho} needs alpha = 2, got alpha = {alpha}:"
            " only there do missed and false points have prices of their own"
        )
    return Metric(c, p, alpha, False, rho)


_remembered_metric = lru_cache(maxsize=16, typed=True)(_checked_metric)


def ospa_metric(c: Any, p: Any, beyond_paper: Any) -> Metric:
    c, p, alpha, _, _ = gospa_metric(c, p, 1.0, 0.5, beyond_paper)
    return Metric(c, p, alpha, True)


def check_rho(rho: Any) -> float:
    if isinstance(rho, Real) and 0 < rho < 1 and 0 < float(rho) < 1:  # type: ignore[operator]
        return float(rho)
    raise ValueError(f"rho must be a real number above 0 and below 1, got {show(rho)}")


def _between(
    truth: ArrayLike,
    estimate: ArrayLike,
    metric: Metric,
    base: Base,
    backend: str,
    max_pairs: int | None,
) -> Result:
    check_base(base)
    check_backend(backend)
    if max_pairs is not None:
        max_pairs = optional_count("max_pairs", max_pairs)
    x, y = point_sets(truth, estimate)
    return solve_points(x, y, metric, base, load(backend), max_pairs)
