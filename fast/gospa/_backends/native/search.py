"""Finding the pairs closer than c without measuring all pairs.

The points x are halved again and again, as in a k-d tree. Each part keeps only the points y that
are near its bounding box, and a small part is compared with all that it has kept. Nothing depends
on a grid, so the spread and the offset of the coordinates do not matter.
"""

import numpy as np

from ..._inputs import Floats, Indices
from .compiling import Points, Table, allocator, helper, inlined, kernel, unsigned
from .measuring import (
    CHEBYSHEV,
    EUCLIDEAN,
    GREAT_CIRCLE,
    MAHALANOBIS,
    MANHATTAN,
    distance,
    load_keys,
    set_units,
)
from .vectors import (
    HIGH,
    LANES,
    LOW,
    UNIT,
    lowest_bit,
    screen_chebyshev,
    screen_euclidean,
    screen_manhattan,
)

LEAF = 64  # A part with no more points than this is not divided.
BLOCK = 64  # Points are screened this many at a time, each giving one bit.
STACK = 3 * 64  # The smaller part goes first, so 64 waiting parts suffice for any size.

Scratch = tuple[Table, Table, Table, Indices]


@allocator
def search_scratch(kind: int, dim: int, n: int, m: int) -> Scratch:
    """The keys of the two sets, a box, and the stack of parts that wait."""
    axes = 3 if kind == GREAT_CIRCLE else dim
    height = axes + (dim if kind in (GREAT_CIRCLE, MAHALANOBIS) else 0) + 1
    return (
        np.empty((height, n), np.float64),
        np.empty((height, m + LANES), np.float64),
        np.empty((axes, 3), np.float64),
        np.empty(STACK, np.int64),
    )


@inlined
def _screen(kind: int, keys: Table, first: int, end: int, box: Table, is_point: bool) -> int:
    """A bit for each point of the block at `first` that may be close to the box."""
    size = end - first if end - first < BLOCK else BLOCK
    near = lane = 0
    if is_point and kind == EUCLIDEAN and len(box) == 2:  # The commonest case, with constants.
        while lane < size:
            near |= screen_euclidean(keys, first + lane, box, 2, True) << lane
            lane += LANES
    while lane < size:
        if kind == MANHATTAN:
            near |= screen_manhattan(keys, first + lane, box, len(box), is_point) << lane
        elif kind == CHEBYSHEV:
            near |= screen_chebyshev(keys, first + lane, box, len(box), is_point) << lane
        else:
            near |= screen_euclidean(keys, first + lane, box, len(box), is_point) << lane
        lane += LANES
    return near & ~(-2 << (size - 1))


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


@kernel
def search(
    kind: int,
    shape: Table,
    x: Points,
    y: Points,
    c: float,
    limit: int,
    scratch: Scratch,
    found: tuple[Indices, Indices, Floats, Indices, Indices],
) -> int:
    """Return the number of close pairs, or a number above `limit`, or -1 for an invalid point.

    As many pairs as fit go into `found`. Rows and columns are numbered as they are met, so that
    points near in space are near in memory; the last two arrays give their own indices.
    """
    x_keys, y_keys, box, stack = scratch
    starts, columns, distances, row_points, column_points = found
    whiten = set_units(kind, shape, x, y, c, box)
    if not (load_keys(kind, shape, whiten, x, x_keys) & load_keys(kind, shape, whiten, y, y_keys)):
        return -1
    axes, last = len(box), len(x_keys) - 1
    count = row = seen = 0
    first, end, kept, top = 0, len(x), len(y), 0
    while True:
        if end - first > LEAF // 4 and kept > BLOCK:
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
        for position in range(unsigned(first), unsigned(end)):
            row_points[row], starts[row] = int(x_keys[last, position]), count
            row += 1
            for axis in range(axes):
                box[axis, LOW] = x_keys[axis, position]
            for block in range(0, kept, BLOCK):
                near = _screen(kind, y_keys, block, kept, box, True)
                while near:
                    other = unsigned(block + lowest_bit(near))
                    near &= near - 1
                    length = distance(kind, shape, x_keys, position, y_keys, other)
                    index = int(y_keys[last, other])
                    if index >= 0:  # From now on its key holds ~column in place of its index.
                        column_points[unsigned(seen)], index = index, ~seen
                        y_keys[last, other] = index
                        seen += 1
                    if count < len(columns):
                        columns[unsigned(count)], distances[unsigned(count)] = ~index, length
                    count += length < c
            if count > limit:
                return count
        if top == 0:
            starts[row] = count
            return count
        top -= 3
        first, end, kept = stack[top], stack[top + 1], stack[top + 2]
