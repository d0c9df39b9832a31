"""The sparse partial assignment, by shortest augmenting paths.

Row i has the pairs starts[i] to starts[i + 1], and may stay unassigned at a cost of 1. Each column
has a price, 0 while it is free. Throughout, every row that has been dealt with holds the option
whose cost plus price is least, which is what makes the matching optimal in the end.
"""

import math

import numpy as np
from numba.extending import register_jitable
from numpy import int64, uint64

from ..._inputs import Floats, Indices
from .compiling import (
    FLOAT_TABLE,
    FLOATS,
    INT,
    INT_TABLE,
    INTS,
    READ_FLOATS,
    READ_INTS,
    inlined,
    kernel,
)

NONE = -1
# The fields of a column.
PRICE, LENGTH, PAID = range(3)
OWNER, VIA_ROW, VIA_PAIR, PLACE = range(4)

Scratch = tuple[Floats, Indices, Floats, Indices]


@register_jitable
def path_scratch(m: int) -> Scratch:
    return np.empty((3, m)), np.empty((4, m), np.int64), np.empty(m), np.empty(m, np.int64)


@inlined
def _rise(
    lengths: Floats, heap: Indices, links: Indices, place: int, length: float, column: int
) -> None:
    while place > 0 and lengths[uint64((place - 1) >> 1)] > length:
        parent = (place - 1) >> 1
        _put(lengths, heap, links, place, lengths[uint64(parent)], heap[uint64(parent)])
        place = parent
    _put(lengths, heap, links, place, length, column)


@inlined
def _sink(lengths: Floats, heap: Indices, links: Indices, size: int) -> None:
    """Fill the top of the heap, which has been taken, given that its last entry is at `size`."""
    length, column, place = lengths[size], heap[size], 0
    while 2 * place + 1 < size:
        child = 2 * place + 1
        child += lengths[uint64(child + 1)] < lengths[uint64(child)]
        if lengths[uint64(child)] >= length:
            break
        _put(lengths, heap, links, place, lengths[uint64(child)], heap[uint64(child)])
        place = child
    _put(lengths, heap, links, place, length, column)


@inlined
def _put(
    lengths: Floats, heap: Indices, links: Indices, place: int, length: float, column: int
) -> None:
    lengths[uint64(place)], heap[uint64(place)], links[PLACE, uint64(column)] = (
        length,
        column,
        place,
    )


@kernel(READ_INTS, READ_INTS, READ_FLOATS, INT, INT, INTS, (FLOAT_TABLE, INT_TABLE, FLOATS, INTS))
def augment_all(
    starts: Indices,
    columns: Indices,
    costs: Floats,
    n: int,
    m: int,
    chosen: Indices,
    scratch: Scratch,
) -> None:
    """Set chosen[i] to the pair that row i takes, or NONE."""
    values, links, heap_lengths, heap = scratch
    for j in range(m):
        values[PRICE, j], values[LENGTH, j], links[OWNER, j] = 0.0, math.inf, NONE

    # Most rows can simply take their cheapest column.
    for row in range(n):
        least, best = 1.0, NONE
        for pair in range(uint64(starts[row]), uint64(starts[row + 1])):
            if costs[pair] < least:
                least, best = costs[pair], int64(pair)
        chosen[row] = NONE
        if best != NONE and links[OWNER, columns[best]] == NONE:
            chosen[row] = best
            links[OWNER, columns[best]], values[PAID, columns[best]] = row, least
        elif best != NONE:
            chosen[row] = NONE - 1

    for root in range(n):
        if chosen[root] >= NONE:
            continue
        # Dijkstra's search for the cheapest way to end: at a free column, or by dropping a row.
        shortest, last_row, last_pair = 1.0, root, NONE
        row, offset, waiting, done = root, 0.0, 0, 0
        while True:
            for pair in range(uint64(starts[row]), uint64(starts[row + 1])):
                j = uint64(columns[pair])
                length = offset + costs[pair] + values[PRICE, j]
                known = values[LENGTH, j]
                if length < (known if known < shortest else shortest):
                    if links[OWNER, j] == NONE:
                        shortest, last_row, last_pair = length, row, int64(pair)
                        continue
                    if known == math.inf:
                        links[PLACE, j] = waiting
                        waiting += 1
                    values[LENGTH, j], links[VIA_ROW, j], links[VIA_PAIR, j] = length, row, pair
                    _rise(heap_lengths, heap, links, links[PLACE, j], length, int64(j))
            if waiting == 0 or heap_lengths[0] >= shortest:
                break
            column, length = heap[0], heap_lengths[0]
            waiting -= 1
            _sink(heap_lengths, heap, links, waiting)
            row = links[OWNER, column]
            offset = length - (values[PAID, column] + values[PRICE, column])
            values[LENGTH, column] = -math.inf
            # The heap and the settled columns share arrays, from opposite ends.
            done += 1
            heap[m - done], heap_lengths[m - done] = column, length
            if offset + 1 < shortest:
                shortest, last_row, last_pair = offset + 1, row, NONE

        for place in range(m - done, m):
            values[PRICE, heap[place]] += shortest - heap_lengths[place]
            values[LENGTH, heap[place]] = math.inf
        for place in range(waiting):
            values[LENGTH, heap[place]] = math.inf
        while True:
            given_up, chosen[last_row] = chosen[last_row], last_pair
            if last_pair != NONE:
                links[OWNER, columns[last_pair]] = last_row
                values[PAID, columns[last_pair]] = costs[last_pair]
            if last_row == root:
                break
            last_row, last_pair = (
                links[VIA_ROW, columns[given_up]],
                links[VIA_PAIR, columns[given_up]],
            )
