"""One grid of runs and times for all inputs."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._output import counted
from .._tables.cells import Indices
from .._tables.times import LOCAL_DATES, NUMBERS, UTC_DATES, shown
from .._tracks.tracks import Tracks

# Adding 0.1 a million times drifts by 1e-11 of the sum. The cap keeps microseconds apart.
ROUNDING, ROUNDING_CAP = 1e-10, 5e-7


@dataclass(frozen=True)
class Grid:
    """Frame r * len(times) + k is run r at time k. `runs` is empty if no input names any."""

    times: NDArray[Any]
    kind: str
    runs: list[str]

    def __len__(self) -> int:
        return len(self.times) * max(1, len(self.runs))


def make_grid(
    inputs: Sequence[Tracks], tolerance: float | None, notes: list[str], warnings: list[str]
) -> tuple[Grid, list[Indices]]:
    """The grid, and for each input (truth first) where on it each of its distinct times lies."""
    kind, own = _comparable(inputs)
    if tolerance is None:
        own = _without_rounding(own, notes)
    elif tolerance > 0 and len(own[0]):
        targets, reach = (
            distinct(own[0]),
            tolerance if kind == NUMBERS else round(min(tolerance * 1e9, 2**62)),
        )
        own = [own[0], *(_snap(times, targets, reach) for times in own[1:])]
    grid = Grid(distinct(np.concatenate(own)), kind, _runs(inputs, warnings))
    slots = [np.searchsorted(grid.times, times) for times in own]
    present = [np.bincount(slot, minlength=len(grid.times)) > 0 for slot in slots]
    for estimate, has in zip(inputs[1:], present[1:], strict=True):
        _compare_times(estimate.name, grid, present[0], has, notes, warnings)
    steps = np.diff(grid.times)
    if kind == NUMBERS and steps.dtype.kind == "i" and (steps == 1).any() and (steps > 1).any():
        notes.append(
            f"No input mentions {counted(int((steps - 1).sum()), 'frame')} between "
            f"{grid.times[0]} and {grid.times[-1]}; such frames are not in the averages."
        )
    _check_runs_overlap(inputs, slots, grid, warnings)
    return grid, slots


def distinct(values: NDArray[Any]) -> NDArray[Any]:
    ordered = np.sort(values)  # Many times quicker than np.unique, which hashes integers.
    return ordered[np.append(True, ordered[1:] != ordered[:-1])] if len(values) else values


def _comparable(inputs: Sequence[Tracks]) -> tuple[str, list[NDArray[Any]]]:
    kinds = {tracks.times.kind: tracks.name for tracks in inputs if len(tracks.times.values)}
    if not kinds:
        raise ValueError("there is nothing to score: no input has any row")
    if len(kinds) > 1:
        (one, first), (other, second), *_ = kinds.items()
        zones = kinds.keys() == {LOCAL_DATES, UTC_DATES}
        raise ValueError(
            f"the times of {first} are {one}, but those of {second} are {other}; "
            + ("name the missing zone with --time-zone" if zones else "write both the same way")
        )
    own = [tracks.times.values for tracks in inputs]
    common = np.result_type(*own)
    for tracks, times in zip(inputs, own, strict=True):
        if times.dtype != common and (np.abs(times) > 2**53).any():
            raise ValueError(
                f"the times of {tracks.name} are whole numbers beyond 2^53, which another input "
                "writes as rounded decimals; write both as whole numbers"
            )
    return next(iter(kinds)), [times.astype(common) for times in own]


def _without_rounding(own: list[NDArray[Any]], notes: list[str]) -> list[NDArray[Any]]:
    """Make 0.1 + 0.2 and 0.3 one time, if such gaps are far smaller than all the others."""
    times = distinct(np.concatenate(own))
    gaps = np.diff(times)
    if times.dtype.kind != "f" or not len(gaps):
        return own
    size = np.abs(times).max()
    tiny = gaps <= min(ROUNDING * size, ROUNDING_CAP)
    step = size if len(times) == 2 else 0 if tiny.all() else gaps[~tiny].min()
    if not tiny.any() or gaps[tiny].max() * 1000 > step:
        return own
    k = int(tiny.argmax())
    notes.append(
        f"Times that differ only by rounding, such as {times[k]} and {times[k + 1]}, count as one "
        "(--time-tolerance 0 keeps them apart)."
    )
    group = np.append(0, np.cumsum(~tiny))
    groups = [group[np.searchsorted(times, values)] for values in own]
    chosen = np.empty(group[-1] + 1)
    for values, at in reversed(list(zip(own, groups, strict=True))):  # The truth's spelling wins.
        chosen[at] = values
    return [chosen[at] for at in groups]


def _snap(times: NDArray[Any], targets: NDArray[Any], reach: float) -> NDArray[Any]:
    """Move each time to the nearest target, the earlier of two, if that is within reach."""
    after = np.searchsorted(targets, times).clip(max=len(targets) - 1)
    early, late = targets[(after - 1).clip(min=0)], targets[after]
    nearest = np.where(np.abs(times - early) <= np.abs(late - times), early, late)
    # As written, 1.1 is within 0.1 of 1; as doubles it is not.
    slack = 2 * np.spacing(np.abs(times).clip(min=reach)) if times.dtype.kind == "f" else 0
    return np.where(np.abs(times - nearest) <= reach + slack, nearest, times)


def _compare_times(
    name: str,
    grid: Grid,
    truth: NDArray[np.bool_],
    estimate: NDArray[np.bool_],
    notes: list[str],
    warnings: list[str],
) -> None:
    shared, either = int((truth & estimate).sum()), int((truth | estimate).sum())
    if shared == either or not (truth.any() and estimate.any()):
        return
    sides = (
        (int(truth.sum()) - shared, "only in the truth, scored as all missed"),
        (int(estimate.sum()) - shared, "only in the estimate, scored as all false"),
    )
    alone = "; ".join(f"{counted(count, 'time')} {what}" for count, what in sides if count)
    if 2 * shared >= either:
        notes.append(f"{name}: {alone}.")
        return
    spans = [shown(grid.times[has][[0, -1]], grid.kind) for has in (truth, estimate)]
    warnings.append(
        f"{name} shares {'FEW' if shared else 'NO'} TIMES with the truth ({shared:,} of "
        f"{either:,}): {alone}. The truth runs from {spans[0][0]} to {spans[0][1]} and the "
        f"estimate from {spans[1][0]} to {spans[1][1]}. If the clocks differ slightly, "
        "--time-tolerance pairs each time with the truth's nearest."
    )


def _runs(inputs: Sequence[Tracks], warnings: list[str]) -> list[str]:
    names = {run for tracks in inputs for run in tracks.runs}
    runs = sorted(names, key=lambda run: (not run.isdigit(), len(run) * run.isdigit(), run))
    truth = inputs[0]
    for tracks in inputs:
        if tracks.run is None and len(tracks.time) and len(set(truth.runs)) > 1:
            raise ValueError(
                f"{truth.name} has {len(truth.runs)} runs but {tracks.name} has no run column; "
                "name it with --run"
            )
        if tracks.run is not None and (absent := names - set(tracks.runs)):
            first = next(run for run in runs if run in absent)
            warnings.append(
                f"{tracks.name} has no row in {len(absent):,} of the {len(runs):,} runs, such as "
                f"run {first!r}; there, all is scored as {'false' if tracks is truth else 'missed'}"
            )
    return runs


def run_of_rows(tracks: Tracks, grid: Grid) -> Indices:
    position = {run: k for k, run in enumerate(grid.runs)}
    return np.array([position[run] for run in tracks.runs])[tracks.run]


def _check_runs_overlap(
    inputs: Sequence[Tracks], slots: list[Indices], grid: Grid, warnings: list[str]
) -> None:
    """Every run is scored at every time, which suits only runs of one scenario."""
    if not grid.runs:
        return
    shared = np.zeros(len(grid.times), dtype=bool)
    frames = []
    for tracks, slot in zip(inputs, slots, strict=True):
        if tracks.run is None:
            shared[slot] = True
        else:
            frames.append(run_of_rows(tracks, grid) * len(grid.times) + slot[tracks.time])
    own = distinct(np.concatenate(frames))
    used = int(shared.sum()) * len(grid.runs) + int((~shared[own % len(grid.times)]).sum())
    empty = f"{len(grid) - used:,} of the {len(grid):,} pairs of a run and a time have no target"
    if len(grid) > max(10 * used, 10**6):
        raise ValueError(
            f"the runs do not share their times: {empty}; use --time-tolerance, or score each run "
            "by itself"
        )
    if used < len(grid):
        warnings.append(f"{empty} in any input, and count as a distance of 0")
