"""An input's points, sorted into the frames of the grid."""

from dataclasses import dataclass

import numpy as np

from ..._output import counted
from .._tables.cells import Floats, Indices
from .._tables.times import shown
from .._tracks.tracks import Tracks
from .grid import Grid, distinct, run_of_rows


@dataclass(frozen=True)
class Packed:
    """Frame k holds the rows from offsets[k] up to offsets[k + 1]."""

    points: Floats
    track: Indices | None
    offsets: Indices


def pack(tracks: Tracks, slot: Indices, grid: Grid, warnings: list[str]) -> Packed:
    """Sort by frame and track, so that the order of rows cannot decide between equal matchings."""
    frame, points, track = slot[tracks.time], tracks.points, tracks.track
    if tracks.run is not None:
        frame += run_of_rows(tracks, grid) * len(grid.times)
    if track is None or (track < 0).all():
        key = frame
        if len(distinct(slot)) < len(distinct(tracks.times.values)):
            warnings.append(
                f"{tracks.name}: points of several nearby times are pooled in one frame"
            )
    else:
        key = frame * (int(track.max()) + 2)
        key += track
    order: Indices | None = None
    if (key[1:] < key[:-1]).any():
        order = _stable_order(key, frame, len(grid))
        key = key[order]
    sizes = np.bincount(frame, minlength=len(grid.times) if tracks.run is None else len(grid))
    if track is not None and (key[1:] == key[:-1]).any():
        order = np.arange(len(key)) if order is None else order
        order = _one_state_each(tracks, slot, grid, order, key, warnings)
        sizes = np.bincount(frame[order], minlength=len(sizes))
    if order is not None:
        points, track = points.take(order, axis=0), None if track is None else track[order]
    if (runs := len(grid) // len(sizes)) > 1:  # An input without runs is the same in all of them.
        points, sizes = np.tile(points, (runs, 1)), np.tile(sizes, runs)
        track = None if track is None else np.tile(track, runs)
    return Packed(points, track, np.append(0, np.cumsum(sizes)))


def _stable_order(key: Indices, frame: Indices, frames: int) -> Indices:
    """Merging is quick once the frames are in order, and 16 bits are sorted by radix."""
    if frames > 2**16 or (frame[1:] >= frame[:-1]).all():
        return np.argsort(key, kind="stable")
    by_frame = np.argsort(frame.astype(np.uint16), kind="stable")
    return by_frame[np.argsort(key[by_frame], kind="stable")]


def _one_state_each(
    tracks: Tracks, slot: Indices, grid: Grid, order: Indices, key: Indices, warnings: list[str]
) -> Indices:
    """Of a track's rows in one frame keep the nearest in time, and of those the last."""
    assert tracks.track is not None
    replaced = np.append(key[1:] == key[:-1], False) & (tracks.track[order] >= 0)
    if not replaced.any():
        return order
    which = "last"
    if len(distinct(slot)) < len(distinct(tracks.times.values)):
        which = "last of the nearest in time"
        offset = (tracks.times.values - grid.times[slot])[tracks.time[order]]
        order = order[np.lexsort((offset, -np.abs(offset), key))]
    first = slot[tracks.time[order[replaced.argmax()]]]
    warnings.append(
        f"{tracks.name}: a track has several states at one time, first at "
        f"{shown(grid.times, grid.kind)[first]}; the {which} counts, which leaves out "
        f"{counted(int(replaced.sum()), 'row')}"
        + ("" if grid.runs else " (if they are Monte Carlo runs, name their column with --run)")
    )
    return np.asarray(order[~replaced])
