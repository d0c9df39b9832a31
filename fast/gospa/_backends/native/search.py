"""Finding the pairs closer than c without measuring all pairs.

The points x are halved again and again, as in a k-d tree. Each part keeps only the points y that
are near its bounding box, and a small part is compared with all that it has kept. Nothing depends
on a grid, so the spread and the offset of the coordinates do not matter.
"""

import math
from typing import NamedTuple

import numpy as np

from ..._bases import SAFE_LOW
from ..._inputs import Floats, Indices
from .axes import HIGH, LOW, MARGIN, UNIT, load_axes
from .calls import linked, spend
from .compiling import Points, Table, allocator, helper, inlined, signed, unsigned
from .lanes import ALL_LANES, LANES, first_bits, load, lowest_bit, multiply_add, repeat
from .measuring import BLOCK, measure
from .pairwise import add_gap, measure_carefully
from .space import (
    CHEBYSHEV,
    EUCLIDEAN,
    INVALID,
    IOU,
    MANHATTAN,
    NARROW,
    Space,
    key_counts,
    load_points,
)

LEAF = 64  # A part with no more points than this is not divided.
STACK = 3 * 64  # The smaller part goes first, so 64 waiting parts suffice for any size.
CROWDED = -2  # What a search may return in place of a count.
DENSE = 0.2  # With this share of the pairs close, a full matrix is quicker than a sparse one.


class Found(NamedTuple):
    """The fields of `ClosePairs`, to be filled. The distances have room for a block more."""

    starts: Indices
    columns: Indices
    distances: Floats
    row_points: Indices
    column_points: Indices


@allocator
def search_scratch(kind: int, dim: int, n: int, m: int) -> tuple[Table, Table, Table, Indices]:
    """The keys of the two sets, a box, and the stack of parts that wait, with a clock below it."""
    axes, height = key_counts(kind, dim)
    stack = np.empty(STACK + 1, np.int64)
    stack[-1] = 0
    return (
        np.empty((height, n + LANES), np.float64),
        np.empty((height, m + LANES), np.float64),
        np.empty((axes, 3), np.float64),
        stack,
    )


@inlined
def _screen(kind: int, keys: Table, first: int, end: int, box: Table, is_point: bool) -> int:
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


@helper
def _bound(keys: Table, first: int, end: int, box: Table) -> int:
    """Set the box around these points, and return its longest axis."""
    longest, length = 0, 0.0
    for axis in range(len(box)):
        low = high = keys[axis, first]
        for position in range(unsigned(first), unsigned(end)):
            key = keys[axis, position]
            low, high = key if key < low else low, key if key > high else high
        box[axis, LOW], box[axis, HIGH] = low, high
        if (high - low) * box[axis, UNIT] > length:
            longest, length = axis, (high - low) * box[axis, UNIT]
    return longest


@helper
def _keep_near(kind: int, keys: Table, end: int, box: Table) -> int:
    """Move the points that may be close to the box to the front, and count them."""
    kept = 0
    for block in range(0, end, BLOCK):
        near = _screen(kind, keys, block, end, box, False)
        while near:
            _swap(keys, unsigned(kept), unsigned(block + lowest_bit(near)))
            near &= near - 1
            kept += 1
    return kept


