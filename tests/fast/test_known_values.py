"""Values that can be worked out by hand, on every backend."""

import math
import pickle
from fractions import Fraction

import numpy as np
import pytest

from gospa import BACKENDS, gospa, gospa_from_distances, ospa

pytestmark = pytest.mark.parametrize("backend", ["auto", *BACKENDS])


def close_to(value):
    return pytest.approx(value, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("truth", "estimate", "c", "p", "alpha", "expected"),
    [
        pytest.param([0], [3], 2, 1, 1, 2, id="far pair at alpha 1"),
        pytest.param([0], [], 2, 1, 2, 1, id="an unassigned point costs half"),
        pytest.param([0, 3], [2, 5], 9, 1, 2, 4, id="not greedy"),
        pytest.param([(0, 0), (1, 0)], [(0, 0), (-1, 1)], 9, 2, 2, 3**0.5, id="matched on d^p"),
        pytest.param([0], [], 2, 2, 2, 2**0.5, id="final root"),
        pytest.param([0], [1, 9], 2, 2, 2, 3**0.5, id="not normalised"),
        pytest.param([], [], 2, 2, 2, 0, id="both empty"),
        pytest.param([1, 1], [1], 2, 1, 2, 1, id="multisets"),
        pytest.param([0], [1], 1000, 200, 2, 1, id="c^p overflows"),
        pytest.param([0], [0.001], 1, 200, 2, 0.001, id="d^p underflows"),
        pytest.param([0], [1e-200], 1, 1, 2, 1e-200, id="d^2 underflows"),
        pytest.param([0], [1e200], 1e201, 2, 2, 1e200, id="d^2 overflows"),
        pytest.param([0, 0.003], [0.005, 0.002], 1e9, 2, 2, 0.002 * 2**0.5, id="c dwarfs d"),
        pytest.param([0, 3], [5, 2], 1e300, 1e300, 2, 2, id="p near infinity"),
        pytest.param([-1e308], [1e308], 1.5e308, 1, 2, 1.5e308, id="difference overflows"),
        pytest.param([(0, 0)], [(1e308, 1e308)], 1.7e308, 2, 2, 2**0.5 * 1e308, id="largest d"),
        pytest.param([0], [], 1e-200, 1, 2.0**-1070, math.ldexp(1e-200, 1070), id="1/alpha = inf"),
        pytest.param([0], [1], 2, 2, 2.0**-1070, 1, id="tiny alpha, equal sizes"),
        pytest.param([0, 1], [], 1.7e308, 1, 1, math.inf, id="the distance overflows"),
    ],
)
def test_distance(backend, truth, estimate, c, p, alpha, expected):
    for sets in ((truth, estimate), (estimate, truth)):
        result = gospa(*sets, c=c, p=p, alpha=alpha, backend=backend)
        assert float(result) == result.distance == close_to(expected)


def test_a_pair_beyond_c_is_one_missed_and_one_false(backend):
    for estimate in (3, 2):
        result = gospa([0], [estimate], c=2, p=1, backend=backend)
        assert (result.localisation, result.missed, result.false) == (0, 1, 1)
        assert result.pairs.shape == (0, 2)
        assert result.missed_indices.tolist() == result.false_indices.tolist() == [0]


def test_missed_and_false_are_not_swapped(backend):
    result = gospa([], [0], c=2, p=1, backend=backend)
    assert (result.localisation, result.missed, result.false) == (0, 0, 1)
    result = gospa([9, 0, 20], [1, 40], c=2, p=1, backend=backend)
    assert (result.localisation, result.missed, result.false) == (1, 2, 1)
    assert result.pairs.tolist() == [[1, 0]]
    assert (result.missed_indices.tolist(), result.false_indices.tolist()) == ([0, 2], [1])


def test_ospa(backend):
    assert ospa([(0, 0), (5, 0)], [(0, 0), (-3, 4)], c=20, backend=backend).distance == close_to(5)
    assert ospa([0], [1, 9], c=2, backend=backend).distance == close_to(2.5**0.5)
    assert ospa([], [7, 8, 9], c=2, backend=backend).distance == 2
    assert ospa([], [], c=2, backend=backend).distance == 0
    assert ospa([], [7, 8, 9], c=1.7e308, p=1, backend=backend).distance == close_to(1.7e308)


