"""All inputs' times on one clock."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._tables.times import LOCAL_DATES, NUMBERS, UTC_DATES
from .._tracks.tracks import Tracks

# Adding 0.1 a million times drifts by 1e-11 of the sum. The cap keeps microseconds apart.
ROUNDING, ROUNDING_CAP = 1e-10, 5e-7


@dataclass(frozen=True)
class Clocked:
    """`clock` has, for each of the tracks' own times, the one at which it is scored."""

    tracks: Tracks
    clock: NDArray[Any]
    kind: str

    @property
    def is_pooled(self) -> bool:
        return len(distinct(self.clock)) < len(distinct(self.tracks.times.values))


def align(inputs: Sequence[Tracks], tolerance: float | None, notes: list[str]) -> list[Clocked]:
    """The truth comes first."""
    kind, own = _comparable(inputs)
    if tolerance is None:
        own = _without_rounding(own, notes)
    elif tolerance > 0 and len(own[0]):
        reach = tolerance if kind == NUMBERS else round(min(tolerance * 1e9, 2**62))
        targets = distinct(own[0])
        own = [own[0], *(_snap(times, targets, reach) for times in own[1:])]
    return [Clocked(tracks, clock, kind) for tracks, clock in zip(inputs, own, strict=True)]


def all_times(inputs: Sequence[Clocked]) -> NDArray[Any]:
    return distinct(np.concatenate([own.clock for own in inputs]))


def distinct(values: NDArray[Any]) -> NDArray[Any]:
    ordered = np.sort(values)  # Many times quicker than np.unique, which hashes integers.
    return ordered[np.append(True, ordered[1:] != ordered[:-1])] if len(values) else values


def _comparable(inputs: Sequence[Tracks]) -> tuple[str, list[NDArray[Any]]]:
    kinds = {tracks.times.kind: tracks.name for tracks in inputs if len(tracks.times.values)}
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


def nearest(times: NDArray[Any], targets: NDArray[Any]) -> NDArray[Any]:
    """For each time the nearest of the sorted targets, the earlier of two."""
    after = np.searchsorted(targets, times).clip(max=len(targets) - 1)
    early, late = targets[(after - 1).clip(min=0)], targets[after]
    return np.asarray(np.where(np.abs(times - early) <= np.abs(late - times), early, late))


def _snap(times: NDArray[Any], targets: NDArray[Any], reach: float) -> NDArray[Any]:
    """Move each time to the nearest target, if that is within reach."""
    moved = nearest(times, targets)
    # As written, 1.1 is within 0.1 of 1; as doubles it is not.
    slack = 2 * np.spacing(np.abs(times).clip(min=reach)) if times.dtype.kind == "f" else 0
    return np.where(np.abs(times - moved) <= reach + slack, moved, times)
