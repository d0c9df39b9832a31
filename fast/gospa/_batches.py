"""Many frames in one call."""

import math
import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from numpy.typing import ArrayLike

from ._backends import load
from ._bases import Base, check_base
from ._frames import Frames, from_list, from_packed, pack
from ._inputs import Indices, optional_count, parameters, point_sets, show
from ._results import BatchResult, Metric
from ._solving import choose_backend, solve_points

CHUNK = 2**17  # Threads take frames about this many points at a time: a millisecond or two.


def gospa_batch(
    truths: Iterable[ArrayLike],
    estimates: Iterable[ArrayLike],
    *,
    c: float,
    p: float = 2,
    alpha: float = 2,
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
    metric = (*parameters(c, p, alpha, beyond_paper), False)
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
    metric = (*parameters(c, p, 1.0, beyond_paper), True)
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
    base: Base = "euclidean",
    metric: str = "gospa",
    backend: str = "auto",
    max_pairs: int | None = None,
    threads: int | None = None,
) -> BatchResult:
    """Frame k is x[x_offsets[k]:x_offsets[k + 1]] against the same of y. Any alpha, p > 0."""
    if metric not in ("gospa", "ospa"):
        raise ValueError(f"metric must be gospa or ospa, got {show(metric)}")
    settings = (*parameters(c, p, 1.0 if metric == "ospa" else alpha, True), metric == "ospa")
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
    backend, max_pairs = choose_backend(backend), optional_count("max_pairs", max_pairs)
    threads = optional_count("threads", threads) or _cores()
    if xs.count != ys.count:
        raise ValueError(
            "truths and estimates must have the same number of frames,"
            f" got {xs.count} and {ys.count}"
        )
    # Loaded in this thread, so that compiling can be interrupted.
    native = load(backend) if backend == "native" and not callable(base) else None
    sizes = np.empty((xs.count, 2), np.int64)
    totals = np.full((xs.count, 3), np.nan)  # The distance, the localisation, the number of pairs.

    def solve_frame(k: int) -> Indices:
        try:
            x, y = point_sets(xs.frame(k), ys.frame(k))
            result = solve_points(x, y, metric, base, backend, max_pairs)
        except ValueError as error:
            raise ValueError(f"frame {k}: {error}") from error
        except Exception as error:  # From a function given as the base.
            error.add_note(f"in frame {k}")
            raise
        sizes[k] = len(x), len(y)
        totals[k] = result.distance, result._localisation, np.count_nonzero(result._partner >= 0)
        return result._partner

    def solve_chunk(frames: slice) -> Indices:
        """Fill in these frames' rows, and return the partners of their truths."""
        if native is None or (packed := pack(xs, ys, frames)) is None:
            return np.concatenate([solve_frame(k) for k in range(xs.count)[frames]])
        x, y, sizes[frames] = packed
        partner = np.empty(len(x), np.int64)
        native.try_frames(x, y, sizes[frames], metric, base, max_pairs, partner, totals[frames])
        ends = np.cumsum(sizes[frames, 0])
        for k in np.flatnonzero(np.isnan(totals[frames, 0])).tolist():
            found = solve_frame(frames.start + k)
            partner[ends[k] - len(found) : ends[k]] = found
        return partner

    frame_size = 1 + xs.typical_size + ys.typical_size
    share = max(CHUNK / 16, xs.count * frame_size / (4 * threads))
    step = math.ceil(min(CHUNK, share) / frame_size)
    chunks = [slice(first, first + step) for first in range(0, xs.count, step)]
    partners = _map(solve_chunk, chunks, threads if native else 1)

    distance, localisation, pairs = totals.T.copy()
    missed, false = sizes.T.copy() - pairs.astype(np.int64)
    partner = np.concatenate([np.empty(0, np.int64), *partners])
    offsets = np.vstack([[0, 0], np.cumsum(sizes, axis=0)])
    return BatchResult(distance, missed, false, localisation, partner, offsets, metric)


def _map(job: Callable[[slice], Indices], chunks: list[slice], threads: int) -> list[Indices]:
    """Run the job on each chunk. If any fail, the error is that of the first of them."""
    if threads > 1 and len(chunks) > 1:
        # A pool for each call leaves no thread behind, which a forked process would miss.
        with ThreadPoolExecutor(threads) as pool:
            try:
                outcomes = pool.map(job, chunks)
            except RuntimeError:  # No thread can start, as happens once the main thread has ended.
                pool.shutdown(cancel_futures=True)
            else:
                return list(outcomes)
    return list(map(job, chunks))


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
