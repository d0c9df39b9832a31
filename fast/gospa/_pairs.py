"""The pairs closer than c, and the plain way to find them: by looking at every pair."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ._inputs import Floats, Indices

STRIP = 2**18  # Distances are computed about this many coordinates at a time.


@dataclass(frozen=True, eq=False)
class ClosePairs:
    """The pairs closer than c, as a sparse matrix: those of row i begin at starts[i].

    The rows are the smaller set, which makes for short augmenting paths: the truths, or the
    estimates if `swapped`. Row i is the point row_points[i] of its set, and likewise for columns.
    """

    starts: Indices
    columns: Indices
    distances: Floats
    row_points: Indices
    column_points: Indices
    swapped: bool

    def rows(self, chosen: Indices) -> Indices:
        return np.searchsorted(self.starts, chosen, side="right") - 1

    def points(self, chosen: Indices) -> tuple[Indices, Indices]:
        """The truths and the estimates of these pairs."""
        ends = self.row_points[self.rows(chosen)], self.column_points[self.columns[chosen]]
        return ends[::-1] if self.swapped else ends


class FramePairs(NamedTuple):
    """The close pairs of many frames, frame after frame, as rows of the two long tables."""

    truths: Indices
    estimates: Indices
    distances: Floats


def rows_of(starts: Indices) -> Indices:
    """The row of each pair."""
    return np.repeat(np.arange(len(starts) - 1), np.diff(starts))


def renumbered(indices: Indices) -> Indices:
    """The same rows or columns, numbered without the ones that do not occur."""
    return (np.cumsum(np.bincount(indices) > 0) - 1)[indices]


def too_many_pairs(c: float, limit: int) -> ValueError:
    return ValueError(
        f"more than max_pairs = {limit:,} pairs are closer than c = {c};"
        " lower c, or raise max_pairs if there is memory for it"
    )


def scan(
    distances: Callable[[slice, slice], Floats], n: int, m: int, dim: int, c: float, limit: int
) -> ClosePairs:
    """Collect the close pairs from an n by m matrix that is seen a strip at a time."""
    fewer, more = sorted((n, m))
    starts, columns, values = np.zeros(fewer + 1, np.int64), [np.empty(0, np.int64)], [np.empty(0)]
    step = max(1, STRIP // max(1, more * dim))
    for first in range(0, fewer, step):
        part, whole = slice(first, first + step), slice(None)
        strip = distances(whole, part).T if n > m else distances(part, whole)
        places = np.flatnonzero(strip < c)
        starts[1:][part] = starts[first] + places.searchsorted(np.arange(1, len(strip) + 1) * more)
        if starts[first + len(strip)] > limit:
            raise too_many_pairs(c, limit)
        rows = places // more
        columns.append(places - rows * more)
        values.append(strip[rows, columns[-1]])
    pairs = np.concatenate(columns), np.concatenate(values)
    return ClosePairs(starts, *pairs, np.arange(fewer), np.arange(more), swapped=n > m)
