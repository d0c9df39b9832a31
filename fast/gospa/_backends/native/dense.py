"""The assignment of `sparse`, on a full matrix, whose rows are scanned 16 columns at a time.

The matrix is flat, its rows padded with far pairs to a multiple of 16. It starts with
distances. A row is turned into costs when a path first runs through it, which for most is never.
"""

import math
import sys
from typing import NamedTuple

import numpy as np

from ..._inputs import Floats, Indices
from ..._pricing import relative_power
from .calls import on_demand, spend
from .compiling import IndexTable, Table, allocator, helper, inlined, signed
from .lanes import (
    ALL_LANES,
    LANES,
    bit_count,
    first_bits,
    least_of,
    load,
    lowest_bit,
    repeat,
    store,
)
from .measuring import BLOCK, measure
from .series import power
from .space import GIVEN, INVALID, WHITENED, Space, load_points
from .sparse import LENGTH, NONE, OWNER, PRICE
from .tiles import measure_in_tiles

# Further rows of `values`, by column: infinity if it is taken and else 0, and the row from which
# the best path reaches it. SETTLED lists the lengths of the paths that are final, and in `links`
# their columns. IS_PRICED is by row.
TAKEN, VIA, SETTLED, IS_PRICED = 2, 3, 4, 1


LARGEST = sys.float_info.max

inlined(relative_power)


class Costs(NamedTuple):
    """A pair closer than c costs weight * (d / scale) ** p."""

    c: float
    p: float
    scale: float
    weight: float


@allocator
def padded(m: int) -> int:
    return (m + LANES - 1) & -LANES


