"""Base distances between single points, accurate over the whole range of doubles."""

import decimal
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import product
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._inputs import Floats, real_array, require, require_finite, show

EARTH_RADIUS = 6_371_008.8  # The IUGG's mean radius, in metres.
NAMES = ("euclidean", "manhattan", "chebyshev", "great_circle", "iou")
DIMENSIONS = {"great_circle": 2, "iou": 4}  # The others take any.
# A sum of squares has lost nothing to underflow or overflow if its root lies between these.
SAFE_LOW, SAFE_HIGH = 1e-140, 1e150
# Shrinking the points by this power of two, which is exact, keeps whitening from overflowing.
SHRINK = 2.0**-200


@dataclass(frozen=True, eq=False)
class Mahalanobis:
    """A base distance made by `mahalanobis`."""

    covariance: Floats
    whitening: Floats = field(repr=False)  # The distance is |whitening @ (x - y)|.
    reach: Floats = field(repr=False)  # The distance is at least |(x - y) / reach|.


Base = str | Mahalanobis | Callable[[Floats, Floats], float]


def mahalanobis(covariance: ArrayLike) -> Mahalanobis:
    """The base distance sqrt((x - y)' covariance^-1 (x - y)), to pass as `base`.

    `covariance` is a symmetric positive definite (dim, dim) matrix.

    >>> from gospa import gospa, mahalanobis
    >>> gospa([[0, 0]], [[6, 4]], c=8, base=mahalanobis([[4, 0], [0, 1]])).distance
    5.0
    """
    matrix = real_array("covariance", covariance)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or not matrix.size:
        raise ValueError(f"covariance must be a square matrix, got shape {matrix.shape}")
    require_finite("covariance", matrix)
    with np.errstate(all="ignore"):
        sigma = np.sqrt(np.abs(matrix.diagonal()))
        # Filters leave covariances asymmetric by rounding, in single precision too.
        if (np.abs(matrix - matrix.T) > 1e-6 * sigma[:, None] * sigma).any():
            raise ValueError(f"covariance must be symmetric, got {show(matrix.tolist())}")
        matrix = matrix + (matrix.T - matrix) / 2
        whitening = _inverse_cholesky(matrix)
        # No eigenvalue of the correlation matrix exceeds its largest absolute row sum.
        spread = np.abs(matrix / sigma[:, None] / sigma).sum(axis=1).max()
    matrix.flags.writeable = False
    return Mahalanobis(matrix, whitening, sigma * np.sqrt(spread))


def _inverse_cholesky(matrix: Floats) -> Floats:
    """Eliminate with extra digits, since doubles would lose as many as the condition number has."""
    dim = len(matrix)
    work: Any = np.hstack([matrix, np.eye(dim)])
    with decimal.localcontext(decimal.Context(prec=60)):
        work = (
            np.frompyfunc(decimal.Decimal, 1, 1)(work) if dim <= 64 else work.astype(np.longdouble)
        )
        for k in range(dim):
            # A smaller pivot may be nothing but the rounding of a singular matrix's entries.
            if not float(work[k, k]) > dim * 2.0**-51 * abs(matrix[k, k]):
                raise ValueError(
                    f"covariance must be positive definite, got {show(matrix.tolist())}"
                )
            work[k] /= np.sqrt(work[k, k])
            live = slice(k + 1, dim + k + 1)
            work[k + 1 :, live] -= np.outer(work[k, k + 1 : dim], work[k, live])
    return np.ascontiguousarray(work[:, dim:], dtype=np.float64)


def check_base(base: Any) -> None:
    if isinstance(base, str) and base in NAMES:
        return
    if not (isinstance(base, Mahalanobis) or callable(base)):
        raise ValueError(
            f"base must be one of {', '.join(NAMES)}, a mahalanobis(covariance)"
            f" or a function of two points, got {show(base)}"
        )


def check_points(name: str, points: Floats, base: Base) -> None:
    """Require points that `base` can measure."""
    if not len(points):
        return
    require_finite(name, points)
    dim = points.shape[1]
    if isinstance(base, Mahalanobis) and dim != len(base.covariance):
        raise ValueError(
            f"{name} must have the covariance's dimension, {len(base.covariance)}, got {dim}"
        )
    if base == "great_circle":
        if dim != 2:
            raise ValueError(f"{name} must hold (latitude, longitude) rows, got dimension {dim}")
        require(name, points, np.abs(points[:, :1]) <= 90, "latitudes from -90 to 90 degrees")
    if base == "iou":
        if dim != 4:
            raise ValueError(
                f"{name} must hold (left, top, width, height) rows, got dimension {dim}"
            )
        valid = (points >= 0) | [True, True, False, False]
        require(name, points, valid, "boxes whose width and height are not negative")


def distances(x: Floats, y: Floats, base: Base) -> Floats:
    """The matrix of base distances, with infinity for those that overflow."""
    if callable(base):
        return _call_on_pairs(x, y, base)
    from scipy.spatial.distance import cdist

    with np.errstate(all="ignore"):
        if isinstance(base, Mahalanobis):
            matrix = _norms((x[:, None] - y) @ base.whitening.T)
            i, j = np.nonzero(~np.isfinite(matrix))
            matrix[i, j] = _norms((x[i] * SHRINK - y[j] * SHRINK) @ base.whitening.T) / SHRINK
            return np.where(np.isnan(matrix), np.inf, matrix)
        if base == "great_circle":
            return np.asarray(great_circle(x[:, :1], x[:, 1:], y[:, 0], y[:, 1]))
        if base == "iou":
            return np.asarray(one_minus_iou(tuple(x.T[:, :, None]), tuple(y.T)))
        if base == "manhattan":
            return cdist(x, y, "cityblock")
        if base == "chebyshev":
            return cdist(x, y, "chebyshev")
        matrix = cdist(x, y)
        i, j = np.nonzero((matrix < SAFE_LOW) | (matrix > SAFE_HIGH))
        matrix[i, j] = _norms(x[i] - y[j])
        return matrix


