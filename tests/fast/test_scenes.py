"""Sets too large to enumerate, against the textbook formula, which shares no code with the library.

Each base distance meets each layout at sizes on both sides of every block and threshold.
"""

import math
from functools import cache, partial
from typing import NamedTuple

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

from gospa import BACKENDS, gospa, gospa_batch, gospa_from_distances, mahalanobis
from gospa._backends import load
from gospa._backends.native.encoding import encode_frame
from gospa._backends.native.space import GIVEN
from gospa._bases import surely_close
from gospa._frames import Packed
from gospa._metrics import gospa_metric
from support import LONG

SEEDS = range(480 if LONG else 12)
SIZES = [1, 2, 3, 7, 15, 16, 17, 31, 33, 48, 63, 64, 65, 100, 129, 200]
BASES = ["euclidean", "manhattan", "chebyshev", "great_circle", "mahalanobis", "iou"]
RADIUS = 6_371_008.8

LAYOUTS = {
    "uniform": lambda rng, shape: rng.random(shape),
    "lattice": lambda rng, shape: rng.integers(0, 8, shape) / 8,
    "duplicates": lambda rng, shape: rng.integers(0, 2, shape) * (rng.random(shape[1]) < 0.5) / 2,
    "clusters": lambda rng, shape: rng.integers(0, 3, (shape[0], 1)) / 3 + rng.random(shape) / 30,
    "thin": lambda rng, shape: rng.random(shape) / 10.0 ** (np.arange(shape[1])[::-1] % 4),
}


class Scene(NamedTuple):
    x: np.ndarray
    y: np.ndarray
    base: object
    options: dict  # c and p
    distances: np.ndarray
    expected: float


def arcs(x, y):
    """Great circles from chords in space, which is accurate for points that are not very near."""
    latitude, longitude = np.radians(np.vstack([x, y]).astype(np.longdouble)).T
    across = np.cos(latitude)
    space = np.stack([across * np.cos(longitude), across * np.sin(longitude), np.sin(latitude)], 1)
    u, v = space[: len(x), None], space[len(x) :]
    chord, opposite = (np.sqrt((w**2).sum(axis=2)).astype(float) for w in (u - v, u + v))
    return 2 * RADIUS * np.arctan2(chord, opposite)


def one_minus_iou(a, b):
    a, b = a.astype(np.longdouble), b.astype(np.longdouble)
    starts = np.maximum(a[..., :2], b[..., :2])
    ends = np.minimum(a[..., :2] + a[..., 2:], b[..., :2] + b[..., 2:])
    shared = (ends - starts).clip(0).prod(axis=2)
    return (1 - shared / (a[..., 2:].prod(axis=2) + b[..., 2:].prod(axis=1) - shared)).astype(float)


def measured(rng, x, y, base):
    """The points and the base as the library takes them, and the distances."""
    if base == "great_circle":
        x, y = (points * [170, 1500] - [85, 750] for points in (x, y))
        return x, y, base, arcs(x, y)
    if base == "iou":
        x, y = (np.add(points, [0, 0, 0.25, 0.25]) * [3, 3, 1, 1] for points in (x, y))
        return x, y, base, one_minus_iou(x[:, None], y)
    if base == "mahalanobis":
        dim, offset = x.shape[1], rng.choice([0, 0, 2.0**20, 2.0**44])
        x, y, root = x + offset, y + offset, rng.normal(size=(dim, 2 * dim + 2))
        root *= 10.0 ** rng.integers(-2, 3)
        whitening = np.linalg.inv(np.linalg.cholesky(root @ root.T))
        whitened = ((points - offset) @ whitening.T for points in (x, y))
        return x, y, mahalanobis(root @ root.T), cdist(*whitened)
    unit = rng.choice([1, 1, 2.0**-600, 2.0**600, 2.0**10])
    return x * unit, y * unit, base, cdist(x, y, base.replace("manhattan", "cityblock")) * unit


def textbook(distances, c, p):
    costs = np.minimum(distances / c, 1) ** p
    paid = math.fsum(costs[linear_sum_assignment(costs)]) + abs(np.subtract(*costs.shape)) / 2
    return c * paid ** (1 / p)


