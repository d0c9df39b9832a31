"""Mahalanobis distances in many dimensions, which the native backend has three ways to measure.

It measures from anchors where one set has few points, in tiles where most pairs are close, and
pair by pair in a search.
"""

import math
from fractions import Fraction
from functools import cache

import numpy as np
import pytest

from gospa import gospa, gospa_batch, mahalanobis
from gospa._backends.native.encoding import encode_frame
from gospa._backends.native.space import BLUR
from gospa._backends.native.whitening import Whitener
from gospa._bases import distances
from support import LONG

SEEDS = range(2000 if LONG else 50)


def close_to(value):
    return pytest.approx(value, rel=1e-12, abs=0)


@cache
def base_of(dim):
    """Correlated, and with axes in very different units."""
    rng = np.random.default_rng(dim)
    root = rng.normal(size=(dim, 2 * dim)) * 10.0 ** rng.integers(-9, 9, (dim, 1))
    return mahalanobis(root @ root.T)


def clouds(rng, n, m):
    """Both sets lie around a few centres, some points very near and some equal, maybe far out."""
    dim = rng.choice([17, 18, 19, 20, 33])
    centres = rng.normal(size=(rng.choice([1, 2, 5, n]), dim)) + rng.choice([0, 30, 1e6, 1e13])
    widths = rng.choice([0, 1e-15, 1e-9, 1e-3, 1], 2)
    unit = rng.choice([1, 1, 1e100, 1e-200, 1e200]) * np.sqrt(base_of(dim).covariance.diagonal())

    def draw(size):
        noise = rng.normal(size=(size, dim)) * rng.choice(widths, (size, 1))
        return (centres[rng.integers(len(centres), size=size)] + noise) * unit

    return draw(n), draw(m), base_of(dim)


def anchored(x, y, base):
    """The distances that a call on these sets works with."""
    _, _, matrix, no_points = encode_frame(base, x, y, 10**6)
    assert no_points.size == 0
    return matrix


@pytest.mark.parametrize("n", [1, 2, 3, 9, 32])
def test_every_distance_from_anchors(n):
    for seed in SEEDS:
        rng = np.random.default_rng(seed)
        x, y, base = clouds(rng, n, rng.choice([64, 65, 79]))
        # The plain way subtracts first, and test_hard_pairs.py holds it against exact values.
        np.testing.assert_allclose(anchored(x, y, base), distances(x, y, base), 1e-13, err_msg=seed)


def test_more_points_are_anchors_beside_thousands():
    rng = np.random.default_rng(0)
    x = rng.normal(size=(64, 32))
    y = x[rng.integers(64, size=2048)] + 1e-9 * rng.normal(size=(2048, 32))
    base = mahalanobis(np.eye(32) + 1)
    np.testing.assert_allclose(anchored(x, y, base), distances(x, y, base), 1e-13)


@pytest.mark.parametrize("size", [(1, 70), (70, 5), (3, 3), (20, 17), (33, 49), (70, 40)])
def test_the_matching_is_the_plain_one(size):
    for seed in SEEDS:
        rng = np.random.default_rng(seed)
        x, y, base = clouds(rng, *size)
        matrix = distances(x, y, base)
        c = 1.001 * rng.choice([matrix.max(), rng.choice(matrix.ravel())]) or 1.0
        ours, plain = (gospa(x, y, c=c, p=1, base=base, backend=b) for b in ("native", "scipy"))
        assert ours.localisation == close_to(plain.localisation), seed
        assert ours.localisation == close_to(matrix[tuple(ours.pairs.T)].sum()), seed
        assert ours.distance == close_to(plain.distance), seed


def test_anchors_keep_the_promise_at_the_worst_condition():
    # Each pair lies along the widest axes of the ellipsoid, where whitening cancels the most.
    rng = np.random.default_rng(0)
    axes = np.linalg.qr(rng.normal(size=(17, 17)))[0] * np.where(np.arange(17) < 8, 1, 1e-3)
    base = mahalanobis(axes @ axes.T)
    x, y = (rng.normal(size=(n, 17)) @ axes.T for n in (3, 64))
    x[0] = rng.normal(size=17)  # The first anchor of all, though far from all.
    exact = np.frompyfunc(Fraction, 1, 1)
    rows = np.hstack([exact(base.covariance), (exact(x)[:, None] - exact(y[:9])).reshape(-1, 17).T])
    squares = 0
    for k in range(17):
        squares += rows[k, 17:] ** 2 / rows[k, k]
        rows[k + 1 :] -= np.outer(rows[k + 1 :, k] / rows[k, k], rows[k])
    assert anchored(x, y, base)[:, :9].ravel() == close_to(np.sqrt(squares.astype(float)))


