"""Checking what users pass, and turning it into doubles."""

import math
import reprlib
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]

_ARRAY, _PLAIN = np.ndarray, frozenset([int, float])
DOUBLE = np.dtype(np.float64)
show = reprlib.Repr().repr  # Quotes a bad value, but not a million of them.


def parameters(c: Any, p: Any, alpha: Any, beyond_paper: Any) -> tuple[float, float, float]:
    plain = type(c) in _PLAIN and type(p) in _PLAIN and type(alpha) in _PLAIN
    if plain and 0 < c < 1e308 and 1 <= p < 1e308 and 0 < alpha <= 2 and beyond_paper is False:
        return c + 0.0, p + 0.0, alpha + 0.0  # The usual case, without the slower checks below.
    if not isinstance(beyond_paper, bool | np.bool_):
        raise ValueError(f"beyond_paper must be True or False, got {show(beyond_paper)}")
    c, p, alpha = _positive("c", c), _positive("p", p), _positive("alpha", alpha)
    if p < 1 and not beyond_paper:
        raise ValueError(f"p must be at least 1 (or pass beyond_paper=True), got {p}")
    if alpha > 2 and not beyond_paper:
        raise ValueError(f"alpha must be at most 2 (or pass beyond_paper=True), got {alpha}")
    return c, p, alpha


def _positive(name: str, value: Any) -> float:
    if isinstance(value, Real) and not isinstance(value, bool | np.timedelta64):
        try:
            number = float(value)
        except OverflowError:
            raise ValueError(f"{name} must fit a double, got a number beyond 1.8e308") from None
        if 0 < number < math.inf:
            return number
    raise ValueError(f"{name} must be a finite real number above 0, got {show(value)}")


def optional_count(name: str, value: Any) -> int | None:
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, Integral) or value < 1:
        raise ValueError(f"{name} must be a positive integer or None, got {show(value)}")
    return min(int(value), 2**62)


def real_array(name: str, value: Any) -> Floats:
    """`value` as contiguous doubles; a copy only where it has to be."""
    types = set(map(type, value)) if isinstance(value, list | tuple) else {type(value)}
    if any(issubclass(kind, np.ma.MaskedArray) for kind in types):
        raise ValueError(f"{name} is a masked array; leave out the masked points instead")
    try:
        array = np.asarray(value)
    except (ValueError, TypeError) as error:
        raise ValueError(
            f"{name} is ragged: its rows must all have the same length, got {show(value)}"
        ) from error
    if array.ndim == 0:
        raise ValueError(f"{name} must be a list or an array, got {show(value)}")
    kind = array.dtype.kind
    if array.size == 0:
        return np.empty(array.shape)
    if kind == "O" or (kind in "iu" and max(-int(array.min()), int(array.max())) > 2**53):
        for item in array.ravel().tolist():
            _check_item(name, item)
    elif kind not in "iuf":
        raise ValueError(
            f"{name} must hold real numbers, got {show(array.ravel()[:1].tolist()[0])}"
            f" of type {array.dtype.name}"
        )
    if array.dtype.itemsize > 8:
        with np.errstate(all="ignore"):  # A long double may not fit, which shows as infinity.
            return array.astype(DOUBLE, order="C")
    return array.astype(DOUBLE, order="C", copy=not array.flags.aligned)


def _check_item(name: str, item: Any) -> None:
    if isinstance(item, list | tuple | np.ndarray):
        raise ValueError(f"{name} is ragged, or an array of objects: it holds {show(item)}")
    if isinstance(item, bool) or not isinstance(item, Real):
        raise ValueError(f"{name} must hold real numbers, got {show(item)}")
    try:
        rounded = float(item)
    except OverflowError:
        raise ValueError(f"{name} holds a number beyond the largest double, 1.8e308") from None
    # Rounding a timestamp in nanoseconds would quietly change the distances.
    if isinstance(item, Integral) and int(rounded) != int(item):
        raise ValueError(
            f"{name} holds the integer {show(item)}, which a double cannot hold exactly;"
            " subtract a common origin, or convert to float to accept the rounding"
        )


def points(name: str, value: Any) -> Floats:
    """An (n, dim) array. Its values are checked by `require_finite`."""
    ready = type(value) is _ARRAY and value.dtype == DOUBLE and value.flags.carray
    array: Floats = value if ready else real_array(name, value)
    if array.ndim == 2 and array.size:
        return array
    if array.ndim == 1:
        return array.reshape(-1, 1)
    if array.ndim != 2 or len(array):
        raise ValueError(
            f"{name} must have shape (points, dimensions), or be [] for the empty set,"
            f" got shape {array.shape}"
        )
    return array


def point_sets(truth: Any, estimate: Any) -> tuple[Floats, Floats]:
    """Two arrays of one dimension: an empty set takes that of the other."""
    x, y = points("truth", truth), points("estimate", estimate)
    if x.shape[1] == y.shape[1] > 0:
        return x, y
    if not len(x):
        return (np.empty((0, y.shape[1])), y) if len(y) else (np.empty((0, 1)), np.empty((0, 1)))
    if not len(y):
        return x, np.empty((0, x.shape[1]))
    raise ValueError(
        "truth and estimate must have the same dimension (points are rows),"
        f" got shapes {x.shape} and {y.shape}"
    )


def require(name: str, array: Floats, valid: NDArray[np.bool_], what: str) -> None:
    if not valid.all():
        index = np.unravel_index(np.argmin(valid), valid.shape)
        position = ", ".join(map(str, index))
        raise ValueError(f"{name} must hold {what}, got {array[index]} at [{position}]")


def require_finite(name: str, array: Floats) -> None:
    require(name, array, np.isfinite(array), "finite numbers")


def distance_matrix(value: Any) -> Floats:
    matrix = real_array("matrix", value)
    if matrix.shape == (0,):
        return np.empty((0, 0))
    if matrix.ndim != 2:
        raise ValueError(f"matrix must have shape (truths, estimates), got shape {matrix.shape}")
    require("matrix", matrix, matrix >= 0, "distances, which are neither negative nor NaN")
    return matrix