@cache
def scene(base, layout, seed):
    rng = np.random.default_rng([seed, BASES.index(base), list(LAYOUTS).index(layout)])
    dim = {"great_circle": 2, "iou": 4}.get(base, rng.choice([1, 2, 2, 2, 3, 4, 5, 9, 17, 40]))
    n = rng.choice(SIZES)
    m = rng.choice([n, n + 1, *rng.choice(SIZES, 2)])
    x, y = (LAYOUTS[layout](rng, (size, dim)) for size in (n, m))
    x, y, base, distances = measured(rng, x, y, base)
    # From a few close pairs to all of them.
    c = np.quantile(distances, rng.choice([0.01, 0.05, 0.2, 0.6, 0.9, 1])) * 1.001
    options = {"c": c or 2 * distances.max() or 1.0, "p": rng.choice([1, 2, 2, 3.5])}
    return Scene(x, y, base, options, distances, textbook(distances, **options))


def assert_optimal(result, distances, expected, c, p):
    assert result.distance == pytest.approx(expected, rel=1e-12, abs=0)
    truths, estimates = result.pairs.T
    assert len(set(truths)) == len(set(estimates)) == len(truths)
    assert (distances[truths, estimates] < c).all()
    unassigned = len(result.missed_indices) + len(result.false_indices)
    assert unassigned == sum(distances.shape) - 2 * len(truths)
    paid = math.fsum((distances[truths, estimates] / c) ** p) + unassigned / 2
    assert c * paid ** (1 / p) == pytest.approx(expected, rel=1e-12, abs=0)


@pytest.mark.parametrize("base", BASES)
@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("way", ["native", "batch", "matrix", "scipy"])
def test_scenes(base, layout, way):
    for seed in SEEDS:
        x, y, measure, options, distances, expected = scene(base, layout, seed)
        if way == "matrix":
            result = gospa_from_distances(distances, **options)
        elif way == "batch":  # After other frames, which leave their traces in the scratch space.
            result = gospa_batch([y[:9], x[:0], x], [x[:20], y, y], base=measure, **options)[2]
        else:
            result = gospa(x, y, base=measure, backend=way, **options)
        assert_optimal(result, distances, expected, **options)


@pytest.mark.parametrize("base", BASES)
@pytest.mark.parametrize("backend", ["native", "scipy"])
def test_the_limit_on_close_pairs_is_exact(base, backend):
    for seed in SEEDS:
        x, y, measure, options, distances, expected = scene(base, "uniform", seed)
        count = np.count_nonzero(distances < options["c"])
        # Only the native backend takes on more points than it could measure all pairs of.
        solvers = [partial(gospa_from_distances, distances, backend=backend)]
        solvers += [partial(gospa, x, y, base=measure)] * (backend == "native")
        for solve in solvers if count > 1 else []:
            assert_optimal(solve(**options, max_pairs=count), distances, expected, **options)
            with pytest.raises(ValueError, match="more than max_pairs"):
                solve(**options, max_pairs=count - 1)


@pytest.mark.parametrize("base", BASES)
def test_the_sample_that_may_refuse_a_problem_knows_the_close_pairs(base):
    for x, y, measure, options, distances, _ in (scene(base, "uniform", seed) for seed in SEEDS):
        k = min(distances.shape)
        close = surely_close(x[:k], y[:k], options["c"], measure)
        assert close.tolist() == (distances.diagonal() < options["c"]).tolist()


@pytest.mark.parametrize("base", BASES)
@pytest.mark.parametrize("layout", ["uniform", "clusters"])
def test_ordinary_scenes_take_the_shortcuts(base, layout):
    """The general code would cover for a broken shortcut, and only the speed would show it."""
    native = load("native")
    for x, y, measure, options, distances, _ in (scene(base, layout, seed) for seed in SEEDS):
        metric = gospa_metric(options["c"], options["p"], 2, 0.5, False)
        assert native.try_frame(x, y, metric, measure, None) is not None
        assert native.try_matrix(distances, metric, None) is not None
        frames = Packed(x, y, np.array([distances.shape]))
        is_anchored = encode_frame(measure, x, y, 10**6)[0] == GIVEN  # A batch leaves those.
        assert (native.try_frames(frames, metric, measure, None).distance[0] >= 0) != is_anchored


