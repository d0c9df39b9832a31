"""The base distances that the reference does not have, against many more digits."""

import math
import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gospa import BACKENDS, gospa, mahalanobis

exact = mpmath.MPContext()
exact.dps = 700  # The textbook formulas below cancel, and get the digits to do so.


def assert_measures(a, b, base, expected):
    expected = float(expected)
    for backend in ("native", "scipy"):  # The other two measure as SciPy's does.
        # A cut-off just above the distance tests the search, too.
        for c in (expected * (1 + 1e-11) + 1e-300, 1e308):
            result = gospa([a], [b], c=c, base=base, backend=backend)
            assert len(result.pairs) == 1
            assert result.distance == pytest.approx(expected, rel=1e-12, abs=1e-300)


def arc(a, b):
    (lat1, lon1), (lat2, lon2) = ([exact.radians(angle) for angle in point] for point in (a, b))
    cosine = exact.sin(lat1) * exact.sin(lat2)
    cosine += exact.cos(lat1) * exact.cos(lat2) * exact.cos(lon1 - lon2)
    return exact.acos(max(-1, min(1, cosine))) * exact.mpf(6_371_008.8)


steps = st.sampled_from([0, 1e-200, 3e-14, -1e-12, 1e-9, -1e-5, 0.3, -77])


@given(
    st.sampled_from([0, 90, -90, 89.9999999, 57.7]) | st.floats(-90, 90),
    st.sampled_from([0, 180, -180, 179.999999999, 360, 1e15]) | st.floats(-360, 360),
    st.tuples(steps, steps),
    st.sampled_from([(1, 0), (1, 360), (1, -360), (-1, 180), (1, 180)]),
)
def test_great_circle_near_far_and_across_the_date_line(latitude, longitude, step, mirror):
    a = latitude, longitude
    b = np.clip(mirror[0] * latitude + step[0], -90, 90), longitude + mirror[1] + step[1]
    assert_measures(a, b, "great_circle", arc(a, b))


def test_a_quarter_meridian():
    assert_measures((0, 11), (90, -50), "great_circle", math.pi / 2 * 6_371_008.8)


@given(
    st.integers(0, 2**32),
    st.integers(1, 5),
    st.sampled_from([0, 7e6, 1e15]),
    st.sampled_from([1, 1e-3, 1e-140, 1e140]),
)
def test_mahalanobis_at_large_offsets_and_in_any_units(seed, dim, offset, unit):
    rng = np.random.default_rng(seed)
    rotation = np.linalg.qr(rng.normal(size=(dim, dim)))[0]
    root = rotation * np.geomspace(1, 1e-3, dim) * unit * 10.0 ** rng.integers(-6, 6, (dim, 1))
    covariance = root @ root.T
    covariance = (covariance + covariance.T) / 2
    a = offset * unit * rng.random(dim)
    b = a + root @ rng.normal(size=dim)
    gap = exact.matrix(a.tolist()) - exact.matrix(b.tolist())
    square = (gap.T * exact.lu_solve(exact.matrix(covariance.tolist()), gap))[0]
    assert_measures(a, b, mahalanobis(covariance), exact.sqrt(square))


def test_mahalanobis_when_the_difference_overflows():
    assert_measures([-1e308], [1e308], mahalanobis([[1e300]]), 2e158)


def test_mahalanobis_in_many_dimensions():
    rng = np.random.default_rng(0)
    root, gap = rng.normal(size=(80, 200)), rng.normal(size=80)
    base = pickle.loads(pickle.dumps(mahalanobis(root @ root.T)))
    assert_measures(gap, np.zeros(80), base, math.sqrt(gap @ np.linalg.solve(root @ root.T, gap)))


