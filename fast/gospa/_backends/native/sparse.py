"""The sparse partial assignment, by shortest augmenting paths.

Row i has the pairs from starts[i] up to starts[i + 1], and may stay unassigned at a cost of 1.
Each column has a price, which is 0 while it is free. Every row that has been dealt with holds the
option whose cost plus price is least, and that makes the matching optimal in the end.
"""

import math

import numpy as np

from ..._inputs import Floats, Indices
from .calls import linked, on_demand, spend
from .compiling import IndexTable, Table, allocator, helper, inlined, signed, unsigned
from .lanes import LANES

NONE, WAITING = -1, -2
# The rows of `values` and of `links`. They have an entry for each column: its price, the length of
# the best path to it, the cost of its pair, its row, the last step of that path, its place in the
# heap. But QUEUED and HEAP are the binary heap itself: lengths, and their columns.
PRICE, LENGTH, PAID, QUEUED = range(4)
OWNER, VIA_ROW, VIA_PAIR, PLACE, HEAP = range(5)
# Before any path is sought, the same rows of `links` serve `_share_out_ties`.
SUM_OF_ROWS, SUM_OF_PAIRS, SUITORS, STACK = range(1, 5)
MATCHED = 5  # A row of `values` that is left to the caller.


@allocator
def path_scratch(m: int) -> tuple[Table, IndexTable]:
    return np.empty((6, m + LANES), np.float64), np.empty((5, m), np.int64)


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
    chosen: Indices,
    values: Table,
    links: IndexTable,
    clock: Indices,
) -> None:
    """Deal with one more row, by Dijkstra's search for a free column or a row to unassign."""
    shortest, last_row, last_pair = 1.0, root, NONE
    row, offset, queued, settled = root, 0.0, 0, 0
    while True:
        first, end = starts[unsigned(row)], starts[unsigned(row + 1)]
        spend(clock, 32 * (end - first + 8))
        for pair in range(first, end):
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


@helper
def _court(
    row: int,
    sign: int,
    top: int,
    starts: Indices,
    columns: Indices,
    costs: Floats,
    least: float,
    links: IndexTable,
) -> int:
    """Count a row among the suitors of its cheapest columns, or with a sign of -1 count it out.

    A column that is left with one suitor goes on the stack, whose new top is returned.
    """
    for pair in range(starts[row], starts[row + 1]):
        if costs[pair] == least:
            j = columns[pair]
            links[SUITORS, j] += sign
            links[SUM_OF_ROWS, j] += sign * row
            links[SUM_OF_PAIRS, j] += sign * pair
            if sign < 0 and links[SUITORS, j] == 1:
                links[STACK, top], top = j, top + 1
    return top


@on_demand
def _share_out_ties(
    starts: Indices,
    columns: Indices,
    costs: Floats,
    n: int,
    m: int,
    chosen: Indices,
    values: Table,
    links: IndexTable,
) -> None:
    """Let each row take one of its cheapest columns, first those that only one row still wants.

    This is Karp and Sipser's rule. Between lattices, careless choices would leave rows that can
    only be assigned by paths across the whole scene.
    """
    least = values[QUEUED]  # By row.
    for j in range(m):
        links[OWNER, j] = NONE
        links[SUITORS, j] = links[SUM_OF_ROWS, j] = links[SUM_OF_PAIRS, j] = 0
    for row in range(n):
        if chosen[row] != NONE:
            least[row], chosen[row] = 1.0, WAITING
            for pair in range(starts[row], starts[row + 1]):
                least[row] = costs[pair] if costs[pair] < least[row] else least[row]
            _court(row, signed(1), signed(0), starts, columns, costs, least[row], links)
    top = next_row = 0
    for j in range(m):
        if links[SUITORS, j] == 1:
            links[STACK, top], top = j, top + 1
    while top or next_row < n:
        if top:  # The column's last suitor, unless it has lost that too.
            j, top = links[STACK, top - 1], top - 1
            row, first = links[SUM_OF_ROWS, j], links[SUM_OF_PAIRS, j]
            end = first + links[SUITORS, j]
        else:
            row, next_row = next_row, next_row + 1
            first, end = starts[row], starts[row + 1]
        for pair in range(first, end if chosen[row] == WAITING else first):
            j = columns[pair]
            if costs[pair] == least[row] and links[OWNER, j] == NONE:
                chosen[row], links[OWNER, j], values[PAID, j] = pair, row, least[row]
                top = _court(row, signed(-1), top, starts, columns, costs, least[row], links)
                break


@linked
def assign_sparse(
    starts: Indices,
    columns: Indices,
    costs: Floats,
    n: int,
    m: int,
    chosen: Indices,
    values: Table,
    links: IndexTable,
    clock: Indices,
) -> None:
    """Set chosen[i] to the pair that row i takes, or NONE, and leave the prices in `values`."""
    for j in range(m):
        values[PRICE, j], values[LENGTH, j], links[OWNER, j] = 0.0, math.inf, NONE

    # Most rows can simply take their cheapest column.
    waiting = ties = 0
    for row in range(n):
        least, best = 1.0, NONE
        for pair in range(starts[row], starts[row + 1]):
            ties += costs[unsigned(pair)] == least
            if costs[unsigned(pair)] < least:
                least, best = costs[unsigned(pair)], pair
        if best != NONE:
            j = unsigned(columns[unsigned(best)])
            if links[OWNER, j] == NONE:
                links[OWNER, j], values[PAID, j] = row, least
            else:
                best, waiting = WAITING, waiting + 1
        chosen[row] = best
    if waiting and ties > n // 2 > 16:
        _share_out_ties(starts, columns, costs, n, m, chosen, values, links)

    for row in range(n if waiting else 0):
        if chosen[row] == WAITING:
            _augment(row, starts, columns, costs, m, chosen, values, links, clock)
