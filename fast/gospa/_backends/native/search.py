"""Finding the pairs closer than c without measuring all pairs.

The points x are halved again and again, as in a k-d tree. Each part keeps only the points y that
are near its bounding box, and a small part is compared with all that it has kept. Nothing depends
on a grid, so the spread and the offset of the coordinates do not matter.
"""

import numpy as np

from ..._inputs import Floats, Indices
from .axes import HIGH, LOW, UNIT, load_axes
from .calls import linked, on_demand, spend
from .compiling import Points, Table, allocator, helper, inlined, signed, unsigned
from .lanes import LANES, lowest_bit
from .measuring import BLOCK
from .neighbours import Found, add_plain_row, add_row, screen
from .space import (
    CHEBYSHEV,
    EUCLIDEAN,
    INVALID,
    NARROW,
    WHITENED,
    Space,
    key_counts,
    load_points,
)

LEAF = 64  # A part with no more points than this is not divided.
STACK = 3 * 64  # The smaller part goes first, so 64 waiting parts suffice for any size.
CROWDED = -2  # What a search may return in place of a count.
DENSE = 0.2  # With this share of the pairs close, a full matrix is quicker than a sparse one.
MODEST_MATRIX = 2**25  # Entries: a quarter of a gigabyte.


@allocator
def search_scratch(kind: int, dim: int, n: int, m: int) -> tuple[Table, Table, Table, Indices]:
    """The keys of the two sets, a box, and the stack of parts that wait, with a clock below it."""
    axes, height = key_counts(kind, dim)
    for_a_tile = dim if kind == WHITENED else 0  # See `tiles.measure_in_tiles`.
    stack = np.empty(STACK + 1, np.int64)
    stack[-1] = 0
    return (
        np.empty((height, n + LANES), np.float64),
        np.empty((height, m + LANES + for_a_tile), np.float64),
        np.empty((axes, 3), np.float64),
        stack,
    )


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
        near = screen(kind, keys, block, end, box, False)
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
    # Where space rules out few wide points, a matrix is quicker: it is filled a tile at a time.
    may_be_futile = may_be_crowded and dim > NARROW and n * m <= MODEST_MATRIX
    count = row = seen = measured = 0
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
                count, seen = add_plain_row(
                    space, signed(EUCLIDEAN), signed(2), i, kept, c, found, count, seen
                )
            elif plain:
                count, seen = add_plain_row(space, kind, dim, i, kept, c, found, count, seen)
            else:
                count, seen, more = add_row(space, i, kept, c, box, found, count, seen)
                measured += more
            spend(space.clock, kept * (dim + 16))
            if count > crowd + dense_row * row or count > limit:
                return CROWDED if count > dense_row * row else count
            if may_be_futile and measured > (row + n // 16) * m // 2:
                return CROWDED
        if top == 0:
            found.starts[row] = count
            return count
        top -= 3
        first, end, kept = stack[top], stack[top + 1], stack[top + 2]


@on_demand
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