@pytest.mark.parametrize("backend", BACKENDS)
def test_a_function_gets_copies_of_a_truth_and_an_estimate(backend):
    def uphill(truth, estimate):
        estimate -= truth
        return estimate[0] if estimate[0] >= 0 else math.inf

    truth, estimate = np.array([[9.0], [1.0], [4.0]]), np.array([[3.0], [8.0]])
    result = gospa(truth, estimate, c=10, p=1, base=uphill, backend=backend)
    assert (result.localisation, result.pairs.tolist()) == (6, [[1, 0], [2, 1]])
    assert estimate.tolist() == [[3], [8]]


@pytest.mark.parametrize("size", [(0, 3), (1, 1), (5, 3), (70, 60)])
def test_a_function_is_called_once_for_each_pair(size):
    calls = []

    def gap(a, b):
        calls.append((a[0], b[0]))
        return abs(a[0] - b[0]) + 0.5

    x, y = map(range, size)
    assert gospa(x, y, c=2, p=1, base=gap).localisation == min(size) / 2
    assert sorted(calls) == [(a, b) for a in x for b in y]


def exact_iou_distance(a, b):
    if list(a) == list(b):
        return 0
    a, b = ([Fraction(value) for value in box] for box in (a, b))
    shared = math.prod(
        max(0, min(a[k] + a[k + 2], b[k] + b[k + 2]) - max(a[k], b[k])) for k in (0, 1)
    )
    return 1 - shared / (a[2] * a[3] + b[2] * b[3] - shared) if shared else 1


@settings(max_examples=4 * settings.default.max_examples)
@given(
    st.integers(0, 2**32),
    st.sampled_from([0, 1e3, 1e12]),
    st.sampled_from([1e-15, 1e-9, 0.3, 3]),
    st.lists(st.sampled_from([1, 1e-300, 1e290]), min_size=2, max_size=2),
)
def test_iou_of_near_and_far_boxes_in_any_units(seed, offset, change, units):
    rng = np.random.default_rng(seed)
    a = rng.random(4) + np.array([offset, -offset, 0, 0])
    b = a + change * rng.normal(size=4) * (rng.random(4) < 0.7)
    b[2:] = abs(b[2:])
    a, b = a * (units * 2), b * (units * 2)
    assert_measures(a, b, "iou", exact_iou_distance(a, b))


@pytest.mark.parametrize(
    ("a", "b", "expected"),
    [
        ((0, 0, 2, 2), (1, 1, 2, 2), 6 / 7),
        ((0, 0, 4, 4), (1, 1, 2, 2), 3 / 4),
        ((0, 0, 1, 1), (1, 0, 1, 1), 1),
        ((0, 0, 1, 1), (1.5, 1.5, 1, 1), 1),
        ((-1e308, 0, 1, 1), (1e308, 0, 1, 1), 1),
        ((1e308, 0, 1e308, 1), (1.5e308, 0, 1e308, 1), 2 / 3),
        ((1, 1, 0, 0), (1, 1, 0, 0), 0),
        ((1, 1, 0, 5), (1, 1, 0, 5), 0),
        ((1, 1, 0, 5), (1, 1, 0, 4), 1),
        ((1, 1, 0, 0), (0, 0, 2, 2), 1),
    ],
)
def test_iou_of_nested_touching_and_flat_boxes(a, b, expected):
    assert_measures(a, b, "iou", expected)
    assert_measures(b, a, "iou", expected)


@pytest.mark.parametrize("backend", ["native", "scipy"])
@pytest.mark.parametrize(
    ("box", "cause"),
    [
        ([0, 0, 1], r"\(left, top, width, height\) rows, got dimension 3"),
        ([0, 0, -1, 1], r"not negative, got -1.0 at \[0, 2\]"),
        ([0, 0, 1, -1], r"not negative, got -1.0 at \[0, 3\]"),
    ],
)
def test_what_is_no_box_is_refused(box, cause, backend):
    for count in (1, 100):
        with pytest.raises(ValueError, match=cause):
            gospa([box] * count, np.abs([box]), c=2, base="iou", backend=backend)
