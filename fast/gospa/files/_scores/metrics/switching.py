"""The switching penalty of tracking toolboxes. With it, the total is no longer a metric."""

import numpy as np

from ..._frames.grid import Grid
from ..._frames.packing import Packed
from ..._tables.cells import Floats, Indices


def count_switches(truth: Packed, estimate: Packed, partner: Indices, grid: Grid) -> Floats:
    """For each frame: 1 for each true track that changes estimate, 0.5 if it gains or loses one.

    A true track is compared with its own previous state in the same run, and its first assignment
    is free. `partner` gives the row of `estimate` for each row of `truth`, or -1.
    """
    if truth.track is None or estimate.track is None or not len(partner):
        return np.zeros(len(grid))
    order = np.argsort(truth.track, kind="stable")  # By track, then run, then time.
    frame = truth.frame[order]
    follower = np.append(estimate.track, -1)[partner[order]]
    begins = (np.diff(truth.track[order]) != 0) | (np.diff(frame // len(grid.times)) != 0)
    rows = np.arange(len(order))
    born = np.maximum.accumulate(np.where(np.append(True, begins), rows, 0))
    last_followed = np.maximum.accumulate(np.where(follower >= 0, rows, -1))
    before, now = follower[:-1], follower[1:]
    charged = (before != now) & (last_followed[:-1] >= born[1:])
    cost = np.where((before >= 0) & (now >= 0), 1.0, 0.5) * charged
    return np.bincount(frame[1:], cost, minlength=len(grid)).astype(np.float64)


def with_penalty(distance: Floats, switches: Floats, penalty: float, p: float) -> Floats:
    """The p-norm of `distance` and penalty * switches^(1/p), without overflow at large p."""
    term = penalty * switches ** (1 / p)
    large, small = np.maximum(distance, term), np.minimum(distance, term)
    ratio = np.divide(small, large, out=np.zeros_like(large), where=large > 0)
    return np.asarray(large * (1 + ratio**p) ** (1 / p))
