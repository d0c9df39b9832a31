"""Many frames in one call."""

import math
import os
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._backends import Backend, check_backend, load
from ._bases import Base, check_base
from ._control import checkpoint, map_on_threads
from ._frames import Frames, Totals, from_list, from_packed, pack
from ._inputs import Indices, optional_count, point_sets, show
from ._metrics import gospa_metric, ospa_metric
from ._results import BatchResult, Metric, Result
from ._solving import solve_points

CHUNK = 2**17  # Threads take frames about this many points at a time: a millisecond or two.


def gospa_batch(
    truths: Iterable[ArrayLike],
    estimates: Iterable[ArrayLike],
    *,
    c: float,
    p: float = 2,
    alpha: float = 2,
    rho: float = 0.5,
    base: Base = "euclidean",
    backend: str = "auto",
    beyond_paper: bool = False,
    max_pairs: int | None = None,
    threads: int | None = None,
) -> BatchResult:
    """`gospa` between truths[k] and estimates[k] for each frame k; sizes may differ freely.

    The native backend works on `threads` threads, by default one for each core that the process
    may use, and gives the same result on any number. `max_pairs` applies to each frame.

    >>> from gospa import gospa_batch
    >>> batch = gospa_batch([[0, 10], [], [3]], [[1], [], [4, 3]], c=4, p=1)
    >>> batch.distance.tolist(), batch.missed_count.tolist()
    ([3.0, 0.0, 2.0], [1, 0, 0])
    >>> batch[2].pairs.tolist()
    [[0, 1]]
    """
    metric = gospa_metric(c, p, alpha, rho, beyond_paper)
    sides = from_list("truths", truths), from_list("estimates", estimates)
    return _solve(*sides, metric, base, backend, max_pairs, threads)


def ospa_batch(
    truths: Iterable[ArrayLike],
    estimates: Iterable[ArrayLike],
    *,
    c: float,
    p: float = 2,
    base: Base = "euclidean",
    backend: str = "auto",
    beyond_paper: bool = False,
    max_pairs: int | None = None,
    threads: int | None = None,
) -> BatchResult:
    """`ospa` for each frame, as `gospa_batch` is for `gospa`."""
    metric = ospa_metric(c, p, beyond_paper)
    sides = from_list("truths", truths), from_list("estimates", estimates)
    return _solve(*sides, metric, base, backend, max_pairs, threads)


def solve_packed(
    x: ArrayLike,
    x_offsets: ArrayLike,
    y: ArrayLike,
    y_offsets: ArrayLike,
    *,
    c: float,
    p: float = 2,
    alpha: float = 2,
    rho: float = 0.5,
    base: Base = "euclidean",
    metric: str = "gospa",
    backend: str = "auto",
    max_pairs: int | None = None,
    threads: int | None = None,
) -> BatchResult:
    """Frame k is x[x_offsets[k]:x_offsets[k + 1]] against the same of y. Any alpha, p > 0."""
    if metric not in ("gospa", "ospa"):
        raise ValueError(f"metric must be gospa or ospa, got {show(metric)}")
    settings = ospa_metric(c, p, True) if metric == "ospa" else gospa_metric(c, p, alpha, rho, True)
    x, y = point_sets(x, y)
    sides = from_packed(x, x_offsets), from_packed(y, y_offsets)
    return _solve(*sides, settings, base, backend, max_pairs, threads)


def _solve(
    xs: Frames,
    ys: Frames,
    metric: Metric,
    base: Base,
    backend: str,
    max_pairs: int | None,
    threads: int | None,
) -> BatchResult:
    check_base(base)
    check_backend(backend)
    max_pairs = optional_count("max_pairs", max_pairs)
    threads = optional_count("threads", threads) or _cores()
    if xs.count != ys.count:
        raise ValueError(
            "truths and estimates must have the same number of frames,"
            f" got {xs.count} and {ys.count}"
        )
    # The backend is loaded in this thread, so that compiling can be interrupted.
    batch = _Batch(xs, ys, metric, base, load(backend), max_pairs)
    if batch.backend.takes_whole_frames(base):
        shares, limit = _share_out(xs, ys, threads), max_pairs or batch.backend.max_pairs
        chunks = map_on_threads(batch.solve_at_once, shares, threads, limit)
    else:
        chunks = [batch.solve_one_by_one(frames) for frames in _share_out(xs, ys, 1)]
    return _gather(chunks, metric)


class _Chunk(NamedTuple):
    """Some consecutive frames, solved."""

    sizes: Indices  # A row for each: how many truths, and how many estimates.
    totals: Totals


@dataclass(frozen=True, eq=False)
class _Batch:
    xs: Frames
    ys: Frames
    metric: Metric
    base: Base
    backend: Backend
    max_pairs: int | None

    def solve_at_once(self, frames: slice) -> _Chunk:
        if (packed := pack(self.xs, self.ys, frames)) is None:
            return self.solve_one_by_one(frames)
        totals = self.backend.try_frames(packed, self.metric, self.base, self.max_pairs)
        left = np.flatnonzero(np.isnan(totals.distance)).tolist()
        return _fill(packed.sizes, totals, {k: self.solve_frame(frames.start + k) for k in left})

    def solve_one_by_one(self, frames: slice) -> _Chunk:
        results = [self.solve_frame(k) for k in range(self.xs.count)[frames]]
        sizes = np.array([(len(result._partner), result._estimates) for result in results])
        return _fill(sizes, Totals.unsolved(sizes), dict(enumerate(results)))

    def solve_frame(self, k: int) -> Result:
        checkpoint()
        try:
            x, y = point_sets(self.xs.frame(k), self.ys.frame(k))
            return solve_points(x, y, self.metric, self.base, self.backend, self.max_pairs)
        except ValueError as error:
            raise ValueError(f"frame {k}: {error}") from error
        except Exception as error:  # From a function given as the base.
            error.add_note(f"in frame {k}")
            raise


def _share_out(xs: Frames, ys: Frames, threads: int) -> list[slice]:
    """Chunks of frames: about four for each thread, within bounds on their size."""
    frame_size = 1 + xs.typical_size + ys.typical_size
    share = max(CHUNK / 16, xs.count * frame_size / (4 * threads))
    step = math.ceil(min(CHUNK, share) / frame_size)
    return [slice(first, first + step) for first in range(0, xs.count, step)]


def _fill(sizes: Indices, totals: Totals, results: dict[int, Result]) -> _Chunk:
    """Enter the results of single frames, by their places in the chunk."""
    ends = np.cumsum(sizes[:, 0])
    for k, result in results.items():
        totals.distance[k], totals.localisation[k] = result.distance, result._localisation
        totals.pair_count[k] = np.count_nonzero(result._partner >= 0)
        totals.partner[ends[k] - sizes[k, 0] : ends[k]] = result._partner
    return _Chunk(sizes, totals)


def _gather(chunks: list[_Chunk], metric: Metric) -> BatchResult:
    no_frames = np.empty((0, 2), np.int64)
    sizes = np.concatenate([no_frames, *(chunk.sizes for chunk in chunks)])
    fields = zip(Totals.unsolved(no_frames), *(chunk.totals for chunk in chunks), strict=True)
    totals = Totals(*map(np.concatenate, fields))
    missed, false = sizes.T.copy() - totals.pair_count
    offsets = np.vstack([[0, 0], np.cumsum(sizes, axis=0)])
    return BatchResult(
        totals.distance, missed, false, totals.localisation, totals.partner, offsets, metric
    )


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
