"""The truth at other times than its own."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._tables.cells import Floats, Indices
from .._tables.times import Times
from .._tracks.tracks import Tracks
from .clocks import Clocked, distinct
from .grid import Grid
from .packing import ordered_rows


def interpolated(truth: Clocked, times: NDArray[Any], c: float, warnings: list[str]) -> Clocked:
    """Each track at these sorted times, linearly between its neighbouring states.

    A track is absent before its first state, after its last, and beside one that does not count.
    """
    tracks = _by_track(truth, c, warnings)
    at = truth.clock[tracks.time]
    counts = np.ones(len(at), bool) if tracks.counts is None else tracks.counts
    first = np.searchsorted(times, at)
    exact = np.flatnonzero(counts & (times[first.clip(max=len(times) - 1)] == at))

    track = _track_numbers(truth, tracks, times, warnings)
    joined = (np.diff(track) == 0) & (track[1:] >= 0) & counts[1:] & counts[:-1]
    if tracks.run is not None:
        joined &= np.diff(tracks.run) == 0
    starts = np.searchsorted(times, at[:-1], side="right")
    sizes = np.where(joined, first[1:] - starts, 0).clip(min=0)
    before = np.repeat(np.arange(len(sizes)), sizes)
    slot = starts[before] + np.arange(len(before)) - (np.cumsum(sizes) - sizes)[before]
    share = (times[slot] - at[before]) / (at[before + 1] - at[before])

    moved = replace(
        tracks.rows(np.append(exact, before)),
        times=Times(times, truth.kind),
        time=np.append(first[exact], slot).astype(np.int32),
        points=np.vstack([tracks.points[exact], _between(tracks, before, share)]),
        counts=None,
    )
    return Clocked(moved, times, truth.kind)


def _by_track(truth: Clocked, c: float, warnings: list[str]) -> Tracks:
    """In the order of run, track and time. A state that counts hides one that does not."""
    tracks = truth.tracks
    counts = np.ones(len(tracks.time), bool) if tracks.counts is None else tracks.counts
    grid = Grid(distinct(truth.clock), truth.kind, list(dict.fromkeys(tracks.runs)))
    frame, rows = grid.frames_of(truth), np.flatnonzero(counts)
    order = ordered_rows(replace(truth, tracks=tracks.counted()), frame[rows], grid, c, warnings)
    rows = rows if order is None else rows[order]
    track = np.zeros_like(frame) if tracks.track is None else tracks.track
    key = (track + 1) * np.int64(len(grid)) + frame
    gaps = np.flatnonzero(~counts)
    rows = np.append(rows, gaps[~np.isin(key[gaps], key[rows])])
    return tracks.rows(rows[np.argsort(key[rows], kind="stable")])


def _track_numbers(
    truth: Clocked, tracks: Tracks, times: NDArray[Any], warnings: list[str]
) -> Indices:
    """Rows without an id are no obstacle, unless they would have to be joined."""
    track = np.full(len(tracks.time), -1) if tracks.track is None else tracks.track
    nameless = (track < 0) if tracks.counts is None else (track < 0) & tracks.counts
    if not nameless.any():
        return track
    within = times[(times > truth.clock.min()) & (times < truth.clock.max())]
    if np.isin(within, truth.clock).all():
        return track
    at, run = truth.clock[tracks.time], np.zeros_like(track) if tracks.run is None else tracks.run
    if tracks.track is None and ((np.diff(at) != 0) | (np.diff(run) != 0)).all():
        warnings.append(f"{tracks.name} has no ids, so its one point a time is taken for one track")
        return np.zeros_like(track)
    raise tracks.lacks_ids("interpolating the truth")


def _between(tracks: Tracks, before: Indices, share: Floats) -> Floats:
    start = tracks.points[before]
    step = tracks.points[before + 1] - start
    if tracks.geographic:  # The short way round, also across the date line.
        step[:, 1] -= 360 * np.rint(step[:, 1] / 360)
    return start + share[:, None] * step
