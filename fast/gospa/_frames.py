"""The frames of a batch, as the threads take them: one by one, or packed into one array.

Nothing here looks at every frame in advance, which the other threads would have to wait for.
"""

from collections.abc import Callable, Iterator, Mapping, Set
from contextlib import suppress
from dataclasses import dataclass
from operator import length_hint
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._inputs import Floats, Indices, point_sets, points, show


@dataclass(frozen=True, eq=False)
class Frames:
    """The truths or the estimates of a batch."""

    count: int
    typical_size: float  # In points, a long one counting as several. Used to share out the work.
    frame: Callable[[int], Any]
    packed: Callable[[slice], tuple[Any, Indices]]  # All their points, and the size of each.


class Packed(NamedTuple):
    """Frames end to end: each takes the next sizes[k, 0] rows of x and sizes[k, 1] of y."""

    x: Floats
    y: Floats
    sizes: Indices

    def with_pairs(self) -> Iterator[tuple[slice, slice]]:
        """The rows of x and of y in each frame that has some of both."""
        ends = np.cumsum(self.sizes, axis=0)
        bounds = np.hstack([ends - self.sizes, ends])[self.sizes.all(axis=1)]
        for x_first, y_first, x_end, y_end in bounds.tolist():
            yield slice(x_first, x_end), slice(y_first, y_end)


class Totals(NamedTuple):
    """What is kept of solved frames. One that is not solved has NaN for its distance."""

    distance: Floats
    localisation: Floats
    pair_count: Indices
    partner: Indices  # For each truth of each frame, the index of its estimate there, or -1.

    @classmethod
    def unsolved(cls, sizes: Indices) -> "Totals":
        count, truths = len(sizes), sizes[:, 0].sum()
        pair_count, partner = np.empty(count, np.int64), np.empty(truths, np.int64)
        return cls(np.full(count, np.nan), np.empty(count), pair_count, partner)


def from_packed(rows: Floats, offsets: ArrayLike) -> Frames:
    at = np.array(offsets, dtype=np.int64)
    if at.ndim != 1 or not len(at) or at[0] or at[-1] != len(rows) or (np.diff(at) < 0).any():
        raise ValueError(f"offsets must rise from 0 to {len(rows)}, got {show(offsets)}")

    def packed(frames: slice) -> tuple[Floats, Indices]:
        starts, ends = at[:-1][frames], at[1:][frames]
        return rows[starts[0] : ends[-1]], ends - starts

    return Frames(len(at) - 1, _size(rows) / len(at), lambda k: rows[at[k] : at[k + 1]], packed)


def from_list(name: str, value: Any) -> Frames:
    if isinstance(value, str | bytes | Mapping | Set) or not np.iterable(value):
        raise ValueError(f"{name} must be a sequence of sets, one a frame, got {show(value)}")
    sets = list(value)
    sample = [_size(item) for item in sets[:: len(sets) // 32 + 1]]
    typical_size = sum(sample) / max(1, len(sample))
    return Frames(len(sets), typical_size, sets.__getitem__, lambda frames: _join(sets[frames]))


def _size(frame: Any) -> float:
    is_table = isinstance(frame, np.ndarray) and frame.ndim == 2
    return max(len(frame), frame.size / 4) if is_table else length_hint(frame)


def _join(sets: list[Any]) -> tuple[Any, Indices]:
    if set(map(type, sets)) == {np.ndarray}:
        with suppress(TypeError, ValueError):  # Arrays of one type can be checked once, joined.
            return np.concatenate(sets, casting="no"), _sizes(sets)
    arrays = [points("frame", item) for item in sets]
    filled = [array for array in arrays if len(array)]
    return np.concatenate(filled) if filled else [], _sizes(arrays)


def _sizes(sets: list[Any]) -> Indices:
    return np.fromiter(map(len, sets), np.int64, len(sets))


def pack(xs: Frames, ys: Frames, frames: slice) -> Packed | None:
    """These frames, if all have one dimension.

    None also stands for bad input: going frame by frame then finds the first that is at fault.
    """
    try:
        (x, x_sizes), (y, y_sizes) = xs.packed(frames), ys.packed(frames)
        return Packed(*point_sets(x, y), np.column_stack([x_sizes, y_sizes]))
    except ValueError:
        return None
