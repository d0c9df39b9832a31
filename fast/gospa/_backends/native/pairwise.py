"""Base distances one pair at a time: of wide points, and of any that need more care."""

import math

import numpy as np

from ..._bases import SAFE_HIGH, SAFE_LOW, SHRINK
from ..._inputs import Floats
from .calls import on_demand, spend
from .compiling import Points, Strided, Table, inlined, signed, unsigned
from .lanes import (
    ALL_LANES,
    LANES,
    Lanes,
    greatest_of,
    load,
    lowest_bit,
    multiply_add,
    repeat,
    sum_of,
)
from .space import BLUR, CHEBYSHEV, EUCLIDEAN, FINE_BLUR, MANHATTAN, WHITENED, Space

TOLERANCE = 2e-14  # The share of a distance that the blur of whitened points may be.


@on_demand
def measure_carefully(kind: int, shape: Table, a: Strided, b: Strided) -> float:
    """The Euclidean or the Mahalanobis distance, without overflow or underflow on the way."""
    for shrink in (1.0, SHRINK):
        length = 0.0
        for row in range(len(a)):
            component = a[row] * shrink - b[row] * shrink
            if kind != EUCLIDEAN:
                component *= shape[row, row]
                for axis in range(row):
                    component += shape[row, axis] * (a[axis] * shrink - b[axis] * shrink)
            length = math.hypot(length, component)
        if length < math.inf:
            return length / shrink
    return math.inf


@inlined
def add_gap(kind: int, total: Lanes, gap: Lanes) -> Lanes:
    if kind == MANHATTAN:
        return total + abs(gap)
    if kind == CHEBYSHEV:  # The product keeps a NaN, which the maximum would lose.
        return multiply_add(gap, 0.0, np.maximum(abs(gap), total))
    return multiply_add(gap, gap, total)


@inlined
def _gaps(kind: int, x: Points, i: int, y: Points, j: int, axis: int, dim: int) -> Lanes:
    gaps = load(x, (i, axis)) - load(y, (j, axis))
    if kind == WHITENED:
        return gaps + (load(x, (i, axis + dim)) - load(y, (j, axis + dim)))
    return gaps


@inlined
def _norm(kind: int, x: Points, i: int, y: Points, j: int, dim: int) -> float:
    """Of the difference in the first `dim` columns. It is finite only if they are."""
    # The last 16 go first, without those that the loop will come to.
    first, last, counted_twice = 0, dim - LANES, -dim % LANES
    gaps = np.where(ALL_LANES << counted_twice, _gaps(kind, x, i, y, j, last, dim), 0.0)
    total = add_gap(kind, repeat(0.0), gaps)
    while first < last:
        total = add_gap(kind, total, _gaps(kind, x, i, y, j, first, dim))
        first += LANES
    if kind == CHEBYSHEV:
        return greatest_of(total) if (total >= 0.0) == ALL_LANES else math.inf
    return sum_of(total) if kind == MANHATTAN else math.sqrt(sum_of(total))


@inlined
def _are_equal(x: Points, i: int, y: Points, j: int, first: int, dim: int) -> bool:
    """And finite."""
    last = first + dim - LANES
    equal = load(x, (i, last)) - load(y, (j, last)) == 0.0
    while first < last:
        equal &= load(x, (i, first)) - load(y, (j, first)) == 0.0
        first += LANES
    return bool(equal == ALL_LANES)


@inlined
def _wide(space: Space, i: int, j: int) -> float:
    """Each call of `_norm` is compiled for its own kind, to keep tests out of its loop."""
    kind, x, y = space.kind, space.x, space.y
    dim = space.shape.shape[1] if kind == WHITENED else x.shape[1]
    if kind == MANHATTAN:
        return _norm(signed(MANHATTAN), x, i, y, j, dim)
    if kind == CHEBYSHEV:
        return _norm(signed(CHEBYSHEV), x, i, y, j, dim)
    first = 2 * dim if kind == WHITENED else 0  # Where the coordinates are.
    if _are_equal(x, i, y, j, signed(0), signed(LANES)) and _are_equal(x, i, y, j, first, dim):
        return 0.0  # Below, this could not be told from underflow.
    length = _norm(signed(EUCLIDEAN), x, i, y, j, dim)
    least = SAFE_LOW
    if kind == WHITENED:
        least += (x[i, BLUR] + y[j, BLUR]) * (1 / TOLERANCE)
        if 0 < length <= least:  # The leading parts alone are not enough.
            length = _norm(signed(WHITENED), x, i, y, j, dim)
            least = SAFE_LOW + (x[i, FINE_BLUR] + y[j, FINE_BLUR]) * (1 / TOLERANCE)
    if least < length < SAFE_HIGH:
        return length
    spend(space.clock, 64 * dim + first * dim)
    return measure_carefully(
        kind, space.shape, x[i, first : first + dim], y[j, first : first + dim]
    )


@on_demand
def measure_wide(space: Space, i: int, block: int, wanted: int, out: Floats, at: int) -> None:
    """`measuring.measure` for wide points."""
    indices = space.y_keys[-2]
    i = int(space.x_keys[-2, i])
    while wanted:
        k, wanted = lowest_bit(wanted), wanted & (wanted - 1)
        out[unsigned(at + k)] = _wide(space, i, int(indices[unsigned(block + k)]))