@pytest.mark.parametrize(("more_truth", "more_estimate"), [([], [7e12]), ([5e12], [-5e12])])
def test_localisation_is_least_when_the_total_hides_it(backend, more_truth, more_estimate):
    for near in ([0.005, 0.002], [0.002, 0.005]):
        result = gospa([0, 0.003, *more_truth], near + more_estimate, c=1e12, backend=backend)
        assert result.localisation == close_to(8e-6)
        assert result.pairs.tolist() == [[0, near.index(0.002)], [1, near.index(0.005)]]


def test_the_distance_survives_parts_that_overflow(backend):
    result = gospa([0, 1e6], [500], c=1000, p=200, backend=backend)
    assert (result.localisation, result.missed, result.false) == (math.inf, math.inf, 0)
    assert result.distance == close_to(1000 * 0.5 ** (1 / 200))
    assert gospa([0], [], c=2, p=1024, backend=backend).missed == close_to(2.0**1023)


def test_beyond_the_paper(backend):
    options = {"backend": backend, "beyond_paper": True}
    assert gospa([0], [], c=2, alpha=4, **options).distance == 1
    assert gospa([0, 1], [1, 2], c=9, p=0.5, **options).distance == close_to(2)
    assert gospa([0], [1e-200], c=1e200, p=0.5, **options).distance == close_to(1e-200)


def test_from_distances(backend):
    result = gospa_from_distances([[2, 5], [1, 2], [math.inf, 9]], c=9, p=1, backend=backend)
    assert (result.distance, result.pairs.tolist()) == (8.5, [[0, 0], [1, 1]])
    assert gospa_from_distances([[0.0, 1], [1, -0.0]], c=9, backend=backend).distance == 0
    assert gospa_from_distances([], c=2, backend=backend).distance == 0
    assert gospa_from_distances([[], []], c=2, backend=backend).missed == 4
    assert gospa_from_distances(np.empty((0, 3)), c=2, backend=backend).false == 6


def unaligned(rows):
    array = np.frombuffer(bytearray(33), offset=1).reshape(2, 2)
    array[:] = rows
    return array


@pytest.mark.parametrize(
    "convert",
    [
        *(lambda rows, t=t: np.array(rows, t) for t in ("u1", "i8", "f2", "f4", ">f8", "g", "O")),
        lambda rows: np.asfortranarray(rows, float),
        lambda rows: np.repeat(np.array(rows, float), 2, axis=1)[:, ::2],
        lambda rows: [[Fraction(value) for value in row] for row in rows],
        lambda rows: tuple(map(np.array, rows)),
        unaligned,
    ],
)
def test_any_kind_of_array(backend, convert):
    truth, estimate = convert([[3, 4], [200, 0]]), convert([[212, 0], [0, 0]])
    assert gospa(truth, estimate, c=np.float32(20), p=np.int64(2), backend=backend).distance == 13


def test_inputs_are_not_written_to(backend):
    truth, estimate = np.random.default_rng(0).uniform(0, 100, (2, 150, 2))
    before = truth.copy(), estimate.copy()
    distance = gospa(truth, estimate, c=5, backend=backend).distance
    assert np.array_equal((truth, estimate), before)
    truth.flags.writeable = estimate.flags.writeable = False
    assert gospa(truth, estimate, c=5, backend=backend).distance == distance


def test_results_pickle_and_are_read_only(backend):
    result = gospa([0, 50], [1], c=4, base=lambda a, b: abs(a - b), backend=backend)
    copy = pickle.loads(pickle.dumps(result))
    assert repr(copy) == "Result(distance=3.0, localisation=1.0, missed=8.0, false=0.0)"
    assert copy.pairs.tolist() == [[0, 0]]
    with pytest.raises(AttributeError):
        result.distance = 0


@pytest.mark.parametrize("part", ["localisation", "missed", "false"])
def test_only_alpha_2_splits(backend, part):
    for result in (gospa([0], [1], c=2, alpha=1, backend=backend), ospa([0], [1], c=2)):
        assert result.pairs.tolist() == [[0, 0]]
        with pytest.raises(ValueError, match="alpha = 2"):
            getattr(result, part)
