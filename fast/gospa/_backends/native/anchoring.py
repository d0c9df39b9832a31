"""Mahalanobis distances between a few wide points and many, where whitening is most of the work.

Only the few are whitened in two doubles. Each of the many is written as one of the few, its
anchor, plus a gap, which is whitened in plain doubles. Their rounding is in proportion to the gap,
and so to every distance from that point, because none of the few is much nearer than the anchor.
"""

import math
from typing import Any

import numpy as np

from ..._inputs import Floats, Indices
from .calls import from_python, on_demand, spend
from .compiling import Points, Table, inlined, unsigned
from .lanes import ALL_LANES, LANES, Lanes, greatest_of, load, multiply_add, prefetch, repeat, store
from .space import FINE_BLUR
from .tiles import line_start, measure_tile, transpose
from .whitening import Whitener

# A point changes its anchor for one that is so many times nearer. To share one is quicker.
MUCH_NEARER = 2.0
Pick = tuple[int, int]  # An anchor's row among the few, and a bit for each lane that has it.
Picks = tuple[Pick, ...]


def pays(fewer: Any, more: Any, dim: int) -> Any:
    """Is this way quicker for sets of these sizes, or for each of arrays of them?"""
    spares_the_cache = (more * dim >= 2**16) & (fewer <= min(64, 2 * dim))  # No rows are stored.
    return ((fewer <= max(32, dim // 3)) | spares_the_cache) & (fewer > 0) & (more >= 4 * LANES)


def distances(shape: Table, whiten: Whitener, few: Floats, many: Floats) -> Floats | None:
    """A row for each of the few. None if a point is not valid, or a distance overflows."""
    matrix, clock = np.empty((len(few), len(many))), np.zeros(1, np.int64)
    memory = np.empty((4 * few.shape[1] + 3) * LANES)  # A tile, its gaps, and room to align them.
    finite = from_python(_measure_from_anchors)(
        shape, whiten.column_sizes, whiten(few), many, memory, matrix.ravel(), clock
    )
    return matrix if finite else None


@inlined
def _choose_anchors(column_sizes: Floats, few: Points, points: Table) -> Lanes:
    """Nearness is the size of the terms that whitening adds up, which bounds its rounding."""
    dim, anchors, least = len(points), repeat(0.0), repeat(math.inf)
    for i in range(0, len(few), 2):  # Two at once, or each step waits for the last.
        j = i + (i + 1 < len(few))
        a = b = repeat(0.0)
        for axis in range(dim):
            lanes, column = load(points, (axis, 0)), unsigned(2 * dim + axis)
            a = multiply_add(abs(lanes - few[unsigned(i), column]), column_sizes[axis], a)
            b = multiply_add(abs(lanes - few[unsigned(j), column]), column_sizes[axis], b)
        for row, sizes in ((i, a), (j, b)):
            nearer = MUCH_NEARER * sizes < least
            anchors, least = np.where(nearer, float(row), anchors), np.where(nearer, sizes, least)
    return anchors


@inlined
def _next_anchor(anchors: Lanes, left: int) -> tuple[Pick, int]:
    """An anchor of the lanes that are left, and those that are left after it."""
    row = greatest_of(np.where(left, anchors, 0.0))
    return (unsigned(row), left & (anchors == row)), left & ~(anchors == row)


@inlined
def _pick(few: Points, column: int, picks: Picks, lanes: Lanes) -> Lanes:
    """In the lanes of each of these anchors, put its entry in this column."""
    for row, chosen in picks:
        lanes = np.where(chosen, few[row, unsigned(column)], lanes)
    return lanes


@inlined
def _start_from(picks: Picks, chosen: int, few: Points, tile: Table, gaps: Table) -> None:
    """Give the chosen points the two parts and the blur of their anchors, and find their gaps."""
    dim, blur = len(gaps), len(tile) + FINE_BLUR
    for axis in range(dim):
        for part in (axis, dim + axis):
            store(tile, (part, 0), _pick(few, part, picks, load(tile, (part, 0))))
        gap = load(tile, (2 * dim + axis, 0)) - _pick(few, 2 * dim + axis, picks, repeat(0.0))
        store(gaps, (axis, 0), np.where(chosen, gap, load(gaps, (axis, 0))))
    store(tile, (blur, 0), _pick(few, blur, picks, load(tile, (blur, 0))))


@inlined
def _start_from_anchors(anchors: Lanes, few: Points, tile: Table, gaps: Table) -> None:
    (row, _), left = _next_anchor(anchors, ALL_LANES)
    if not left:
        _start_from(((row, ALL_LANES),), ALL_LANES, few, tile, gaps)
        return
    left = ALL_LANES
    while left:  # Four at a time, since to store costs more than to pick.
        before = left
        a, left = _next_anchor(anchors, left)
        b, left = _next_anchor(anchors, left)
        c, left = _next_anchor(anchors, left)
        d, left = _next_anchor(anchors, left)
        _start_from((a, b, c, d), before ^ left, few, tile, gaps)


@inlined
def _add_whitened(shape: Table, gaps: Table, trailing: Table, coming: Points) -> None:
    """Four rows of the matrix at a time, as in `measuring`, while the coming points are fetched."""
    for end in range((len(gaps) - 1) % 4 + 1, len(gaps) + 1, 4):
        for line in range(8):  # Four coordinates of 16 points fill eight cache lines.
            prefetch(coming, (0, LANES * (end - 4) + 8 * line))
        a = b = c = d = repeat(0.0)
        for axis in range(end):
            gap = load(gaps, (axis, 0))
            a = multiply_add(gap, shape[end - 4, axis], a)
            b = multiply_add(gap, shape[end - 3, axis], b)
            c = multiply_add(gap, shape[end - 2, axis], c)
            d = multiply_add(gap, shape[end - 1, axis], d)
        for row, lanes in enumerate((a, b, c, d), end - 4):
            if row >= 0:
                store(trailing, (row, 0), load(trailing, (row, 0)) + lanes)


@on_demand
def _measure_from_anchors(
    shape: Table,
    column_sizes: Floats,
    few: Points,
    many: Points,
    memory: Floats,
    matrix: Floats,
    clock: Indices,
) -> bool:
    (m, dim), height = many.shape, few.shape[1]
    both = memory[line_start(memory) :][: (height + dim) * LANES].reshape((height + dim, LANES))
    tile, gaps, points = both[:height], both[height:], both[2 * dim : 3 * dim]
    for start in range(0, m, LANES):
        first = start if start + LANES < m else m - LANES  # The last two tiles may overlap.
        transpose(many[first : first + LANES], points)
        anchors = _choose_anchors(column_sizes, few, points) if len(few) > 1 else repeat(0.0)
        _start_from_anchors(anchors, few, tile, gaps)
        _add_whitened(shape, gaps, tile[dim:], many[first + LANES :])
        spend(clock, 4 * dim * dim)
        if not measure_tile(shape, few, tile, ALL_LANES, matrix[first:], m, clock):
            return False
    return True
