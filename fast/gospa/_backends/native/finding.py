"""Close pairs in any number: they are counted first if need be, and too many are never held."""

import numpy as np

from ..._bases import Base
from ..._control import reserve
from ..._frames import Packed
from ..._inputs import Floats
from ..._pairs import ClosePairs, FramePairs, too_many_pairs
from ..._sampling import estimate_close_points
from .calls import from_python
from .encoding import Encoded, encode
from .measuring import BLOCK
from .search import search_points, search_scratch

FIRST_ROOM = 2**21  # If this is too little, the search counts the pairs and is then repeated.


def close_pairs(x: Floats, y: Floats, c: float, base: Base, limit: int) -> ClosePairs:
    swapped = len(x) > len(y)
    x, y = (y, x) if swapped else (x, y)
    n, m = len(x), len(y)
    room = min(n * m, limit, max(FIRST_ROOM, min(16 * n, 2**24)))
    if n * m > FIRST_ROOM:
        estimate = estimate_close_points(x, y, c, base, limit)
        if estimate.is_past_limit:
            raise too_many_pairs(c, limit)
        if estimate.pairs < limit / 2:
            room = max(room, min(n * m, 2 * estimate.pairs))
    kind, shape, x, y = _encode_valid(base, x, y)
    scratch = search_scratch(kind, x.shape[1], n, m)
    starts, row_points, column_points = (np.empty(size, np.int64) for size in (n + 1, n, m))
    while True:
        reserve(room)
        columns, distances = np.empty(room, np.int64), np.empty(room + BLOCK)
        found = starts, columns, distances, row_points, column_points
        count = from_python(search_points)(kind, shape, x, y, c, limit, scratch, found)
        if count > limit:
            raise too_many_pairs(c, limit)
        if count <= room:
            pairs = columns[:count], distances[:count]
            return ClosePairs(starts, *pairs, row_points, column_points, swapped)
        room = count


def close_pairs_by_frame(frames: Packed, c: float, base: Base, limit: int) -> FramePairs:
    kind, shape, x, y = _encode_valid(base, frames.x, frames.y)
    scratch = search_scratch(kind, x.shape[1], *frames.sizes.max(axis=0).tolist())
    # Each frame fills its own part of these, with numbers that count from its own start.
    starts, row_points = np.zeros(len(x) + 1, np.int64), np.zeros(len(x), np.int64)
    column_points = np.empty(len(y), np.int64)
    room, search = min(limit, max(FIRST_ROOM, 4 * len(x))), from_python(search_points)
    while True:
        columns, distances = np.empty(room, np.int64), np.empty(room + BLOCK)
        total, spans = 0, []
        for x_rows, y_rows in frames.with_pairs():
            used = min(total, room)
            found = (
                starts[x_rows.start :],
                columns[used:],
                distances[used:],
                row_points[x_rows],
                column_points[y_rows],
            )
            count = search(kind, shape, x[x_rows], y[y_rows], c, limit - total, scratch, found)
            total += count
            if total > limit:
                raise too_many_pairs(c, limit)
            spans.append((x_rows.start, x_rows.stop, y_rows.start, count))
        if total <= room:
            break
        room = total
    x_first, x_end, y_first, counts = np.array(spans, np.int64).reshape(-1, 4).T
    row_counts = np.diff(starts)
    row_counts[x_end - 1] = counts - starts[x_end - 1]  # The next frame has overwritten its end.
    row_counts[np.repeat(frames.sizes[:, 1] == 0, frames.sizes[:, 0])] = 0
    x_first, y_first = np.repeat(x_first, counts), np.repeat(y_first, counts)
    truths = x_first + np.repeat(row_points, row_counts)
    return FramePairs(truths, y_first + column_points[y_first + columns[:total]], distances[:total])


def _encode_valid(base: Base, x: Floats, y: Floats) -> Encoded:
    encoded = encode(base, x, y)
    assert encoded is not None
    return encoded
