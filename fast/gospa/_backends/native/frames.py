"""Whole frames, from points to price, without returning to Python in between."""

import math
from functools import partial

import numpy as np

from ... import _pricing
from ..._inputs import Indices
from ..._pricing import is_resolved, largest, power_sum, relative_power
from .compiling import IndexTable, Points, Table, helper, inlined, kernel, unsigned
from .paths import NONE, augment_all, path_scratch
from .search import search, search_scratch

inlined(relative_power)
inlined(is_resolved)
helper(power_sum)
helper(largest)
price = kernel(_pricing.price)

ROOM = 2**18  # A frame with more close pairs than this is left to the general code.


@partial(kernel, allocates=True)
def solve_frames(
    kind: int,
    shape: Table,
    x: Points,
    y: Points,
    sizes: IndexTable,
    c: float,
    p: float,
    alpha: float,
    normalised: bool,
    rho: float,
    limit: int,
    partner: Indices,
    totals: Table,
) -> tuple[float, float]:
    """Give each frame its part of `partner`, and a row (distance, localisation, pairs) of `totals`.

    A row of `sizes` is how many of x and of y the next frame takes. With no sizes, x and y are one
    frame, whose distance and localisation are returned. The distance is NaN for a frame that is
    left to the general code: one that is invalid, too large, or not resolved in three rounds.
    """
    single = len(sizes) == 0
    frames = 1 if single else len(sizes)
    most_rows = most_columns = 0
    for frame in range(frames):
        n, m = (len(x), len(y)) if single else (sizes[frame, 0], sizes[frame, 1])
        fewer, more = (n, m) if n < m else (m, n)
        most_rows = fewer if fewer > most_rows else most_rows
        most_columns = more if more > most_columns else most_columns
    room = limit if limit < ROOM else ROOM
    room = room if room < most_rows * most_columns else most_rows * most_columns
    # Few allocations, since they are much of the time of a small problem.
    ints = np.empty((4, most_columns + 1), np.int64)
    floats = np.empty((3, room), np.float64)
    starts, row_points, column_points, chosen = ints[0], ints[1], ints[2], ints[3]
    columns, lengths, costs, matched = np.empty(room, np.int64), floats[0], floats[1], floats[2]
    found = starts, columns, lengths, row_points, column_points
    for_search = search_scratch(kind, x.shape[1], most_rows, most_columns)
    values, links = path_scratch(most_columns)

    distance = localisation = math.nan
    x_end = y_end = 0
    for frame in range(frames):
        n, m = (len(x), len(y)) if single else (sizes[frame, 0], sizes[frame, 1])
        fewer, more = (n, m) if n < m else (m, n)
        x_first, x_end, y_end = x_end, x_end + n, y_end + m
        first, second = x[x_first:x_end], y[y_end - m : y_end]
        if n > m:
            first, second = second, first
        count = search(kind, shape, first, second, c, room, for_search, found)
        distance, scale, weight, size = math.nan, c, 1.0, 0
        for _ in range(3 if 0 <= count <= room else 0):
            for pair in range(count):
                costs[pair] = relative_power(lengths[pair], scale, p) * weight
            augment_all(starts, columns, costs, fewer, more, chosen, values, links)
            for i in range(n):
                partner[unsigned(x_first + i)] = NONE
            size, total = 0, 0.0
            for row in range(fewer):
                if chosen[row] != NONE:
                    taken = unsigned(chosen[row])
                    i, j = row_points[row], column_points[unsigned(columns[taken])]
                    i, j = (j, i) if n > m else (i, j)
                    partner[unsigned(x_first + i)] = j
                    matched[unsigned(size)] = lengths[taken]
                    size, total = size + 1, total + costs[taken]
            distances = matched[:size]
            if not is_resolved(total, size == fewer):  # As in `optimal_matching`.
                scale = largest(distances)
                if scale > 0:
                    weight = 0.5 / power_sum(distances, scale, p)
                    continue
            distance, localisation = price(distances, n, m, c, p, alpha, normalised, rho)
            break
        if not single:
            totals[frame, 0], totals[frame, 1], totals[frame, 2] = distance, localisation, size
    return distance, localisation