@cache
def lattices(seed):
    """Half a step apart and with holes, so that most points have several nearest partners."""
    rng = np.random.default_rng(seed)
    lattice = np.indices(rng.integers(6, 13, 2)).reshape(2, -1).T
    share, c = rng.choice([0.7, 0.9, 1]), rng.choice([0.75, 1.2, 1.6])
    x, y = (rng.permutation(lattice[rng.random(len(lattice)) < share]) for _ in range(2))
    y = y + rng.choice([0, 0.5, 0.5, 0.5], 2) + (rng.random(y.shape) < 0.1) * 0.25
    return Scene(x, y, "euclidean", {"c": c, "p": 2}, cdist(x, y), textbook(cdist(x, y), c, 2))


def test_lattices_whose_pairs_are_dwarfed_by_the_unassigned_points():
    for x, y, *_ in map(lattices, SEEDS):
        native, plain = (gospa(x, y, c=1.7, p=30, backend=name) for name in ("native", "scipy"))
        assert native.localisation == pytest.approx(plain.localisation, rel=1e-12, abs=0)


def test_lattices():
    for x, y, _, options, distances, expected in map(lattices, range(8 * len(SEEDS))):
        assert_optimal(gospa(x, y, **options), distances, expected, **options)
        # With a limit below the size of the matrix, there is no shortcut.
        limit = np.count_nonzero(distances < options["c"]) + 1
        result = gospa_from_distances(distances, **options, max_pairs=limit)
        assert_optimal(result, distances, expected, **options)


@pytest.mark.parametrize("p", [0.5, 1, 1.01, 1.5, 2, 3, 7.3, 400, 1e4])
@pytest.mark.parametrize("backend", ["native", "scipy"])
def test_the_last_digits_of_a_power_decide(p, backend):
    """To swap two partners changes the total by 1e-11 of itself, one way or the other."""
    for seed in range(2 * len(SEEDS)):
        rng = np.random.default_rng(seed)
        (first, second), sign = rng.uniform(1, 2 ** (1 / p), 2), rng.choice([-1, 1])
        across = first * ((1 + (second / first) ** p) / 2 * (1 + sign * 1e-11)) ** (1 / p)
        size = rng.choice([1, 1e-30, 1e-290]) * rng.uniform(0.5, 1)
        matrix = size * np.array([[first, across], [across, second]])
        result = gospa_from_distances(matrix, c=5, p=p, backend=backend, beyond_paper=True)
        assert result.pairs[:, 1].tolist() == [0, 1][::sign], seed


@cache
def matrix_problem(seed):
    """Costs that no points would give: long chains of reassignments, and rows best left out."""
    rng = np.random.default_rng(seed)
    n = rng.choice(SIZES[2:10])
    shape = n, rng.choice([n, n, n + 1, n + 5, n - 1, 2 * n])
    matrix = [
        rng.random(shape),
        np.outer(*map(rng.random, shape)),
        np.add.outer(*map(rng.random, shape)) / 2 + rng.random(shape) / 50,
        rng.integers(0, 4, shape) / 4,
    ][seed % 4] * rng.choice([0.3, 1, 1.5])
    matrix[rng.random(shape) < rng.choice([0, 0, 0.3, 0.6, 0.9])] = np.inf
    return matrix, textbook(matrix, c=1, p=1)


@pytest.mark.parametrize("backend", BACKENDS)
def test_matrices(backend):
    for seed in range(len(SEEDS) * (20 if backend in ("native", "scipy") else 2)):
        matrix, expected = matrix_problem(seed)
        result = gospa_from_distances(matrix, c=1, p=1, backend=backend)
        assert_optimal(result, matrix, expected, c=1, p=1)
