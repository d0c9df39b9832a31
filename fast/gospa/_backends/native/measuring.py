"""The base distances of `_bases.distances`, from one point to a block of others.

Narrow points are measured 16 pairs at a time, and wide ones 16 coordinates at a time. A pair for
which that may have overflowed, underflowed or cancelled is measured again, slowly and carefully.
"""

import numpy as np

from ..._bases import SAFE_HIGH, SAFE_LOW, one_minus_iou, split_intervals
from ..._inputs import Floats
from .calls import linked, on_demand, spend
from .compiling import helper, inlined, unsigned
from .lanes import (
    ALL_LANES,
    LANES,
    Lanes,
    bit_count,
    load,
    lowest_bit,
    multiply_add,
    repeat,
    store,
)
from .pairwise import measure_carefully, measure_wide
from .space import (
    CHEBYSHEV,
    EUCLIDEAN,
    GIVEN,
    GREAT_CIRCLE,
    IOU,
    MANHATTAN,
    Space,
    is_wide,
)
from .sphere import great_circle

BLOCK = 64  # As many points as a mask has bits.
inlined(split_intervals)
helper(one_minus_iou)


@inlined
def _norms(space: Space, i: int, j: int) -> tuple[Lanes, Lanes, Lanes]:
    """Of the differences to the 16 points from j on: their sums, sums of squares, and maxima."""
    x, y, end = space.x_keys, space.y_keys, len(space.x_keys) - 1
    total = squares = top = repeat(0.0)
    for axis in range(end - space.x.shape[1], end):
        gap = abs(load(y, (axis, j)) - x[unsigned(axis), unsigned(i)])
        total, squares, top = total + gap, multiply_add(gap, gap, squares), np.maximum(gap, top)
    return total, squares, top


@inlined
def _whitened_squares(space: Space, i: int, j: int) -> Lanes:
    """Four rows of the triangular matrix at a time, which share the differences.

    The first four may begin before row 0, where negative indices find the rows of zeros.
    """
    dim, matrix, squares = space.x.shape[1], space.shape, repeat(0.0)
    x, y = space.x_keys[dim:], space.y_keys[dim:]
    for end in range((dim - 1) % 4 + 1, dim + 1, 4):
        a = b = c = d = repeat(0.0)
        for axis in range(end):
            gap = load(y, (axis, j)) - x[axis, unsigned(i)]
            if axis < end - 2:
                a = multiply_add(gap, matrix[end - 4, axis], a)
                b = multiply_add(gap, matrix[end - 3, axis], b)
            c = multiply_add(gap, matrix[end - 2, axis], c)
            d = multiply_add(gap, matrix[end - 1, axis], d)
        squares += (a * a + b * b) + (c * c + d * d)
    return squares


@inlined
def _store_roots(
    space: Space, i: int, j: int, wanted: int, squares: Lanes, top: Lanes, out: Floats, at: int
) -> None:
    """Store 16 distances from their squares, and measure again those that may be out of range."""
    lengths, last = np.sqrt(squares), len(space.x_keys) - 1
    store(out, at, lengths)
    doubtful = wanted & ALL_LANES & ~(((lengths > SAFE_LOW) & (lengths < SAFE_HIGH)) | (top == 0.0))
    while doubtful:
        k, doubtful = lowest_bit(doubtful), doubtful & (doubtful - 1)
        first = last - space.x.shape[1]
        a, b = space.x_keys[first:last, i], space.y_keys[first:last, j + k]
        out[at + k] = measure_carefully(space.kind, space.shape, a, b)
        spend(space.clock, 64 * last)


@on_demand
def _measure_other_bases(
    space: Space, i: int, block: int, wanted: int, out: Floats, at: int
) -> None:
    """`measure` for narrow points in the bases that are no plain norm."""
    x, y = space.x_keys, space.y_keys
    while wanted:
        group = lowest_bit(wanted) & -LANES
        j = block + group
        if space.kind == GREAT_CIRCLE:
            ends = repeat(x[3, i]), repeat(x[4, i]), load(y, (3, j)), load(y, (4, j))
            store(out, at + group, great_circle(*ends))
        elif space.kind == IOU:
            a = repeat(x[4, i]), repeat(x[5, i]), repeat(x[6, i]), repeat(x[7, i])
            b = load(y, (4, j)), load(y, (5, j)), load(y, (6, j)), load(y, (7, j))
            store(out, at + group, one_minus_iou(a, b))
        else:
            squares = top = _whitened_squares(space, i, j)
            if squares == 0.0:  # Equal points, or underflow?
                top = _norms(space, i, j)[2]
            _store_roots(space, i, j, wanted >> group, squares, top, out, at + group)
        wanted &= ~(ALL_LANES << group)


@linked
def _measure_norms(space: Space, i: int, block: int, wanted: int, out: Floats, at: int) -> None:
    """`measure` for narrow points in a plain norm, and for given distances."""
    kind, x, y = space.kind, space.x, space.y
    if kind == GIVEN:  # It is never searched, so the wanted bits are the first ones.
        start = unsigned(space.y_keys[-1, block])
        for k in range(unsigned(bit_count(wanted))):
            j = start + k
            out[unsigned(at) + k] = x[unsigned(i), j] if x.shape[1] else y[j, unsigned(i)]
        return
    while wanted:
        group = lowest_bit(wanted) & -LANES
        total, squares, top = _norms(space, i, block + group)
        if kind == EUCLIDEAN:
            _store_roots(space, i, block + group, wanted >> group, squares, top, out, at + group)
        else:
            store(out, at + group, total if kind == MANHATTAN else top)
        wanted &= ~(ALL_LANES << group)


@inlined
def measure(space: Space, i: int, block: int, wanted: int, out: Floats, at: int) -> None:
    """Set out[at + k] to the distance from key i of x to key block + k of y, for each wanted bit.

    The other items of `out`, up to the next multiple of 16, may change too.
    """
    if space.kind != GIVEN and is_wide(space):
        measure_wide(space, i, block, wanted, out, at)
    elif CHEBYSHEV < space.kind < GIVEN:
        _measure_other_bases(space, i, block, wanted, out, at)
    else:
        _measure_norms(space, i, block, wanted, out, at)
