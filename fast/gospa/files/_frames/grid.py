"""One grid of runs and times for all inputs."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._output import counted
from .._tables.cells import Indices
from .._tables.times import NUMBERS
from .._tracks.tracks import Tracks
from .clocks import Clocked, all_times, distinct


@dataclass(frozen=True)
class Grid:
    """Frame r * len(times) + k is run r at time k. `runs` is empty if no input names any."""

    times: NDArray[Any]
    kind: str
    runs: list[str]

    def __len__(self) -> int:
        return len(self.times) * max(1, len(self.runs))

    def frames_of(self, own: Clocked) -> Indices:
        """For each row. An input without runs is in the first."""
        tracks = own.tracks
        frame = np.searchsorted(self.times, own.clock)[tracks.time]
        if tracks.run is not None:
            position = {run: k for k, run in enumerate(self.runs)}
            frame += np.array([position[run] for run in tracks.runs])[tracks.run] * len(self.times)
        return frame


def make_grid(inputs: Sequence[Clocked], notes: list[str], warnings: list[str]) -> Grid:
    """The truth comes first."""
    grid = Grid(all_times(inputs), inputs[0].kind, _runs([own.tracks for own in inputs], warnings))
    steps = np.diff(grid.times)
    if (
        grid.kind == NUMBERS
        and steps.dtype.kind == "i"
        and (steps == 1).any()
        and (steps > 1).any()
    ):
        notes.append(
            f"No input mentions {counted(int((steps - 1).sum()), 'frame')} between "
            f"{grid.times[0]} and {grid.times[-1]}; such frames are not in the averages."
        )
    _check_runs_overlap(inputs, grid, warnings)
    return grid


def _runs(inputs: Sequence[Tracks], warnings: list[str]) -> list[str]:
    names = {run for tracks in inputs for run in tracks.runs}
    runs = sorted(names, key=lambda run: (not run.isdigit(), len(run) * run.isdigit(), run))
    truth = inputs[0]
    for tracks in inputs:
        if tracks.run is None and len(tracks.time) and len(set(truth.runs)) > 1:
            raise ValueError(
                f"{truth.name} has {len(truth.runs)} runs but {tracks.name} has no run column"
                f"{tracks.how_to_name.get('run', '')}; --keep can pick one run"
            )
        if tracks.run is not None and (absent := names - set(tracks.runs)):
            first = next(run for run in runs if run in absent)
            warnings.append(
                f"{tracks.name} has no row in {len(absent):,} of the {len(runs):,} runs, such as "
                f"run {first!r}; there, all is scored as {'false' if tracks is truth else 'missed'}"
            )
    return runs


def _check_runs_overlap(inputs: Sequence[Clocked], grid: Grid, warnings: list[str]) -> None:
    """Every run is scored at every time, which suits only runs of one scenario."""
    if not grid.runs:
        return
    shared = np.zeros(len(grid.times), dtype=bool)
    frames = []
    for clocked in inputs:
        if clocked.tracks.run is None:
            shared[np.searchsorted(grid.times, clocked.clock)] = True
        else:
            frames.append(grid.frames_of(clocked))
    own = distinct(np.concatenate(frames))
    used = int(shared.sum()) * len(grid.runs) + int((~shared[own % len(grid.times)]).sum())
    empty = f"{len(grid) - used:,} of the {len(grid):,} pairs of a run and a time have no target"
    if len(grid) > max(10 * used, 10**6):
        raise ValueError(
            f"the runs do not share their times: {empty}; if they are separate recordings, name "
            "their column with --sequence"
        )
    if used < len(grid):
        warnings.append(f"{empty} in any input, and count as a distance of 0")
