"""Packed frames as the long tables that the metrics on trajectories take."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...._trajectories import TrajectoryTable
from ..._frames.grid import Grid
from ..._frames.packing import Packed
from ..._tables.cells import Indices


@dataclass(frozen=True)
class Run:
    """One run of an input, which begins at the packed row `first`."""

    table: TrajectoryTable
    first: int

    def rows(self, step: Indices, trajectory: Indices) -> Indices:
        """The packed rows of these states."""
        count = int(self.table.trajectory.max(initial=0)) + 1
        keys = self.table.step * count + self.table.trajectory
        return self.first + np.searchsorted(keys, step * count + trajectory)


def runs_of(packed: Packed, grid: Grid) -> Iterator[Run]:
    assert packed.track is not None
    steps = len(grid.times)
    for start in range(0, len(grid), steps):
        offsets = packed.offsets[start : start + steps + 1]
        rows = slice(offsets[0], offsets[-1])
        step = np.repeat(np.arange(steps), np.diff(offsets))
        table = TrajectoryTable(
            step, packed.track[rows].astype(np.int64), packed.points[rows], steps
        )
        yield Run(table, int(offsets[0]))
