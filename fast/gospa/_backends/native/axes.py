"""The axes along which space is searched: there, a close pair is near in a plain norm."""

import math

import numpy as np

from ..._bases import EARTH_RADIUS
from .calls import linked, on_demand
from .compiling import Points, Table, helper, unsigned
from .lanes import ALL_LANES, LANES, greatest_of, load, multiply_add, repeat, store
from .space import BLUR, EPSILON, GREAT_CIRCLE, IOU, MAHALANOBIS, NARROW, WHITENED, Space, is_wide
from .sphere import unit_vector

LOW, HIGH, UNIT = range(3)  # The columns of a box; UNIT is 1 / how far a close pair can reach.
MARGIN = 1 + 1e-9  # Screening may pass a far pair, but its rounding must never drop a close one.


@on_demand
def _derive_axes(kind: int, shape: Table, n: int, keys: Table) -> float:
    """Compute the axes of narrow points from their coordinates, and return their blur."""
    dim, largest = shape.shape[1], repeat(0.0)
    for i in range(0, n, LANES):
        if kind == GREAT_CIRCLE:  # In space, where a chord is shorter than its arc.
            vector = unit_vector(load(keys, (3, i)), load(keys, (4, i)))
            for axis in range(3):
                store(keys, (axis, i), vector[axis])
        for axis in range(2 if kind == IOU else 0):  # Left, top, right and bottom.
            start = load(keys, (4 + axis, i))
            store(keys, (axis, i), start)
            store(keys, (2 + axis, i), start + load(keys, (6 + axis, i)))
        size = repeat(0.0)
        for row in range(dim):
            whitened = repeat(0.0)
            for axis in range(row + 1):
                term = shape[row, axis] * load(keys, (dim + axis, i))
                whitened, size = whitened + term, size + abs(term)
            store(keys, (row, i), whitened)
        largest = np.maximum(largest, size)
    return float(greatest_of(largest) * (dim + 1) * EPSILON)


@helper
def _choose_axes(space: Space, box: Table) -> None:
    """Put into box[:, LOW] the axes along which a sample of the points is most spread."""
    for place in range(NARROW):
        box[place, LOW], box[place, HIGH] = place, -1.0
    narrowest = 0
    for axis in range(space.shape.shape[1] or space.x.shape[1]):
        low, high = math.inf, -math.inf
        for points in (space.x, space.y):
            for i in range(0, len(points), len(points) // 32 + 1):
                key = points[i, axis]
                low, high = key if key < low else low, key if key > high else high
        if high - low > box[narrowest, HIGH]:
            box[narrowest, LOW], box[narrowest, HIGH] = axis, high - low
            for place in range(NARROW):
                narrowest = place if box[place, HIGH] < box[narrowest, HIGH] else narrowest


@helper
def _copy_axes(kind: int, points: Points, keys: Table, box: Table) -> float:
    """Copy the chosen axes of wide points, and return their blur."""
    blur = 0.0
    for i in range(len(points)):
        for place in range(NARROW):
            keys[place, i] = points[i, unsigned(box[place, LOW])]
        if kind == WHITENED and points[i, BLUR] > blur:
            blur = points[i, BLUR]
    return blur


@helper
def _all_finite(points: Points, first: int) -> bool:
    """Looks at the coordinates, which in whitened rows begin at `first` and precede the blurs."""
    zeros, last = repeat(0.0), points.shape[1] - 2 * (first > 0) - LANES
    for i in range(len(points)):
        spoilt = load(points, (i, last)) * 0.0
        for axis in range(first, last, LANES):
            spoilt = multiply_add(load(points, (i, axis)), 0.0, spoilt)
        zeros += spoilt
    return bool((zeros == 0.0) == ALL_LANES)


@on_demand
def _load_wide_axes(space: Space, box: Table) -> float:
    """Return their blur, or NaN if a point is not valid."""
    _choose_axes(space, box)
    blur = 0.0
    for points, keys in ((space.x, space.x_keys), (space.y, space.y_keys)):
        if not _all_finite(points, 2 * space.shape.shape[1]):
            return math.nan
        blur += _copy_axes(space.kind, points, keys, box)
    return blur


@linked
def load_axes(space: Space, c: float, box: Table) -> bool:
    """After `load_points`, fill the axes, and give the box their units. Are wide points valid?

    Rounding moves the two keys of a pair apart by no more than their blur.
    """
    kind, shape, x, y, x_keys, y_keys, _ = space
    blur = 0.0
    if is_wide(space):
        blur = _load_wide_axes(space, box)
    elif kind >= GREAT_CIRCLE:
        blur = _derive_axes(kind, shape, len(x), x_keys) + _derive_axes(kind, shape, len(y), y_keys)
    reach = c / EARTH_RADIUS + 1e-14 if kind == GREAT_CIRCLE else c + blur
    for axis in range(len(box)):
        # Whitened points search best, unless they lie so far out that their rounding rivals c.
        if kind == MAHALANOBIS and not blur < c / 100:
            reach = c * shape[len(box), axis]
            for points, keys in ((x, x_keys), (y, y_keys)):
                for i in range(len(points)):
                    keys[axis, i] = points[i, axis]
        box[axis, UNIT] = 1 / (reach * MARGIN + 1e-308)
        if kind == IOU:  # Beyond 1, even boxes that do not overlap are close.
            box[axis, UNIT] = c <= 1
    return blur >= 0 or not is_wide(space)
