"""Every pair of points closer than c, found in integers."""

import itertools
import math
import operator
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from ._inputs import SQUARED_NORMS, point_sets, squared_distances

_GRID_AXES = 3  # a point has 3 ** _GRID_AXES neighbouring cells


def close_pairs(
    truth: Any, estimate: Any, base: Any, c: Fraction
) -> tuple[Iterator[tuple[int, int, int]], int]:
    """(i, j, k) for each pair closer than c, and q such that its squared distance is k / q."""
    if not isinstance(base, str):
        d2 = squared_distances(truth, estimate, base)
        close = [(i, j, s) for i, row in enumerate(d2) for j, s in enumerate(row) if s < c * c]
        q = math.lcm(*(s.denominator for _, _, s in close))
        return ((i, j, int(s * q)) for i, j, s in close), q
    x, y = point_sets(truth, estimate, base)
    q = math.lcm(c.denominator, *{v.denominator for point in x + y for v in point})
    whole_x, whole_y = (
        [[v.numerator * (q // v.denominator) for v in point] for point in points]
        for points in (x, y)
    )
    return _search_grid(whole_x, whole_y, int(c * q), base), q * q


def _search_grid(
    x: list[list[int]], y: list[list[int]], c: int, base: str
) -> Iterator[tuple[int, int, int]]:
    """Points closer than c differ by less than c on each axis, so their cells are neighbours."""
    if not x or not y:
        return
    spread = [len({v // c for v in column}) for column in zip(*y, strict=True)]
    axes = sorted(range(len(spread)), key=spread.__getitem__)[-_GRID_AXES:]
    cells = defaultdict(list)
    for j, point in enumerate(y):
        cells[tuple(point[axis] // c for axis in axes)].append(j)
    norm, limit = SQUARED_NORMS[base], c * c
    for i, point in enumerate(x):
        around = (range(point[axis] // c - 1, point[axis] // c + 2) for axis in axes)
        for cell in itertools.product(*around):
            for j in cells.get(cell, ()):
                if (square := norm([*map(operator.sub, point, y[j])])) < limit:
                    yield i, j, square
