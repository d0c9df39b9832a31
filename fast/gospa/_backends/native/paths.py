"""The sparse partial assignment, by shortest augmenting paths.

Row i has the pairs from starts[i] up to starts[i + 1], and may stay unassigned at a cost of 1.
Each column has a price, which is 0 while it is free. Every row that has been dealt with holds the
option whose cost plus price is least, and that makes the matching optimal in the end.
"""

import math

import numpy as np

from ..._inputs import Floats, Indices
from .compiling import IndexTable, Table, allocator, helper, inlined, kernel, signed, unsigned
from .vectors import LANES, lowest_bit, shorter

NONE, WAITING = -1, -2
# The rows of `values` and of `links`. They have an entry for each column: its price, the length of
# the best path to it, the cost of its pair, its row, the last step of that path, its place in the
# heap. But QUEUED and HEAP are the binary heap itself: lengths, and their columns.
PRICE, LENGTH, PAID, QUEUED = range(4)
OWNER, VIA_ROW, VIA_PAIR, PLACE, HEAP = range(5)


@allocator
def path_scratch(m: int) -> tuple[Table, IndexTable]:
    return np.empty((4, m), np.float64), np.empty((5, m), np.int64)


@inlined
def _put(values: Table, links: IndexTable, place: int, length: float, column: int) -> None:
    values[QUEUED, unsigned(place)], links[HEAP, unsigned(place)] = length, column
    links[PLACE, unsigned(column)] = place


@inlined
def _rise(values: Table, links: IndexTable, place: int, length: float, column: int) -> None:
    while place > 0 and values[QUEUED, unsigned((place - 1) >> 1)] > length:
        parent = (place - 1) >> 1
        _put(values, links, place, values[QUEUED, unsigned(parent)], links[HEAP, unsigned(parent)])
        place = parent
    _put(values, links, place, length, column)


@inlined
def _sink(values: Table, links: IndexTable, size: int) -> None:
    """Refill the top of the heap, which has been taken, from its last entry at `size`."""
    length, column, place = values[QUEUED, size], links[HEAP, size], 0
    while 2 * place + 1 < size:
        child = 2 * place + 1
        right_is_less = values[QUEUED, unsigned(child + 1)] < values[QUEUED, unsigned(child)]
        child += right_is_less & (child + 1 < size)
        if values[QUEUED, unsigned(child)] > length:  # Sinking past ties keeps the search broad.
            break
        _put(values, links, place, values[QUEUED, unsigned(child)], links[HEAP, unsigned(child)])
        place = child
    _put(values, links, place, length, column)


@helper
def _augment(
    root: int,
    starts: Indices,
    columns: Indices,
    costs: Floats,
    m: int,
    full: bool,
    chosen: Indices,
    values: Table,
    links: IndexTable,
) -> None:
    """Deal with one more row, by Dijkstra's search for a free column or a row to unassign."""
    shortest, last_row, last_pair = 1.0, root, NONE
    row, offset, queued, settled = root, 0.0, 0, 0
    while True:
        first, end = starts[unsigned(row)], starts[unsigned(row + 1)]
        for block in range(first, end, 64):
            size = end - block if end - block < 64 else 64
            todo = ~(-2 << (size - 1))
            if full:  # The row's columns lie side by side, so vectors can skip most of them.
                for lane in range(0, size - LANES + 1, LANES):
                    at = block + lane
                    useful = shorter(costs, at, values, at - first, offset, shortest)
                    todo ^= (useful ^ (2**LANES - 1)) << lane
            while todo:
                pair = block + lowest_bit(todo)
                todo &= todo - 1
                j = unsigned(columns[unsigned(pair)])
                length, known = offset + costs[unsigned(pair)] + values[PRICE, j], values[LENGTH, j]
                if length >= (known if known < shortest else shortest):
                    continue
                if links[OWNER, j] == NONE:
                    shortest, last_row, last_pair = length, row, pair
                    continue
                if known == math.inf:
                    links[PLACE, j] = queued
                    queued += 1
                values[LENGTH, j], links[VIA_ROW, j], links[VIA_PAIR, j] = length, row, pair
                _rise(values, links, links[PLACE, j], length, signed(j))
        if queued == 0 or values[QUEUED, 0] >= shortest:
            break
        j, length = unsigned(links[HEAP, 0]), values[QUEUED, 0]
        queued, settled = queued - 1, settled + 1
        _sink(values, links, queued)
        _put(values, links, m - settled, length, signed(j))  # Past the heap, from the far end.
        values[LENGTH, j] = -math.inf
        row, offset = links[OWNER, j], length - (values[PAID, j] + values[PRICE, j])
        if offset + 1 < shortest:
            shortest, last_row, last_pair = offset + 1, row, NONE

    for place in range(m - settled, m):
        values[PRICE, links[HEAP, place]] += shortest - values[QUEUED, place]
        values[LENGTH, links[HEAP, place]] = math.inf
    for place in range(queued):
        values[LENGTH, links[HEAP, place]] = math.inf
    while True:  # Back along the path, each row takes its new pair and gives up its old one.
        given_up, chosen[last_row] = chosen[last_row], last_pair
        if last_pair != NONE:
            links[OWNER, columns[last_pair]] = last_row
            values[PAID, columns[last_pair]] = costs[last_pair]
        if last_row == root:
            return
        freed = columns[given_up]
        last_row, last_pair = links[VIA_ROW, freed], links[VIA_PAIR, freed]


@kernel
def augment_all(
    starts: Indices,
    columns: Indices,
    costs: Floats,
    n: int,
    m: int,
    chosen: Indices,
    values: Table,
    links: IndexTable,
) -> None:
    """Set chosen[i] to the pair that row i takes, or NONE, and leave the prices in `values`."""
    for j in range(m):
        values[PRICE, j], values[LENGTH, j], links[OWNER, j] = 0.0, math.inf, NONE

    # Most rows can simply take their cheapest column.
    full = starts[n] == n * m
    for row in range(n):
        least, best = 1.0, NONE
        pair = starts[row]
        while pair < starts[row + 1]:
            full &= columns[unsigned(pair)] == pair - starts[row]
            if costs[unsigned(pair)] < least:
                least, best = costs[unsigned(pair)], pair
            pair += 1
        if best != NONE:
            j = unsigned(columns[unsigned(best)])
            if links[OWNER, j] == NONE:
                links[OWNER, j], values[PAID, j] = row, least
            else:
                best = WAITING
        chosen[row] = best

    for row in range(n):
        if chosen[row] == WAITING:
            _augment(row, starts, columns, costs, m, full, chosen, values, links)
