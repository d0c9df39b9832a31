"""Two sets of points and their base distance, laid out for the kernels.

Each point has a column in a table of keys. Its rows are the axes along which space is searched;
then the point's coordinates, unless those are the axes; and last its index. Points with more than
NARROW coordinates are wide. They are searched along their NARROW most spread axes, and measured
where they lie, so in place of their coordinates the keys hold their index a second time.
"""

import math
from typing import NamedTuple

from ..._inputs import Indices
from .calls import linked
from .compiling import Points, Table, allocator, inlined, unsigned
from .lanes import ALL_LANES, LANES, load, store
from .sphere import east_of_greenwich

# The first five as in `_bases.NAMES`. WHITENED is Mahalanobis on the rows that `whitening.Whitener`
# makes of wide points. With GIVEN, one set is a matrix of distances and the other has no columns.
EUCLIDEAN, MANHATTAN, CHEBYSHEV, GREAT_CIRCLE, IOU, MAHALANOBIS, WHITENED, GIVEN = range(8)
NARROW = LANES
BLUR, FINE_BLUR = -2, -1  # The last two columns of a whitened row.
INVALID = -1  # What a count of close pairs is if a point is not valid.
EPSILON = 2.0**-52


class Space(NamedTuple):
    kind: int
    shape: Table  # For Mahalanobis: the whitening matrix, the reach, and three rows of zeros.
    x: Points
    y: Points
    x_keys: Table
    y_keys: Table
    clock: Indices  # For `calls.spend`.


@allocator
def key_counts(kind: int, dim: int) -> tuple[int, int]:
    """How many axes are searched, and how many rows the keys have."""
    if kind == GIVEN:
        return 0, 2
    if dim > NARROW:
        return NARROW, NARROW + 2
    axes = 3 if kind == GREAT_CIRCLE else dim
    return axes, axes + (dim if kind > CHEBYSHEV else 0) + 1


@inlined
def is_wide(space: Space) -> bool:
    dim: int = space.x.shape[1]
    return dim > NARROW


@linked
def load_points(kind: int, points: Points, keys: Table, start: int) -> bool:
    """Fill the keys below the axes, as measuring needs, for points whose indices go from `start`.

    Are the points valid, or else wide?
    """
    n, dim, last = len(points), points.shape[1], len(keys) - 1
    for i in range(n):
        keys[unsigned(last), i] = start + i
    if kind == GIVEN or dim > NARROW:
        for i in range(n):
            keys[unsigned(last - 1), i] = start + i
        return True
    valid = True
    for first in range(0, n, 256):  # In pieces that stay in the cache from one axis to the next.
        for axis in range(dim):
            row = unsigned(last - dim + axis)
            for i in range(unsigned(first), unsigned(first + 256 if first + 256 < n else n)):
                keys[row, i] = points[i, axis]
    for axis in range(dim):  # Lanes past the end are read too, and must hold nothing slow or huge.
        store(keys, (last - dim + axis, n), 0.0)
        for i in range(0, n, LANES):
            valid &= (abs(load(keys, (last - dim + axis, i))) < math.inf) == ALL_LANES
    for i in range(n if kind == IOU else 0):
        valid &= points[i, 2] >= 0 and points[i, 3] >= 0
    for i in range(n if kind == GREAT_CIRCLE else 0):
        valid &= abs(points[i, 0]) <= 90
        keys[4, i] = east_of_greenwich(points[i, 1])
    return valid
