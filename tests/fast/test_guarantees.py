"""What one step of the library promises the next. A breach changes answers, but only rarely."""

from fractions import Fraction
from functools import cache

import numpy as np
import pytest

from gospa import gospa, gospa_from_distances, mahalanobis
from gospa._backends import ortools
from gospa._backends.scipy import SciPy
from gospa._matching import optimal_matching
from gospa._pairs import scan
from support import LONG

SEEDS = range(4000 if LONG else 100)


def least_cost(costs, penalty):
    """The optimum in integers, over all subsets of the columns. A row left out pays `penalty`."""
    best = {0: 0}
    for row in costs:
        before, best = best, {taken: total + penalty for taken, total in best.items()}
        for taken, total in before.items():
            for j, cost in enumerate(row):
                if cost < penalty and not taken >> j & 1:
                    best[taken | 1 << j] = min(total + cost, best.get(taken | 1 << j, total + cost))
    return min(best.values())


@cache
def dwarfed(seed):
    """Whole numbers on a line, far below c. Some points must stay unassigned, in both sets."""
    rng = np.random.default_rng(seed)
    spread, p = rng.choice([6, 30, 1000]), int(rng.choice([1, 1, 2, 3, 20]))
    x, y = (rng.integers(0, spread, rng.integers(1, 7)) for _ in range(2))
    y = np.append(y, np.full(rng.integers(0, 7), 2**52))
    costs = [[abs(a - b) ** p for b in y.tolist()] for a in x.tolist()]
    penalty = 2 ** (51 * p)
    return x, y, p, least_cost(costs, penalty) % penalty


@pytest.mark.parametrize("way", ["native", "scipy", "matrix", "general"])
def test_the_pairs_are_optimal_where_unassigned_points_dwarf_them(way):
    for x, y, p, expected in map(dwarfed, range(3 * len(SEEDS))):
        matrix, options = abs(x[:, None] - y), {"c": 2.0**51, "p": p}
        if way in ("native", "scipy"):
            result = gospa(x, y, **options, backend=way)
        else:  # With a limit below the size of the matrix, there is no shortcut.
            limit = int((matrix < 2**51).sum()) if way == "general" else None
            result = gospa_from_distances(matrix, **options, max_pairs=limit)
        assert result.localisation == pytest.approx(expected, rel=1e-12, abs=0), (x, y, p)


@pytest.mark.parametrize("backend", ["native", "scipy"])
@pytest.mark.parametrize("p", [1e17, 1e300])
def test_at_a_huge_p_only_the_longest_pair_counts(backend, p):
    for seed in SEEDS[:40]:
        ranks = np.random.default_rng(seed).permutation(16).reshape(4, 4)
        longest = least_cost((2**ranks).tolist(), 2**20).bit_length()
        result = gospa_from_distances(ranks + 1, c=17 + seed, p=p, backend=backend)
        assert result.distance == pytest.approx(longest, rel=1e-12)


class Coarse(SciPy):
    """Blind to costs far below the penalty, as any solver may be."""

    def assign(self, starts, columns, costs):
        return super().assign(starts, columns, np.floor(costs * 2**40) / 2**40)


@pytest.mark.parametrize(("p", "levels"), [(2, 0), (1e6, 1), (1e6, 3), (1e6, 4), (1e6, 30)])
def test_the_last_cutoff_is_near_the_cost_of_the_matching(p, levels):
    """Many matchings have the same longest pair, and the best has it only once."""
    n = 80
    for seed in SEEDS[:3]:
        rng = np.random.default_rng(seed)
        matrix = np.ones((n, n))
        for level in range(levels):  # Longer pairs, just where the solver looks first.
            matrix[range(n), (np.arange(n) + level) % n] = 2 + levels - level
        matrix[range(1, n), (np.arange(1, n) + n // 2) % n] = rng.uniform(0.01, 0.1, n - 1)
        close = scan(
            lambda rows, columns, matrix=matrix: matrix[rows, columns], n, n, 1, 1e30, n * n
        )
        with np.errstate(all="ignore"):
            matching = optimal_matching(close, 1e30, p, Coarse())
        matched = close.distances[matching.chosen]
        assert (matched < 1).sum() == n - 1
        assert ((matched / matching.scale) ** p).sum() / matching.penalty >= 1 / 64


def test_ortools_sees_the_last_bit_of_a_cost_however_few_it_takes_at_a_time(monkeypatch):
    solve = ortools._optimal_flow
    monkeypatch.setattr(
        ortools,
        "_optimal_flow",
        lambda net, costs: solve(net, costs) if costs.max() < 2**14 else None,
    )
    for order in ([0, 1], [1, 0]):
        matrix = np.kron(np.eye(20), (0.25 + 2.0**-54 * (1 - np.eye(2)))[order])
        result = gospa_from_distances(np.where(matrix, matrix, 9), c=1, p=1, backend="ortools")
        assert (matrix[*result.pairs.T] == 0.25).all()


@pytest.mark.parametrize("unit", [1e-3, 1, 1e3])
@pytest.mark.parametrize("correlation", [0.99, -0.99])
def test_no_step_within_the_reach_of_an_ellipse_is_longer_than_1(unit, correlation):
    covariance = unit**2 * np.array([[1, correlation, 0], [correlation, 1, 0], [0, 0, 1]])
    scaled_root = np.linalg.cholesky(covariance) / mahalanobis(covariance).reach[:, None]
    assert np.linalg.norm(scaled_root, 2) <= 1 + 1e-12


@cache
def points_to_whiten(seed):
    """Some lie along one axis, and some whitening matrices have large columns, of either sign."""
    rng = np.random.default_rng(seed)
    dim = rng.choice([17, 32, 33])
    matrix = np.tril(rng.normal(size=(dim, dim))) * rng.choice([0, 1e-3, 1]) + np.eye(dim) / 3
    matrix[2:, :2] = rng.choice([0, 1e6, -1e6]) * rng.random((dim - 2, 2))
    points = rng.normal(size=(5, dim)) * rng.choice([1e-12, 1, 1e9])
    points[1:3] *= np.eye(dim)[[0, rng.integers(dim)]]
    points[3] = np.eye(dim)[0] * -abs(points[3, 0]) + np.eye(dim)[-1] * abs(points[3, 0])
    points[4, 2:] = 0
    exact = np.vectorize(Fraction, [object])
    return matrix, points, exact(points) @ exact(matrix).T


def test_the_dense_solver_reads_nothing_past_its_matrix():
    from gospa._backends.native import calls, dense, sparse

    memory = np.array([0.5, *[np.inf] * 15, *[-9] * 16])
    chosen, clock = np.zeros((2, 1), np.int64)
    costs = dense.Costs(c=1.0, p=2.0, scale=1.0, weight=1.0)
    calls.from_python(dense.assign_dense)(
        memory, 1, 1, costs, chosen, *sparse.path_scratch(1), clock
    )
    assert chosen.tolist() == [0]


def test_whitened_points_lie_within_their_blur():
    from gospa._backends.native.whitening import Whitener

    for matrix, points, expected in map(points_to_whiten, SEEDS[:30]):
        for row, exact in zip(Whitener(matrix)(points), expected, strict=True):
            leading, trailing = (map(Fraction, part) for part in row[:-2].reshape(3, -1)[:2])
            errors = exact - list(leading)
            for error, blur in ((errors, row[-2]), (errors - list(trailing), row[-1])):
                assert np.linalg.norm(error.astype(float)) <= blur