@helper
def _divide(keys: Table, first: int, end: int, axis: int, low: float) -> int:
    """Move the points below a pivot to the front, some but not all, and return where they end."""
    # The median of three points, a third of the range apart from a scrambled start.
    size, pick = end - first, (first * 40503 + end * 2654435761) & (2**62 - 1)
    a = keys[axis, first + pick % size]
    b = keys[axis, first + (pick + size // 3) % size]
    c = keys[axis, first + (pick + 2 * size // 3) % size]
    a, b = (a, b) if a < b else (b, a)
    pivot = a if c < a else b if c > b else c
    middle = first
    for position in range(unsigned(first), unsigned(end)):
        key = keys[axis, position]
        _swap(keys, unsigned(middle), position)
        middle += (key < pivot) | (key == low)
    # Any division is valid. This one bounds the depth if the points will only peel off one by one.
    least, most = first + size // 64, end - size // 64
    return least if middle < least else most if middle > most else middle


@inlined
def _swap(keys: Table, a: int, b: int) -> None:
    for axis in range(len(keys)):
        keys[axis, a], keys[axis, b] = keys[axis, b], keys[axis, a]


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
def _any_row(
    space: Space, i: int, kept: int, c: float, box: Table, found: Found, count: int, seen: int
) -> tuple[int, int]:
    """Add the close pairs of key i of x among the first `kept` of y, to `count` and `seen`."""
    for axis in range(len(box)):
        box[axis, LOW] = space.x_keys[axis, i]
    for block in range(0, kept, BLOCK):
        near = _screen(space.kind, space.y_keys, block, kept, box, True)
        at = count if count < len(found.columns) else len(found.columns)
        if near:
            measure(space, i, block, near, found.distances, at)
        while near:
            bit, near = lowest_bit(near), near & (near - 1)
            length = found.distances[unsigned(at + bit)]
            if length < c:
                seen = _record(space.y_keys, unsigned(block + bit), length, found, count, seen)
                count += 1
    return count, seen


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
def _plain_row(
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
    """`_any_row` without a call, for a norm of narrow points and a c whose square is safe."""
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


@linked
def search(
    space: Space,
    c: float,
    limit: int,
    may_be_crowded: bool,
    box: Table,
    stack: Indices,
    found: Found,
) -> int:
    """Return the number of close pairs, or a number above `limit`, or INVALID for a bad point.

    As many pairs as fit go into `found`. Rows and columns are numbered as they are met, so that
    points near in space are near in memory; the last two arrays give their own indices.
    If allowed, the search gives up with CROWDED as soon as the matrix shows itself dense.
    """
    kind, x_keys, y_keys, (n, dim), m = (
        space.kind,
        space.x_keys,
        space.y_keys,
        space.x.shape,
        len(space.y),
    )
    if not (load_points(kind, space.x, x_keys, 0) & load_points(kind, space.y, y_keys, 0)):
        return INVALID
    plain = kind <= CHEBYSHEV and dim <= NARROW and 1e-100 < c < 1e100
    in_plane = plain and kind == EUCLIDEAN and dim == 2
    if not ((plain and m <= BLOCK) or load_axes(space, c, box)):
        return INVALID
    dense_row = int(DENSE * m) if may_be_crowded and m > 2 * LANES else m
    crowd = dense_row * n // 16  # The first rows may be a crowd in a sparse scene.
    count = row = seen = 0
    first, end, kept, top = 0, n, m, 0
    while True:
        if end - first > LEAF // 4 and kept > BLOCK:
            spend(space.clock, (end - first + kept) * 8 * len(x_keys))
            axis = _bound(x_keys, first, end, box)
            kept = _keep_near(kind, y_keys, kept, box)
            if end - first > LEAF and kept > BLOCK // 2 and box[axis, LOW] < box[axis, HIGH]:
                middle = _divide(x_keys, first, end, axis, box[axis, LOW])
                if middle - first < end - middle:
                    stack[top], stack[top + 1], end = middle, end, middle
                else:
                    stack[top], stack[top + 1], first = first, middle, middle
                stack[top + 2] = kept
                top += 3
                continue
        for i in range(unsigned(first), unsigned(end)):
            found.row_points[unsigned(row)] = int(x_keys[unsigned(len(x_keys) - 1), i])
            found.starts[unsigned(row)], row = count, row + 1
            if in_plane:  # The commonest case, compiled with constants.
                count, seen = _plain_row(
                    space, signed(EUCLIDEAN), signed(2), i, kept, c, found, count, seen
                )
            elif plain:
                count, seen = _plain_row(space, kind, dim, i, kept, c, found, count, seen)
            else:
                count, seen = _any_row(space, i, kept, c, box, found, count, seen)
            spend(space.clock, kept * (dim + 16))
            if count > crowd + dense_row * row or count > limit:
                return CROWDED if count > dense_row * row else count
        if top == 0:
            found.starts[row] = count
            return count
        top -= 3
        first, end, kept = stack[top], stack[top + 1], stack[top + 2]


@linked
def search_points(
    kind: int,
    shape: Table,
    x: Points,
    y: Points,
    c: float,
    limit: int,
    scratch: tuple[Table, Table, Table, Indices],
    found: tuple[Indices, Indices, Floats, Indices, Indices],
) -> int:
    """`search` for Python, which passes plain tuples much sooner than named ones."""
    x_keys, y_keys, box, stack = scratch
    space = Space(kind, shape, x, y, x_keys, y_keys, stack[-1:])
    return search(space, c, limit, False, box, stack, Found(*found))