@on_demand
def measure_all(space: Space, c: float, matrix: Floats) -> int:
    """Fill the matrix. Return the number of close pairs, or INVALID if a point may be invalid."""
    kind, n, m, dim = space.kind, len(space.x), len(space.y), space.x.shape[1]
    width, close, invalid = padded(m), 0, 0
    ceiling = math.inf if kind == GIVEN else LARGEST
    # So many columns at a time that their points stay in the cache from one row to the next.
    tile = 4 * BLOCK if kind == GIVEN else padded(1 + 3000 // (dim + 8))
    if not load_points(kind, space.x, space.x_keys, 0):
        return INVALID
    if kind == WHITENED and not measure_in_tiles(space, space.x, space.y, matrix, width):
        return INVALID
    for first in range(0, m, tile):
        size = tile if first + tile < m else m - first
        if not load_points(kind, space.y[first : first + size], space.y_keys, first):
            return INVALID
        for i in range(n):
            for block in range(0, size, BLOCK):
                wanted, at = first_bits(size - block), i * width + first + block
                if kind != WHITENED:
                    measure(space, i, block, wanted, matrix, at)
                for lane in range(0, bit_count(wanted), LANES):
                    lengths = np.where(wanted >> lane, load(matrix, at + lane), ceiling)
                    invalid |= ((lengths >= 0.0) & (lengths <= ceiling)) ^ ALL_LANES
                    close += bit_count(lengths < c)
                    store(matrix, at + lane, lengths)
            spend(space.clock, size * (dim + 16))
    return INVALID if invalid else close


@on_demand
def measure_again(space: Space, i: int, j: int, out: Floats, at: int) -> None:
    """One distance, after `measure_all`, in a row of its matrix that holds costs by now."""
    column = space.y[j : j + 1]
    if space.kind == WHITENED:
        measure_in_tiles(space, space.x[i : i + 1], column, out[at:], signed(0))
    else:
        load_points(space.kind, column, space.y_keys, j)
        measure(space, i, signed(0), signed(1), out, at)


@helper
def _turn_into_costs(matrix: Floats, first: int, width: int, costs: Costs) -> None:
    c, p, scale, weight = costs
    for at in range(first, first + width, LANES):
        lengths = load(matrix, at)
        if 1 <= p < 1000:
            store(matrix, at, power(lengths / scale, p))
        else:
            for k in range(at, at + LANES):
                matrix[k] = relative_power(matrix[k], scale, p)
        store(matrix, at, np.where(lengths < c, load(matrix, at) * weight, math.inf))


@inlined
def _relax(
    matrix: Floats, row: int, width: int, offset: float, values: Table
) -> tuple[float, int, float]:
    """Extend the paths through a row. Return the length of the shortest that is not settled, its
    column, and the length of the shortest to a free column."""
    least = least_free = repeat(math.inf)
    places = repeat(0.0)
    for j in range(0, width, LANES):
        length = offset + load(matrix, row * width + j) + load(values, (PRICE, j))
        known = load(values, (LENGTH, j))  # NaN once settled, which no comparison lets change.
        store(values, (VIA, j), np.where(length < known, float(row), load(values, (VIA, j))))
        known = np.minimum(length, known)
        store(values, (LENGTH, j), known)
        places = np.where(known < least, float(j), places)
        least = np.minimum(known, least)
        least_free = np.minimum(known + load(values, (TAKEN, j)), least_free)
    shortest = least_of(least)
    place = least_of(np.where(least == shortest, places, math.inf))
    lane = lowest_bit((least == shortest) & (places == place))
    return shortest, int(place) + lane, least_of(least_free)


@inlined
def _first_free(numbers: Floats, first: int, width: int, number: float, values: Table) -> int:
    """The first free column j with this number at numbers[first + j], or NONE."""
    for j in range(0, width, LANES):
        found = load(numbers, first + j) + load(values, (TAKEN, j)) == number
        if found:
            return int(j + lowest_bit(found))
    return NONE


@helper
def _augment(
    root: int,
    matrix: Floats,
    width: int,
    costs: Costs,
    chosen: Indices,
    values: Table,
    links: IndexTable,
    clock: Indices,
) -> None:
    """Deal with one more row, by Dijkstra's search for a free column or a row to unassign."""
    for j in range(0, width, LANES):
        store(values, (LENGTH, j), math.inf)
    shortest, last_row, column = 1.0, root, NONE
    row, length, settled = root, 0.0, 0
    while True:
        if not links[IS_PRICED, row]:
            links[IS_PRICED, row] = True
            _turn_into_costs(matrix, row * width, width, costs)
            spend(clock, 64 * width)
        offset = 0.0
        if row != root:
            offset = length - (matrix[row * width + chosen[row]] + values[PRICE, chosen[row]])
            if offset + 1 < shortest:
                shortest, last_row = offset + 1, row
        length, j, to_free = _relax(matrix, row, width, offset, values)
        spend(clock, width)
        if length >= shortest:
            break
        if to_free == length:
            shortest, column = length, _first_free(values[LENGTH], 0, width, length, values)
            last_row = int(values[VIA, column])
            break
        values[SETTLED, settled], links[SETTLED, settled] = length, j
        values[LENGTH, j], row, settled = math.nan, links[OWNER, j], settled + 1

    for place in range(settled):
        values[PRICE, links[SETTLED, place]] += shortest - values[SETTLED, place]
    while True:  # Back along the path, each row takes its new column and gives up its old one.
        if column != NONE:
            links[OWNER, column], values[TAKEN, column] = last_row, math.inf
        column, chosen[last_row] = chosen[last_row], column
        if last_row == root:
            return
        last_row = int(values[VIA, column])


@on_demand
def assign_dense(
    matrix: Floats,
    n: int,
    m: int,
    costs: Costs,
    chosen: Indices,
    values: Table,
    links: IndexTable,
    clock: Indices,
) -> None:
    """Set chosen[i] to the column that row i takes, or NONE, and leave the prices in `values`."""
    width = padded(m)
    for j in range(0, width, LANES):
        store(values, (PRICE, j), 0.0)
        store(values, (TAKEN, j), 0.0)

    # Most rows can simply take their nearest column, or one of them. The others are not put off:
    # where points come in order, as on a lattice, their paths are short while the way is free.
    for row in range(n):
        lanes = repeat(math.inf)
        for at in range(row * width, (row + 1) * width, LANES):
            lanes = np.minimum(load(matrix, at), lanes)
        least, chosen[row], links[IS_PRICED, row] = least_of(lanes), NONE, False
        if least < costs.c and relative_power(least, costs.scale, costs.p) * costs.weight < 1:
            j = _first_free(matrix, row * width, width, least, values)
            if j == NONE:
                _augment(row, matrix, width, costs, chosen, values, links, clock)
            else:
                chosen[row], links[OWNER, j], values[TAKEN, j] = j, row, math.inf
        spend(clock, 2 * width)
