"""OSPA between the trajectories of each window."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from .._inputs import Floats, Indices
from .._matching import optimal_matching
from .._pairs import ClosePairs
from .._progress import Progress
from .arrays import changes, expand, group_maxima
from .powers import weighted_powers
from .results import Ospa2Result
from .scenes import Scene, backend_for
from .windows import Contacts, Windows, contenders, trajectory_distances

_CHUNK = 2**19  # Pairs, each counted in every window, that are measured and assigned at once.
# Windows that are assigned together are optimal to the rounding of c^p. One whose pairs cost less
# than this fraction of c^p is assigned again on its own.
_RESOLVED = 2.0**-10


def ospa_by_window(
    scene: Scene, c: float, p: float, windows: Windows, report: Progress
) -> Ospa2Result[Floats]:
    contacts = Contacts(scene, c, p)
    found = [(np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0))]
    for pair, window in _chunks(windows, *contenders(contacts, windows)):
        report(int(window.min()), windows.count)
        distance = trajectory_distances(contacts, pair, windows.start(window), windows.stop(window))
        order = np.flatnonzero(distance < c)
        keys = window * len(scene.truth.side.labels) + scene.truth.member[pair]
        order = order[np.argsort(keys[order], kind="stable")]
        pair, window, distance = pair[order], window[order], distance[order]
        chosen = _assign(scene, pair, window, distance, c, p)
        found.append((pair[chosen], window[chosen], distance[chosen]))
    report(windows.count, windows.count)
    pair, window, distance = (np.concatenate(arrays) for arrays in zip(*found, strict=True))

    fewer, more = np.sort([windows.sizes(role.side) for role in scene.roles], axis=0)
    size, matched = np.maximum(more, 1), np.bincount(window, minlength=windows.count)
    # In units of each window's largest term, so that only negligible ones underflow.
    scale = np.where(matched < more, c, group_maxima(window, distance, windows.count))
    relative = (distance / np.where(scale, scale, 1)[window]) ** p
    total = np.bincount(window, relative, windows.count) + (more - matched)
    paired = np.bincount(window, weighted_powers(distance, p, 1 / size[window]), windows.count)
    return Ospa2Result(
        distance=scale * (total / size) ** (1 / p),
        localisation=paired + weighted_powers(c, p, (fewer - matched) / size),
        cardinality=weighted_powers(c, p, (more - fewer) / size),
        pairs=np.column_stack([window + windows.first, *scene.labels(pair)]),
    )


def _chunks(windows: Windows, pair: Indices, block: Indices) -> Iterator[tuple[Indices, Indices]]:
    """The pairs and windows of these blocks: a range of windows at a time, in order of pair."""
    counts = np.repeat(np.bincount(block), windows.block)[: windows.count]
    borders = [*np.flatnonzero(changes(counts.cumsum() // _CHUNK)).tolist(), len(counts)]
    by_block = np.argsort(block, kind="stable")
    blocks = block[by_block]
    for start, stop in pairwise(borders):
        first, last = np.searchsorted(blocks, [start // windows.block, -(-stop // windows.block)])
        chosen = np.sort(by_block[first:last])
        earliest = block[chosen] * windows.block
        owners, window = expand(
            np.maximum(earliest, start), np.minimum(earliest + windows.block, stop)
        )
        if len(window):
            yield pair[chosen][owners], window


def _assign(
    scene: Scene, pair: Indices, window: Indices, distance: Floats, c: float, p: float
) -> Indices:
    """The positions of an optimal assignment in each window; they come by window and truth."""
    row = (changes(window) | changes(scene.truth.member[pair])).cumsum() - 1
    estimates = window * len(scene.estimate.side.labels) + scene.estimate.member[pair]
    column = np.unique(estimates, return_inverse=True)[1]
    is_chosen = (np.bincount(row)[row] == 1) & (np.bincount(column)[column] == 1)
    contested = np.flatnonzero(~is_chosen)

    def solve(at: Indices) -> None:
        starts = np.append(np.flatnonzero(changes(row[at])), len(at))
        names, columns = np.unique(column[at], return_inverse=True)
        rows = np.arange(len(starts) - 1)
        close = ClosePairs(starts, columns, distance[at], rows, names, swapped=False)
        backend = backend_for(len(rows) * len(names))
        is_chosen[at] = False
        is_chosen[at[optimal_matching(close, c, p, backend).chosen]] = True

    if len(contested):
        solve(contested)
        starts = np.flatnonzero(changes(window[contested]))
        costs = np.where(is_chosen[contested], (distance[contested] / c) ** p, 0)
        stops = np.append(starts[1:], len(contested))
        doubtful = np.add.reduceat(costs, starts) < _RESOLVED
        for start, stop in zip(starts[doubtful], stops[doubtful], strict=True):
            solve(contested[start:stop])
    return np.flatnonzero(is_chosen)
