"""One pair whose distance is hard to get right, hidden among others, against many more digits.

The other points are in both sets. At p = 1 they cancel, by the triangle inequality, and leave
min(d, c). So a cut-off just above or below d shows whether the search finds the pair.
"""

from functools import cache
from typing import NamedTuple

import mpmath
import numpy as np
import pytest

from gospa import gospa, mahalanobis
from support import LONG

SEEDS = range(4000 if LONG else 100)
exact = mpmath.MPContext()
exact.dps = 700  # The textbook formulas below cancel, and get the digits to do so.


class Pair(NamedTuple):
    a: np.ndarray
    b: np.ndarray
    base: object
    distance: float
    others: np.ndarray


def gaps(a, b):
    return [exact.mpf(u) - exact.mpf(v) for u, v in zip(a, b, strict=True)]


def step(rng, dim):
    """Along all axes or along one, which is often the first or the last."""
    along_one = np.eye(dim)[rng.choice([0, -1, rng.integers(dim)])]
    return rng.normal(size=dim) * (along_one if rng.random() < 0.4 else 1)


def normed(rng):
    dim = rng.choice([1, 2, 2, 3, 5, 16, 17, 32, 33, 50])
    base, order = [("euclidean", 2), ("manhattan", 1), ("chebyshev", "inf")][rng.integers(5) % 3]
    unit = 10.0 ** rng.choice([-300, -160, -130, -90, 0, 0, 0, 90, 145, 160, 290])
    a = rng.normal(size=dim) * unit * rng.choice([0, 1, 1e12])
    b, others = a + step(rng, dim) * unit, a + rng.normal(size=(90, dim)) * unit * 30
    return Pair(a, b, base, float(exact.norm(gaps(a, b), order)), others)


def on_the_sphere(rng):
    latitude = rng.choice([0, 90, -90, 89.9999999, -89.9999999, *rng.uniform(-90, 90, 5)])
    longitude = rng.choice(
        [0, 180, -180, 179.999999999, 170, -165, 360, 1e15, *rng.uniform(-900, 900, 6)]
    )
    north, east = rng.choice([0, 1e-200, 1e-150, 3e-14, -1e-12, 1e-9, -1e-5, 0.3, -77, 40], 2)
    if rng.random() < 0.1:
        latitude, longitude, north, east = 0.0, 0.0, *(rng.normal(size=2) * 1e-170)
    side, turn = [(1, 0), (1, 0), (1, 360), (1, -360), (-1, 180), (1, 180)][rng.integers(6)]
    a = np.array([latitude, longitude])
    b = np.array([np.clip(side * latitude + north, -90, 90), longitude + turn + east])
    (lat1, lon1), (lat2, lon2) = ([exact.radians(angle) for angle in point] for point in (a, b))
    cosine = exact.sin(lat1) * exact.sin(lat2)
    cosine += exact.cos(lat1) * exact.cos(lat2) * exact.cos(lon1 - lon2)
    arc = exact.acos(max(-1, min(1, cosine))) * exact.mpf(6_371_008.8)
    return Pair(a, b, "great_circle", float(arc), rng.uniform(-1, 1, (90, 2)) * [90, 180])


def boxes(rng):
    units = np.tile(10.0 ** rng.choice([-200, 0, 0, 0, 200], 2), 2)
    corner = rng.choice([0, 0, 1e9]) * np.array([1, -1, 0, 0])
    a, *others = (rng.uniform([-9, -9, 1, 1], [9, 9, 4, 4], (91, 4)) + corner) * units
    b = a + step(rng, 4) * rng.choice([1e-12, 1e-5, 0.3, 1, 3]) * units
    if rng.random() < 0.2:  # Boxes of no area, which differ in one number at most.
        a[rng.integers(2, 4)] = 0
        b = a + np.eye(4)[rng.integers(4)] * units * rng.integers(2)
    b[2:] = abs(b[2:])
    u, v = ([exact.mpf(number) for number in box] for box in (a, b))
    width, height = (
        max(0, min(u[k] + u[k + 2], v[k] + v[k + 2]) - max(u[k], v[k])) for k in (0, 1)
    )
    union = u[2] * u[3] + v[2] * v[3] - width * height
    distance = 0 if u == v else 1 - width * height / (union or 1)
    return Pair(a, b, "iou", float(distance), np.array(others))


