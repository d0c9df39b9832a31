"""Sizes past the reference: the backends against each other, and against their own duals."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

from gospa import BACKENDS, gospa, gospa_from_distances, mahalanobis
from gospa._backends import ortools
from gospa._duals import solve_with_duals

seeds = st.integers(0, 2**32)


def close_to(value):
    return pytest.approx(value, rel=1e-12, abs=0)


def clouds(rng, most, dim):
    """Two sets in a cube of side 10: anywhere, or on a lattice, with its ties and duplicates."""
    digits = rng.choice([0, 15])
    return (rng.uniform(0, 10, (rng.integers(0, most), dim)).round(digits) for _ in range(2))


@settings(max_examples=8 * settings.default.max_examples)
@given(seeds, st.sampled_from(["euclidean", "manhattan", "chebyshev", "great_circle", "ellipse"]))
def test_native_agrees_with_scipy(seed, base):
    rng = np.random.default_rng(seed)
    dim = 2 if base == "great_circle" else rng.choice([1, 2, 2, 3, 6, 9])
    x, y = clouds(rng, 300, dim)
    c, p = rng.choice([0.5, 1, 3, 8, 20, 1e9]), rng.choice([1, 2, 2.5, 30])
    if base == "great_circle":
        x, y, c = x * [18, 40] - 90, y * [18, 40] - 90, c * 1e6
    if base == "ellipse":
        root, offset = rng.normal(size=(dim, dim + 1)), rng.choice([0, 1e14])
        x, y, base = x + offset, y + offset, mahalanobis(root @ root.T)
    native, dense = (gospa(x, y, c=c, p=p, base=base, backend=b) for b in ("native", "scipy"))
    assert native.distance == close_to(dense.distance)
    if len(native.pairs) == len(dense.pairs):
        assert native.localisation == close_to(dense.localisation)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize(("n", "m", "c"), [(500, 520, 4), (60, 45, 200), (600, 600, 8)])
def test_against_the_plain_formula(backend, n, m, c):
    rng = np.random.default_rng(n)
    x, y = rng.uniform(0, 100, (n, 2)), rng.uniform(0, 100, (m, 2))
    costs = np.minimum(cdist(x, y), c) ** 2
    expected = costs[linear_sum_assignment(costs)].sum() + c**2 / 2 * abs(n - m)
    result = gospa(x, y, c=c, backend=backend)
    assert result.distance**2 == close_to(expected)
    assert result.localisation == close_to(costs[*result.pairs.T].sum())
    assert result.localisation + result.missed + result.false == close_to(expected)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("p", [2, 300, 5000, 1e7])
def test_high_orders_on_a_line_where_the_sorted_matching_is_optimal(backend, p):
    x, y = np.random.default_rng(1).uniform(0, 1, (2, 30))
    gaps = np.abs(np.sort(x) - np.sort(y))
    expected = gaps.max() * math.fsum((gaps / gaps.max()) ** p) ** (1 / p)
    assert gospa(x, y, c=1e12, p=p, backend=backend).distance == close_to(expected)


@pytest.mark.parametrize("backend", BACKENDS)
def test_every_bit_of_a_cost_counts(backend):
    rng = np.random.default_rng(2)
    matrix = np.full((400, 400), np.inf)
    best, other = rng.permutation(400), rng.permutation(400)
    matrix[np.arange(400), other] = 0.5 + 2.0**-44
    matrix[np.arange(400), best] = 0.5
    result = gospa_from_distances(matrix, c=1, p=1, backend=backend)
    assert result.pairs[:, 1].tolist() == best.tolist()


def test_ortools_takes_fewer_bits_when_it_lacks_room(monkeypatch):
    solve, refused = ortools._optimal_flow, []

    def cramped(net, costs):
        refused.append(np.abs(costs).max() > 2**30)
        return None if refused[-1] else solve(net, costs)

    monkeypatch.setattr(ortools, "_optimal_flow", cramped)
    x, y = np.random.default_rng(3).uniform(0, 10, (2, 20, 2))
    assert gospa(x, y, c=5, backend="ortools").distance == close_to(gospa(x, y, c=5).distance)
    assert any(refused)


N = 200_000  # To measure all pairs of these would take many minutes.
LINE = np.random.default_rng(4).permutation(N)[:, None] * 4.0


@pytest.mark.parametrize(
    ("x", "step"),
    [
        pytest.param(LINE * [1, 0, 0], [0, 0.5, 0], id="first axis"),
        pytest.param(LINE * [0, 0, 1], [0, 0, 0.5], id="last axis"),
        pytest.param(LINE * [1, -1], [0.5, 0], id="diagonal"),
        pytest.param(LINE * np.eye(20)[13], np.eye(20)[0] / 2, id="20 dimensions"),
        pytest.param(np.vstack([LINE * [0, 1], [1e300, 0]]), [0, 0.5], id="outlier"),
        pytest.param(LINE * [1e30, 0], [0, 0.5], id="more cells than int64 counts"),
        pytest.param(LINE // 32 * [4, 4], [0, 0.5], id="duplicates"),
    ],
)
def test_awkward_geometry(x, step):
    for base in ("euclidean", mahalanobis(np.eye(len(step)))):
        result = gospa(x, x[::-1] + step, c=1, base=base)
        assert result.distance == close_to(0.5 * math.sqrt(len(x)))


def test_two_heaps_of_duplicates_just_out_of_reach():
    assert gospa(np.zeros((N, 2)), np.full((N, 2), 0.9), c=1, p=1).distance == N


def test_a_thin_ellipse_that_spans_the_scene():
    x = LINE * [1, -1]
    base = mahalanobis(np.full((2, 2), 2.0**40) + np.eye(2))
    assert gospa(x, x + np.array([0.5, -0.5]), c=1, base=base).localisation == close_to(N / 2)


def test_great_circle_around_the_equator():
    x = LINE * [0, 360 / 2**20]
    result = gospa(x, x - [2.0**-15, 360], c=10, p=1, base="great_circle")
    assert result.distance == close_to(N * math.radians(2.0**-15) * 6_371_008.8)


def test_more_close_pairs_than_were_allowed_for():
    x, y = np.zeros(1500), np.ones(1600)
    assert gospa(x, y, c=2, p=1).distance == 1600


def test_a_long_sum_keeps_its_digits():
    x = np.arange(1_000_000)[:, None] * [1.0, 0]
    assert gospa(x, x + np.array([0, 0.1]), c=0.5, p=1).distance == close_to(100_000)


@settings(max_examples=4 * settings.default.max_examples)
@given(seeds, st.sampled_from([0.7, 3, 20, 1e12]), st.sampled_from([1, 2, 3.5, 300]), st.booleans())
def test_duals_are_feasible_and_sum_to_the_optimum(seed, c, p, same_size):
    x, y = clouds(np.random.default_rng(seed), 100, 2)
    if same_size:
        x, y = x[: len(y)], y[: len(x)]
    pairs, a, b, scale = solve_with_duals(x, y, c=c, p=p)
    with np.errstate(all="ignore"):
        costs, half = (cdist(x, y) / scale) ** p, np.float64(c / scale) ** p / 2
    left_over = len(x) + len(y) - 2 * len(pairs)
    total = math.fsum(costs[*pairs.T]) + (left_over and left_over * half)
    assert scale * total ** (1 / p) == close_to(gospa(x, y, c=c, p=p, backend="scipy").distance)
    assert math.fsum([*a, *b]) == close_to(total)
    assert (np.concatenate([a, b]) <= half + 1e-13 * total).all()
    assert (a[:, None] + b <= costs + 1e-13 * total).all()
