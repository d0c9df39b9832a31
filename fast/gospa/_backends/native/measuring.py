"""The base distances of `_bases.distances`, for one pair at a time.

The points are columns of the keys that `search.load_keys` lays out.
"""

import math

from ..._bases import SAFE_HIGH, SAFE_LOW, SHRINK, great_circle
from ..._inputs import Floats
from .compiling import helper, inlined

EUCLIDEAN, MANHATTAN, CHEBYSHEV, GREAT_CIRCLE, MAHALANOBIS = range(5)

helper(great_circle)


@inlined
def distance(kind: int, shape: Floats, x: Floats, i: int, y: Floats, j: int) -> float:
    if kind == EUCLIDEAN:
        squares = 0.0
        for axis in range(len(x) - 1):
            squares += (x[axis, i] - y[axis, j]) * (x[axis, i] - y[axis, j])
        if SAFE_LOW * SAFE_LOW < squares < SAFE_HIGH * SAFE_HIGH:
            return math.sqrt(squares)
    return _any_distance(kind, shape, x, i, y, j)


@helper
def _any_distance(kind: int, shape: Floats, x: Floats, i: int, y: Floats, j: int) -> float:
    if kind == GREAT_CIRCLE:
        return great_circle(x[3, i], x[4, i], y[3, j], y[4, j])  # type: ignore[no-any-return]
    if kind == MAHALANOBIS:
        for shrink in (1.0, SHRINK):
            length = 0.0
            for row in range(len(x) - 1):
                component = 0.0
                for axis in range(row + 1):
                    component += shape[row, axis] * (x[axis, i] * shrink - y[axis, j] * shrink)
                length = math.hypot(length, component)
            if length < math.inf:
                return length / shrink
        return math.inf
    length = 0.0
    for axis in range(len(x) - 1):
        gap = abs(x[axis, i] - y[axis, j])
        if kind == MANHATTAN:
            length += gap
        elif kind == EUCLIDEAN:
            length = math.hypot(length, gap)
        elif gap > length:
            length = gap
    return length
