"""Inputs at which one wrong token in the library would change an answer or a refusal."""

import math
from fractions import Fraction
from functools import partial

import numpy as np
import pytest

from gospa import BACKENDS, gospa, gospa_batch, gospa_from_distances, mahalanobis
from gospa._backends import load
from gospa._backends.native import search
from gospa._backends.native.calls import from_python
from gospa._backends.native.space import EUCLIDEAN
from gospa._batches import solve_packed
from gospa._solving import close_pairs_by_frame

both_ways = pytest.mark.parametrize("backend", ["native", "scipy"])


def close_to(value):
    return pytest.approx(value, rel=1e-12, abs=0)


@both_ways
@pytest.mark.parametrize(
    ("a", "b", "base", "expected"),
    [
        ([1e308, 0], [1e308, 1e-300], "euclidean", 1e-300),
        ([0], [1e-303], "chebyshev", 1e-303),
        ([0, 0, 0], [1, 0, 9], [[1, 0, 9], [0, 1, 0], [9, 0, 82]], 1),
        ([0], [1], [[2.0**-1040]], 2.0**520),
        ([0, 0], [1, -1], 3 - 2.0**-40 * (1 - np.eye(2)), 2**20.5),
        ([0, 0], [1, 1], [[1, 9e-7], [0, 1]], math.sqrt(2 / (1 + 4.5e-7))),
        ([0, 0, 1e-200, 1e-200], [0, 0, 1e200, 1e200], "iou", 1),
    ],
)
def test_distances(backend, a, b, base, expected):
    base = base if isinstance(base, str) else mahalanobis(base)
    for c in (expected * (1 + 1e-11), expected * 2):
        result = gospa([a], [b], c=c, base=base, backend=backend)
        assert result.distance == close_to(expected)


def test_the_search_allows_for_the_rounding_of_whitened_points():
    base, expected = mahalanobis([[3]]), 3**-0.5
    for a in range(10**9, 10**9 + 20):
        assert gospa([a], [a + 1], c=expected * (1 + 1e-11), base=base).distance == close_to(
            expected
        )


@pytest.mark.parametrize("unit", [1, 1e50])
def test_wide_points_that_differ_far_below_their_size(unit):
    rng = np.random.default_rng(0)
    root = rng.normal(size=(17, 40))
    a = rng.normal(size=17) * unit
    b = a.copy()
    a[0], b[0] = 0, 1e-24 * unit
    expected = b[0] * np.linalg.inv(root @ root.T)[0, 0] ** 0.5
    assert gospa([a], [b], c=unit, base=mahalanobis(root @ root.T)).distance == close_to(expected)


def test_a_row_whose_nearest_column_costs_more_than_the_whole_matching():
    matrix = [[11, 24, 22, math.inf], [1, 3, 2, math.inf], [0, 0, 2, math.inf], [5, 2, 7, math.inf]]
    assert gospa_from_distances(matrix, c=1e6, p=1).localisation == 4
    assert gospa([36, 85, 26, 6, 1, 5], [9, 93, 5, 1, 1e9, 1e9], c=1e6, p=1).localisation == 11


def test_ties_are_shared_out_among_the_cheapest_columns_only():
    groups = 1e7 * np.arange(20)[:, None]
    x, y = np.append(groups + np.zeros(2), -1e7), (groups + np.array([1, 1, 1, 50])).ravel()
    assert gospa(x, y, c=1e6).localisation == 40


@both_ways
def test_near_points_across_the_date_line(backend):
    a, b, arc = [0, 180 - 2.0**-30], [0, 2.0**-30 - 180], math.radians(2.0**-29) * 6_371_008.8
    for sets in (([a], [b]), ([b], [a])):
        result = gospa(*sets, c=1.01 * arc, base="great_circle", backend=backend)
        assert result.distance == close_to(arc)


@pytest.mark.parametrize("longitude", [-1000, -175, 175, 1000])
def test_the_search_on_the_sphere_finds_a_pair_in_any_direction(longitude):
    for turn in np.linspace(0, np.pi, 24):
        sets = [[45, longitude]], [[45 + 1e-3 * np.sin(turn), longitude + 1e-3 * np.cos(turn)]]
        arc = gospa(*sets, c=1e3, base="great_circle", backend="scipy").distance
        assert len(gospa(*sets, c=arc * (1 + 1e-11), base="great_circle").pairs) == 1


