"""An input's points, sorted into the frames of the grid."""

import shlex
from dataclasses import dataclass

import numpy as np

from ..._bases import EARTH_RADIUS
from ..._output import counted
from .._tables.cells import Floats, Indices
from .._tables.times import shown
from .._tracks.tracks import IdColumn, Tracks
from .clocks import Clocked
from .grid import Grid


@dataclass(frozen=True)
class Packed:
    """Frame k holds the rows from offsets[k] up to offsets[k + 1], in the order of their tracks."""

    points: Floats
    track: Indices | None
    offsets: Indices
    ids: IdColumn | None

    @property
    def frame(self) -> Indices:
        return np.repeat(np.arange(len(self.offsets) - 1), np.diff(self.offsets))


def pack(own: Clocked, grid: Grid, c: float, warnings: list[str]) -> Packed:
    """Sort by frame and track, so that the order of rows cannot decide between equal matchings."""
    tracks, frame = own.tracks, grid.frames_of(own)
    points, track = tracks.points, tracks.track
    order = ordered_rows(own, frame, grid, c, warnings)
    if order is not None:
        points, track = points.take(order, axis=0), None if track is None else track[order]
        frame = frame if len(order) == len(frame) else frame[order]
    sizes = np.bincount(frame, minlength=len(grid.times) if tracks.run is None else len(grid))
    if tracks.geographic and points.shape[1] == 3:
        points = _in_space(points)
    if (runs := len(grid) // len(sizes)) > 1:  # An input without runs is the same in all of them.
        points, sizes = np.tile(points, (runs, 1)), np.tile(sizes, runs)
        track = None if track is None else np.tile(track, runs)
    return Packed(points, track, np.append(0, np.cumsum(sizes)), tracks.ids)


def _in_space(points: Floats) -> Floats:
    """Metres from the centre of the sphere on which great circles are measured."""
    latitude, longitude = np.radians(points[:, :2]).T
    altitude = points[:, 2:] if points.shape[1] == 3 else 0
    across = np.cos(latitude)
    directions = [across * np.cos(longitude), across * np.sin(longitude), np.sin(latitude)]
    return np.asarray(np.column_stack(directions) * (EARTH_RADIUS + altitude))


def ordered_rows(
    own: Clocked, frame: Indices, grid: Grid, c: float, warnings: list[str]
) -> Indices | None:
    """By frame and track, with one state for each; None if the rows are so already."""
    track = own.tracks.track
    if track is None or (track < 0).all():
        key = frame
        if len(frame) and own.is_pooled:
            warnings.append(
                f"{own.tracks.name}: points of several nearby times are pooled in one frame"
            )
    else:
        key = frame * (int(track.max()) + 2)
        key += track
    order: Indices | None = None
    if (key[1:] < key[:-1]).any():
        order = _stable_order(key, frame, len(grid))
        key = key[order]
    if track is not None and (key[1:] == key[:-1]).any():
        order = _one_state_each(
            own, np.arange(len(key)) if order is None else order, key, c, warnings
        )
    return order


def _stable_order(key: Indices, frame: Indices, frames: int) -> Indices:
    """Merging is quick once the frames are in order, and 16 bits are sorted by radix."""
    if frames > 2**16 or (frame[1:] >= frame[:-1]).all():
        return np.argsort(key, kind="stable")
    by_frame = np.argsort(frame.astype(np.uint16), kind="stable")
    return by_frame[np.argsort(key[by_frame], kind="stable")]


def _one_state_each(
    own: Clocked, order: Indices, key: Indices, c: float, warnings: list[str]
) -> Indices:
    """Of a track's rows in one frame keep the nearest in time, and of those the last."""
    tracks = own.tracks
    assert tracks.track is not None
    replaced = np.append(key[1:] == key[:-1], False) & (tracks.track[order] >= 0)
    if not replaced.any():
        return order
    which = "last"
    if own.is_pooled:
        which = "last of the nearest in time"
        offset = (tracks.times.values - own.clock)[tracks.time[order]]
        order = order[np.lexsort((offset, -np.abs(offset), key))]
    at = np.flatnonzero(replaced)
    _refuse_doubtful_ids(tracks, order[at], order[at + 1], c)
    first = shown(own.clock[tracks.time[order[at[:1]]]], own.kind)[0]
    warnings.append(
        f"{tracks.name}: a track has several states at one time, first at {first}; the {which} "
        f"counts, which leaves out {counted(len(at), 'row')}"
    )
    return np.asarray(order[~replaced])


def _refuse_doubtful_ids(tracks: Tracks, dropped: Indices, kept: Indices, c: float) -> None:
    """A column that only its name makes the id must not cost a target.

    A copy of a row is none, and nor is a state that a later row revises by less than c.
    """
    if tracks.ids is None or tracks.track is None or not tracks.ids.is_guess:
        return
    times, ids = tracks.times.values, tracks.ids
    old, new = (
        _in_space(tracks.points[rows]) if tracks.geographic else tracks.points[rows]
        for rows in (dropped, kept)
    )
    moved = (times[tracks.time[dropped]] == times[tracks.time[kept]]) & (old != new).any(axis=1)
    lost = dropped[moved]
    names = ids.names.take(tracks.track[lost]).to_pylist()
    could_mean_none = set(names) == {"0"}
    if not (ids.is_vague or could_mean_none):
        lost = dropped[moved & (np.hypot.reduce(old - new, axis=1, initial=0) >= c)]
    if not len(lost):
        return
    name = ids.names[int(tracks.track[lost[0]])].as_py()
    time = shown(times[tracks.time[lost[:1]]], tracks.times.kind)[0]
    apart = "; if another column tells them apart, name it with --id, --sequence or --run"
    raise ValueError(
        f"{tracks.name}: {name!r} in column {ids.header!r} is in several places at time {time}, so "
        f"as the id that column would cost {counted(int(moved.sum()), 'row')}. Say {ids.flag} '' "
        f"to score every row, or {ids.flag} {shlex.quote(ids.header)} to score each track's last"
        + (apart if tracks.how_to_name and not (tracks.runs or tracks.sequences) else "")
    )
