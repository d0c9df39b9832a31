"""Mahalanobis distances from whitened rows to a tile: 16 such rows, turned into its columns.

That fills a matrix several times sooner than `pairwise`, which has to add across the lanes.
"""

import math

import numpy as np

from ..._bases import SAFE_HIGH, SAFE_LOW
from ..._inputs import Floats, Indices
from .calls import on_demand, spend
from .compiling import Points, Table, inlined, signed, unsigned
from .lanes import (
    ALL_LANES,
    LANES,
    Lanes,
    first_bits,
    load,
    lowest_bit,
    multiply_add,
    repeat,
    store,
)
from .pairwise import TOLERANCE, measure_carefully
from .space import FINE_BLUR, MAHALANOBIS, Space


@inlined
def line_start(memory: Floats) -> int:
    """The first item, among eight, that begins a cache line. Loads are quickest from there."""
    return -signed(memory.ctypes.data) // 8 & 7


@inlined
def transpose(points: Points, tile: Table) -> None:
    """Up to 16 points. The last also fills the columns that are left."""
    for axis in range(points.shape[1]):
        store(tile, (axis, 0), points[-1, axis])
    for j in range(len(points) - 1):
        for axis in range(points.shape[1]):
            tile[axis, j] = points[j, axis]


@inlined
def _add_square(leading: Lanes, trailing: Lanes, total: Lanes) -> Lanes:
    return multiply_add(leading + trailing, leading + trailing, total)


@inlined
def _store_roots(
    shape: Table, row: Floats, tile: Table, wanted: int, squares: Lanes, out: Floats, clock: Indices
) -> bool:
    """Measure again those that may have overflowed, underflowed or cancelled. Are all finite?"""
    dim, lengths = shape.shape[1], np.sqrt(squares)
    blurs = load(tile[FINE_BLUR], 0) + row[FINE_BLUR]
    doubtful = wanted & ~((lengths > SAFE_LOW + blurs * (1 / TOLERANCE)) & (lengths < SAFE_HIGH))
    if doubtful:
        equal = doubtful
        for axis in range(2 * dim, 3 * dim):
            equal &= load(tile, (axis, 0)) - row[unsigned(axis)] == 0.0
        lengths, doubtful = np.where(equal, 0.0, lengths), doubtful & ~equal
    store(out, 0, lengths)
    while doubtful:
        k, doubtful = lowest_bit(doubtful), doubtful & (doubtful - 1)
        a, b = row[2 * dim : 3 * dim], tile[2 * dim : 3 * dim, k]
        out[k] = measure_carefully(MAHALANOBIS, shape, a, b)
        if out[k] == math.inf:
            return False
        spend(clock, 64 * dim + 2 * dim * dim)
    return True


@on_demand
def measure_tile(
    shape: Table, x: Points, tile: Table, wanted: int, out: Floats, width: int, clock: Indices
) -> bool:
    """Put the 16 distances of row i at out[i * width]. Stop with False if one is not finite."""
    dim = shape.shape[1]
    for i in range(0, len(x), 2):  # Two at once, which share the loads.
        j = i + (i + 1 < len(x))
        a = b = repeat(0.0)
        for axis in range(dim):
            leading, trailing = load(tile, (axis, 0)), load(tile, (dim + axis, 0))
            a = _add_square(leading - x[i, axis], trailing - x[i, unsigned(dim + axis)], a)
            if j > i:
                b = _add_square(leading - x[j, axis], trailing - x[j, unsigned(dim + axis)], b)
        for k in range(i, j + 1):
            if not _store_roots(
                shape, x[k], tile, wanted, b if k > i else a, out[k * width :], clock
            ):
                return False
        spend(clock, 64 * dim)
    return True


@on_demand
def measure_in_tiles(space: Space, x: Points, y: Points, out: Floats, width: int) -> bool:
    """`measure_tile` for any number of whitened rows y. The tile overwrites the keys of y."""
    memory, height = space.y_keys.reshape(space.y_keys.size), y.shape[1]
    tile = memory[line_start(memory) :][: height * LANES].reshape((height, LANES))
    for first in range(0, len(y), LANES):
        transpose(y[first : first + LANES], tile)
        wanted = first_bits(len(y) - first) & ALL_LANES
        if not measure_tile(space.shape, x, tile, wanted, out[first:], width, space.clock):
            return False
    return True