def whitened(rng):
    """The covariance is made from its root without rounding, so the root gives the distance."""
    dim = rng.choice([1, 2, 3, 4, 5, 8, 13, 16, 17, 17, 20, 32, 33, 40])
    root = np.tril(rng.integers(-3, 4, (dim, dim)), -1) + np.diag(
        rng.integers(2, 5, dim) + dim // 2
    )
    root = root * 2.0 ** (rng.integers(-20, 20, (dim, 1)) * rng.integers(2))
    root *= 2.0 ** rng.choice([-400, 0, 0, 400])
    unit = rng.choice([1e-160, 1e-130, 1e-12, 1, 1, 1, 1e50, 1e145, 1e160])
    a = root @ rng.normal(size=dim) * unit * rng.choice([0, 1, 30, 1e4, 1e9, 1e12, 1e15])
    b = (
        a
        + (root @ step(rng, dim) if rng.random() < 0.5 else root.diagonal() * step(rng, dim)) * unit
    )
    if rng.random() < 0.15:  # Far nearer than the size of the points would suggest.
        axis, b = rng.integers(dim), a.copy()
        a[axis], b[axis] = 0, root[axis, axis] * unit * rng.choice([1e-12, 1e-22])
    solved = []
    for row, gap in zip(root.tolist(), gaps(a, b), strict=True):
        solved.append((gap - exact.fdot(row, solved)) / row[len(solved)])
    others = a + rng.normal(size=(90, dim)) @ root.T * unit * 30
    others[[0, -1]] = 0  # Whatever is taken from the first or the last point is too small.
    return Pair(a, b, mahalanobis(root @ root.T), float(exact.norm(solved)), others)


@cache
def pairs(family):
    return [family(np.random.default_rng(seed)) for seed in SEEDS]


@pytest.mark.parametrize("family", [normed, on_the_sphere, boxes, whitened])
@pytest.mark.parametrize(
    ("backend", "count"), [("native", 0), ("native", 36), ("native", 90), ("scipy", 2)]
)
@pytest.mark.parametrize("cutoff", ["just above", "just below", "far above"])
def test_a_hard_pair(family, backend, count, cutoff):
    for seed, (a, b, base, distance, others) in enumerate(pairs(family)):
        factor = {"just above": 1 + 1e-11, "just below": 1 - 1e-11, "far above": 1e4}[cutoff]
        c = max(distance * factor, 1e-305)
        x = np.insert(others[:count], seed % (count + 1), a, axis=0)
        y = np.insert(others[:count][::-1], 7 * seed % (count + 1), b, axis=0)
        result = gospa(x, y, c=c, p=1, base=base, backend=backend)
        assert result.distance == pytest.approx(min(distance, c), rel=1e-12, abs=1e-306), seed


@pytest.mark.parametrize("family", [normed, on_the_sphere, boxes, whitened])
def test_a_bad_coordinate_is_found_wherever_it_lies(family):
    for seed, (_, _, base, distance, others) in enumerate(pairs(family)):
        rng = np.random.default_rng(seed)
        sets = [others[: rng.choice([1, 3, 40, 90])].copy() for _ in range(2)]
        side = rng.integers(2)
        i, axis = rng.integers(sets[side].shape)
        sets[side][i, axis] = rng.choice([np.nan, np.inf, -np.inf])
        with pytest.raises(ValueError, match=rf"^{['truth', 'estimate'][side]} .* \[{i}, {axis}\]"):
            gospa(*sets, c=distance * rng.choice([1, 1e4]) or 1.0, base=base)