@pytest.mark.parametrize(("n", "m"), [(1, 1), (2, 20), (2, 70), (40, 45)])
@pytest.mark.parametrize("axis", [0, 7, 19])
def test_points_that_whiten_alike_are_told_apart(n, m, axis):
    x, y = np.ones((n, 20)), np.ones((m, 20))
    x[:, axis], y[:, axis] = 0, 1e-60 * np.arange(m, 0, -1)
    result = gospa(x, y, c=1, p=1, base=mahalanobis(np.eye(20) + 1))
    assert result.localisation == close_to(n * (n + 1) / 2 * 1e-60 * math.sqrt(20 / 21))


@pytest.mark.parametrize(("n", "m"), [(1, 1), (1, 70), (40, 45)])
def test_opposite_points_are_not_taken_for_equal(n, m):
    x, y = np.full((n, 17), -0.5), np.full((m, 17), 0.5)
    result = gospa(x, y, c=1, p=1, base=mahalanobis(1e300 * np.eye(17)))
    assert result.localisation == close_to(n * math.sqrt(17) * 1e-150)


@pytest.mark.parametrize(("n", "m", "c"), [(20, 64, 99), (20, 40, 99), (40, 40, 1)])
def test_a_whitened_point_is_trusted_no_further_than_its_blur_says(n, m, c, monkeypatch):
    # Real rounding is far smaller, and alike in near points, so that one's blur covers for both.
    def whiten_with_an_error(whitener, points):
        rows, spoilt = whiten(whitener, points), (points == victim).all(axis=1)
        rows[spoilt, 0] += 1e-9
        rows[spoilt, BLUR:] += 1e-9
        return rows

    rng, whiten = np.random.default_rng(0), Whitener.__call__
    monkeypatch.setattr(Whitener, "__call__", whiten_with_an_error)
    base, x = mahalanobis(np.eye(17) + 1), rng.normal(size=(n, 17))
    y = x[rng.permutation(m) % n] + rng.normal(size=(m, 17)) / 20
    matrix, expected = distances(x, y, base), gospa(x, y, c=c, base=base, backend="scipy")
    for victim in [*x, *y]:  # noqa: B007
        assert gospa(x, y, c=c, base=base).localisation == close_to(expected.localisation)
        if m == 64:
            np.testing.assert_allclose(anchored(x, y, base), matrix, 1e-13)


@pytest.mark.parametrize("unit", [1, 2.0**-500, 2.0**-700, 2.0**400])
@pytest.mark.parametrize("dim", [16, 17])
def test_the_search_finds_neighbouring_doubles_in_any_unit(unit, dim):
    # Rounding after whitening moves these by more than c, and their squares may underflow.
    x = np.random.default_rng(0).uniform(1, 2, (40, dim)) * unit
    y = x.copy()
    y[:, 0] += unit * 2**-52
    distance = unit * 2**-52 * math.sqrt(dim / (dim + 1))
    result = gospa(x, y, c=1.001 * distance, p=1, base=mahalanobis(np.eye(dim) + 1))
    assert (len(result.pairs), result.distance) == (40, close_to(40 * distance))


@pytest.mark.parametrize(("n", "m"), [(2, 20), (2, 70), (40, 45)])
def test_a_distance_that_overflows_is_a_far_pair(n, m):
    x, y = np.zeros((n, 17)), np.zeros((m, 17))
    x[0, 0], y[:, 1], y[3, 0] = 1e308, 3, -1e308
    result = gospa(x, y, c=9, p=1, base=mahalanobis(np.eye(17)))
    assert (result.localisation, result.missed_indices.tolist()) == (3 * (n - 1), [0])


@pytest.mark.parametrize("bad", [np.nan, np.inf])
@pytest.mark.parametrize("place", [(0, 0), (2, 16)])
def test_a_bad_point_among_the_few_is_named(bad, place):
    x, y = np.zeros((3, 17)), np.ones((70, 17))
    x[place] = bad
    with pytest.raises(ValueError, match=rf"^truth .* at \[{place[0]}, {place[1]}\]"):
        gospa(x, y, c=9, base=base_of(17))


def test_points_of_another_dimension_are_refused():
    with pytest.raises(ValueError, match="the covariance's dimension, 17, got 18"):
        gospa(np.zeros((1, 18)), np.zeros((70, 18)), c=1, base=base_of(17))


@pytest.mark.parametrize("size", [(0, 70), (1, 64), (5, 63), (80, 32), (80, 33), (20, 30)])
@pytest.mark.parametrize("dim", [16, 17])
def test_a_batch_is_exactly_its_frames_whichever_way_they_are_measured(size, dim):
    rng = np.random.default_rng(0)
    base = mahalanobis(np.eye(dim) + 1)
    sets = [[rng.normal(size=(n, dim)) for n in sizes] for sizes in [(3, 4), *[size] * 20, (0, 0)]]
    batch = gospa_batch(*zip(*sets, strict=True), c=9, base=base)
    for frame, (x, y) in zip(batch, sets, strict=True):
        alone = gospa(x, y, c=9, base=base)
        assert (repr(frame), frame.pairs.tolist()) == (repr(alone), alone.pairs.tolist())
