"""The base distances of `_bases.distances` for one pair at a time, and the space to search in.

A point is a column of a table of keys: first the axes that are searched, then its coordinates if
those are not the same, and last its index. `shape` matters to Mahalanobis only: it is the
whitening matrix, and below it the reach.
"""

import math

import numpy as np

from ..._bases import EARTH_RADIUS, SAFE_HIGH, SAFE_LOW, SHRINK, great_circle
from .compiling import Points, Table, helper, inlined, unsigned
from .vectors import UNIT

EUCLIDEAN, MANHATTAN, CHEBYSHEV, GREAT_CIRCLE, MAHALANOBIS = range(5)  # As in `_bases.NAMES`.
MARGIN = 1 + 1e-9  # Screening may pass a far pair, but its rounding must never drop a close one.
EPSILON = 2.0**-52

helper(great_circle)


@helper
def set_units(kind: int, shape: Table, x: Points, y: Points, c: float, box: Table) -> bool:
    """Give the box the unit of each axis. Is it whitened points that are to be searched?"""
    # Whitened points search best, unless they lie so far out that their rounding rivals c.
    whiten = kind == MAHALANOBIS and _rounding(shape, x) + _rounding(shape, y) < c / 100
    for axis in range(len(box)):
        reach = c
        if kind == GREAT_CIRCLE:
            reach = c / EARTH_RADIUS + 1e-14
        elif kind == MAHALANOBIS:
            reach = c * (1.02 if whiten else shape[len(box), axis])
        box[axis, UNIT] = 1 / (reach * MARGIN + 1e-308)
    return whiten


@helper
def _rounding(shape: Table, points: Points) -> float:
    """A bound on how far rounding moves any of these points as it is whitened."""
    dim: int = points.shape[1]
    worst = 0.0
    for i in range(len(points)):
        size = 0.0
        for row in range(dim):
            for axis in range(row + 1):
                size += abs(shape[row, axis] * points[i, axis])
        worst = size if size > worst else worst
    return worst * (dim + 1) * EPSILON


@helper
def load_keys(kind: int, shape: Table, whiten: bool, points: Points, keys: Table) -> bool:
    """Fill the keys of these points. Are they all valid?"""
    valid, dim, last = True, points.shape[1], len(keys) - 1
    for i in range(len(points)):
        keys[unsigned(last), i] = i
    for axis in range(dim):
        for i in range(len(points)):
            keys[unsigned(last - dim + axis), i] = points[i, axis]
            valid &= abs(points[i, axis]) < math.inf
    if kind == MAHALANOBIS:
        for i in range(len(points)):
            for row in range(dim):
                keys[row, i] = 0.0 if whiten else points[i, row]
                for axis in range(row + 1 if whiten else 0):
                    keys[row, i] += shape[row, axis] * points[i, axis]
    if kind == GREAT_CIRCLE:  # Search in space, where a chord is shorter than its arc.
        for i in range(len(points)):
            valid &= abs(points[i, 0]) <= 90
            latitude = math.radians(points[i, 0])
            longitude = math.radians(np.fmod(points[i, 1], 360.0))
            keys[0, i] = math.cos(latitude) * math.cos(longitude)
            keys[1, i] = math.cos(latitude) * math.sin(longitude)
            keys[2, i] = math.sin(latitude)
    return valid


@inlined
def distance(kind: int, shape: Table, x: Table, i: int, y: Table, j: int) -> float:
    if kind == EUCLIDEAN:
        squares = 0.0
        for axis in range(len(x) - 1):
            squares += (x[axis, i] - y[axis, j]) * (x[axis, i] - y[axis, j])
        if SAFE_LOW * SAFE_LOW < squares < SAFE_HIGH * SAFE_HIGH:
            return math.sqrt(squares)
    return _any_distance(kind, shape, x, i, y, j)


@helper
def _any_distance(kind: int, shape: Table, x: Table, i: int, y: Table, j: int) -> float:
    if kind == GREAT_CIRCLE:
        return great_circle(x[3, i], x[4, i], y[3, j], y[4, j])  # type: ignore[no-any-return]
    if kind == MAHALANOBIS:
        dim = shape.shape[1]
        for shrink in (1.0, SHRINK):
            length = 0.0
            for row in range(dim):
                component = 0.0
                for axis in range(row + 1):
                    gap = x[dim + axis, i] * shrink - y[dim + axis, j] * shrink
                    component += shape[row, axis] * gap
                length = math.hypot(length, component)
            if length < math.inf:
                return length / shrink
        return math.inf
    length = 0.0
    for axis in range(len(x) - 1):
        gap = abs(x[axis, i] - y[axis, j])
        if kind == MANHATTAN:
            length += gap
        elif kind == EUCLIDEAN and gap > 0:
            length = math.hypot(length, gap)
        elif gap > length:
            length = gap
    return length