def surely_close(x: Floats, y: Floats, c: float, base: Base) -> NDArray[np.bool_]:
    """For a built-in base: is x[k] closer than c to y[k], by more than any rounding?"""
    with np.errstate(all="ignore"):
        if base == "great_circle":
            ratio = great_circle(*x.T, *y.T) / c
        elif base == "iou":
            ratio = one_minus_iou(x.T, y.T) / c
        elif isinstance(base, Mahalanobis):
            ratio = np.linalg.norm((x - y) @ base.whitening.T / c, axis=1)
        else:
            order = 1 if base == "manhattan" else np.inf if base == "chebyshev" else 2
            ratio = np.linalg.norm((x - y) / c, order, axis=1)
    return np.asarray(ratio < 1 - 1e-9)


def _norms(vectors: Floats) -> Floats:
    return np.asarray(np.hypot.reduce(vectors, axis=-1, initial=0.0))


def _call_on_pairs(x: Floats, y: Floats, base: Callable[[Floats, Floats], float]) -> Floats:
    # Each call gets its own copies, as it might write to them.
    values: list[Any] = list(map(base, np.repeat(x, len(y), axis=0), np.tile(y, (len(x), 1))))
    plain = set(map(type, values)) <= {float, np.float64}
    if not (plain and (np.array(values) >= 0).all()):
        values = [
            _as_distance(value, *pair) for value, pair in zip(values, product(x, y), strict=True)
        ]
    return np.array(values, dtype=np.float64).reshape(len(x), len(y))


def _as_distance(value: Any, truth: Floats, estimate: Floats) -> float:
    if isinstance(value, np.ndarray) and value.size == 1:
        value = value.item()  # What abs(a - b) gives on a line.
    if not isinstance(value, Real | np.bool_) or not value >= 0:  # type: ignore[operator]
        raise ValueError(
            "base must return a real number that is neither negative nor NaN,"
            f" got {show(value)} for {show(truth.tolist())} and {show(estimate.tolist())}"
        )
    try:
        return float(value)
    except OverflowError:
        return np.inf


def great_circle(lat1: Any, lon1: Any, lat2: Any, lon2: Any) -> Any:
    """Metres between points in degrees: for arrays that broadcast.

    Differences are taken in degrees, where they are exact for near points. The haversine and its
    complement are both sums of squares, so neither cancels, at the antipode or anywhere else.
    """
    lon1, lon2 = np.fmod(lon1, 360.0), np.fmod(lon2, 360.0)
    lon1, lon2 = lon1 - 360 * np.rint(lon1 / 360), lon2 - 360 * np.rint(lon2 / 360)
    date_line = 180 * np.rint((lon1 - lon2) / 360)
    degree = np.pi / 180
    half_turn = ((lon1 - date_line) - (lon2 + date_line)) * (degree / 2)
    cosines = np.sqrt(np.sin((90 - abs(lat1)) * degree) * np.sin((90 - abs(lat2)) * degree))
    near = np.hypot(np.sin((lat1 - lat2) * (degree / 2)), cosines * np.sin(half_turn))
    far = np.hypot(np.sin((lat1 + lat2) * (degree / 2)), cosines * np.cos(half_turn))
    return 2 * EARTH_RADIUS * np.arctan2(near, far)


def one_minus_iou(a: Any, b: Any) -> Any:
    """For boxes (left, top, width, height) of arrays, or of the native backend's vectors.

    It is the share of the union that lies in one box only. That is summed from strips, so that
    nothing cancels between boxes that are nearly the same. A box of no area overlaps nothing,
    and is at 0 from itself alone, which keeps this a metric.
    """
    shared_x, a_only_x, b_only_x = split_intervals(a[0], a[2], b[0], b[2])
    shared_y, a_only_y, b_only_y = split_intervals(a[1], a[3], b[1], b[3])
    a_only = a_only_x * (shared_y + a_only_y) + shared_x * a_only_y
    b_only = b_only_x * (shared_y + b_only_y) + shared_x * b_only_y
    unshared, shared = a_only + b_only, shared_x * shared_y
    same = (a[0] == b[0]) & (a[1] == b[1]) & (a[2] == b[2]) & (a[3] == b[3])
    overlap = (shared_x > 0.0) & (shared > 0.0)
    return np.where(same, 0.0, np.where(overlap, unshared / (unshared + shared), 1.0))


def split_intervals(a_start: Any, a_length: Any, b_start: Any, b_length: Any) -> Any:
    """If they overlap: the length in both, in a only and in b only, as shares of the longer."""
    start_gap = b_start - a_start
    shared = np.minimum(
        np.minimum(a_length, a_length - start_gap), np.minimum(b_length, b_length + start_gap)
    )
    end_gap = start_gap + (b_length - a_length)
    a_only = np.maximum(start_gap, 0.0) - np.minimum(end_gap, 0.0)
    b_only = np.maximum(end_gap, 0.0) - np.minimum(start_gap, 0.0)
    longer = np.maximum(a_length, b_length)
    return shared / longer, a_only / longer, b_only / longer