def test_a_function_may_return_any_real_number():
    assert gospa([0, 5], [0, 7], c=9, base=lambda a, b: int(abs(a - b)[0])).distance == 2


def test_a_matrix_that_is_not_aligned_in_memory():
    matrix = np.frombuffer(bytearray(33), offset=1).reshape(2, 2)
    matrix[:] = [[2, 5], [1, 2]]
    assert gospa_from_distances(matrix, c=9, p=1).distance == 4


@pytest.mark.parametrize(("dim", "block"), [(32, 0), (32, 1), (48, 1)])
@pytest.mark.parametrize("elsewhere", [0, 1e160])
def test_points_that_differ_in_one_block_of_coordinates(dim, block, elsewhere):
    a, b = np.full((2, 1, dim // 16, 16), float(elsewhere))
    a[0, block], b[0, block] = 0.5, -0.5
    x, y = a.reshape(1, -1), b.reshape(1, -1)
    for base in ("euclidean", mahalanobis(np.eye(dim))):
        assert gospa(x, y, c=9, base=base).distance == close_to(4)
        assert load("native").close_pairs(x, y, 9.0, base, None).distances == close_to([4])


@both_ways
@pytest.mark.parametrize(
    ("options", "expected"),
    [
        pytest.param({"c": 1.1e-160, "alpha": 1e-300}, 1.1e-10, id="c^p is subnormal"),
        pytest.param({"c": 1e300, "p": 0.25, "alpha": 1e125}, 1e-200, id="the root underflows"),
    ],
)
def test_one_missed_point_at_extreme_alpha(backend, options, expected):
    result = gospa([0], [], **options, backend=backend, beyond_paper=True)
    assert result.distance == close_to(expected)


@both_ways
def test_at_a_tiny_p_a_ratio_that_underflows_still_counts(backend):
    matrix = np.array([[1e-290, 1e-200], [1e-280, 1e-120]])
    options = {"c": 1e200, "p": 0.01, "backend": backend, "beyond_paper": True}
    assert gospa_from_distances(matrix, **options).pairs[:, 1].tolist() == [1, 0]
    assert gospa_from_distances(matrix[:, ::-1], **options).pairs[:, 1].tolist() == [0, 1]


@both_ways
def test_a_sum_keeps_terms_below_its_last_digit(backend):
    matrix = np.where(np.eye(200), 1e-16, 9)
    matrix[0, 0] = 1
    localisation = gospa_from_distances(matrix, c=2, p=1, backend=backend).localisation
    assert localisation == pytest.approx(1 + 199e-16, rel=1e-15, abs=0)


@both_ways
@pytest.mark.parametrize("sizes", [(1, 0), (1, 1), (1, 80), (80, 1), (70, 80)])
@pytest.mark.parametrize(
    ("bad", "base"),
    [
        ([90.001, 0], "great_circle"),
        ([-90.001, 0], "great_circle"),
        ([0, 0, -1e-9, 1], "iou"),
        ([0, 0, 1, -1e-9], "iou"),
        ([0] * 16 + [math.inf], "euclidean"),
        ([math.nan] + [0] * 39, mahalanobis(np.eye(40))),
    ],
)
def test_a_bad_point_is_refused_beside_sets_of_any_size(backend, sizes, bad, base):
    x, y = (np.ones((size, len(bad))) for size in sizes)
    x[-1] = bad
    with pytest.raises(ValueError, match=rf"^truth must hold .* at \[{len(x) - 1}, "):
        gospa(x, y, c=1, base=base, backend=backend)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (partial(mahalanobis, np.empty((0, 0))), "square"),
        (partial(mahalanobis, [[1, 1.1e-6], [0, 1]]), "symmetric"),
        (lambda: mahalanobis([[1]]).covariance.fill(2), "read-only"),
        (partial(gospa, [], [], c=1, backend=np.array(["scipy"])), "backend must be one of"),
        (partial(gospa_from_distances, [[0, 0.5, -1]], c=1), r"at \[0, 2\]"),
        (partial(gospa_from_distances, [[0]], c=1, max_pairs=0.5), "max_pairs must be"),
        (partial(gospa_from_distances, np.ones((1, 1), bool), c=1), "real numbers"),
        *((partial(gospa_from_distances, np.ones((1,) * k), c=1), "shape") for k in (1, 3)),
        (partial(solve_packed, [0], [[0, 1]], [0], [0, 1], c=1), "offsets"),
        *(
            (partial(gospa, [], [], c=1, rho=rho), "rho")
            for rho in (-(10**400), Fraction(1, 10**400), 1 - Fraction(1, 10**400))
        ),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


@pytest.mark.parametrize(
    ("dim", "base"), [(1, "euclidean"), (17, "chebyshev"), (1, mahalanobis([[1]]))]
)
def test_only_pairs_closer_than_c_count_towards_the_limit(dim, base):
    x, y = np.zeros((40, dim)), np.ones((2000, dim))
    assert not len(gospa(x, y, c=1, base=base, max_pairs=1).pairs)
    assert not len(gospa_from_distances(np.ones((40, 40)), c=1, max_pairs=1).pairs)
    with pytest.raises(ValueError, match="more than max_pairs"):
        gospa(x, y, c=1.01, base=base, max_pairs=1)


@pytest.mark.parametrize("backend", BACKENDS[1:])
def test_the_two_limits_of_a_backend_that_measures_all_pairs(backend, monkeypatch):
    monkeypatch.setattr(load(backend), "max_pairs", 3)
    x, solve = np.zeros(12), partial(gospa, c=1, p=1, backend=backend)
    assert solve(x, x + 5).distance == solve(x, x, base=lambda a, b: 5.0).distance == 12
    assert solve(x, x, max_pairs=144).distance == 0
    for base in ("euclidean", math.dist):
        with pytest.raises(ValueError, match="has to measure all 12 x 12 pairs"):
            solve(x, x + 5, base=base, max_pairs=143)
    # A sample would take these for close, since it knows the built-in bases only.
    assert solve(np.zeros(70), np.zeros(70), base=lambda a, b: 5.0).distance == 70


@pytest.mark.parametrize("dim", [1, 2])
def test_the_stack_of_the_search_has_room_for_any_number_of_points(dim):
    # It holds three numbers for each waiting part, and each such part at least halves the rest.
    x = np.random.default_rng(0).random((2**8 * search.LEAF, dim))
    n, unused = len(x), 2**62
    scratch = search.search_scratch(EUCLIDEAN, dim, n, n)
    stack = scratch[-1][:-1]
    stack[:] = unused
    starts, columns, rows, column_points = np.empty((4, 2 * n), np.int64)
    found = starts, columns, np.empty(3 * n), rows, column_points
    assert from_python(search.search_points)(EUCLIDEAN, x[:0], x, x, 1e-13, n, scratch, found) == n
    assert 0 < np.count_nonzero(stack != unused) <= 3 * 8
    assert len(stack) >= 3 * 64


@both_ways
def test_the_limit_on_the_close_pairs_of_many_frames_is_exact(backend):
    x, offsets = np.arange(9.0)[:, None], np.array([0, 3, 6, 9])
    if backend == "native":  # It alone takes a frame with more pairs in all than the limit.
        offsets = np.array([0, 2, 9])
    find = partial(close_pairs_by_frame, x, offsets, x, offsets, c=1, base="euclidean")
    assert sorted(find(backend=load(backend), max_pairs=9).truths) == list(range(9))
    with pytest.raises(ValueError, match="more than max_pairs"):
        find(backend=load(backend), max_pairs=8)


@both_ways
@pytest.mark.parametrize(("metric", "expected"), [("gospa", [4, 0, 1]), ("ospa", [2.25, 0, 1])])
def test_packed_frames_at_any_order(backend, metric, expected):
    sides = [0, 10, 3], [0, 2, 2, 3], [1, 4], [0, 1, 1, 2]
    batch = solve_packed(*sides, c=4, p=0.5, metric=metric, backend=backend)
    assert batch.distance.tolist() == pytest.approx(expected, rel=1e-12)


def test_a_batch_counts_from_its_end_as_a_list_does():
    batch = gospa_batch([[0], [0]], [[1], [2]], c=4)
    assert batch[-2].distance == 1
    with pytest.raises(IndexError):
        batch[-3]
