"""Batches give what single calls give, from any thread or process."""

import math
import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest

from gospa import BACKENDS, gospa, gospa_batch, mahalanobis, ospa, ospa_batch
from gospa._backends import load
from gospa._bases import distances
from gospa._batches import solve_packed
from gospa._solving import close_pairs_by_frame


def frames(count, most=12, seed=0):
    rng = np.random.default_rng(seed)
    return [[rng.uniform(0, 20, (rng.integers(most), 2)) for _ in range(count)] for _ in range(2)]


def assert_same(batch, results):
    assert batch.distance.tolist() == [result.distance for result in results]
    assert batch.missed_count.tolist() == [len(result.missed_indices) for result in results]
    assert batch.false_count.tolist() == [len(result.false_indices) for result in results]
    for frame, result in zip(batch, results, strict=True):
        assert repr(frame) == repr(result)
        assert frame.pairs.tolist() == result.pairs.tolist()
        assert frame.false_indices.tolist() == result.false_indices.tolist()


@pytest.mark.parametrize(
    "options",
    [
        *({"c": 5, "backend": backend} for backend in BACKENDS),
        {"c": 1e12, "p": 900},
        {"c": 5, "p": 0.5, "base": "manhattan", "beyond_paper": True},
        {"c": 5e5, "base": "great_circle"},
        {"c": 5, "base": mahalanobis([[2, 1], [1, 2]])},
        {"c": 5, "base": lambda a, b: abs(a - b).sum()},
    ],
)
def test_a_batch_is_its_frames(options):
    truths, estimates = frames(40)
    pairs = list(zip(truths, estimates, strict=True))
    batch, results = (
        gospa_batch(truths, estimates, **options),
        [gospa(*s, **options) for s in pairs],
    )
    assert_same(batch, results)
    for part in ("localisation", "missed", "false"):
        assert getattr(batch, part).tolist() == [getattr(result, part) for result in results]
    assert_same(ospa_batch(truths, estimates, **options), [ospa(*s, **options) for s in pairs])


def test_frames_of_any_form_and_size():
    crowd = np.random.default_rng(0).uniform(0, 1, (2, 600, 3))
    truths = [[], [0, 1], np.float32([[0, 0]]), np.empty((0, 5)), crowd[0], [(1, 2)]]
    estimates = [[], [3], np.int8([[3, 4]]), [[1, 2]], crowd[1], np.array([])]
    results = [gospa(*sets, c=9) for sets in zip(truths, estimates, strict=True)]
    assert_same(gospa_batch(iter(truths), tuple(estimates), c=9), results)
    assert_same(gospa_batch(truths[2:4], estimates[2:4], c=9), results[2:4])
    assert_same(gospa_batch(crowd, crowd[::-1], c=9), [results[4], gospa(*crowd[::-1], c=9)])
    assert_same(gospa_batch([[], []], [[], []], c=9), [results[0]] * 2)
    assert_same(gospa_batch([], [], c=9), [])


def test_indexing_and_pickling():
    batch = pickle.loads(pickle.dumps(gospa_batch([[0], [0, 7]], [[1], [7]], c=4, alpha=1)))
    assert (len(batch), batch[-1].distance, batch[np.int64(0)].distance) == (2, 4, 1)
    with pytest.raises(IndexError):
        batch[2]
    with pytest.raises(ValueError, match="alpha = 2"):
        _ = batch.missed


@pytest.mark.parametrize("threads", [2, 3, 16])
def test_threads_change_nothing(threads):
    truths, estimates = ([points.round() for points in side] for side in frames(3000, 30))
    one, many = (gospa_batch(truths, estimates, c=3, threads=n) for n in (1, threads))
    assert np.array_equal(one.distance, many.distance)
    assert np.array_equal(one._partner, many._partner)
    assert many[2999].pairs.tolist() == gospa(truths[-1], estimates[-1], c=3).pairs.tolist()


def test_the_first_bad_frame_is_named():
    truths, estimates = frames(3000, 30)
    estimates[1700] = estimates[2900] = np.full((1, 2), np.nan)
    with pytest.raises(ValueError, match=r"^frame 1700: estimate must hold finite"):
        gospa_batch(truths, estimates, c=3, threads=4)
    with pytest.raises(ValueError, match=r"^frame 1: more than max_pairs = 3 "):
        gospa_batch([[0], [0, 0]], [[0], [0, 0]], c=1, max_pairs=3)
    with pytest.raises(ValueError, match=r"^frame 1: .* same dimension"):
        gospa_batch([[0], [0]], [[0], [(0, 0)]], c=1)
    with pytest.raises(ZeroDivisionError, match="in frame 1"):
        gospa_batch([[], [0]], [[], [0]], c=1, base=lambda a, b: 1 / 0)


