"""Whole frames, from points to price, without returning to Python in between."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from ... import _pricing
from ..._inputs import Floats, Indices
from ..._pricing import is_resolved, largest, power_sum, relative_power
from ..._results import Metric
from .calls import catching, linked, pass_error_on
from .compiling import IndexTable, Points, Table, helper, inlined, kernel, unsigned
from .dense import IS_PRICED, Costs, assign_dense, measure_again, measure_all, padded
from .lanes import LANES
from .measuring import BLOCK
from .neighbours import Found
from .search import CROWDED, search, search_scratch
from .space import GIVEN, NARROW, Space
from .sparse import MATCHED, NONE, assign_sparse, path_scratch

inlined(is_resolved)
helper(power_sum)
helper(largest)
price = linked(_pricing.price)

ROOM = 2**18  # A frame with more close pairs than this is left to the general code.
# What a frame has in place of its distance if it is dense, and its matrix needs more memory.
NEEDS_MATRIX = -1.0


class Workspace(NamedTuple):
    box: Table
    stack: Indices
    found: Found
    memory: Floats  # For the costs of the close pairs, or for a full matrix.
    values: Table
    links: IndexTable
    chosen: Indices


@inlined
def _is_lopsided(kind: int, dim: int, fewer: int, more: int) -> bool:
    """Are there so few rows that to measure all pairs is quicker than to prepare a search?"""
    if kind == GIVEN or dim > NARROW:
        return fewer > 0 and (kind == GIVEN or fewer <= 32)
    return 0 < fewer <= dim and more > 4 * LANES


@inlined
def _assign_close_pairs(space: Space, costs: Costs, count: int, work: Workspace) -> None:
    found, memory = work.found, work.memory
    for pair in range(count):
        memory[pair] = relative_power(found.distances[pair], costs.scale, costs.p) * costs.weight
    n, m, chosen = len(space.x), len(space.y), work.chosen
    assign_sparse(
        found.starts, found.columns, memory, n, m, chosen, work.values, work.links, space.clock
    )


@inlined
def _collect(space: Space, dense: bool, swapped: bool, work: Workspace, partner: Indices) -> int:
    """Enter the chosen pairs in `partner`, and their distances in values[MATCHED]; count them."""
    found, matched, size = work.found, work.values[MATCHED], 0
    for i in range(len(partner)):
        partner[i] = NONE
    for row in range(len(space.x)):
        i, j = row, work.chosen[row]
        if j == NONE:
            continue
        if dense and work.links[IS_PRICED, row]:
            measure_again(space, i, j, matched, size)
        elif dense:
            matched[unsigned(size)] = work.memory[unsigned(i * padded(len(space.y)) + j)]
        else:
            matched[unsigned(size)] = found.distances[unsigned(j)]
            i, j = found.row_points[row], found.column_points[unsigned(found.columns[unsigned(j)])]
        partner[unsigned(j if swapped else i)] = i if swapped else j
        size += 1
    return size


@catching
def _solve_frame(
    space: Space, swapped: bool, metric: Metric, limit: int, work: Workspace, partner: Indices
) -> tuple[float, float, int]:
    """The distance, the localisation and the number of pairs. The rows, x, are the smaller set."""
    c, p, alpha, normalised, rho = metric
    kind, fewer, more, room = space.kind, len(space.x), len(space.y), len(work.found.columns)
    count = CROWDED
    if not _is_lopsided(kind, space.x.shape[1], fewer, more):
        count = search(space, c, room, True, work.box, work.stack, work.found)
    dense = count == CROWDED
    if dense and fewer * padded(more) > len(work.memory):
        return NEEDS_MATRIX, 0.0, 0
    costs = Costs(c, p, c, 1.0)
    for _ in range(3 if dense or 0 <= count <= room else 0):
        if not dense:
            _assign_close_pairs(space, costs, count, work)
        elif 0 <= measure_all(space, c, work.memory) <= limit:
            assign_dense(
                work.memory, fewer, more, costs, work.chosen, work.values, work.links, space.clock
            )
        else:
            break
        matched = work.values[MATCHED][: _collect(space, dense, swapped, work, partner)]
        total = 0.0
        for length in matched:
            total += relative_power(length, costs.scale, p)
            if total * costs.weight >= 1:
                break
        # As in `optimal_matching`.
        if not is_resolved(total * costs.weight, len(matched) == fewer) and largest(matched) > 0:
            costs = Costs(c, p, largest(matched), 0.5 / power_sum(matched, largest(matched), p))
            continue
        n, m = (more, fewer) if swapped else (fewer, more)
        distance, localisation = price(matched, n, m, c, p, alpha, normalised, rho)
        return distance, localisation, len(matched)
    return math.nan, 0.0, 0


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
    out: Floats,
) -> tuple[float, float]:
    """Give each frame its part of `partner`, and its distance, localisation and pairs in `out`.

    A row of `sizes` is how many of x and of y the next frame takes. With no sizes, x and y are one
    frame, whose distance and localisation are returned, and `out` is memory for its matrix, if any.
    The distance is NaN for a frame that is left to the general code: one that is invalid, too
    large, or not resolved in three rounds. It may also be NEEDS_MATRIX.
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
    room = room if room < most_rows * padded(most_columns) else most_rows * padded(most_columns)

    # Few allocations, since they are much of the time of a small problem.
    ints, floats = np.empty((4, most_columns + 1), np.int64), np.empty(2 * room + BLOCK, np.float64)
    found = Found(ints[0], np.empty(room, np.int64), floats[room:], ints[1], ints[2])
    memory = out if single and len(out) else floats
    x_keys, y_keys, box, stack = search_scratch(kind, x.shape[1], most_rows, most_columns)
    values, links = path_scratch(most_columns)
    work, clock = Workspace(box, stack, found, memory, values, links, ints[3]), stack[-1:]

    metric = Metric(c, p, alpha, normalised, rho)
    distance = localisation = math.nan
    x_end = y_end = 0
    failed = False
    for frame in range(frames):
        n, m = (len(x), len(y)) if single else (sizes[frame, 0], sizes[frame, 1])
        x_end, y_end = x_end + n, y_end + m
        rows, columns = x[x_end - n : x_end], y[y_end - m : y_end]
        if n > m:
            rows, columns = columns, rows
        space = Space(kind, shape, rows, columns, x_keys, y_keys, clock)
        outcome, failed = _solve_frame(
            space, n > m, metric, limit, work, partner[x_end - n : x_end]
        )
        distance, localisation, size = outcome
        if failed:
            break
        if not single:
            out[3 * frame], out[3 * frame + 1], out[3 * frame + 2] = distance, localisation, size
    if failed:
        pass_error_on()
    return distance, localisation
