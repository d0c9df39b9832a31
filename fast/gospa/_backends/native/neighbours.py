"""Which points are near a box or a point: screened 16 at a time, then measured and recorded."""

import math
from typing import NamedTuple

import numpy as np

from ..._bases import SAFE_LOW
from ..._inputs import Floats, Indices
from .axes import HIGH, LOW, MARGIN, UNIT
from .compiling import Table, inlined, signed, unsigned
from .lanes import ALL_LANES, LANES, bit_count, first_bits, load, lowest_bit, multiply_add, repeat
from .measuring import BLOCK, measure
from .pairwise import add_gap, measure_carefully
from .space import (
    CHEBYSHEV,
    EUCLIDEAN,
    IOU,
    MANHATTAN,
    Space,
)


class Found(NamedTuple):
    """The fields of `ClosePairs`, to be filled. The distances have room for a block more."""

    starts: Indices
    columns: Indices
    distances: Floats
    row_points: Indices
    column_points: Indices


@inlined
def screen(kind: int, keys: Table, first: int, end: int, box: Table, is_point: bool) -> int:
    """A bit for each point of the block at `first` that may be close to the box."""
    near, size = 0, end - first if end - first < BLOCK else BLOCK
    for lane in range(0, size, LANES):
        near |= (_far(kind, keys, first + lane, box, is_point) ^ ALL_LANES) << lane
    return int(near & first_bits(size))


@inlined
def _far(kind: int, keys: Table, first: int, box: Table, is_point: bool) -> int:
    """A bit for each of 16 points that cannot be close to the box, or to its low corner."""
    far, total = 0, repeat(0.0)
    if kind == IOU:
        for axis in range(2 if box[0, UNIT] else 0):
            far |= load(keys, (axis, first)) > box[axis + 2, LOW if is_point else HIGH]
            far |= load(keys, (axis + 2, first)) < box[axis, LOW]
        return far
    for axis in range(len(box)):
        key, nearest = load(keys, (axis, first)), repeat(box[axis, LOW])
        if not is_point:
            nearest = np.minimum(np.maximum(key, nearest), box[axis, HIGH])
        gap = (key - nearest) * box[axis, UNIT]
        if kind == MANHATTAN:
            total += abs(gap)
        elif kind == CHEBYSHEV:
            total = np.maximum(total, abs(gap))
        else:
            total = multiply_add(gap, gap, total)
        # In many dimensions a few axes usually rule out all the lanes: look after every four.
        if axis & 3 == 3 and (total > 1.0) == ALL_LANES:
            break
    return int(total > 1.0)


@inlined
def _record(y_keys: Table, j: int, length: float, found: Found, count: int, seen: int) -> int:
    """Write a pair at `count`, if there is room. Return how many columns have a number now."""
    index = int(y_keys[unsigned(len(y_keys) - 1), j])
    if index >= 0:  # From now on its key holds ~column in place of its index.
        found.column_points[unsigned(seen)], index = index, ~seen
        y_keys[unsigned(len(y_keys) - 1), j] = index
        seen += 1
    if count < len(found.columns):
        found.columns[unsigned(count)], found.distances[unsigned(count)] = ~index, length
    return seen


@inlined
def add_row(
    space: Space, i: int, kept: int, c: float, box: Table, found: Found, count: int, seen: int
) -> tuple[int, int, int]:
    """Record the close pairs of key i of x among the first `kept` of y.

    Return `count` and `seen` with these added, and how many pairs had to be measured.
    """
    measured = 0
    for axis in range(len(box)):
        box[axis, LOW] = space.x_keys[axis, i]
    for block in range(0, kept, BLOCK):
        near = screen(space.kind, space.y_keys, block, kept, box, True)
        at = count if count < len(found.columns) else len(found.columns)
        if near:
            measure(space, signed(i), block, near, found.distances, at)
            measured += bit_count(near)
        while near:
            bit, near = lowest_bit(near), near & (near - 1)
            length = found.distances[unsigned(at + bit)]
            if length < c:
                seen = _record(space.y_keys, unsigned(block + bit), length, found, count, seen)
                count += 1
    return count, seen, measured


@inlined
def _plain_distance(kind: int, dim: int, x: Table, i: int, y: Table, j: int) -> float:
    total = squares = top = 0.0
    for axis in range(dim):
        gap = abs(y[axis, j] - x[axis, i])
        total, squares, top = total + gap, squares + gap * gap, gap if gap > top else top
    if kind != EUCLIDEAN:
        return total if kind == MANHATTAN else top
    if squares < SAFE_LOW**2 and total > 0:
        return measure_carefully(kind, x[:0], x[:dim, i], y[:dim, j])
    return math.sqrt(squares)


@inlined
def add_plain_row(
    space: Space,
    kind: int,
    dim: int,
    i: int,
    kept: int,
    c: float,
    found: Found,
    count: int,
    seen: int,
) -> tuple[int, int]:
    """`add_row` without a call, for a norm of narrow points and a c whose square is safe."""
    x, y, block = space.x_keys, space.y_keys, 0
    bound = (c * c if kind == EUCLIDEAN else c) * MARGIN
    while block < kept:
        near, lane, size = 0, 0, kept - block if kept - block < BLOCK else BLOCK
        while lane < size:
            totals = repeat(0.0)
            for axis in range(dim):
                totals = add_gap(kind, totals, load(y, (axis, block + lane)) - x[axis, i])
                if axis & 3 == 3 and not totals < bound:
                    break
            near |= (totals < bound) << lane
            lane += LANES
        near &= first_bits(size)
        while near:
            j, near = unsigned(block + lowest_bit(near)), near & (near - 1)
            length = _plain_distance(kind, dim, x, i, y, j)
            seen = _record(y, j, length, found, count, seen)
            count += length < c
        block += BLOCK
    return count, seen
