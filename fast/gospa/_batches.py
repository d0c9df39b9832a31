"""Many frames in one call."""

import os
from collections.abc import Callable, Iterable, Mapping, Set
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._backends import load
from ._bases import Base, check_base
from ._inputs import Floats, Indices, optional_count, parameters, point_sets, points, show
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
    return _solve(*_from_lists(truths, estimates), metric, base, backend, max_pairs, threads)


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
    return _solve(*_from_lists(truths, estimates), metric, base, backend, max_pairs, threads)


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
    sides = _from_packed(x, x_offsets), _from_packed(y, y_offsets)
    return _solve(*sides, settings, base, backend, max_pairs, threads)


@dataclass(frozen=True, eq=False)
class Frames:
    """The truths or the estimates of a batch."""

    offsets: Indices  # Where each frame starts among the points of all, and where the last ends.
    frame: Callable[[int], Any]
    packed: Callable[[int, int], Floats]  # The points of a range of frames, or a ValueError.


def _from_packed(rows: Floats, offsets: ArrayLike) -> Frames:
    at = np.array(offsets, dtype=np.int64)
    if at.ndim != 1 or not len(at) or at[0] or at[-1] != len(rows) or (np.diff(at) < 0).any():
        raise ValueError(f"offsets must rise from 0 to {len(rows)}, got {show(offsets)}")
    return Frames(at, lambda k: rows[at[k] : at[k + 1]], lambda a, b: rows[at[a] : at[b]])


def _from_lists(truths: Any, estimates: Any) -> tuple[Frames, Frames]:
    return _from_list("truths", "truth", truths), _from_list("estimates", "estimate", estimates)


def _from_list(name: str, each: str, value: Any) -> Frames:
    if isinstance(value, str | bytes | Mapping | Set) or not np.iterable(value):
        raise ValueError(f"{name} must be a sequence of sets, one a frame, got {show(value)}")
    sets = list(value)
    sizes = None
    if set(map(type, sets)) == {np.ndarray}:
        with suppress(TypeError):  # An array of no dimensions has no length.
            sizes = np.fromiter(map(len, sets), np.int64, len(sets))
    if sizes is None:
        sets = [_in_frame(k, points, each, item) for k, item in enumerate(sets)]
        sizes = np.fromiter(map(len, sets), np.int64, len(sets))

    def packed(first: int, end: int) -> Floats:
        try:  # Arrays of one type need no look at each of them.
            return points(each, np.concatenate(sets[first:end], casting="no"))
        except (TypeError, ValueError):
            arrays = [array for item in sets[first:end] if len(array := points(each, item))]
            return points(each, np.concatenate(arrays) if arrays else [])

    return Frames(np.concatenate([[0], np.cumsum(sizes)]), sets.__getitem__, packed)


def _in_frame(frame: int, function: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return function(*arguments)
    except ValueError as error:
        raise ValueError(f"frame {frame}: {error}") from error
    except Exception as error:  # From a function given as the base.
        error.add_note(f"in frame {frame}")
        raise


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
    count = len(xs.offsets) - 1
    if count != len(ys.offsets) - 1:
        raise ValueError(
            "truths and estimates must have the same number of frames,"
            f" got {count} and {len(ys.offsets) - 1}"
        )
    compiled = backend == "native" and not callable(base)
    offsets = np.column_stack([xs.offsets, ys.offsets])
    partner = np.empty(xs.offsets[-1], np.int64)
    totals = np.full((count, 3), np.nan)  # The distance, the localisation, the number of pairs.

    def solve_frame(k: int) -> None:
        x, y = point_sets(xs.frame(k), ys.frame(k))
        result = solve_points(x, y, metric, base, backend, max_pairs)
        paired = result._partner >= 0
        partner[xs.offsets[k] : xs.offsets[k + 1]] = result._partner + paired * ys.offsets[k]
        totals[k] = result.distance, result._localisation, np.count_nonzero(paired)

    def solve_chunk(first: int, end: int) -> None:
        if compiled:
            with suppress(ValueError):  # Frame by frame, below, finds which one is at fault.
                x, y = point_sets(xs.packed(first, end), ys.packed(first, end))
                at, rows = offsets[first : end + 1], totals[first:end]
                load("native").try_frames(x, y, at, metric, base, max_pairs, partner, rows)
        for k in np.flatnonzero(np.isnan(totals[first:end, 0])).tolist():
            _in_frame(first + k, solve_frame, first + k)

    work = xs.offsets + ys.offsets + np.arange(count + 1)
    size = min(CHUNK, max(CHUNK // 16, work[-1] // (4 * threads)))
    cuts = sorted({*np.searchsorted(work, np.arange(0, work[-1], size)).tolist(), count})
    if compiled:
        load("native")  # In this thread, so that compiling can be interrupted.
    _run(solve_chunk, cuts, threads if compiled else 1)

    distance, localisation, pairs = totals.T.copy()
    missed, false = (np.diff(side.offsets) - pairs.astype(np.int64) for side in (xs, ys))
    return BatchResult(
        distance, missed, false, localisation, partner, xs.offsets, ys.offsets, metric
    )


def _run(job: Callable[[int, int], None], cuts: list[int], threads: int) -> None:
    """Run the job between each two cuts. If any fail, the error is that of the first of them."""
    if threads > 1 and len(cuts) > 2:
        # A pool for each call leaves no thread behind, which a forked process would miss.
        with ThreadPoolExecutor(threads) as pool:
            try:
                outcomes = pool.map(job, cuts[:-1], cuts[1:])
            except RuntimeError:  # No thread can start, as happens once the main thread has ended.
                pool.shutdown(cancel_futures=True)
            else:
                list(outcomes)
                return
    for first, end in pairwise(cuts):
        job(first, end)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
