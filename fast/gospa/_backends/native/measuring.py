"""The base distances of `_bases.distances`, from one point to a block of others.

Narrow points are measured 16 pairs at a time, and wide ones 16 coordinates at a time. A pair for
which that may have overflowed, underflowed or cancelled is measured again, slowly and carefully.
"""

import numpy as np

from ..._bases import SAFE_HIGH, SAFE_LOW, one_minus_iou, split_intervals
from ..._inputs import Floats
from .calls import linked, spend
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
    GIVEN,
    GREAT_CIRCLE,
    IOU,
    MAHALANOBIS,
    MANHATTAN,
    Space,
    is_wide,
)
from .sphere import great_circle

BLOCK = 64  # As many points as a mask has bits.
inlined(split_intervals)
helper(one_minus_iou)


@inlined
def _narrow(space: Space, i: int, j: int) -> tuple[Lanes, int]:
    """The distances to the 16 points from j on, and a bit for each that is in doubt."""
    kind, x, y, dim = space.kind, space.x_keys, space.y_keys, space.x.shape[1]
    if kind == GREAT_CIRCLE:
        return great_circle(repeat(x[3, i]), repeat(x[4, i]), load(y, (3, j)), load(y, (4, j))), 0
    if kind == IOU:
        a = repeat(x[4, i]), repeat(x[5, i]), repeat(x[6, i]), repeat(x[7, i])
        b = load(y, (4, j)), load(y, (5, j)), load(y, (6, j)), load(y, (7, j))
        return one_minus_iou(a, b), 0
    first, end = len(x) - 1 - dim, len(x) - 1
    total = squares = top = repeat(0.0)
    for axis in range(first, end):
        gap = abs(load(y, (axis, j)) - x[unsigned(axis), unsigned(i)])
        total, squares, top = total + gap, multiply_add(gap, gap, squares), np.maximum(gap, top)
    if kind == MANHATTAN:
        return total, 0
    if kind == CHEBYSHEV:
        return top, 0
    if kind == MAHALANOBIS:
        squares = _whitened_squares(space, i, j)
    length = np.sqrt(squares)
    return length, ~(((length > SAFE_LOW) & (length < SAFE_HIGH)) | (top == 0.0))


@inlined
def _whitened_squares(space: Space, i: int, j: int) -> Lanes:
    """Four rows of the triangular matrix at a time, which share the differences."""
    dim, matrix, squares = space.x.shape[1], space.shape, repeat(0.0)
    for row in range(0, dim, 4):
        a = b = c = d = repeat(0.0)
        for axis in range(row + 4 if row + 4 < dim else dim):
            gap = (
                load(space.y_keys, (dim + axis, j))
                - space.x_keys[unsigned(dim + axis), unsigned(i)]
            )
            a = multiply_add(gap, matrix[unsigned(row), axis], a)
            b = multiply_add(gap, matrix[unsigned(row + 1), axis], b)
            c = multiply_add(gap, matrix[unsigned(row + 2), axis], c)
            d = multiply_add(gap, matrix[unsigned(row + 3), axis], d)
        squares += (a * a + b * b) + (c * c + d * d)
    return squares


@linked
def measure(space: Space, i: int, block: int, wanted: int, out: Floats, at: int) -> None:
    """Set out[at + k] to the distance from key i of x to key block + k of y, for each wanted bit.

    The other items of `out`, up to the next multiple of 16, may change too.
    """
    x, y, x_keys, y_keys, last = space.x, space.y, space.x_keys, space.y_keys, len(space.x_keys) - 1
    if space.kind == GIVEN:  # It is never searched, so the wanted bits are the first ones.
        start = unsigned(y_keys[last, block])
        for k in range(unsigned(bit_count(wanted))):
            j = start + k
            out[unsigned(at) + k] = x[unsigned(i), j] if x.shape[1] else y[j, unsigned(i)]
        return
    if is_wide(space):
        measure_wide(space, i, block, wanted, out, at)
        return
    while wanted:
        group = lowest_bit(wanted) & -LANES
        lengths, doubtful = _narrow(space, i, block + group)
        store(out, at + group, lengths)
        doubtful = (doubtful & ALL_LANES) << group & wanted
        wanted &= ~(ALL_LANES << group)
        while doubtful:
            k, doubtful = lowest_bit(doubtful), doubtful & (doubtful - 1)
            first = last - space.x.shape[1]
            a, b = x_keys[first:last, i], y_keys[first:last, block + k]
            out[at + k] = measure_carefully(space.kind, space.shape, a, b)
            spend(space.clock, 64 * last)
