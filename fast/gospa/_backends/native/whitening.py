"""Whitening wide points once, so that a Mahalanobis distance costs what a Euclidean one does.

Near points would lose their digits if they were whitened in doubles and then subtracted. So each
whitened coordinate is kept as the sum of two doubles. Its terms are added to a bias that is
larger than any sum of them, which lets the rounding of each step be recovered and added up.
"""

import math

import numpy as np

from ..._bases import SAFE_LOW
from ..._inputs import Floats, Indices
from .calls import from_python, on_demand, spend
from .compiling import Points, Table, inlined, unsigned
from .lanes import LANES, Lanes, fused_multiply_add, load, multiply_add, repeat, store, sum_of
from .space import BLUR, EPSILON, FINE_BLUR

TILE = 32  # So many points stay in the cache while the whole matrix passes by.


class Whitener:
    def __init__(self, matrix: Floats) -> None:
        # A strip is 16 rows of the triangular matrix, column by column. The first may be short.
        ends = range(len(matrix), 0, -LANES)[::-1]
        strips = [matrix[max(0, end - LANES) :][:LANES, :end].T.ravel() for end in ends]
        self.strips, self.column_sizes = np.concatenate(strips), np.abs(matrix).max(axis=0)

    def __call__(self, points: Floats) -> Floats:
        """A row for each point: the leading parts, the trailing parts, the point, and two blurs.

        These are how far the leading parts, and both parts together, are likely to be from the
        whitened point. They are infinite for a point that is too large to whiten.
        """
        rows = np.empty((len(points), 3 * points.shape[1] + 2))
        from_python(_whiten)(self.strips, self.column_sizes, points, rows, np.zeros(1, np.int64))
        return rows


@inlined
def _add_term(weights: Lanes, number: float, total: Lanes, lost: Lanes) -> tuple[Lanes, Lanes]:
    rounded = fused_multiply_add(weights, number, total)
    return rounded, lost + fused_multiply_add(weights, number, total - rounded)


@inlined
def _keep(rows: Table, i: int, first: int, dim: int, total: Lanes, lost: Lanes) -> None:
    total -= rows[i, FINE_BLUR]
    leading = total + lost
    store(rows, (i, first), leading)
    store(rows, (i, dim + first), lost - (leading - total))
    rows[i, BLUR] += sum_of(leading * leading)


@on_demand
def _whiten(
    strips: Floats, column_sizes: Floats, points: Points, rows: Table, clock: Indices
) -> None:
    n, dim = points.shape
    for tile in range(0, n, TILE):
        end_of_tile = tile + TILE if tile + TILE < n else n
        for i in range(tile, end_of_tile):
            sizes = repeat(0.0)
            for end in range(dim, 0, -LANES):
                first = end - LANES if end > LANES else 0
                store(rows, (i, 2 * dim + first), load(points, (i, first)))
                sizes = multiply_add(
                    abs(load(points, (i, first))), load(column_sizes, first), sizes
                )
            # Until the end, the blurs hold the sum of the squares and the bias.
            rows[i, BLUR], rows[i, FINE_BLUR] = 0.0, 4 * sum_of(sizes)
        strip = 0
        for end in range((dim - 1) % LANES + 1, dim + 1, LANES):
            first = end - LANES if end > LANES else 0
            for i in range(tile, end_of_tile, 2):  # Two at once, or each step waits for the last.
                j = i + (i + 1 < end_of_tile)
                a, b = repeat(rows[i, FINE_BLUR]), repeat(rows[j, FINE_BLUR])
                a_lost = b_lost = repeat(0.0)
                for axis in range(end):
                    weights = load(strips, strip + axis * LANES)
                    a, a_lost = _add_term(weights, points[unsigned(i), axis], a, a_lost)
                    b, b_lost = _add_term(weights, points[unsigned(j), axis], b, b_lost)
                _keep(rows, i, first, dim, a, a_lost)
                if j > i:
                    _keep(rows, j, first, dim, b, b_lost)
            strip += end * LANES
        for i in range(tile, end_of_tile):
            bias = rows[i, FINE_BLUR] if rows[i, FINE_BLUR] < 1e150 else math.inf
            for axis in range(2 * dim if bias == math.inf else 0):
                rows[i, axis], rows[i, BLUR] = 0.0, 0.0
            length = math.sqrt(rows[i, BLUR])
            length = length if length > SAFE_LOW else bias  # Its squares may have underflowed.
            rows[i, FINE_BLUR] = bias * (dim * EPSILON**2)
            rows[i, BLUR] = rows[i, FINE_BLUR] + length * (EPSILON / 2)
        spend(clock, TILE * dim * dim)