@pytest.mark.parametrize(
    ("truths", "options", "cause"),
    [
        ([[0], [1]], {}, "same number of frames, got 2 and 1"),
        *((value, {}, "truths must be a sequence") for value in (None, "a", {0: [1]})),
        ([[0]], {"threads": 0}, "threads must be a positive integer"),
    ],
)
def test_bad_batches(truths, options, cause):
    with pytest.raises(ValueError, match=cause):
        gospa_batch(truths, [[0]], c=1, **options)


def test_packed_frames():
    x, y = [0, 10, 3], [1, 4, 3]
    batch = solve_packed(x, [0, 2, 2, 3], y, [0, 1, 1, 3], c=4, p=1)
    assert (batch.distance.tolist(), batch._partner.tolist()) == ([3, 0, 2], [0, -1, 2])
    assert solve_packed(x, [0, 3], [], [0, 0], c=4, metric="ospa").distance.tolist() == [4]
    for offsets in ([0, 4], [1, 3], [0, 9, 3], []):  # The kernels trust their offsets.
        with pytest.raises(ValueError, match="offsets"):
            solve_packed(x, offsets, y, offsets, c=4)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("workers", ["threads", *multiprocessing.get_all_start_methods()])
def test_from_workers(workers):
    solve = partial(gospa_batch, c=3, threads=2)
    truths, estimates = zip(*(frames(1000, 30, seed) for seed in range(4)), strict=True)
    expected = list(map(solve, truths, estimates))  # So the parent has used its threads.
    if workers == "threads":
        pool = ThreadPoolExecutor(4)
    else:
        pool = ProcessPoolExecutor(2, multiprocessing.get_context(workers))
    with pool:
        batches = list(pool.map(solve, truths, estimates, timeout=120))
    for batch, wanted in zip(batches, expected, strict=True):
        assert np.array_equal(batch.distance, wanted.distance)


def test_results_that_hold_their_metric_as_a_plain_tuple_still_load():
    one, batch = gospa([0, 50], [1], c=4), gospa_batch([[0, 50]], [[1]], c=4)
    for result in (one, batch):
        object.__setattr__(result, "_metric", (4.0, 2.0, 2.0, False))  # As version 0.1.0 did.
    one, batch = pickle.loads(pickle.dumps((one, batch)))
    for result in (one, batch[0]):
        assert repr(result) == "Result(distance=3.0, localisation=1.0, missed=8.0, false=0.0)"


@pytest.mark.parametrize("backend", ["native", "scipy"])
@pytest.mark.parametrize(
    ("base", "dim", "c"),
    [
        ("euclidean", 2, 5),
        ("manhattan", 20, 130),
        ("great_circle", 2, 5e5),
        ("iou", 4, 0.9),
        (mahalanobis(np.eye(2) + 1), 2, 5),
        (mahalanobis(np.eye(20) + 1), 20, 35),
        (math.dist, 2, 5),
    ],
)
def test_the_close_pairs_of_many_frames(backend, base, dim, c):
    rng = np.random.default_rng(0)
    x_frame, y_frame = np.sort(rng.integers(0, 40, (2, 90)))
    x, y = rng.uniform(0, 20, (2, 90, dim))
    x_offsets, y_offsets = (np.searchsorted(frame, range(41)) for frame in (x_frame, y_frame))
    find = partial(close_pairs_by_frame, x, x_offsets, y, y_offsets, c=c, base=base)
    matrix = distances(x, y, base)
    expected = np.argwhere((matrix < c) & (x_frame[:, None] == y_frame))
    i, j, found = find(backend=load(backend))
    assert sorted(np.column_stack([i, j]).tolist()) == expected.tolist()
    assert found == pytest.approx(matrix[i, j], rel=1e-12)
    assert (np.diff(x_frame[i]) >= 0).all()
    with pytest.raises(ValueError, match="max_pairs"):
        find(backend=load(backend), max_pairs=len(expected) - 1)
