"""Checking what users pass, and turning it into doubles."""

import inspect
import math
import reprlib
from collections.abc import Iterable, Sequence
from itertools import chain
from numbers import Integral, Rational, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]

_ARRAY, _PLAIN = np.ndarray, frozenset([int, float])
_LISTS, _FLOATS = frozenset([list, tuple]), frozenset([float, np.float64])
_MASKLESS = _PLAIN | _FLOATS | {_ARRAY}
DOUBLE = np.dtype(np.float64)
show = reprlib.Repr().repr  # Quotes a bad value, but not a million of them.


def parameters(c: Any, p: Any, alpha: Any, beyond_paper: Any) -> tuple[float, float, float]:
    plain = type(c) in _PLAIN and type(p) in _PLAIN and type(alpha) in _PLAIN
    if plain and 0 < c < 1e308 and 1 <= p < 1e308 and 0 < alpha <= 2 and beyond_paper is False:
        return c + 0.0, p + 0.0, alpha + 0.0  # The usual case, without the slower checks below.
    if not isinstance(beyond_paper, bool | np.bool_):
        raise ValueError(f"beyond_paper must be True or False, got {show(beyond_paper)}")
    c, p, alpha = positive("c", c), positive("p", p), positive("alpha", alpha)
    if p < 1 and not beyond_paper:
        raise ValueError(f"p must be at least 1 (or pass beyond_paper=True), got {p}")
    if alpha > 2 and not beyond_paper:
        raise ValueError(f"alpha must be at most 2 (or pass beyond_paper=True), got {alpha}")
    return c, p, alpha


def is_real(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool | np.timedelta64)


def positive(name: str, value: Any) -> float:
    if is_real(value):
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
    if not (is_real(value) and isinstance(value, Integral)) or int(value) < 1:
        raise ValueError(f"{name} must be a positive integer or None, got {show(value)}")
    return min(int(value), 2**62)


def real_array(name: str, value: Any) -> Floats:
    """`value` as contiguous doubles; a copy only where it has to be."""
    array = number_array(name, value)
    if array.dtype.itemsize > 8:
        with np.errstate(all="ignore"):  # A long double may not fit, which shows as infinity.
            return array.astype(DOUBLE, order="C")
    return array.astype(DOUBLE, order="C", copy=not array.flags.aligned)


def number_array(name: str, value: Any) -> NDArray[Any]:
    """`value` as an array of real numbers of any type, whose integers a double holds exactly."""
    try:
        array: NDArray[Any] = np.asanyarray(value)
    except (ValueError, TypeError) as error:
        raise ValueError(
            f"{name} is ragged: its rows must all have the same length, got {show(value)}"
        ) from error
    if array.ndim == 0:
        raise ValueError(f"{name} must be a list or an array, got {show(value)}")
    # NumPy has dropped the masks of the parts, and rounded integers that stood beside a float.
    parts, types = _parts(value, array.ndim)
    if 0 < len(parts) < 200 and types <= _PLAIN and max(map(abs, parts)) < 2**53:
        return array  # A short list of ordinary numbers, for which the checks below would be slow.
    if not (types <= _MASKLESS and type(array) is _ARRAY) and any(map(_masked, [array, *parts])):
        raise ValueError(f"{name} is a masked array; leave out the masked points instead")
    array = np.asarray(array)
    if array.size == 0:
        return np.empty(array.shape)
    if array.dtype.kind not in "iufO":
        raise ValueError(
            f"{name} must hold real numbers, got {show(array.ravel()[:1].tolist()[0])}"
            f" of type {array.dtype.name}"
        )
    if array.dtype.kind != "f":
        _check_items(name, array)
    elif array.itemsize >= 8 and not (types <= _FLOATS or type(value) is _ARRAY) and _large(array):
        for part in parts:
            _check_items(name, np.asarray(part))
    return array


def _parts(value: Any, depth: int) -> tuple[list[Any], set[type]]:
    """The numbers, arrays and columns that lists and tables are made of, and their types."""
    parts, types = [value], {type(value)}
    for _ in range(depth):
        if types <= _MASKLESS:
            break
        split = parts if types <= _LISTS else map(_split, parts)
        parts = list(chain.from_iterable(split))
        types = set(map(type, parts))
    return parts, types


def _split(part: Any) -> Iterable[Any]:
    if isinstance(part, Sequence) and not isinstance(part, memoryview):
        return part
    if hasattr(type(part), "itertuples"):  # pandas
        return [column for _, column in part.items()]
    for columns in ("iter_columns", "itercolumns"):  # Polars and Arrow
        if hasattr(type(part), columns):
            return list(getattr(part, columns)())
    return [part]


def _masked(part: Any) -> bool:
    if isinstance(part, np.ma.MaskedArray):
        return True
    # Looked up statically, since a labelled array would offer any label "mask" as an attribute.
    if type(part) in _MASKLESS or callable(inspect.getattr_static(part, "mask", callable)):
        return isinstance(getattr(part, "_meta", None), np.ma.MaskedArray)  # Dask's chunks
    return bool(np.any(part.mask))


def _large(array: NDArray[Any]) -> bool:
    """May it hold a number from 2^53 up, past which doubles skip integers?"""
    return not -(2**53) < array.min().item() <= array.max().item() < 2**53


def _check_items(name: str, array: NDArray[Any]) -> None:
    if array.dtype.kind == "O" or (array.dtype.kind in "iu" and _large(array)):
        for item in array.ravel().tolist():
            _check_item(name, item)


def _check_item(name: str, item: Any) -> None:
    if isinstance(item, list | tuple | np.ndarray):
        raise ValueError(f"{name} is ragged, or an array of objects: it holds {show(item)}")
    if not is_real(item):
        raise ValueError(f"{name} must hold real numbers, got {show(item)}")
    try:
        rounded = float(item)
    except OverflowError:
        raise ValueError(f"{name} holds a number beyond the largest double, 1.8e308") from None
    # Rounding a timestamp in nanoseconds would quietly change the distances.
    whole = int(item.numerator) if isinstance(item, Rational) and item.denominator == 1 else None
    if whole is not None and int(rounded) != whole:
        raise ValueError(
            f"{name} holds the integer {show(whole)}, which a double cannot hold exactly;"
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
