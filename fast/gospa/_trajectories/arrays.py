"""Operations on ranges and groups of array entries, without a loop over the entries."""

import math

import numpy as np
from numpy.typing import NDArray

from .._inputs import Floats, Indices

Mask = NDArray[np.bool_]


def expand(starts: Indices, stops: Indices) -> tuple[Indices, Indices]:
    """Every integer of every range [start, stop): the number of its range, and itself."""
    lengths = np.maximum(stops - starts, 0)
    owners = np.repeat(np.arange(len(starts)), lengths)
    return owners, np.arange(len(owners)) + np.repeat(starts - lengths.cumsum() + lengths, lengths)


def changes(values: NDArray[np.generic]) -> Mask:
    """Where each run of equal values begins."""
    begins = np.ones(len(values), dtype=bool)
    begins[1:] = values[1:] != values[:-1]
    return begins


def reduce_ranges(
    operation: np.ufunc, values: Floats, starts: Indices, stops: Indices, empty: float = 0.0
) -> Floats:
    """`operation` over each range of `values`, by halving.

    A difference of running sums would lose a small range's sum to the large values before it.
    """
    result = np.full(len(starts), empty)
    active = np.flatnonzero(starts < stops)
    low, high = starts[active], stops[active]
    while len(active):
        result[active] = operation(
            operation(result[active], np.where(low & 1, values[low], empty)),
            np.where(high & 1, values[high - 1], empty),
        )
        low, high = (low + 1) >> 1, high >> 1
        more = low < high
        active, low, high = active[more], low[more], high[more]
        values = operation(values[:-1:2], values[1::2])
    return result


def group_sums(groups: Indices, values: Floats, count: int) -> Floats:
    return np.asarray(np.bincount(groups, values, count), np.float64)  # Integers, if it is empty.


def group_maxima(groups: Indices, values: Floats, count: int, least: float = 0.0) -> Floats:
    maxima = np.full(count, least)
    np.maximum.at(maxima, groups, values)
    return maxima


def best_rivals(groups: Indices, values: Floats, count: int) -> Floats:
    """For each value, the largest of the others in its group, or 0."""
    best = group_maxima(groups, values, count)[groups]
    leader = np.full(count, -1)
    candidates = np.flatnonzero(values == best)
    leader[groups[candidates]] = candidates
    leads = leader[groups] == np.arange(len(values))
    return np.where(leads, group_maxima(groups[~leads], values[~leads], count)[groups], best)


def components(ends: Indices, other_ends: Indices, count: int) -> Indices:
    """The connected component of each node of the graph with these edges."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    graph = coo_array((np.ones(len(ends)), (ends, other_ends)), shape=(count, count))
    return np.asarray(connected_components(graph, directed=False)[1], np.int64)


def clamped_sums(terms: Floats, lows: Floats, highs: Floats) -> Floats:
    """s[k] = min(max(s[k - 1] + terms[k], lows[k]), highs[k]), from s[-1] = 0.

    A run of such steps is again one such step. So the array is cut into blocks that advance side by
    side: once to find what each block does, and once more from where it begins.
    """
    count = len(terms)
    width = math.isqrt(count // 8) + 1
    blocks = count // width + 1
    table = np.zeros((3, blocks * width))
    table[:, :count] = terms, lows, highs
    steps = np.ascontiguousarray(table.reshape(3, blocks, width).transpose(2, 0, 1))

    bounds = np.repeat([[-np.inf], [np.inf]], blocks, axis=1)
    for term, low, high in steps:
        bounds = np.minimum(np.maximum(bounds + term, low), high)
    beginnings = [0.0]
    for term, low, high in zip(steps[:, 0].sum(axis=0).tolist(), *bounds.tolist(), strict=True):
        beginnings.append(min(max(beginnings[-1] + term, low), high))

    sums, running = np.empty((width, blocks)), np.array(beginnings[:-1])
    for k, (term, low, high) in enumerate(steps):
        sums[k] = running = np.minimum(np.maximum(running + term, low), high)
    return sums.T.ravel()[:count]
